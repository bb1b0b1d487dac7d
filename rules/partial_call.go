package rules

import "ocheck/frontend/core"

var partialCallRule = &Rule{
	ID:      core.RulePartialCall,
	Summary: "A partial Stdlib function can be given a value on which it raises.",
	Doc:     "Each call of `List.hd`, `List.tl`, `List.nth`, `List.combine`, `Option.get`, `Result.get_ok` and the like is a check.",
	Example: `let second l = if l = [] then 0 else List.nth l 1
`,
	Worst:   Fails,
	Routine: true,
	wording: callWording,
}
