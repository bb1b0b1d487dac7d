package concrete

import (
	"slices"

	"ocheck/frontend/core"
)

// isMadeOnce reports whether the local exception c, which the running code names, has been
// declared at most once. It is then the same wherever it is met.
//
// Its declaration is in a function that holds all of its uses, and a loop is a function too.
// So it is enough that none of the functions that hold them all has been entered twice.
func (m *machine) isMadeOnce(c *core.Ctor) bool {
	def := m.def
	if def == nil || def.File != m.program.file || def.Copy || def.InFunctor || !def.Generates {
		return false
	}
	loading := &m.program.Loading.m
	m.fuel -= int(def.Size) / cellsPerStep
	return !slices.ContainsFunc(holders(def.Body, c), func(fun *core.Fun) bool {
		entries := m.entries[fun]
		if m != loading {
			entries += loading.entries[fun]
		}
		return entries > 1
	})
}

// holders lists the functions in e that hold all of its uses of c.
func holders(e core.Expr, c *core.Ctor) (funs []*core.Fun) {
	all := uses(e, c)
	core.Walk(e, func(e core.Expr) {
		if fun, ok := e.(*core.Fun); ok && uses(fun, c) == all {
			funs = append(funs, fun)
		}
	})
	return funs
}

// uses counts the expressions and the handlers in e that name c.
func uses(e core.Expr, c *core.Ctor) (n int) {
	core.Walk(e, func(e core.Expr) {
		switch e := e.(type) {
		case *core.Construct:
			if e.Ctor == c {
				n++
			}
		case *core.Match:
			for _, clause := range slices.Concat(e.Clauses, e.Handlers) {
				core.WalkPattern(clause.Pattern, func(p core.Pattern) {
					if p, ok := p.(*core.PatCtor); ok && p.Ctor == c {
						n++
					}
				})
			}
		}
	})
	return n
}
