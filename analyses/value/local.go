package value

import (
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// AnalyseLocal analyses fun, a function inside a definition, for any arguments and
// any captured values. A check inside it that cannot fail then cannot fail at all,
// however large the code around it is. The answer is remembered.
func (a *Analyzer) AnalyseLocal(fun *core.Fun) Risks {
	return a.locals.Get(fun, func() Risks {
		var nodes *term.Arena
		found := a.runWith(fun.Def, a.policy.LocalPlan(fun), func(tk *task) {
			nodes = tk.Arena
			tk.escaper.callUnknownClosure(escapedFun{fun: fun, cause: term.Shortcut("the code around a local function")})
		})
		return publish(fun.Def, nodes, found)
	})
}
