package main

import (
	"bytes"
	"path/filepath"
	"regexp"
	"testing"

	"ocheck/testkit/oracle"
)

func TestEveryShapeCompilesAndRuns(t *testing.T) {
	for _, s := range shapes {
		t.Run(s.name, func(t *testing.T) {
			var files []oracle.File
			for name, text := range s.files(3) {
				files = append(files, oracle.File{Name: name, Text: string(text)})
			}
			if r := oracle.Compile(t, files...).Run(t, 0); r.Status != 0 {
				t.Errorf("status %d: %s", r.Status, r.Output())
			}
		})
	}
}

func TestReports(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds ocheck")
	}
	oracle.Need(t, "ocamlc", "ocamldep")
	binary, sources := filepath.Join(t.TempDir(), "ocheck"), t.TempDir()
	oracle.Shell{Dir: oracle.Checkout(t)}.Must(t, "go", "build", "-o", binary, "./cmd/ocheck")
	oracle.Write(t, sources,
		oracle.File{Name: "a.ml", Text: "let f x = assert (B.one > x)\n"},
		oracle.File{Name: "b.ml", Text: "let one = 1\n"},
		oracle.File{Name: "b.mli", Text: "val one : int\n"})
	// The installed Cmi_format was compiled against the installed Types, and this one differs.
	shadowing := t.TempDir()
	oracle.Write(t, shadowing,
		oracle.File{Name: "types.mli", Text: "type signature\n"},
		oracle.File{Name: "a.ml", Text: "let f (c : Cmi_format.cmi_infos) : Types.signature = c.cmi_sign\n"})
	for _, c := range []struct {
		args []string
		want string
	}{
		{[]string{"compare", "--each", sources}, `(?s)a\.ml .*b\.ml .*3 files, 3 lines.*ocamlc, 1 at a time.*ocamlc, 2 at a time.*ocheck --jobs 2 .* MB +[\d.]+x`},
		{[]string{"edit", "--against", binary, sources, "a.ml"}, `(?s)after an edit .* 1.00x.*after an edit.*no cache`},
		{[]string{"compare", shadowing, "--", "-I", "+compiler-libs"}, `2 files, 2 lines`},
		{[]string{"cache", sources}, `(?s)no cache.*empty cache.*full cache`},
		{[]string{"growth", "--scale", "1", "lets"}, `lets +10 +12 .* - +- +1 proved\nlets +100 +102 .*x +[\d.]+x +1 proved\n`},
	} {
		var out bytes.Buffer
		cmd := newCommand()
		cmd.SetArgs(append([]string{"--ocheck", binary, "--runs", "1"}, c.args...))
		cmd.SetOut(&out)
		if err := cmd.Execute(); err != nil || !regexp.MustCompile(c.want).Match(out.Bytes()) {
			t.Errorf("%q: %v\n%swant a match for %s", c.args, err, &out, c.want)
		}
	}
}
