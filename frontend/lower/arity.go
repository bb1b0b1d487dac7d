package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
)

// This file decides when a function's parameter patterns and defaults run, which OCaml 5.2 changed:
//
//	let add (Some x) y = x + y            add None raises before 5.2, and is a closure from then on
//	let f ?(x = !r) () = fun y -> x + y   f () reads r from 5.2 on, and only f () y did before
//
// Where it matters the core says both, so that a verdict holds under either compiler.

// bodyForm is how the body of a function is written.
type bodyForm uint8

const (
	plainBody bodyForm = iota
	funBody            // `fun` or `(function ...)`, whose parameters are apart from 5.2 on
	casesBody          // `function`, whose parameter counts as one more
)

func formOf(body syntax.Node) bodyForm {
	switch {
	case !isFunction(body):
		return plainBody
	case body.Kind() == syntax.FunctionExpression:
		return casesBody
	}
	return funBody
}

// abstract makes a function of params, with as few closures on the way as their effects allow.
func abstract(at core.Span, params []parameter, body core.Expr, form bodyForm) core.Expr {
	if len(params) == 0 {
		return body
	}
	last := len(params) - 1
	early := make([]block, len(params)) // what runs as soon as each parameter is given
	var late block                      // what runs once they all are
	waits, computes := true, false      // late could as well wait for more arguments, or only its defaults could not
	for i, p := range params {
		if p.eager && (i < last || form == casesBody) {
			early[i], p.prologue = eitherTime(at, p.prologue, true)
		}
		late.extend(p.prologue)
		waits, computes = waits && !p.eager, computes || p.computes
	}
	fun, merges := body.(*core.Fun)
	switch {
	case !merges || form == casesBody || waits && !computes:
	case form == funBody && computes && !params[last].eager:
		early[last], late = eitherTime(at, late, false)
	default:
		merges = false
	}
	if !merges {
		fun = lambda(at, body)
	}
	fun.Span, fun.Body = at, late.close(fun.Body)
	for i, p := range slices.Backward(params) {
		if early[i].first != nil {
			fun = lambda(at, early[i].close(fun))
		}
		fun.Params = slices.Insert(fun.Params, 0, p.v)
	}
	return fun
}

// eitherTime splits a prologue into two blocks. It runs in the first under the compilers before 5.2
// if earlyBefore is set, or else under the later ones, and otherwise in the second. The second binds its variables.
func eitherTime(at core.Span, prologue block, earlyBefore bool) (early, late block) {
	results := &core.Construct{Span: at}
	body := prologue.close(results)
	pattern := &core.PatCtor{}
	var types []*core.Type
	for _, r := range renameBound(body, results) {
		results.Args, types = append(results.Args, read(r.to)), append(types, r.to.Type)
		pattern.Args = append(pattern.Args, &core.PatBind{Var: r.from})
	}
	results.Ctor = core.Tuple(len(types))
	pattern.Ctor = results.Ctor
	t := core.TupleType(types...)

	run, held, value := temporary(at, arrow(core.Unit, t)), temporary(at, core.Named(core.OptionDecl, t)), temporary(at, t)
	call := func() core.Expr { return &core.Apply{Span: at, Fun: read(run), Args: []core.Expr{unit(at)}, Type: t} }
	isOld := &core.Model{Span: at, Exact: prim(at, core.OpBefore52, core.Bool), Contract: inert(at, "the version of OCaml, which decides when parameters are matched", core.Bool)}
	now := &core.If{Span: at, Cond: isOld, Then: construct(at, core.Some, call()), Else: construct(at, core.None)}
	if !earlyBefore {
		now.Then, now.Else = now.Else, now.Then
	}
	early.let(at, run, thunk(body))
	early.let(at, held, now)

	obtained := &core.Match{Span: at, Subject: read(held), Total: true, Clauses: []core.Clause{
		{Pattern: &core.PatCtor{Ctor: core.Some, Args: []core.Pattern{&core.PatBind{Var: value}}}, Body: read(value)},
		{Pattern: &core.PatCtor{Ctor: core.None}, Body: call()},
	}}
	bind := &core.Match{Span: at, Subject: obtained, Total: true, Clauses: []core.Clause{{Pattern: pattern}}}
	late.add(bind, &bind.Clauses[0].Body)
	return early, late
}

type renaming struct{ from, to *core.Var }

// renameBound gives a new variable to each that is bound on the way from prologue to its end.
func renameBound(prologue, end core.Expr) []renaming {
	var all []renaming
	fresh := map[*core.Var]*core.Var{}
	rename := func(v **core.Var) {
		if fresh[*v] == nil {
			clone := **v
			fresh[*v], all = &clone, append(all, renaming{*v, &clone})
		}
		*v = fresh[*v]
	}
	for e := prologue; e != end; {
		switch step := e.(type) {
		case *core.Let:
			rename(&step.Var)
			e = step.Body
		case *core.Match:
			core.WalkPattern(step.Clauses[0].Pattern, func(p core.Pattern) {
				switch p := p.(type) {
				case *core.PatBind:
					rename(&p.Var)
				case *core.PatOr:
					for i := range p.Vars {
						rename(&p.Vars[i])
					}
				}
			})
			e = step.Clauses[0].Body
		}
	}
	core.Walk(prologue, func(e core.Expr) {
		if local, ok := e.(*core.Local); ok && fresh[local.Var] != nil {
			local.Var = fresh[local.Var]
		}
	})
	return all
}
