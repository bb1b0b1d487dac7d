package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
)

// bindingOperator lowers `let* a = x and* b = y in e` as `( let* ) (( and* ) x y) (fun (a, b) -> e)`.
func (l *lowerer) bindingOperator(n syntax.Node, want *core.Type) core.Expr {
	definition := n.FirstNamed()
	bindings := childrenOf(definition, syntax.LetBinding)
	operators := slices.Concat(childrenOf(definition, syntax.LetOperator), childrenOf(definition, syntax.LetAndOperator))
	keyword := operators[0].Span()
	use := func(operator syntax.Node, want *core.Type, args ...argument) core.Expr {
		return l.call(l.named(l.value(l.env, operator.Text()), operator.Span()), args, between(operator.Span(), definition.Span()), want)
	}
	var bound func(last int) argument
	bound = func(last int) argument {
		own := argument{lower: func(t *core.Type) core.Expr { return l.operand(bindings[last], keyword, t) }}
		if last == 0 {
			return own
		}
		return argument{lower: func(t *core.Type) core.Expr { return use(operators[last], t, bound(last-1), own) }}
	}
	continuation := func(want *core.Type) core.Expr {
		defer l.env.Reset(l.env.Mark())
		from, to := l.split(want, core.Label{})
		var names binder
		pattern := l.pairs(bindings, from, &names)
		l.enter(&names)
		param := l.receive(pattern, definition.Span(), from, keyword)
		return abstract(n.Span(), []parameter{param}, l.expr(n.LastNamed(), to), plainBody, false)
	}
	return use(operators[0], want, bound(len(bindings)-1), argument{lower: continuation})
}

// operand lowers the right-hand side of a binding operator, whose annotation is its pattern's.
func (l *lowerer) operand(binding syntax.Node, keyword core.Span, want *core.Type) core.Expr {
	switch body := binding.Field(syntax.AsBody); {
	case !body.Exists():
		return l.punned(binding.FirstNamed(), want)
	case binding.Has(syntax.Parameter):
		return l.function(binding, keyword, want)
	default:
		return l.expr(body, want)
	}
}

// pairs is the pattern ((p1, p2), p3) of bindings.
func (l *lowerer) pairs(bindings []syntax.Node, t *core.Type, names *binder) core.Pattern {
	last := len(bindings) - 1
	if last == 0 {
		if written := after(bindings[0], syntax.TokColon); written.Exists() && !bindings[0].Has(syntax.Parameter) {
			t = l.annotated(written, t)
		}
		return l.pattern(bindings[0].FirstNamed(), t, names)
	}
	pair := core.Tuple(2)
	own := l.built(pair, t)
	return &core.PatCtor{Ctor: pair, Args: []core.Pattern{
		l.pairs(bindings[:last], own.Args[0], names), l.pairs(bindings[last:], own.Args[1], names),
	}}
}
