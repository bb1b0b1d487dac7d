package lower

import (
	"slices"

	"ocheck/frontend/core"
)

// cloner copies a condition without its checks. It refuses anything but
// parameters, constants and Stdlib's operations that have no effect.
type cloner struct {
	vars    map[*core.Var]*core.Var
	refused bool
}

func (c *cloner) variable(v *core.Var) *core.Var {
	if v != nil && c.vars[v] == nil {
		clone := *v
		c.vars[v] = &clone
	}
	return c.vars[v]
}

func (c *cloner) variables(vs []*core.Var) []*core.Var { return mapped(vs, c.variable) }

// step copies a node of a prologue, but for its body.
func (c *cloner) step(e core.Expr) (core.Expr, *core.Expr) {
	if m, ok := e.(*core.Match); ok {
		c.refused = c.refused || m.Check != nil
		out := &core.Match{Span: m.Span, Subject: c.expr(m.Subject), Total: m.Total}
		out.Clauses = []core.Clause{{Pattern: c.pattern(m.Clauses[0].Pattern)}}
		return out, &out.Clauses[0].Body
	}
	let, _ := e.(*core.Let)
	out := &core.Let{Span: let.Span, Var: c.variable(let.Var), Value: c.expr(let.Value)}
	return out, &out.Body
}

func (c *cloner) expr(e core.Expr) core.Expr {
	switch e := e.(type) {
	case nil:
		return nil
	case *core.Const:
		return &core.Const{Span: e.Span, Literal: e.Literal}
	case *core.Local:
		c.refused = c.refused || e.Var.Type.Expand().Kind == core.TypeArrow
		return &core.Local{Span: e.Span, Var: c.variable(e.Var)}
	case *core.Global:
		_, constant := e.Def.Body.(*core.Const)
		c.refused = c.refused || !constant && !isHarmless(e.Def, map[*core.Def]bool{})
		return &core.Global{Span: e.Span, Def: e.Def}
	case *core.Fun:
		return lambda(e.Span, c.expr(e.Body), c.variables(e.Params)...)
	case *core.Apply:
		_, named := e.Fun.(*core.Global)
		c.refused = c.refused || !named
		return &core.Apply{Span: e.Span, Fun: c.expr(e.Fun), Args: mapped(e.Args, c.expr), Type: e.Type}
	case *core.Let:
		out, body := c.step(e)
		*body = c.expr(e.Body)
		return out
	case *core.If:
		return &core.If{Span: e.Span, Cond: c.expr(e.Cond), Then: c.expr(e.Then), Else: c.expr(e.Else)}
	case *core.Match:
		c.refused = c.refused || !e.Total || len(e.Handlers) > 0
		return &core.Match{Span: e.Span, Subject: c.expr(e.Subject), Clauses: mapped(e.Clauses, c.clause), Total: true}
	case *core.Construct:
		return construct(e.Span, e.Ctor, mapped(e.Args, c.expr)...)
	case *core.Get:
		return &core.Get{Span: e.Span, Of: c.expr(e.Of), Ctor: e.Ctor, Index: e.Index}
	case *core.Prim:
		c.refused = c.refused || e.Op == core.OpForce || e.Op == core.OpRaise
		return prim(e.Span, e.Op, e.Type, mapped(e.Args, c.expr)...)
	}
	c.refused = true
	return unit(e.Pos())
}

func (c *cloner) clause(in core.Clause) core.Clause {
	return core.Clause{Pattern: c.pattern(in.Pattern), Guard: c.expr(in.Guard), Body: c.expr(in.Body)}
}

func (c *cloner) pattern(p core.Pattern) core.Pattern {
	switch p := p.(type) {
	case *core.PatBind:
		return &core.PatBind{Var: c.variable(p.Var), Inner: c.pattern(p.Inner)}
	case *core.PatCtor:
		return &core.PatCtor{Ctor: p.Ctor, Args: mapped(p.Args, c.pattern)}
	case *core.PatArray:
		return &core.PatArray{Elems: mapped(p.Elems, c.pattern)}
	case *core.PatOr:
		return &core.PatOr{Alts: mapped(p.Alts, c.pattern), Vars: c.variables(p.Vars)}
	case *core.PatLazy, *core.PatOpaque:
		c.refused = true
	}
	return p
}

func mapped[T any](all []T, f func(T) T) []T {
	out := slices.Clone(all)
	for i := range out {
		out[i] = f(out[i])
	}
	return out
}

// isHarmless reports whether def is Stdlib's, and may be run twice where the program runs it once.
func isHarmless(def *core.Def, seen map[*core.Def]bool) bool {
	if seen[def] {
		return true
	}
	seen[def] = true
	harmless := def.File.Model && def.File.Module != "Random"
	if !harmless {
		return false
	}
	core.Walk(def.Body, func(e core.Expr) {
		switch e := e.(type) {
		case *core.Set:
			harmless = false
		case *core.Prim:
			harmless = harmless && e.Op != core.OpStore && e.Op != core.OpForce && !e.Op.IsInput()
		case *core.Opaque:
			harmless = harmless && e.Inert
		case *core.Global:
			harmless = harmless && isHarmless(e.Def, seen)
		}
	})
	return harmless
}
