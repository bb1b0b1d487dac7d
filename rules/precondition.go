package rules

import "ocheck/frontend/core"

var preconditionRule = &Rule{
	ID:      core.RulePrecondition,
	Summary: "A call can break what the called function asks of its arguments.",
	Doc: "A stated precondition is an `assert` that opens a top-level function, is followed by more of the body, and tests only " +
		"parameters, constants and Stdlib operations on them. Each call of the function is a check.\n\n" +
		"So is a call into another file that can reach a failure which that file does not report itself.",
	Example: `let share total people =
  assert (people > 0);
  total / people

let guests total n = if n >= 0 then share total n else 0
`,
	Worst:   Fails,
	wording: callWording,
}

func describeCall(g given) string {
	if g.text == "" {
		return ""
	}
	return "the call is `" + g.text + "`"
}

// calleeOf is the definition whose call check is on, or nil.
func calleeOf(check *core.Check) *core.Def {
	if apply, ok := check.Node.(*core.Apply); ok {
		if callee, ok := apply.Fun.(*core.Global); ok {
			return callee.Def
		}
	}
	return nil
}

// callWording words a check at a call.
func callWording(check *core.Check) wording {
	w := wording{subject: "call", fails: "fails", may: "may fail", proved: "call cannot fail", given: describeCall}
	callee := calleeOf(check)
	if callee == nil {
		return w
	}
	name := callee.NameIn(check.Def.File)
	w.subject = "call of `" + name + "`"
	w.proved = w.subject + " cannot fail"
	if callee.Requires != nil {
		w.note = "`" + name + "` requires `" + callee.Requires.Text + "`"
		w.proved = w.subject + " meets `" + callee.Requires.Text + "`"
		if check.Rule != core.RulePrecondition {
			w.proved += ", or its failure is handled"
		}
	}
	return w
}
