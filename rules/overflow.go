package rules

import (
	"ocheck/analyses/intent"
	"ocheck/frontend/core"
)

var overflowRule = &Rule{
	ID:      core.RuleOverflow,
	Summary: "A check holds only as long as no integer overflows.",
	Doc: "A proof takes integers not to wrap. This rule runs each proved check of the other rules with the 63-bit " +
		"integers of a 64-bit machine, and reports it if some input then makes it fail. " +
		"It says nothing where it finds no such input.",
	Example: `let excerpt page start count =
  if start < 0 || count < 0 || start + count > String.length page then None
  else Some (String.sub page start count)
`,
	Worst: Fails,
	OptIn: true,
}

// withOverflow returns the finding on check and, if that is a proof which wrapping breaks, one that says so.
func (c *Checker) withOverflow(check *core.Check, judged Finding) []Finding {
	if judged.Verdict != Proved || !c.rules[core.RuleOverflow] {
		return []Finding{judged}
	}
	run, ok := c.judge.Overflow(check)
	if !ok {
		return []Finding{judged}
	}
	f := Finding{Place: judged.Place, Rule: core.RuleOverflow, Function: judged.Function, Verdict: Fails, Witness: run.Expr}
	f.Sign = intent.Computed
	f.describeRun(byID(check.Rule).wording(check), &run)
	f.Message += ", because an integer overflows"
	return []Finding{judged, f}
}
