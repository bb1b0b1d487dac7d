package value

import "ocheck/frontend/core"

// Swallowed finds the checks of def whose exception a handler in the same function body
// surely drops. That takes no analysis, so it holds in a function of any size.
func (a *Analyzer) Swallowed(def *core.Def) map[*core.Check]bool {
	found := map[*core.Check]bool{}
	rl := &riskLog{task: &task{analyzer: a}}
	var visit func(core.Expr, handled)
	visit = func(e core.Expr, around handled) {
		rl.handled = around
		switch e := e.(type) {
		case *core.Fun:
			around = unhandled
		case *core.Apply:
			if e.Check != nil && rl.swallows(e.Check) {
				found[e.Check] = true
			}
		case *core.Match:
			inside := rl.inside(e.Handlers)
			core.Children(e, func(part core.Expr) {
				if part == e.Subject {
					visit(part, inside)
				} else {
					visit(part, around)
				}
			})
			return
		}
		core.Children(e, func(part core.Expr) { visit(part, around) })
	}
	visit(def.Body, unhandled)
	return found
}
