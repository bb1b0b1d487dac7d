package rules

import "ocheck/frontend/core"

var boundsRule = &Rule{
	ID:      core.RuleBounds,
	Summary: "An index or a size can be out of bounds.",
	Doc: "Each index into an array, a string or bytes is a check, and so is each size or range given to " +
		"`Array.make`, `String.sub`, `Bytes.blit` and the like. Out of bounds, they raise `Invalid_argument`.",
	Example: `let last (a : int array) = a.(Array.length a - 1)
`,
	Worst:   Fails,
	Routine: true,
	wording: callWording,
}
