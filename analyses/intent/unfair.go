package intent

import (
	"slices"

	"ocheck/frontend/core"
)

// Where there is no witness, the code alone tells whether a failure rests on an unfair function argument.

// asksTwice reports whether a condition on the way to site calls a function argument, which another calls too.
func (b *body) asksTwice(site core.Expr) bool {
	for v := range b.position {
		asked := 0
		for _, call := range b.calls[v] {
			if b.isCondition(call) {
				asked++
			}
		}
		if asked > 1 && slices.ContainsFunc(b.calls[v], func(call *core.Apply) bool { return b.sharesFunction(call, site) }) {
			return true
		}
	}
	return false
}

// isCondition reports whether e is part of the condition of an if or an assert.
func (b *body) isCondition(e core.Expr) bool {
	for child, e := e, b.parent[e]; e != nil; child, e = e, b.parent[e] {
		switch e := e.(type) {
		case *core.If:
			if e.Cond == child {
				return true
			}
		case *core.Assert:
			return true
		}
	}
	return false
}

// sharesFunction reports whether e is inside the innermost function that holds site.
func (b *body) sharesFunction(e, site core.Expr) bool {
	for ; site != nil; site = b.parent[site] {
		if _, ok := site.(*core.Fun); ok {
			return b.within(e, site)
		}
	}
	return false
}

// catchesHidden reports whether site is in a handler of an exception that callers
// cannot name, around a call of a function argument.
func (b *body) catchesHidden(site core.Expr) bool {
	for child, e := site, b.parent[site]; e != nil; child, e = e, b.parent[e] {
		m, ok := e.(*core.Match)
		if !ok {
			continue
		}
		i := slices.IndexFunc(m.Handlers, func(c core.Clause) bool { return c.Body == child })
		if i < 0 {
			continue
		}
		if p, ok := m.Handlers[i].Pattern.(*core.PatCtor); ok && isHidden(p.Ctor, b.def.File) && b.mentionsCallback(m.Subject) {
			return true
		}
	}
	return false
}

func (b *body) mentionsCallback(in core.Expr) (found bool) {
	core.Walk(in, func(e core.Expr) {
		if local, ok := e.(*core.Local); ok && isFunction(local.Var.Type) {
			_, isParameter := b.position[local.Var]
			found = found || isParameter
		}
	})
	return found
}

// isHidden reports whether the callers of file cannot name an exception.
func isHidden(exception *core.Ctor, file *core.File) bool {
	if exception == nil || exception.Kind == core.CtorForeign {
		return false
	}
	_, named := file.Scope.Qualifier(exception)
	return !named
}
