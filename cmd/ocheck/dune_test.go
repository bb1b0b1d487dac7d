package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"ocheck/testkit/oracle"
)

// TestNamesMeanWhatTheyDoToDune takes projects whose asserts say which module each name is.
// Dune builds and runs them, so the asserts are true. Their marks say what ocheck must make of them.
func TestNamesMeanWhatTheyDoToDune(t *testing.T) {
	eachCase(t, filepath.Join("testdata", "dune", "*.txtar"), func(t *testing.T, c *testCase) {
		c.verify(t)
		oracle.Need(t, "dune")
		oracle.Shell{Dir: c.layOut(t)}.Must(t, "dune", "exec", "--root", ".", "bin/main.exe")
	})
}

// TestExampleHasOneRealFault runs the example project, and again with the witness after the faulty file.
func TestExampleHasOneRealFault(t *testing.T) {
	sh := oracle.Shell{Dir: t.TempDir()}
	if err := os.CopyFS(sh.Dir, os.DirFS(filepath.Join(oracle.Checkout(t), "testdata", "example"))); err != nil {
		t.Fatal(err)
	}
	checks := new(testCase).run(t, sh.Dir, ".")
	checks = slices.DeleteFunc(checks, func(c reported) bool { return c.Verdict == "proved" || c.Verdict == "assumed" })
	if len(checks) != 1 || checks[0].Verdict != "fails" {
		t.Fatalf("want one failure and nothing in doubt, got %v", checks)
	}
	oracle.Need(t, "dune")
	exec := []string{"exec", "--root", ".", "bin/main.exe"}
	sh.Must(t, "dune", exec...)
	file := checks[0].File
	oracle.Write(t, sh.Dir, oracle.File{Name: file, Text: read(t, filepath.Join(sh.Dir, file)) + "let _ = " + checks[0].Witness})
	if r := sh.Run(t, "dune", exec...); !regexp.MustCompile(raised["match"]).MatchString(r.Stderr) {
		t.Errorf("the witness does not fail: %s", r.Output())
	}
}
