package rules

import "ocheck/frontend/core"

var divisionRule = &Rule{
	ID:      core.RuleDivision,
	Summary: "An integer can be divided by zero.",
	Doc:     "Each `/` and `mod` on integers is a check that the divisor is not 0, where they raise `Division_by_zero`.",
	Example: `let per_item total items = total / List.length items
`,
	Worst:   Fails,
	Routine: true,
	wording: func(*core.Check) wording {
		return wording{subject: "divisor", fails: "is 0", may: "may be 0", proved: "divisor is never 0", given: describeCall}
	},
}
