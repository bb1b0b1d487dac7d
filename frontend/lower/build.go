package lower

import "ocheck/frontend/core"

// block is a chain of bindings whose last body is still to come.
type block struct {
	first core.Expr
	hole  *core.Expr
}

// add appends e, whose body is at hole.
func (b *block) add(e core.Expr, hole *core.Expr) {
	if b.hole == nil {
		b.first = e
	} else {
		*b.hole = e
	}
	b.hole = hole
}

// extend appends the bindings of more.
func (b *block) extend(more block) {
	if more.first != nil {
		b.add(more.first, more.hole)
	}
}

// let appends a binding of v, which may be nil.
func (b *block) let(at core.Span, v *core.Var, value core.Expr) {
	e := &core.Let{Span: at, Var: v, Value: value}
	b.add(e, &e.Body)
}

// hold evaluates e now, and returns an expression for its value.
func (b *block) hold(e core.Expr, t *core.Type) core.Expr {
	switch e.(type) {
	case *core.Const, *core.Local, *core.Global:
		return e
	}
	v := temporary(e.Pos(), t)
	b.let(e.Pos(), v, e)
	return read(v)
}

func (b *block) close(body core.Expr) core.Expr {
	b.add(body, nil)
	return b.first
}

func temporary(at core.Span, t *core.Type) *core.Var { return &core.Var{Span: at, Type: t} }

func read(v *core.Var) core.Expr { return &core.Local{Span: v.Span, Var: v} }

func construct(at core.Span, c *core.Ctor, args ...core.Expr) core.Expr {
	return &core.Construct{Span: at, Ctor: c, Args: args}
}

func unit(at core.Span) core.Expr { return construct(at, core.UnitCtor) }

func integer(at core.Span, n int64) core.Expr {
	return &core.Const{Span: at, Literal: core.Literal{Int: n}}
}

func prim(at core.Span, op core.Op, t *core.Type, args ...core.Expr) core.Expr {
	return &core.Prim{Span: at, Op: op, Args: args, Type: t}
}

func lambda(at core.Span, body core.Expr, params ...*core.Var) *core.Fun {
	return &core.Fun{Span: at, Params: params, Body: body}
}

// thunk delays e.
func thunk(e core.Expr) core.Expr { return lambda(e.Pos(), e, temporary(e.Pos(), core.Unit)) }

// inert is an unknown value that is made from parts with no effect.
func inert(at core.Span, cause string, t *core.Type, parts ...core.Expr) core.Expr {
	return &core.Opaque{Span: at, Cause: cause, Parts: parts, Type: t, Inert: true}
}

func opaque(at core.Span, cause string, t *core.Type, parts ...core.Expr) core.Expr {
	return &core.Opaque{Span: at, Cause: cause, Parts: parts, Type: t}
}

func arrow(from, to *core.Type) *core.Type { return core.Arrow(core.Label{}, from, to) }

func between(from, to core.Span) core.Span { return core.Span{Start: from.Start, End: to.End} }

var wildcard = &core.PatAny{}

func wildcards(n int) []core.Pattern {
	all := make([]core.Pattern, n)
	for i := range all {
		all[i] = wildcard
	}
	return all
}

func reads(vars []*core.Var) []core.Expr {
	all := make([]core.Expr, len(vars))
	for i, v := range vars {
		all[i] = read(v)
	}
	return all
}

// orElse is `match option with Some x -> x | None -> failure`.
func orElse(option core.Expr, t *core.Type, failure core.Expr) core.Expr {
	x := temporary(option.Pos(), t)
	return &core.Match{Span: option.Pos(), Subject: option, Total: true, Clauses: []core.Clause{
		{Pattern: &core.PatCtor{Ctor: core.Some, Args: []core.Pattern{&core.PatBind{Var: x}}}, Body: read(x)},
		{Pattern: &core.PatCtor{Ctor: core.None}, Body: failure},
	}}
}
