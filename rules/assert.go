package rules

import "ocheck/frontend/core"

var assertRule = &Rule{
	ID:      core.RuleAssert,
	Summary: "An assertion can fail.",
	Doc: "Each `assert e` is a check, `assert false` included. It is proved if no run from an entry point reaches it with `e` false.\n\n" +
		"An `assert` that opens a top-level function and tests only its parameters is a stated precondition. " +
		"It is assumed there, and the rule `precondition` checks each call.",
	Example: `let magnitude x =
  let r = if x < 0 then x else -x in
  assert (r >= 0);
  r
`,
	Worst: Fails,
	wording: func(*core.Check) wording {
		return wording{subject: "assertion", fails: "fails", may: "may fail", proved: "assertion holds", given: describeVariables}
	},
}

func describeVariables(g given) string {
	if g.text == "" {
		return ""
	}
	return "here " + g.text
}
