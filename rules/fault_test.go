package rules

import (
	"strings"
	"testing"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

// brokenScope panics when a witness is built with a constructor.
type brokenScope struct{ core.Scope }

func (brokenScope) Qualifier(*core.Ctor) (string, bool) { panic("injected") }

// brokenProject panics when lowering first meets the module Broken.
type brokenProject struct {
	fronttest.Files
	met *bool
}

func (p brokenProject) Resolve(from, name string) frontend.Module {
	if name == "Broken" && !*p.met {
		*p.met = true
		panic("injected")
	}
	return p.Files.Resolve(from, name)
}

// breakUpdates leaves each record update of the function victim without its type, which no analysis survives.
func breakUpdates(t *testing.T, file *core.File) {
	t.Helper()
	core.Walk(fronttest.Def(t, file, "victim").Body, func(e core.Expr) {
		if update, ok := e.(*core.Update); ok {
			update.Ctor = nil
		}
	})
}

func TestAnInternalErrorIsReportedAndCostsNothingElse(t *testing.T) {
	const types, bystander = "type r = { a : int; b : int }\ntype v = A | B\n", "\nlet bystander x = assert (x + 1 > x)\n"
	breakScope := func(_ *testing.T, file *core.File) { file.Scope = brokenScope{file.Scope} }
	for stage, c := range map[string]struct {
		source string
		rule   core.Rule
		inject func(*testing.T, *core.File)
	}{
		"lowering":        {"let victim x = assert (Broken.f x)", core.RuleAssert, func(*testing.T, *core.File) {}},
		"value analysis":  {"let victim r = assert ({ r with a = 1 }.a = 1)", core.RuleAssert, breakUpdates},
		"witness search":  {"let victim = function A -> 1", core.RuleMatch, breakScope},
		"frame analysis":  {`let victim r = { r with a = 1 } [@@ocheck.modifies "r.a"]`, core.RuleFrame, breakUpdates},
		"frame search":    {`let victim r = { r with b = 1 } [@@ocheck.modifies "r.a"]`, core.RuleFrame, breakScope},
		"write analysis":  {`let victim r = { r with a = 1 } [@@ocheck.writes ""]`, core.RuleFrame, breakUpdates},
		"exceptions":      {`let victim r = { r with a = 1 } [@@ocheck.raises ""]`, core.RuleRaises, breakUpdates},
		"usage analysis":  {"let rec victim d r = if r.a = 0 then 0 else victim d { r with a = 0 }", core.RuleUnusedArgument, breakUpdates},
		"advice on frame": {"let victim r = { r with a = r.a }", core.RuleNoopUpdate, breakUpdates},
	} {
		t.Run(stage, func(t *testing.T) {
			options := frontend.Options{Rules: map[core.Rule]bool{core.RuleAssert: true, c.rule: true}}
			unit, err := frontend.NewLoader(brokenProject{fronttest.Files{"a.ml": types + c.source + bystander}, new(bool)}, options).Load("a.ml")
			if err != nil {
				t.Fatal(err)
			}
			c.inject(t, unit.File)
			verdicts, faults := map[string]Verdict{}, 0
			for _, job := range NewChecker(Settings{Rules: options.Rules}).Plan(unit) {
				findings, errs := job()
				for _, f := range findings {
					verdicts[f.Function] = f.Verdict
				}
				for _, err := range errs {
					if faults++; !strings.Contains(err.Error(), "victim") || !strings.Contains(err.Error(), "internal error") {
						t.Errorf("a fault reads %q", err)
					}
				}
			}
			if faults == 0 || verdicts["bystander"] != Proved || verdicts["victim"] == Proved {
				t.Errorf("%d faults, and the verdicts %v", faults, verdicts)
			}
		})
	}
}
