package integration_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ocheck/testkit/oracle"
)

// The match on line 2 of badGrade takes no score of 80.
const (
	badGrade = `let letter score =
  match score with
  | s when s > 80 -> 'A'
  | s when s < 80 -> 'B'
`
	goodGrade = `let letter score =
  match score with
  | s when s >= 80 -> 'A'
  | s when s < 80 -> 'B'
`
	badSyntax = "let x = )\n"
)

// project makes a user's git repository, with files in it that are not yet staged.
func project(t *testing.T, files ...oracle.File) oracle.Shell {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	sh := shell(t, dir)
	sh.Must(t, "git", "init")
	oracle.Write(t, dir, files...)
	return sh
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// documented is the first block of code under a heading of the manual.
func documented(t *testing.T, heading string) string {
	t.Helper()
	text := read(t, oracle.Checkout(t), "docs", "integrations.md") + read(t, oracle.Checkout(t), "docs", "editors.md")
	for _, mark := range []string{"# " + heading + "\n", "```", "\n"} {
		var found bool
		_, text, found = strings.Cut(text, mark)
		if !found {
			t.Fatalf("the manual has no code under %q", heading)
		}
	}
	code, _, _ := strings.Cut(text, "```")
	return code
}

// expect checks how a command ended, and that it printed each of texts.
func expect(t *testing.T, r oracle.Result, status int, texts ...string) {
	t.Helper()
	if r.Status != status {
		t.Fatalf("status %d, want %d:\n%s", r.Status, status, r.Output())
	}
	for _, text := range texts {
		if !strings.Contains(r.Output(), text) {
			t.Errorf("no %q in:\n%s", text, r.Output())
		}
	}
}

func expectAbsent(t *testing.T, r oracle.Result, text string) {
	t.Helper()
	if strings.Contains(r.Output(), text) {
		t.Errorf("unwanted %q in:\n%s", text, r.Output())
	}
}
