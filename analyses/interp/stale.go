package interp

import (
	"slices"

	"ocheck/frontend/core"
)

// staleRead stands for a pattern on a mutable field that a guard may have written. The
// compiler may read the field once or again after the guard, so either value may be matched.
var staleRead = &core.Opaque{Cause: "a pattern on a mutable field that a guard may write"}

// firstStale returns the first of cs from which on patterns may see what a mutable
// field held before a guard or a lazy pattern wrote it, or len(cs) if there is none.
func firstStale(cs []core.Clause) int {
	last := len(cs) - 1
	if !slices.ContainsFunc(cs, func(c core.Clause) bool { return c.Guard != nil || forces(c.Pattern) }) {
		return len(cs)
	}
	for last >= 0 && !readsMutable(cs[last].Pattern) {
		last--
	}
	for i, c := range cs[:last+1] {
		switch {
		case forces(c.Pattern):
			return i
		case i < last && c.Guard != nil && core.MayWrite(c.Guard):
			return i + 1
		}
	}
	return len(cs)
}

func anyPattern(p core.Pattern, is func(core.Pattern) bool) bool {
	found := false
	core.WalkPattern(p, func(p core.Pattern) { found = found || is(p) })
	return found
}

func forces(p core.Pattern) bool {
	return anyPattern(p, func(p core.Pattern) bool { _, ok := p.(*core.PatLazy); return ok })
}

func readsMutable(p core.Pattern) bool {
	return anyPattern(p, func(p core.Pattern) bool {
		switch p := p.(type) {
		case *core.PatArray:
			return len(p.Elems) > 0
		case *core.PatCtor:
			for i, arg := range p.Args {
				if _, ignored := arg.(*core.PatAny); !ignored && p.Ctor.Fields[i].Mutable {
					return true
				}
			}
		}
		return false
	})
}

// racesWithCopy reports whether a new field of e may write a mutable one that e copies.
func racesWithCopy(e *core.Update) bool {
	for i, arg := range e.Args {
		if arg == nil && e.Ctor.Fields[i].Mutable {
			return slices.ContainsFunc(e.Args, func(arg core.Expr) bool { return arg != nil && core.MayWrite(arg) })
		}
	}
	return false
}
