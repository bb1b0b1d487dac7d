package frontend_test

import (
	"os"
	"testing"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
	"ocheck/frontend/sanity"
	"ocheck/frontend/syntax"
)

// asserts counts those of a file that are code: not in an attribute, a signature or an item that does not parse.
func asserts(n syntax.Node) (count int) {
	switch n.Kind() {
	case syntax.TokAssert:
		return 1
	case syntax.Error, syntax.ItemAttribute, syntax.FloatingAttribute:
		return 0
	}
	for c := range n.Children() {
		count += asserts(c)
	}
	return count
}

// verify checks what the analyses rely on, whatever the source.
func verify(t *testing.T, file *core.File) (assertChecks int) {
	t.Helper()
	if err := sanity.Check(file); err != nil {
		t.Fatal(err)
	}
	for _, check := range file.Checks {
		if check.Rule == core.RuleAssert {
			assertChecks++
		}
	}
	return assertChecks
}

func programs(tb testing.TB) fronttest.Files {
	tb.Helper()
	text, err := os.ReadFile("lower/testdata/programs.txtar")
	if err != nil {
		tb.Fatal(err)
	}
	return fronttest.Archive(string(text))
}

func TestEveryAssertHasACheck(t *testing.T) {
	for name, source := range programs(t) {
		tree, err := syntax.Parse(syntax.Text{Bytes: []byte(source)}, syntax.Implementation)
		if err != nil || name[len(name)-3:] != ".ml" {
			continue
		}
		if got, want := verify(t, fronttest.Load(t, source)), asserts(tree.Root()); got != want {
			t.Errorf("%s: %d checks for %d asserts", name, got, want)
		}
	}
}

func FuzzLoad(f *testing.F) {
	for name, source := range programs(f) {
		if name[len(name)-3:] == ".ml" {
			f.Add(source, "")
			f.Add(source, "type t module M : sig type 'a u = A of t end with type 'a u := int val f : ?x:t -> 'a include S")
		}
	}
	f.Add("0L_ 0", "0")
	f.Fuzz(func(t *testing.T, impl, intf string) {
		files := fronttest.Files{"a.ml": impl}
		if intf != "" {
			files["a.mli"] = intf
		}
		for _, text := range files {
			decoded, err := syntax.Decode([]byte(text))
			if err == nil {
				_, err = syntax.Parse(decoded, syntax.Implementation)
			}
			if err != nil {
				t.Skip("the file is refused")
			}
		}
		unit, err := frontend.NewLoader(files, fronttest.Options(core.RuleBounds, core.RuleDivision)).Load("a.ml")
		if err != nil || len(unit.Faults) > 0 {
			t.Fatal(err, unit)
		}
		verify(t, unit.File)
	})
}
