package usage

import "ocheck/frontend/core"

// Idle is a parameter that is handed on but never used.
type Idle struct {
	Fun   *core.Fun
	Index int
	// Local is the variable bound to Fun, or nil if Fun is the definition itself.
	Local *core.Var
	// Site is the first call that is handed the parameter.
	Site *core.Apply
}

// IdleParams lists the idle parameters of the let-bound functions in def, its own
// included. It leaves out those that a function needs to fit where it is used as
// a value, those that go to a callee which ignores them on purpose, and those
// that are not mentioned at all, which the compiler reports.
func (a *Analyzer) IdleParams(def *core.Def) []Idle {
	var found []Idle
	for _, p := range a.scan(def.Component).idle[def] {
		if p.site != nil && !p.waived && a.alwaysGiven(p) && a.Of(p.fun, p.index) == Never {
			found = append(found, Idle{Fun: p.fun, Index: p.index, Local: p.owner.local, Site: p.site})
		}
	}
	return found
}

// alwaysGiven reports whether every mention of p's function in its file is a call that passes p.
func (a *Analyzer) alwaysGiven(p *param) bool {
	if p.owner.local != nil {
		return p.index < p.owner.fewestArgs
	}
	def := p.fun.Def
	for _, user := range def.UsedBy {
		if n, ok := a.scan(user.Component).fewestArgs[def]; ok && n <= p.index {
			return false
		}
	}
	return true
}

func (a *Analyzer) scan(c *core.Component) *scan {
	return a.scans.Get(c, func() *scan { return a.newScan(c) })
}
