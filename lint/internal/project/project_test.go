package project_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ocheck/frontend"
	"ocheck/lint/internal/project"
	"ocheck/testkit/oracle"
)

// meaning resolves a dotted name through wrappers.
func meaning(p *project.Project, from, dotted string) string {
	names := strings.Split(dotted, ".")
	m := p.Resolve(from, names[0])
	for _, name := range names[1:] {
		if m.Kind != frontend.ModuleWrapper {
			return "no wrapper before " + name
		}
		m = m.Member(name)
	}
	return map[frontend.ModuleKind]string{
		frontend.ModuleOutside: "outside", frontend.ModuleUnknown: "unknown",
		frontend.ModuleWrapper: "wrapper", frontend.ModuleFile: filepath.ToSlash(m.Path),
	}[m.Kind]
}

func layOut(t *testing.T, archive *txtar.Archive) string {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		oracle.Write(t, dir, oracle.File{Name: file.Name, Text: string(file.Data)})
	}
	return dir
}

// TestResolve reads lines of "FILE NAME MEANING" from the top of each archive.
func TestResolve(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			dir := layOut(t, archive)
			shared := project.New(dir, 1<<20)
			for line := range strings.Lines(string(archive.Comment)) {
				fields := strings.Fields(line)
				if len(fields) == 0 || fields[0] == "#" {
					continue
				}
				from := filepath.FromSlash(fields[0])
				got, alone := meaning(shared, from, fields[1]), meaning(project.New(dir, 1<<20), from, fields[1])
				if got != fields[2] || alone != got {
					t.Errorf("%s in %s is %s (asked first: %s), want %s", fields[1], from, got, alone, fields[2])
				}
			}
		})
	}
}

// TestDuneAgrees builds the archive whose files assert what their names mean.
func TestDuneAgrees(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs dune")
	}
	oracle.Need(t, "dune")
	archive, err := txtar.ParseFile("testdata/libraries.txtar")
	if err != nil {
		t.Fatal(err)
	}
	oracle.Shell{Dir: layOut(t, archive)}.Must(t, "dune", "exec", "--root", ".", "bin/main.bc")
}

func TestOwnModulesAreOpenedLast(t *testing.T) {
	p := project.New(layOut(t, txtar.Parse([]byte(`-- dune-project --
-- dune --
(env (_ (flags -open Base)))
-- a/dune --
(library (name a) (flags :standard -open Extra.Sub))
-- a/x.ml --
-- a/list.ml --
`))), 1<<20)
	opens := p.Build("a/x.ml").Opens
	if len(opens) != 3 || !slices.Equal(opens[:2], []string{"Base", "Extra.Sub"}) || meaning(p, "a/x.ml", opens[2]+".List") != "a/list.ml" {
		t.Errorf("opens %q", opens)
	}
}

func TestDescribeFollowsAWrappersMembers(t *testing.T) {
	dir := layOut(t, txtar.Parse([]byte("-- dune-project --\n-- a/dune --\n(library (name a))\n-- a/x.ml --\n-- b/dune --\n(executable (libraries a))\n-- b/main.ml --\n")))
	describe := func() string { return project.New(dir, 1<<20).Describe("b/main.ml", "A") }
	before := describe()
	oracle.Write(t, dir, oracle.File{Name: "b/other.ml"})
	if describe() != before {
		t.Error("a file outside the library changed its description")
	}
	oracle.Write(t, dir, oracle.File{Name: "a/y.ml"})
	if describe() == before {
		t.Error("a new member left the description as it was")
	}
}

func TestSourceNamesTheFileAtFault(t *testing.T) {
	dir := layOut(t, txtar.Parse([]byte("-- big.ml --\nlet x = 1234567890\n-- a.ml --\n")))
	if err := os.Mkdir(filepath.Join(dir, "a.mli"), 0o755); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{"big.ml": "big.ml: the file has 19 bytes, and the limit is 10", "a.ml": "a.mli: not a regular file"} {
		if _, err := project.New(dir, 10).Source(path); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", path, err, want)
		}
	}
}
