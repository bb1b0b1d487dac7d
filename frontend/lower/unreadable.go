package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// unreadable lowers an item by its names and keywords alone. All that it may
// mention goes to unknown code, and each of its checks tests an unknown value.
func (l *lowerer) unreadable(n syntax.Node, cause string) {
	var values []*scope.Value
	var checks []core.Expr
	parts := n.Descendants()
	if n.Kind() == syntax.Masked && l.block == nil {
		parts = n.Children() // its branches have been lowered
	}
	// A file that must parse, and does not, is never run.
	runs := n.Kind() != syntax.Error || !l.Build.Reader.MustParse()
	for c := range parts {
		switch at := c.Span(); c.Kind() {
		case syntax.ValueName, syntax.ParenthesizedOperator, syntax.LabelName, syntax.FieldName, syntax.ModuleName:
			values = append(values, l.mayMean(nameOf(c))...)
		case syntax.TokAssert:
			if runs {
				checks = append(checks, thunk(&core.Assert{Span: at, Cond: inert(at, cause, core.Bool), Check: l.check(core.RuleAssert, at)}))
			}
		case syntax.TokMatch, syntax.TokFunction:
			if n.Kind() == syntax.Error { // it is not OCaml, so nothing speaks of a gap
				continue
			}
			clause := core.Clause{Pattern: wildcard, Guard: inert(at, cause, core.Bool), Body: unit(at)}
			checks = append(checks, thunk(l.covered(&core.Match{Span: at, Subject: unit(at), Clauses: []core.Clause{clause}}, at)))
		}
	}
	seen := map[*scope.Value]bool{}
	values = slices.DeleteFunc(values, func(v *scope.Value) bool {
		repeated := seen[v]
		seen[v] = true
		return repeated
	})
	l.file.Partial = true
	for _, v := range values {
		l.leak(v.Type)
	}
	l.effect(n.Span(), opaque(n.Span(), cause, core.Unknown, append(l.handOver(values, n.Span()), checks...)...), core.Unknown)
	l.shadow(n)
}

// shadow makes unknown the names that an item which is not lowered may bind.
func (l *lowerer) shadow(n syntax.Node) {
	from := l.unknownSource()
	if n.Kind() != syntax.Error && n.Kind() != syntax.Masked || n.Has(syntax.TokInclude) {
		l.includeAs(scope.Inclusion{Module: l.unknownModule(), Lenient: true})
	}
	for c := range n.Named() {
		spaces := []scope.Space{scope.Values, scope.Types, scope.Fields}
		if c.Kind() == syntax.ModuleName {
			spaces = []scope.Space{scope.Modules, scope.Ctors, scope.Signatures}
		}
		for _, space := range spaces {
			if c.Role() == syntax.AsName {
				l.bind(space, c.Text(), scope.Entry{From: from, Unsure: true})
			}
		}
	}
}
