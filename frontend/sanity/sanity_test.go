package sanity_test

import (
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
	"ocheck/frontend/sanity"
)

const program = `
let one = 1
let f x = let y = x + one in match (y, Some x) with (0, Some z) -> assert (z < y); fun () -> z
`

// first returns the first node of type T in the last definition.
func first[T core.Expr](file *core.File) (found T) {
	seen := false
	core.Walk(file.Defs[len(file.Defs)-1].Body, func(e core.Expr) {
		if node, ok := e.(T); ok && !seen {
			found, seen = node, true
		}
	})
	return found
}

func TestEachBreachIsFound(t *testing.T) {
	for want, breach := range map[string]func(*core.File){
		"shares a":                func(f *core.File) { p := first[*core.Prim](f); p.Args[1] = p.Args[0] },
		"out of its scope":        func(f *core.File) { first[*core.Local](f).Var = first[*core.Let](f).Var },
		"the wrong slot":          func(f *core.File) { first[*core.Local](f).Slot++ },
		"in two places":           func(f *core.File) { first[*core.Let](f).Var = first[*core.Fun](f).Params[0] },
		"the wrong operands":      func(f *core.File) { first[*core.Prim](f).Op = core.OpRaise },
		"the wrong fields":        func(f *core.File) { first[*core.Construct](f).Ctor = core.Some },
		"checks a total match":    func(f *core.File) { first[*core.Match](f).Total = true },
		"belongs elsewhere":       func(f *core.File) { f.Checks[0].Node = f.Checks[1].Node },
		"does not list a check":   func(f *core.File) { f.Checks = f.Checks[1:] },
		"not among the users":     func(f *core.File) { f.Defs[0].UsedBy = nil },
		"does not rank above":     func(f *core.File) { f.Defs[0].Component.Rank = 9 },
		"does not list the entry": func(f *core.File) { f.Entries = nil },
	} {
		file := fronttest.Load(t, program)
		breach(file)
		if err := sanity.Check(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

var corpus = flag.String("corpus", "", "folder of OCaml files to lower and check, besides the cases")

// The programs of the acceptance cases use every construct.
func TestLoweredProgramsAreSane(t *testing.T) {
	archives, err := filepath.Glob("../../testdata/cases/*.txtar")
	if err != nil || len(archives) == 0 {
		t.Fatalf("found no cases: %v", err)
	}
	for _, archive := range archives {
		text, err := os.ReadFile(archive)
		if err != nil {
			t.Fatal(err)
		}
		checkAll(t, fronttest.Archive(string(text)))
	}
	if *corpus != "" {
		checkAll(t, readFolder(t, *corpus))
	}
}

func checkAll(t *testing.T, files fronttest.Files) {
	t.Helper()
	loader := frontend.NewLoader(files, fronttest.Options(core.Rules...))
	for path := range files {
		if filepath.Ext(path) != ".ml" {
			continue
		}
		unit, err := loader.Load(path)
		if err == nil {
			err = sanity.Check(unit.File)
			for _, fault := range unit.Faults {
				t.Errorf("%s, byte %d: %s", path, fault.Start, fault.Message)
			}
		}
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func readFolder(t *testing.T, root string) fronttest.Files {
	t.Helper()
	files := fronttest.Files{}
	err := filepath.WalkDir(root, func(path string, d fs.DirEntry, err error) error {
		if ext := filepath.Ext(path); err != nil || !d.Type().IsRegular() || ext != ".ml" && ext != ".mli" {
			return err
		}
		text, err := os.ReadFile(path)
		files[path] = string(text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}
