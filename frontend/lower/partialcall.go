package lower

import (
	"ocheck/frontend/core"
	"ocheck/frontend/guarded"
	"ocheck/frontend/stdlib"
)

// This file lowers the calls of the searches that models mark as partial: see partial.go.

// partialCall lowers a mention of a partial function with any number of arguments. It returns nil for another function.
func (l *lowerer) partialCall(f callee, args []core.Expr, at core.Span, result *core.Type) core.Expr {
	if l.file.Model {
		return nil
	}
	noteLayout(f, args)
	s, ok := searchIn(f.value.Def)
	if !ok {
		return nil
	}
	params, t := make([]*core.Var, max(len(s.params), len(args))), f.typ
	for i := range params {
		from, to := core.Unknown, core.Unknown
		if head := t.Expand(); head.Kind == core.TypeArrow {
			from, to = head.Args[0], head.Args[1]
		}
		params[i], t = temporary(at, from), to
		if i == len(s.params)-1 {
			result = t
		}
	}
	var b block
	holdAll(&b, args, params, at)
	given := params[:len(s.params)]
	call := func(def *core.Def, args []core.Expr, t *core.Type) core.Expr {
		def.Complete()
		return &core.Apply{Span: at, Fun: &core.Global{Span: f.expr.Pos(), Def: def}, Args: args, Type: t, Check: l.callCheck(def, at)}
	}
	e := orElse(call(calledBy(s.attempt), reads(s.arguments(given)), core.Named(core.OptionDecl, result)), result, call(s.failure, reads(given), result))
	switch {
	case len(args) < len(given):
		e = lambda(at, e, params[len(args):]...)
	case len(args) > len(given):
		e = &core.Apply{Span: at, Fun: e, Args: reads(params[len(given):]), Type: t}
	}
	return b.close(e)
}

// holdAll makes the first of vars stand for args, whose order of evaluation stays unspecified.
func holdAll(b *block, args []core.Expr, vars []*core.Var, at core.Span) {
	var computed []core.Expr
	var names []core.Pattern
	var later block
	for i, arg := range args {
		vars[i].Span = arg.Pos()
		switch arg := arg.(type) {
		case *core.Local:
			vars[i] = arg.Var
		case *core.Const, *core.Global, *core.Fun:
			later.let(at, vars[i], arg)
		default:
			computed, names = append(computed, arg), append(names, &core.PatBind{Var: vars[i]})
		}
	}
	if len(computed) == 1 {
		only, _ := names[0].(*core.PatBind)
		b.let(at, only.Var, computed[0])
	} else if len(computed) > 1 {
		tuple := core.Tuple(len(computed))
		m := &core.Match{Span: at, Subject: construct(at, tuple, computed...), Total: true}
		m.Clauses = []core.Clause{{Pattern: &core.PatCtor{Ctor: tuple, Args: names}}}
		b.add(m, &m.Clauses[0].Body)
	}
	b.extend(later)
}

// markGuarded tells the analyses which searches follow a test that they succeed.
func (l *lowerer) markGuarded() {
	for _, def := range l.file.Defs {
		if !l.file.Model {
			guarded.Mark(def, func() *core.Def {
				e, _ := loadModel("Stdlib", stdlib.Common).whole.Lookup(valueKey("surely_found"))
				return e.Value.Def
			})
		}
	}
}
