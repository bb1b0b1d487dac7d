package lower

import (
	"slices"

	"ocheck/frontend/core"
)

// cloner copies a condition without its checks. It refuses anything but
// parameters, constants and operations that have no effect: Stdlib's, and the project's own operators.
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
		c.refused = c.refused || !constant && !isHarmless(e.Def, map[*core.Def]bool{}) && !isOwnOperator(e.Def)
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

// basicNames are those of the operations, besides operators, that a project's prelude tends to define again.
var basicNames = []string{"not", "equal", "compare", "length", "abs", "min", "max", "is_empty"}

// isOwnOperator reports whether def is an operator of the project that only computes. Any
// other function's result is what an assert makes a claim about, and no part of a precondition.
func isOwnOperator(def *core.Def) bool {
	path := pathOf(def.Name)
	name := path[len(path)-1]
	return (spell([]string{name}) != name || slices.Contains(basicNames, name)) && onlyComputes(def, nil)
}

// onlyComputes reports whether def is a constant, or a function with no effect, check or recursion. Callers lead to it.
func onlyComputes(def *core.Def, callers []*core.Def) bool {
	const maxDepth = 4
	if def.File.Model {
		return isHarmless(def, map[*core.Def]bool{})
	}
	def.Complete()
	switch def.Body.(type) {
	case *core.Fun, *core.Global, *core.Const:
	default:
		return false
	}
	pure := len(callers) < maxDepth && !slices.Contains(callers, def)
	core.Walk(def.Body, func(e core.Expr) {
		switch e := e.(type) {
		case *core.Set, *core.Opaque, *core.Assert, *core.LetRec:
			pure = false
		case *core.Prim:
			pure = pure && (e.Op.IsArithmetic() || e.Op.IsComparison() || e.Op == core.OpLength)
		case *core.Global:
			pure = pure && onlyComputes(e.Def, append(slices.Clip(callers), def))
		case *core.Match:
			pure = pure && e.Total
		case *core.Apply:
			_, named := e.Fun.(*core.Global)
			pure = pure && named && e.Check == nil
		}
	})
	return pure
}
