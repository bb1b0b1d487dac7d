package findlib_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"ocheck/lint/internal/findlib"
)

func TestParse(t *testing.T) {
	const meta = `# package "none" (
description = "a \" ) b"
requires = "seq, fmt"
requires(toploop) += "top"
requires(-mt) += "plain"
archive(byte,plugin) = "a.cma"
package "sub" ( directory = "s" requires = "a"
  package "deep" ( directory = "d" ) )
package "std" ( directory = "^" )
package "same" ( )`
	want := []findlib.Library{
		{Name: "a", Requires: []string{"seq", "fmt", "plain"}},
		{Name: "a.sub", Dir: "s", Requires: []string{"a"}},
		{Name: "a.sub.deep", Dir: "s/d"},
		{Name: "a.std", Dir: "+"},
		{Name: "a.same"},
	}
	if diff := cmp.Diff(want, findlib.Parse("a", []byte(meta))); diff != "" {
		t.Error(diff)
	}
	for end := 1; end < len(meta); end++ {
		if got := findlib.Parse("a", []byte(meta[:end])); got[0].Name != "a" {
			t.Errorf("cut at %d: got %v", end, got)
		}
	}
}
