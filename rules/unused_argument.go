package rules

import (
	"fmt"
	"strings"

	"ocheck/frontend/core"
)

var unusedArgumentRule = &Rule{
	ID:      core.RuleUnusedArgument,
	Summary: "A parameter is handed on but never looked at.",
	Doc: "The parameter is only passed to recursive calls, or to functions that ignore it, so the compiler's " +
		"warning 27 takes it for used. Remove it, or use it where it was meant to be used.\n\n" +
		"The rule is silent for a name that starts with `_`, for a parameter that is handed to one with such a name, " +
		"and where an interface, a functor " +
		"or use as a callback fixes the function's shape.",
	Example: `let rec length depth l =
  match l with [] -> 0 | _ :: rest -> 1 + length depth rest
`,
	Worst: Advice,
}

// ExportedParameter is a parameter of a function that another file may use as a callback.
type ExportedParameter struct {
	Module, Function string
	Index            int
}

// unusedArguments advises on the parameters of def and of the functions it binds with let.
// Open says that no interface hides def from other files.
func (f *frames) unusedArguments(def *core.Def, open bool) []Finding {
	var findings []Finding
	for _, idle := range f.usage.IdleParams(def) {
		param, function := idle.Fun.Params[idle.Index], def.Name
		if idle.Local != nil {
			function = idle.Local.Name
		} else if def.Fixed {
			continue
		}
		// A unit parameter is there to delay the body.
		if function == "" || param.Name == "" || strings.HasPrefix(param.Name, "_") || param.Type.Is(core.UnitDecl) {
			continue
		}
		var exported *ExportedParameter
		if open && idle.Local == nil {
			exported = &ExportedParameter{def.File.Module, function[strings.LastIndexByte(function, '.')+1:], idle.Index}
		}
		findings = append(findings, Finding{
			Exported: exported,
			Place:    placeOf(def.File, param.Span), Rule: core.RuleUnusedArgument, Verdict: Advice, Function: def.Name,
			Message: fmt.Sprintf("`%s` hands on its parameter `%s`, but nothing looks at it", function, param.Name),
			Related: stepAt(def.File, idle.Site, fmt.Sprintf("`%s` is handed on here", param.Name)),
		})
	}
	return findings
}
