package lower

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// A model says in one of two ways where its function raises.
//
// If a test of the arguments tells, [@@ocheck.requires] gives it, and each call is checked against it.
//
// A search fails only after it has run, and may run a callback, which a test must
// not do a second time. So [@@ocheck.partial] marks a function of the form
//
//	let find p l = match find_opt p l with Some x -> x | None -> raise Not_found
//
// Its last clause becomes a function of the same name whose requirement is never met,
// and each call is lowered to this match, with the check on that clause. What the
// callback raises is then no failure of the call.

// modelAttributes reads what a model says of its value v, which n defines.
func (l *lowerer) modelAttributes(n syntax.Node, v *scope.Value) {
	if !l.file.Model {
		return
	}
	fun, _ := v.Def.Body.(*core.Fun)
	for _, a := range childrenOf(n, syntax.ItemAttribute) {
		payload := a.Child(syntax.AttributePayload).FirstNamed().FirstNamed()
		text, _ := payload.Literal()
		switch a.FirstNamed().Text() {
		case "ocheck.primitive":
			l.primitives[text.Text] = v
		case "ocheck.partial":
			l.splitFailure(v.Def, fun, text.Text)
		case "ocheck.requires":
			if payload.Kind() == syntax.String {
				v.Def.Requires = l.openingTest(fun, core.Rule(text.Text))
			} else {
				v.Def.Requires = l.writtenTest(v, payload)
			}
		}
	}
	if fun != nil && v.Def.Requires == nil {
		l.inheritCheck(v.Def, fun)
	}
}

// writtenTest reads `"RULE" (fun ... -> TEST)`.
func (l *lowerer) writtenTest(v *scope.Value, payload syntax.Node) *core.Requirement {
	rule, _ := payload.FirstNamed().Literal()
	written := bare(payload.LastNamed())
	l.Level++
	test, _ := l.expr(written, testType(l.Instantiate(v.Type), arityOf(v))).(*core.Fun)
	l.Level--
	return &core.Requirement{Rule: core.Rule(rule.Text), Test: test, Text: oneLine(written.Field(syntax.AsBody).Text())}
}

// testType is the type of a test of the first arguments of a function of type t.
func testType(t *core.Type, arity int) *core.Type {
	t = t.Expand()
	if arity == 0 || t.Kind != core.TypeArrow {
		return core.Bool
	}
	return arrow(t.Args[0], testType(t.Args[1], arity-1))
}

// openingTest makes a requirement of the condition of a body `if TEST then ... else ...`.
func (l *lowerer) openingTest(fun *core.Fun, rule core.Rule) *core.Requirement {
	body, _ := fun.Body.(*core.If)
	_, text, _ := strings.Cut(oneLine(string(l.file.Text[body.Start:body.End])), "if ")
	text, _, _ = strings.Cut(text, " then ")
	c := cloner{vars: map[*core.Var]*core.Var{}}
	return &core.Requirement{Rule: rule, Test: lambda(fun.Span, c.expr(body.Cond), c.variables(fun.Params)...), Text: text}
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// search is the body of a partial function, taken apart.
type search struct {
	params  []*core.Var
	attempt *core.Apply // gives an option; its arguments are among params
	failure *core.Def
}

// searchIn returns the parts of def, if it is partial.
func searchIn(def *core.Def) (s search, ok bool) {
	fun, ok := def.Body.(*core.Fun)
	if !ok {
		return s, false
	}
	match, ok := fun.Body.(*core.Match)
	if !ok || len(match.Clauses) != 2 {
		return s, false
	}
	s.params, s.failure = fun.Params, calledBy(match.Clauses[1].Body)
	s.attempt, ok = match.Subject.(*core.Apply)
	return s, ok && s.failure != nil && s.failure != def && s.failure.Name == def.Name &&
		s.failure.Requires != nil && isFalse(s.failure.Requires.Test.Body)
}

// arguments gives those of the attempt, where given stand for the parameters.
func (s search) arguments(given []*core.Var) []*core.Var {
	passed := make([]*core.Var, len(s.attempt.Args))
	for i, arg := range s.attempt.Args {
		local, _ := arg.(*core.Local)
		passed[i] = given[slices.Index(s.params, local.Var)]
	}
	return passed
}

// calledBy is the definition that e calls, or nil.
func calledBy(e core.Expr) *core.Def {
	if call, ok := e.(*core.Apply); ok {
		if global, ok := call.Fun.(*core.Global); ok {
			return global.Def
		}
	}
	return nil
}

// splitFailure moves the last clause of the partial function def into a function of its own.
func (l *lowerer) splitFailure(def *core.Def, fun *core.Fun, condition string) {
	match, _ := fun.Body.(*core.Match)
	last := &match.Clauses[1].Body
	body, test := cloner{vars: map[*core.Var]*core.Var{}}, cloner{vars: map[*core.Var]*core.Var{}}
	failure := *def
	failure.Body = lambda(fun.Span, body.expr(*last), body.variables(fun.Params)...)
	failure.Requires = &core.Requirement{
		Rule: core.RulePartialCall, Text: condition,
		Test: lambda(fun.Span, construct(fun.Span, core.False), test.variables(fun.Params)...),
	}
	l.file.Defs = slices.Insert(l.file.Defs, slices.Index(l.file.Defs, def), &failure)
	l.noteMember(&failure, 0)
	*last = &core.Apply{Span: fun.Span, Fun: &core.Global{Span: fun.Span, Def: &failure}, Args: reads(fun.Params), Type: core.Unknown}
}

// inheritCheck gives a function that only hands its parameters on, as a labelled one does, its callee's check.
func (l *lowerer) inheritCheck(def *core.Def, fun *core.Fun) {
	callee := calledBy(fun.Body)
	if callee == nil {
		return
	}
	call, _ := fun.Body.(*core.Apply)
	var passed []*core.Var
	for _, arg := range call.Args {
		if local, ok := arg.(*core.Local); ok && !slices.Contains(passed, local.Var) {
			passed = append(passed, local.Var)
		}
	}
	if len(passed) != len(call.Args) || len(passed) != arityOf(&scope.Value{Def: callee}) {
		return
	}
	if s, partial := searchIn(callee); partial {
		result := call.Type
		call := func(def *core.Def, args []*core.Var, t *core.Type) core.Expr {
			return &core.Apply{Span: fun.Span, Fun: &core.Global{Span: fun.Span, Def: def}, Args: reads(args), Type: t}
		}
		attempt := call(calledBy(s.attempt), s.arguments(passed), core.Named(core.OptionDecl, result))
		fun.Body = orElse(attempt, result, call(s.failure, passed, result))
		l.splitFailure(def, fun, s.failure.Requires.Text)
	} else if r := callee.Requires; r != nil {
		own, theirs := cloner{vars: map[*core.Var]*core.Var{}}, cloner{vars: map[*core.Var]*core.Var{}}
		for i, v := range r.Test.Params {
			theirs.vars[v] = own.variable(passed[i])
		}
		test := lambda(fun.Span, theirs.expr(r.Test.Body), own.variables(fun.Params)...)
		core.Walk(test, func(e core.Expr) { core.MoveTo(e, fun.Span) }) // it may come from another file
		def.Requires = &core.Requirement{Rule: r.Rule, Test: test, Text: r.Text}
	}
}
