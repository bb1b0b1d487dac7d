package lower

import (
	"ocheck/frontend/core"
	"ocheck/frontend/cover"
	"ocheck/frontend/syntax"
)

// parameter is a lowered parameter, and what must be done with it before the body runs.
type parameter struct {
	v        *core.Var
	prologue block
	// eager says that the prologue may fail or read the heap, so it matters when it runs.
	eager bool
	// computes says that it holds a default of which the same is true.
	computes bool
	// inspects says that the defaults before it do not wait for later arguments, before OCaml 5.2.
	inspects bool
}

// split makes want a function type with this label, and returns its two sides.
func (l *lowerer) split(want *core.Type, label core.Label) (from, to *core.Type) {
	if t := want.Expand(); t.Kind == core.TypeArrow && t.Label == label {
		return t.Args[0], t.Args[1]
	}
	from, to = l.Fresh(), l.Fresh()
	l.Unify(want, core.Arrow(label, from, to))
	return from, to
}

// function lowers the parameters, result type and body among the children of n,
// which is a `fun`, a let binding or a method. It may have no parameters.
func (l *lowerer) function(n syntax.Node, keyword core.Span, want *core.Type) core.Expr {
	defer l.env.Reset(l.env.Mark())
	l.abstractTypes(n.Child(syntax.PolymorphicType).Child(syntax.AbstractType))
	waiting := l.item.waitingAt == n.Span()
	var params []parameter
	for c := range n.Named() {
		switch c.Kind() {
		case syntax.AbstractType:
			l.abstractTypes(c)
		case syntax.Parameter:
			var from *core.Type
			label := labelOf(c)
			from, want = l.split(want, label)
			params = append(params, l.parameter(c, label, from, keyword))
		}
	}
	written := n.Field(syntax.AsBody)
	if stillWaiting(params, waiting) {
		l.item.waitingAt = unannotated(written).Span()
	}
	body := l.constrained(n, want, func(t *core.Type) core.Expr { return l.expr(written, t) })
	return abstract(n.Span(), params, body, formOf(written), waiting)
}

// unannotated strips n of parentheses and type annotations.
func unannotated(n syntax.Node) syntax.Node {
	for n = bare(n); n.Kind() == syntax.TypedExpression; {
		n = bare(n.FirstNamed())
	}
	return n
}

func labelOf(param syntax.Node) core.Label {
	mark := param.First().Kind()
	if mark != syntax.TokTilde && mark != syntax.TokQuestion {
		return core.Label{}
	}
	return core.Label{Name: param.FirstNamed().Text(), Optional: mark == syntax.TokQuestion}
}

// parameter lowers a parameter that is passed values of type t, and brings its names into scope.
func (l *lowerer) parameter(n syntax.Node, label core.Label, t *core.Type, keyword core.Span) parameter {
	written, inner := n.Field(syntax.AsPattern), t
	var fallback core.Expr
	var content *core.Type
	if label.Optional {
		content = core.Some.FieldType(l.built(core.Some, t), 0)
	}
	given := after(n, syntax.TokEqual)
	if given.Exists() && label.Optional {
		inner = content
	}
	if colon := written.Next(); colon.Kind() == syntax.TokColon {
		inner = l.annotated(colon.NextNamed(), inner)
	}
	var names binder
	pattern := l.pattern(written, inner, &names)
	if given.Exists() {
		fallback = l.expr(given, inner)
	}
	l.enter(&names)
	if fallback == nil {
		return l.receive(pattern, written.Span(), t, keyword)
	}
	at := n.Span()
	value, p := l.receive(pattern, written.Span(), inner, keyword), parameter{v: temporary(at, t)}
	p.computes, p.inspects = value.eager || !isPure(fallback), hasConstructor(pattern)
	passed := temporary(at, inner)
	p.prologue.let(at, value.v, &core.Match{Span: at, Subject: read(p.v), Total: true, Clauses: []core.Clause{
		{Pattern: &core.PatCtor{Ctor: core.Some, Args: []core.Pattern{&core.PatBind{Var: passed}}}, Body: read(passed)},
		{Pattern: &core.PatCtor{Ctor: core.None}, Body: fallback},
	}})
	l.markPrologue(p.prologue.first)
	p.prologue.extend(value.prologue)
	return p
}

// receive makes a parameter that is matched against pattern.
func (l *lowerer) receive(pattern core.Pattern, at core.Span, t *core.Type, keyword core.Span) parameter {
	if bind, ok := pattern.(*core.PatBind); ok && bind.Inner == nil {
		return parameter{v: bind.Var}
	}
	p := parameter{v: temporary(at, t), inspects: !isTrivial(pattern)}
	if isIdle(pattern) {
		return p
	}
	if bind, ok := pattern.(*core.PatBind); ok {
		p.v = bind.Var
		pattern = bind.Inner
	}
	m, hole := l.destructure(at, keyword, read(p.v), pattern)
	p.prologue.add(m, hole)
	p.eager = !m.Total && cover.Clauses(m.Clauses).Check || readsHeap(pattern)
	l.markPrologue(m)
	return p
}

func (l *lowerer) markPrologue(e core.Expr) {
	if l.item.prologue == nil {
		l.item.prologue = map[core.Expr]bool{}
	}
	l.item.prologue[e] = true
}

// isIdle reports whether p is _ or (), which neither test nor bind.
func isIdle(p core.Pattern) bool {
	c, ok := p.(*core.PatCtor)
	return p == core.Pattern(wildcard) || ok && c.Ctor == core.UnitCtor
}

func readsHeap(p core.Pattern) (reads bool) {
	core.WalkPattern(p, func(p core.Pattern) {
		switch p := p.(type) {
		case *core.PatLazy, *core.PatArray:
			reads = true
		case *core.PatCtor:
			for i, arg := range p.Args {
				reads = reads || p.Ctor.Fields[i].Mutable && !isIdle(arg)
			}
		}
	})
	return reads
}

func (l *lowerer) casesFunction(n syntax.Node, want *core.Type) core.Expr {
	from, to := l.split(want, core.Label{})
	keyword := n.First().Span()
	v := temporary(keyword, from)
	return lambda(n.Span(), l.cases(n, read(v), from, keyword, to), v)
}
