package value

import (
	"slices"

	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// mayFail reports whether calling the functions in v may reach a check that the task reports.
func (rl *riskLog) mayFail(v term.Value) bool {
	if !v.Tracked() {
		return false
	}
	switch v := v.(type) {
	case *term.TableFun:
		return true
	case *term.Closure:
		if rl.reachesCheck(v.Fun) {
			return true
		}
	}
	return slices.ContainsFunc(term.PartsOf(v), rl.mayFail)
}

// reachesCheck reports whether the code of fun may reach a check, or, while an invariant is inferred, a write.
func (rl *riskLog) reachesCheck(fun *core.Fun) bool {
	if in := rl.keeper.inferring; in != nil {
		return in.leadsToSite(fun)
	}
	if !fun.Def.Component.Checked || fun.Def.File != rl.root.File && rl.outerCall == nil {
		return false
	}
	checked := rl.analyzer.checked.Get(fun.Def, func() map[*core.Fun]bool { return checkedFuns(fun.Def) })
	return checked[fun]
}

// checkedFuns finds the functions of def that hold a check or mention something that leads to one.
func checkedFuns(def *core.Def) map[*core.Fun]bool {
	return funsLeadingTo(def, func(e core.Expr) bool {
		if global, ok := e.(*core.Global); ok {
			return global.Def.File == def.File && global.Def.Component.Checked
		}
		return core.CheckOf(e) != nil
	})
}

// funsLeadingTo finds the functions of def that have a wanted expression in them or in their siblings.
func funsLeadingTo(def *core.Def, wanted func(core.Expr) bool) map[*core.Fun]bool {
	leading := map[*core.Fun]bool{}
	var visit func(core.Expr) bool
	visit = func(e core.Expr) bool {
		found := wanted(e)
		core.Children(e, func(child core.Expr) { found = visit(child) || found })
		switch e := e.(type) {
		case *core.Fun:
			leading[e] = found
		case *core.LetRec:
			// They reach one another without capturing.
			group := slices.ContainsFunc(e.Funs, func(f *core.Fun) bool { return leading[f] })
			for _, f := range e.Funs {
				leading[f] = group
			}
		}
		return found
	}
	visit(def.Body)
	return leading
}

// checksBelow lists the checks of def's file that it may reach.
func checksBelow(def *core.Def) []*core.Check {
	var checks []*core.Check
	met := map[*core.Def]bool{def: true}
	for queue := []*core.Def{def}; len(queue) > 0; queue = queue[1:] {
		checks = append(checks, queue[0].Checks...)
		for _, used := range queue[0].Uses {
			if used.File == def.File && used.Component.Checked && !met[used] {
				met[used] = true
				queue = append(queue, used)
			}
		}
	}
	return checks
}
