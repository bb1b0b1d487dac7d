package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/functor"
)

// In `F (A) (B)`, bytecode runs B before `F (A)`, and native code may run it after.
// They are lowered from left to right. If both do something, nothing may rest on that:
//
//	F (struct let () = r := 1 end) (struct let () = r := 2 end)

const orderCause = "the order in which a functor's arguments run"

// moment is a point among the items being lowered.
type moment struct {
	defs int
	hole *core.Expr // where the next binding of the block goes; nil at the top level
}

func (l *lowerer) now() moment {
	m := moment{defs: len(l.file.Defs)}
	if l.block != nil {
		if m.hole = l.block.hole; m.hole == nil {
			m.hole = &l.block.first
		}
	}
	return m
}

// actions lists the code that runs between two moments, but for what only makes functions and constants.
func (l *lowerer) actions(from, to moment) (all []core.Expr) {
	if l.block == nil {
		for _, def := range l.file.Defs[from.defs:to.defs] {
			if !functor.IsFunction(def) && def.InFunctor == l.inFunctor() {
				all = append(all, def.Body)
			}
		}
	}
	for hole := from.hole; hole != to.hole; {
		switch e := (*hole).(type) {
		case *core.Let:
			all, hole = append(all, e.Value), &e.Body
		case *core.LetRec:
			hole = &e.Body
		default:
			return append(all, e)
		}
	}
	return all
}

func doesNothing(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Fun, *core.Local:
		return true
	case *core.Opaque:
		return e.Inert && !slices.ContainsFunc(e.Parts, func(part core.Expr) bool { return !doesNothing(part) })
	}
	return isConstant(e)
}

// inAnyOrder allows for the items from second on running before those from first to second.
func (l *lowerer) inAnyOrder(first, second moment, at core.Span) {
	end := l.now()
	left, right := slices.DeleteFunc(l.actions(first, second), doesNothing), slices.DeleteFunc(l.actions(second, end), doesNothing)
	if len(left) == 0 || len(right) == 0 || l.inSignature {
		return
	}
	both := slices.Concat(left, right)
	if l.block == nil {
		// Proofs take top-level items one by one, and a witness knows no state that unknown code may reach.
		if slices.ContainsFunc(both, core.MayWrite) {
			copies := mapped(both, func(e core.Expr) core.Expr { return thunk(unchecked(e)) })
			def := l.newDef(temporary(at, core.Unknown), opaque(at, orderCause, core.Unknown, copies...))
			l.file.Defs = slices.Insert(l.file.Defs[:end.defs], first.defs, def)
		}
		return
	}
	// Unknown code gets a copy of each side, and runs before, between and after them.
	l.effect(at, opaque(at, orderCause, core.Unknown), core.Unknown)
	*l.block.hole = unit(at)
	copies := []core.Expr{thunk(unchecked(*first.hole)), thunk(unchecked(*second.hole))}
	for _, action := range both {
		core.Walk(action, func(e core.Expr) {
			if check := core.CheckOf(e); check != nil {
				check.Unsure = orderCause
			}
		})
	}
	*l.block.hole = nil
	*second.hole = &core.Let{Span: at, Value: opaque(at, orderCause, core.Unknown), Body: *second.hole}
	*first.hole = &core.Let{Span: at, Value: opaque(at, orderCause, core.Unknown, copies...), Body: *first.hole}
}

// unchecked copies e without its checks. The copy reads the same variables from outside.
func unchecked(e core.Expr) core.Expr {
	return copyUnchecked(e, func(e *core.Local) core.Expr { return &core.Local{Span: e.Span, Var: e.Var} })
}

// copyUnchecked copies e without its checks. Free replaces each read of a variable that e does not bind.
func copyUnchecked(e core.Expr, free func(*core.Local) core.Expr) core.Expr {
	r := core.Rewriter{
		Type:      func(t *core.Type) *core.Type { return t },
		Ctor:      func(c *core.Ctor) *core.Ctor { return c },
		Global:    func(e *core.Global) core.Expr { return &core.Global{Span: e.Span, Def: e.Def} },
		Free:      free,
		Unchecked: true,
	}
	return r.Expr(e)
}
