package lower

import (
	"strings"

	"ocheck/frontend/attribute"
	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// annotate reads the attributes of a binding that defines v at the top level.
func (l *lowerer) annotate(b *binding, v *scope.Value) {
	l.modelAttributes(b.node, v)
	for a := range b.node.Named() {
		if attribute.IsRaises(a) {
			l.claimRaises(a, v.Def)
		}
		if !attribute.IsClaim(a) {
			continue
		}
		l.claimed[a.Span()] = true
		claim, problem := attribute.Claim(a, v.Def)
		switch {
		case claim == nil:
			l.out.Problems = append(l.out.Problems, problem)
		case l.Rules[core.RuleFrame]:
			v.Def.Claims = append(v.Def.Claims, claim)
		}
	}
}

// statePreconditions makes a requirement of the asserts that open def's body.
func (l *lowerer) statePreconditions(def *core.Def) {
	fun, ok := def.Body.(*core.Fun)
	if !ok || l.file.Model || l.isNamedEntry(def.Name) {
		return
	}
	prologue, asserts := l.opening(fun.Body)
	if len(asserts) == 0 {
		return
	}
	c := cloner{vars: map[*core.Var]*core.Var{}}
	test := lambda(fun.Span, nil, c.variables(fun.Params)...)
	var b block
	for _, step := range prologue {
		b.add(c.step(step))
	}
	var texts []string
	for _, a := range asserts {
		cond := c.expr(a.Cond)
		if c.refused {
			break
		}
		e := &core.If{Span: a.Span, Cond: cond, Else: construct(a.Span, core.False)}
		b.add(e, &e.Then)
		texts = append(texts, conditionText(l.file.Text[a.Start:a.End]))
		if a.Check != nil {
			a.Check.Stated = true
		}
	}
	if len(texts) == 0 {
		return
	}
	for i, text := range texts {
		if len(texts) > 1 && strings.Contains(text, "||") {
			texts[i] = "(" + text + ")"
		}
	}
	test.Body = b.close(construct(fun.Span, core.True))
	def.Requires = &core.Requirement{Rule: core.RulePrecondition, Test: test, Text: strings.Join(texts, " && ")}
}

// conditionText is the argument of an assert, on one line.
func conditionText(assert []byte) string {
	text := strings.TrimSpace(strings.Join(strings.Fields(string(assert)), " ")[len(syntax.TokAssert.String()):])
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		return strings.TrimSpace(text[1 : len(text)-1])
	}
	return text
}

// opening lists the nodes that take a function's parameters apart, and the asserts that follow them.
func (l *lowerer) opening(body core.Expr) (prologue []core.Expr, asserts []*core.Assert) {
	for l.item.prologue[body] {
		prologue = append(prologue, body)
		switch e := body.(type) {
		case *core.Let:
			body = e.Body
		case *core.Match:
			body = e.Clauses[0].Body
		}
	}
	for {
		let, ok := body.(*core.Let)
		if !ok || let.Var != nil {
			return prologue, asserts
		}
		assert, ok := let.Value.(*core.Assert)
		if !ok || isFalse(assert.Cond) {
			return prologue, asserts
		}
		asserts = append(asserts, assert)
		body = let.Body
	}
}
