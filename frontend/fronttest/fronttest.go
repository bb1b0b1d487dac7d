// Package fronttest lowers OCaml source held in memory, for tests.
package fronttest

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/frontend/sanity"
)

// Files is a project held in memory: the text of each file by its path. Module
// names resolve to files of the same folder.
type Files map[string]string

// Archive reads the files of a txtar archive.
func Archive(text string) Files {
	files := Files{}
	for _, file := range txtar.Parse([]byte(text)).Files {
		files[file.Name] = string(file.Data)
	}
	return files
}

// Source implements [frontend.Project].
func (f Files) Source(file string) (frontend.Source, error) {
	var source frontend.Source
	impl := strings.TrimSuffix(file, "i")
	if text, ok := f[impl]; ok {
		source.ImplPath, source.Impl = impl, []byte(text)
	}
	if text, ok := f[impl+"i"]; ok {
		source.IntfPath, source.Intf = impl+"i", []byte(text)
	}
	if source.ImplPath == "" && source.IntfPath == "" {
		return source, &fs.PathError{Op: "open", Path: file, Err: fs.ErrNotExist}
	}
	return source, nil
}

// Resolve implements [frontend.Project].
func (f Files) Resolve(from, name string) frontend.Module {
	base := path.Join(path.Dir(from), strings.ToLower(name[:1])+name[1:])
	for _, file := range []string{base + ".ml", base + ".mli"} {
		if _, ok := f[file]; ok && file != from && file != from+"i" {
			return frontend.Module{Kind: frontend.ModuleFile, Path: file}
		}
	}
	return frontend.Module{}
}

// Build implements [frontend.Project].
func (Files) Build(string) core.Build { return core.Build{} }

// Options turns on the rules that are on by default, and extra.
func Options(extra ...core.Rule) frontend.Options {
	rules := map[core.Rule]bool{
		core.RuleAssert: true, core.RuleMatch: true, core.RulePrecondition: true, core.RuleFrame: true,
		core.RuleUnusedArgument: true, core.RuleNoopUpdate: true, core.RuleSyntax: true,
	}
	for _, rule := range extra {
		rules[rule] = true
	}
	return frontend.Options{Rules: rules}
}

// Unit lowers the file at path, which may have syntax errors, and checks the invariants of the core.
func (f Files) Unit(t testing.TB, path string, options frontend.Options) *frontend.Unit {
	t.Helper()
	unit, err := frontend.NewLoader(f, options).Load(path)
	if err != nil {
		t.Fatalf("loading %s: %v", path, err)
	}
	for _, fault := range unit.Faults {
		t.Fatalf("lowering %s, byte %d: %s", path, fault.Start, fault.Message)
	}
	if err := sanity.Check(unit.File); err != nil {
		t.Fatal(err)
	}
	return unit
}

// Load lowers the file at path with the default rules and extra. A syntax error fails the test.
func (f Files) Load(t testing.TB, path string, extra ...core.Rule) *core.File {
	t.Helper()
	unit := f.Unit(t, path, Options(extra...))
	for _, e := range unit.Errors {
		t.Fatalf("%s, byte %d: %s", path, e.Start, e.Message)
	}
	return unit.File
}

// Load lowers source as test.ml with the default rules and extra.
func Load(t testing.TB, source string, extra ...core.Rule) *core.File {
	t.Helper()
	return Files{"test.ml": source}.Load(t, "test.ml", extra...)
}

// Def returns the last definition of file that is called name.
func Def(t testing.TB, file *core.File, name string) *core.Def {
	t.Helper()
	for _, def := range slices.Backward(file.Defs) {
		if def.Name == name && !def.Foreign {
			return def
		}
	}
	t.Fatalf("%s does not define %s", file.Path, name)
	return nil
}
