package core

import "fmt"

// Rewriter copies code, with new variables, and replaces what the code refers to.
// The copy is not laid out: see [Finish].
type Rewriter struct {
	Type func(*Type) *Type
	Ctor func(*Ctor) *Ctor
	// Global may give a partial application, which a call of it then completes.
	Global func(*Global) Expr
	// Free replaces a variable that the copied code does not bind. It may be nil if there is none.
	Free func(*Local) Expr
	// Unchecked says that the copy has no checks. Otherwise it shares the original's.
	Unchecked bool

	vars map[*Var]*Var
}

// Expr copies e, which may be nil.
func (r *Rewriter) Expr(e Expr) Expr {
	switch e := e.(type) {
	case nil:
		return nil
	case *Const:
		return shallow(e)
	case *Local:
		if r.vars[e.Var] == nil {
			return r.Free(e)
		}
		return &Local{Span: e.Span, Var: r.vars[e.Var]}
	case *Global:
		return r.Global(e)
	case *Fun:
		return r.Fun(e)
	case *Apply:
		return r.apply(e)
	case *Let:
		c := shallow(e)
		c.Value, c.Var = r.Expr(e.Value), r.bind(e.Var)
		c.Body = r.Expr(e.Body)
		return c
	case *LetRec:
		c := shallow(e)
		c.Vars = mapSlice(e.Vars, r.bind)
		c.Funs, c.Body = mapSlice(e.Funs, r.Fun), r.Expr(e.Body)
		return c
	case *If:
		c := shallow(e)
		c.Cond, c.Then, c.Else = r.Expr(e.Cond), r.Expr(e.Then), r.Expr(e.Else)
		return c
	case *Match:
		c := shallow(e)
		c.Subject, c.Check = r.Expr(e.Subject), r.check(e.Check)
		c.Clauses, c.Handlers, c.Gaps = mapSlice(e.Clauses, r.clause), mapSlice(e.Handlers, r.clause), mapSlice(e.Gaps, r.pattern)
		return c
	case *Assert:
		c := shallow(e)
		c.Cond, c.Check = r.Expr(e.Cond), r.check(e.Check)
		return c
	case *Model:
		c := shallow(e)
		c.Exact, c.Contract = r.Expr(e.Exact), r.Expr(e.Contract)
		return c
	}
	return r.operation(e)
}

func (r *Rewriter) operation(e Expr) Expr {
	switch e := e.(type) {
	case *Construct:
		c := shallow(e)
		c.Ctor, c.Args = r.Ctor(e.Ctor), mapSlice(e.Args, r.Expr)
		return c
	case *Update:
		c := shallow(e)
		c.Ctor, c.Base, c.Args = r.Ctor(e.Ctor), r.Expr(e.Base), mapSlice(e.Args, r.Expr)
		return c
	case *Get:
		c := shallow(e)
		c.Ctor, c.Of = r.Ctor(e.Ctor), r.Expr(e.Of)
		return c
	case *Set:
		c := shallow(e)
		c.Ctor, c.Of, c.Value = r.Ctor(e.Ctor), r.Expr(e.Of), r.Expr(e.Value)
		return c
	case *Prim:
		c := shallow(e)
		c.Args, c.Type = mapSlice(e.Args, r.Expr), r.Type(e.Type)
		return c
	case *Opaque:
		c := shallow(e)
		c.Parts, c.Type = mapSlice(e.Parts, r.Expr), r.Type(e.Type)
		return c
	}
	panic(fmt.Sprintf("core: cannot copy %T", e))
}

// Fun copies f.
func (r *Rewriter) Fun(f *Fun) *Fun {
	c := shallow(f)
	c.Captures, c.Siblings, c.Params = nil, nil, mapSlice(f.Params, r.bind)
	c.Body = r.Expr(f.Body)
	return c
}

func (r *Rewriter) apply(e *Apply) Expr {
	c := shallow(e)
	c.Fun, c.Args, c.Type, c.Check = r.Expr(e.Fun), mapSlice(e.Args, r.Expr), r.Type(e.Type), r.check(e.Check)
	was, _ := e.Fun.(*Global)
	if partial, ok := c.Fun.(*Apply); ok && was != nil {
		c.Fun, c.Args = partial.Fun, append(partial.Args, c.Args...)
	}
	now, _ := c.Fun.(*Global)
	if was != nil && was.Def.Foreign && was.Def.Type.Expand().Kind != TypeArrow && (now == nil || !now.Def.Foreign) {
		// The labels of the callee were not known, so the arguments may be out of order.
		return &Opaque{Span: e.Span, Cause: "a function of unknown type", Parts: append([]Expr{c.Fun}, c.Args...), Type: c.Type}
	}
	if now == nil {
		c.Check = nil
	}
	return c
}

func (r *Rewriter) check(check *Check) *Check {
	if r.Unchecked {
		return nil
	}
	return check
}

// bind returns the copy of a variable at a place that binds it. An or-pattern has several.
func (r *Rewriter) bind(v *Var) *Var {
	if v != nil && r.vars[v] == nil {
		if r.vars == nil {
			r.vars = map[*Var]*Var{}
		}
		c := shallow(v)
		c.Type = r.Type(v.Type)
		r.vars[v] = c
	}
	return r.vars[v]
}

func (r *Rewriter) clause(c Clause) Clause {
	c.Pattern = r.pattern(c.Pattern)
	c.Guard, c.Body = r.Expr(c.Guard), r.Expr(c.Body)
	return c
}

func (r *Rewriter) pattern(p Pattern) Pattern {
	switch p := p.(type) {
	case *PatBind:
		return &PatBind{Var: r.bind(p.Var), Inner: r.pattern(p.Inner)}
	case *PatCtor:
		return &PatCtor{Ctor: r.Ctor(p.Ctor), Args: mapSlice(p.Args, r.pattern)}
	case *PatArray:
		return &PatArray{Elems: mapSlice(p.Elems, r.pattern)}
	case *PatLazy:
		return &PatLazy{Inner: r.pattern(p.Inner)}
	case *PatOr:
		return &PatOr{Alts: mapSlice(p.Alts, r.pattern), Vars: mapSlice(p.Vars, r.bind)}
	case *PatOpaque:
		c := shallow(p)
		c.Parts = mapSlice(p.Parts, r.pattern)
		return c
	}
	return p
}

func shallow[T any](p *T) *T {
	c := *p
	return &c
}

func mapSlice[T any](all []T, f func(T) T) []T {
	if all == nil {
		return nil
	}
	out := make([]T, len(all))
	for i, x := range all {
		out[i] = f(x)
	}
	return out
}
