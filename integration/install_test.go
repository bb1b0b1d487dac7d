package integration_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"ocheck/testkit/oracle"
)

func TestInstalledBinaryStandsAlone(t *testing.T) { standsAlone(t, binary(t), "") }

// standsAlone has the ocheck at path, whose version starts as given, do its job in a folder far from the checkout.
func standsAlone(t *testing.T, path, version string) {
	t.Helper()
	dir := t.TempDir()
	oracle.Write(t, dir,
		oracle.File{Name: "bad/grade.ml", Text: badGrade},
		oracle.File{Name: "good/grade.ml", Text: goodGrade},
		oracle.File{Name: "stdlib/size.ml", Text: "let size l = let n = List.length l in assert (n >= 0); n\n"})
	// With no environment there is no compiler to call, and no home for a cache.
	ocheck := func(args ...string) oracle.Result {
		return oracle.Shell{Dir: dir}.Run(t, "env", append([]string{"-i", path}, args...)...)
	}
	expect(t, ocheck("--version"), 0, "ocheck "+version)
	expect(t, ocheck("explain", "match"), 0, "match")
	expect(t, ocheck("bad"), 1, "bad/grade.ml:2:3: error:", "`letter 80`")
	expect(t, ocheck("good"), 0, "1 proved")
	expect(t, ocheck("stdlib"), 0, "1 proved")
}

func TestSeveralProcessesAtOnce(t *testing.T) {
	sh, ocheck := project(t), binary(t)
	for i := range 20 {
		text := strings.ReplaceAll(badGrade, "80", fmt.Sprint(i))
		oracle.Write(t, sh.Dir, oracle.File{Name: fmt.Sprintf("grade%d.ml", i), Text: text})
	}
	alone := sh.Run(t, ocheck, "--no-cache", "--format", "json")
	expect(t, alone, 1, "letter 0", "letter 19")

	// They share a cache, empty at first, and the file that they write.
	for _, cache := range []string{"cold", "warm"} {
		var group sync.WaitGroup
		for range 8 {
			group.Go(func() {
				t.Run(cache, func(t *testing.T) {
					expect(t, sh.Run(t, ocheck, "--format", "json", "--output", "report.json"), 1)
					if got := read(t, sh.Dir, "report.json"); got != alone.Stdout {
						t.Errorf("got:\n%s\nwant:\n%s", got, alone.Stdout)
					}
				})
			})
		}
		group.Wait()
	}
}
