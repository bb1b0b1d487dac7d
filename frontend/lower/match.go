package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/cover"
	"ocheck/frontend/syntax"
)

// covered fills in how well m's clauses cover its subject. A check would underline keyword.
func (l *lowerer) covered(m *core.Match, keyword core.Span) *core.Match {
	coverage := cover.Clauses(m.Clauses)
	m.Total = coverage.Total
	if coverage.Check {
		m.Check = l.check(core.RuleMatch, keyword)
		if m.Check != nil {
			m.Gaps, m.Check.Lacks = coverage.Gaps, coverage.Lacks
		}
	}
	return m
}

// destructure matches subject against one pattern, and leaves the body to be filled in.
func (l *lowerer) destructure(at, keyword core.Span, subject core.Expr, p core.Pattern) (*core.Match, *core.Expr) {
	m := l.covered(&core.Match{Span: at, Subject: subject, Clauses: []core.Clause{{Pattern: p}}}, keyword)
	return m, &m.Clauses[0].Body
}

// arm is a case of a match, which takes values, exceptions or both.
type arm struct {
	node          syntax.Node
	names         binder
	value, raised core.Pattern
	guard, body   core.Expr
}

// arms lowers the cases of n. As in the compiler, all patterns are typed before any body.
func (l *lowerer) arms(n syntax.Node, subject, want *core.Type) (arms []arm, effects []core.Expr) {
	defer l.env.Reset(l.env.Mark())
	presumed := l.item.presumed
	for _, c := range childrenOf(n, syntax.MatchCase) {
		a := arm{node: c}
		l.armPatterns(&a, subject)
		arms = append(arms, a)
	}
	if l.item.presumed > presumed && endsInVain(arms) {
		l.Conflicts++ // the real type has more constructors than the one presumed
	}
	for i := range arms {
		a, mark := &arms[i], l.env.Mark()
		l.enter(&a.names)
		if guard := a.node.Child(syntax.Guard); guard.Exists() {
			a.guard = l.expr(guard.FirstNamed(), core.Bool)
		}
		a.body = l.expr(a.node.LastNamed(), want)
		l.env.Reset(mark)
	}
	return slices.DeleteFunc(arms, func(a arm) bool {
		if !isEffect(a.node.FirstNamed()) {
			return false
		}
		at := a.node.Span()
		effect := temporary(at, core.Unknown)
		effects = append(effects, lambda(at, &core.Match{Span: at, Subject: read(effect), Clauses: []core.Clause{a.clause(a.value)}}, effect))
		return true
	}), effects
}

// endsInVain reports whether the unguarded cases before the last take every value.
func endsInVain(arms []arm) bool {
	var clauses []core.Clause
	for _, a := range arms {
		if a.value != nil && !a.node.Has(syntax.Guard) {
			clauses = append(clauses, core.Clause{Pattern: a.value})
		}
	}
	return len(clauses) > 1 && cover.Clauses(clauses[:len(clauses)-1]).Total
}

func isEffect(pattern syntax.Node) bool {
	for pattern = bare(pattern); pattern.Kind() == syntax.TuplePattern || pattern.Kind() == syntax.OrPattern; {
		pattern = pattern.FirstNamed()
	}
	return pattern.Kind() == syntax.EffectPattern
}

func (a *arm) clause(p core.Pattern) core.Clause {
	return core.Clause{Pattern: p, Guard: a.guard, Body: a.body}
}

func (l *lowerer) armPatterns(a *arm, subject *core.Type) {
	written := bare(a.node.FirstNamed())
	alts := []syntax.Node{written}
	if written.Kind() == syntax.OrPattern {
		alts = chain(written)
	}
	var values, raised []syntax.Node
	for _, alt := range alts {
		alt = bare(alt)
		if alt.Kind() == syntax.ExceptionPattern {
			raised = append(raised, alt.LastNamed())
		} else {
			values = append(values, alt)
		}
	}
	if isEffect(written) {
		subject = core.Unknown
	}
	either := func(alts []syntax.Node, t *core.Type) core.Pattern {
		lower := func(alt syntax.Node) core.Pattern { return l.pattern(alt, t, &a.names) }
		switch len(alts) {
		case 0:
			return nil
		case 1:
			return lower(alts[0])
		}
		return l.alternatives(alts, &a.names, lower)
	}
	a.value = either(values, subject)
	a.names.alternative = a.value != nil
	a.raised = either(raised, core.Exn)
}

func (l *lowerer) match(n syntax.Node, want *core.Type) core.Expr {
	subject := l.computed(n.FirstNamed())
	return l.cases(n, subject.expr, subject.typ, between(n.Span(), n.Child(syntax.TokWith).Span()), want)
}

// cases matches subject, of type t, against the cases of n.
func (l *lowerer) cases(n syntax.Node, subject core.Expr, t *core.Type, keyword core.Span, want *core.Type) core.Expr {
	arms, effects := l.arms(n, t, want)
	m := &core.Match{Span: n.Span(), Subject: handling(subject, effects)}
	if !l.item.cautious && slices.ContainsFunc(arms, func(a arm) bool { return a.value != nil }) {
		m.Clauses = ruledOut(t, n.Span())
	}
	mixed := false
	for _, a := range arms {
		if a.value != nil {
			m.Clauses = append(m.Clauses, a.clause(a.value))
		}
		if a.raised != nil {
			m.Handlers = append(m.Handlers, a.clause(a.raised))
		}
		mixed = mixed || a.value != nil && a.raised != nil
	}
	l.covered(m, keyword)
	if mixed {
		reify(m, arms)
	}
	return withEffects(m, effects, want)
}

// handling makes subject unknown code's to run, if effect handlers may suspend and resume it.
func handling(subject core.Expr, effects []core.Expr) core.Expr {
	if len(effects) == 0 {
		return subject
	}
	return opaque(subject.Pos(), "an effect handler", core.Unknown, thunk(subject))
}

// withEffects hands a match and its effect handlers to unknown code: either may give the result.
func withEffects(m core.Expr, effects []core.Expr, t *core.Type) core.Expr {
	if len(effects) == 0 {
		return m
	}
	return opaque(m.Pos(), "an effect handler", t, append(effects, thunk(m))...)
}

// returned and raised build the outcome of an evaluation.
var returned, raised = func() (*core.Ctor, *core.Ctor) {
	value := &core.Type{Level: core.Generic}
	d := &core.TypeDecl{Name: "outcome", Kind: core.DeclVariant, Params: []*core.Type{value}}
	d.Ctors = []*core.Ctor{
		{Name: "Returned", Decl: d, Fields: []core.Field{{Type: value}}},
		{Name: "Raised", Decl: d, Index: 1, Fields: []core.Field{{Type: core.Exn}}},
	}
	return d.Ctors[0], d.Ctors[1]
}()

// reify makes m match on its subject's outcome, so that `None | exception E` has one body for both.
func reify(m *core.Match, arms []arm) {
	at := m.Span
	under := func(c *core.Ctor, p core.Pattern) core.Pattern {
		return &core.PatCtor{Ctor: c, Args: []core.Pattern{p}}
	}
	wrap := func(c *core.Ctor, t *core.Type) []core.Clause {
		v := temporary(at, t)
		return []core.Clause{{Pattern: &core.PatBind{Var: v}, Body: construct(at, c, read(v))}}
	}
	m.Subject = &core.Match{Span: at, Subject: m.Subject, Clauses: wrap(returned, core.Unknown), Handlers: wrap(raised, core.Exn), Total: true}
	m.Clauses, m.Handlers = nil, nil
	for _, a := range arms {
		either := &core.PatOr{}
		for _, v := range a.names.values {
			either.Vars = append(either.Vars, v.Var)
		}
		if a.value != nil {
			either.Alts = append(either.Alts, under(returned, a.value))
		}
		if a.raised != nil {
			either.Alts = append(either.Alts, under(raised, a.raised))
		}
		m.Clauses = append(m.Clauses, a.clause(wellFormed(either)))
	}
	exception := temporary(at, core.Exn)
	m.Clauses = append(m.Clauses, core.Clause{
		Pattern: under(raised, &core.PatBind{Var: exception}), Body: prim(at, core.OpRaise, core.Unknown, read(exception)),
	})
	for i, gap := range m.Gaps {
		m.Gaps[i] = under(returned, gap)
	}
}

func (l *lowerer) try(n syntax.Node, want *core.Type) core.Expr {
	return l.handle(n, l.expr(n.FirstNamed(), want), want)
}

// handle guards subject with the cases of n.
func (l *lowerer) handle(n syntax.Node, subject core.Expr, want *core.Type) core.Expr {
	arms, effects := l.arms(n, core.Exn, want)
	m := &core.Match{Span: n.Span(), Subject: handling(subject, effects)}
	for _, a := range arms {
		if a.value == nil {
			a.value = a.raised
		}
		m.Handlers = append(m.Handlers, a.clause(a.value))
	}
	return withEffects(m, effects, want)
}
