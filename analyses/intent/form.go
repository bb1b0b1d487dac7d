package intent

import (
	"slices"

	"ocheck/frontend/core"
)

// isStub reports whether e is an `assert false` that is all that its function does.
func (b *body) isStub(e core.Expr) bool {
	if !isAssertFalse(e) {
		return false
	}
	for {
		switch parent := b.parent[e].(type) {
		case *core.Fun:
			return true
		case *core.Match:
			if len(parent.Clauses) != 1 || parent.Check != nil || parent.Clauses[0].Body != e || !isVariable(parent.Subject) {
				return false
			}
		case *core.Let:
			if parent.Body != e || !isUnused(parent.Value) {
				return false
			}
		default:
			return false
		}
		e = b.parent[e]
	}
}

func isVariable(e core.Expr) bool {
	_, ok := e.(*core.Local)
	return ok
}

// isUnused reports whether e only quiets a warning, as `ignore x` does, or picks an optional parameter's default.
func isUnused(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Apply:
		return calleeName(e) == "ignore"
	case *core.Match:
		return isDefault(e)
	}
	return isVariable(e)
}

// isDefault reports whether m is what `?(x = e)` is lowered to.
func isDefault(m *core.Match) bool {
	subject, ok := m.Subject.(*core.Local)
	return ok && subject.Var.Name == "" && subject.Var.Type.Is(core.OptionDecl) && len(m.Clauses) == 2 &&
		isVariable(m.Clauses[0].Body) && m.Clauses[0].Body.Pos() == m.Span
}

// requirement returns the condition of e, if e is an assert that tests only what its
// function was given, before any work is done. `if c then assert false` tests c.
func (f *frame) requirement(e core.Expr) (cond core.Expr, ok bool) {
	assert, ok := e.(*core.Assert)
	if !ok {
		return nil, false
	}
	cond = assert.Cond
	if isAssertFalse(e) {
		branch, ok := f.parent[e].(*core.If)
		if !ok || branch.Then != e {
			return nil, false
		}
		e, cond = branch, branch.Cond
	}
	// One that the function goes on from guards the rest. One that ends it may be what the function is for.
	next, guards := f.parent[e].(*core.Let)
	guards = guards && next.Value == e
	return cond, len(f.flow(cond).sources) > 0 && f.testsInputs(cond, guards) && f.comesFirst(e, guards && e == core.Expr(assert))
}

// testsInputs reports whether cond is made of parameters, their parts and lengths, constants
// and Stdlib's operations. If it guards a body, it may call predicates and measures too.
func (f *frame) testsInputs(cond core.Expr, guards bool) bool {
	ok := true
	core.Walk(cond, func(e core.Expr) {
		switch e := e.(type) {
		case *core.Local:
			inside := cond.Pos().Start <= e.Var.Start && e.Var.Start < cond.Pos().End
			ok = ok && (inside || !f.variable(e.Var).computed)
		case *core.Apply:
			def := callee(e)
			left, _, _ := comparison(e)
			basic := def != nil && def.File.Model || left != nil || measured(e) != nil
			ok = ok && (basic || guards && def != nil && (e.Type.Is(core.BoolDecl) || isInteger(e.Type) || def.Foreign))
		}
	})
	return ok
}

// comesFirst reports whether a call of the definition gets to e before it does any
// work. If inBranch, it may have chosen a branch by its parameters.
func (f *frame) comesFirst(e core.Expr, inBranch bool) bool {
	for child, e := e, f.parent[e]; e != nil; child, e = e, f.parent[e] {
		switch e := e.(type) {
		case *core.Fun, *core.LetRec:
		case *core.Let:
			if child == e.Body && doesWork(e) {
				return false
			}
		case *core.If:
			if !inBranch || !f.testsInputs(e.Cond, true) {
				return false
			}
		case *core.Match:
			if len(e.Clauses) != 1 && !inBranch || !f.testsInputs(e.Subject, false) {
				return false
			}
		case *core.Construct, *core.Apply: // a function in a record of them, or the left of a bind
		default:
			return false
		}
	}
	return true
}

// doesWork reports whether let does more than name a value or check one.
func doesWork(let *core.Let) bool {
	switch e := let.Value.(type) {
	case *core.Assert, *core.Fun:
		return false
	case *core.If:
		if raises(e.Then) {
			return false
		}
	}
	return let.Var == nil
}

// isResult reports whether the definition does nothing but take its parameters apart and evaluate e.
func (b *body) isResult(e core.Expr) bool {
	for child, e := e, b.parent[e]; e != nil; child, e = e, b.parent[e] {
		switch e := e.(type) {
		case *core.Fun:
		case *core.Let:
			if e.Var == nil || e.Var.Name != "" {
				return false
			}
		case *core.Match:
			// A search is lowered to a match that stands in the same place as its failing call.
			if len(e.Clauses) != 1 && e.Span != child.Pos() || !slices.Contains(results(e), child) {
				return false
			}
		default:
			return false
		}
	}
	return true
}

// isFollowed reports whether the function around e has more to do, or to return, after e.
func (b *body) isFollowed(e core.Expr) bool {
	if branch, ok := b.parent[e].(*core.If); ok && isAssertFalse(e) {
		return branch.Then == e
	}
	for child, e := e, b.parent[e]; e != nil; child, e = e, b.parent[e] {
		if _, isFun := e.(*core.Fun); isFun {
			return false
		} else if !slices.Contains(results(e), child) {
			return true
		}
	}
	return false
}
