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
// Before 5.2 a pattern is matched at once, and a default waits for the next pattern that inspects its
// argument, or else for the last of the nested functions. Where it matters the core says both, so that a verdict holds under either compiler.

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
// If waiting is set, a default of an enclosing function is still to run before 5.2.
func abstract(at core.Span, params []parameter, body core.Expr, form bodyForm, waiting bool) core.Expr {
	if len(params) == 0 {
		return body
	}
	last := len(params) - 1
	early := make([]block, len(params)) // what runs, before 5.2, as soon as each parameter is given
	var late block                      // what runs once they all are
	matters, stops := false, false      // whether it matters when late runs; whether the latest parameter runs all that waits
	for i, p := range params {
		waiting, matters = waiting || p.computes, matters || p.eager || p.computes
		stops = p.eager || waiting && p.inspects
		switch splits := stops && (i < last || form == casesBody); {
		case splits && waiting: // a default may read any parameter before it
			late.extend(p.prologue)
			early[i], late = eitherTime(at, late, true)
		case splits:
			early[i], p.prologue = eitherTime(at, p.prologue, true)
			fallthrough
		default:
			late.extend(p.prologue)
		}
		waiting = waiting && !stops
	}
	fun, merges := body.(*core.Fun)
	switch {
	case !merges || form == casesBody || !matters && !stops:
	case form == funBody && !stops && slices.ContainsFunc(params, func(p parameter) bool { return p.computes }):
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

// stillWaiting reports whether, before 5.2, a default is still to run after params.
func stillWaiting(params []parameter, waiting bool) bool {
	for _, p := range params {
		waiting = (waiting || p.computes) && !p.eager && !p.inspects
	}
	return waiting
}

// isTrivial reports whether compilers before 5.2 let a default wait past a parameter with the pattern p.
func isTrivial(p core.Pattern) bool {
	switch p := p.(type) {
	case nil, *core.PatAny:
		return true
	case *core.PatBind:
		return isTrivial(p.Inner)
	case *core.PatCtor:
		isPlain := p.Ctor.Sole() && !p.Ctor.Decl.GADT && (len(p.Args) == 0 || p.Ctor.Decl.Kind == core.DeclTuple)
		return isPlain && !slices.ContainsFunc(p.Args, func(p core.Pattern) bool { return !isTrivial(p) })
	case *core.PatOpaque:
		return p.Cause == packageCause
	}
	return false
}

// hasConstructor reports whether the compiler makes a match of `let p = ...`, which never waits.
func hasConstructor(p core.Pattern) (found bool) {
	core.WalkPattern(p, func(p core.Pattern) {
		c, ok := p.(*core.PatCtor)
		found = found || ok && c.Ctor.Name != "" && c.Ctor.Kind != core.CtorPolymorphic
	})
	return found
}

// isPure reports whether it makes no difference when, and how often, e is evaluated.
func isPure(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Const, *core.Local, *core.Global, *core.Fun:
		return true
	case *core.Construct:
		return !e.Ctor.HasMutable() && arePure(e.Args)
	case *core.Get:
		return !e.Ctor.Fields[e.Index].Mutable && isPure(e.Of)
	case *core.Prim:
		return e.Op.IsArithmetic() && arePure(e.Args)
	case *core.Opaque:
		return e.Inert && arePure(e.Parts)
	}
	return false
}

func arePure(es []core.Expr) bool {
	return !slices.ContainsFunc(es, func(e core.Expr) bool { return !isPure(e) })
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

	run, held := temporary(at, arrow(core.Unit, t)), temporary(at, core.Named(core.OptionDecl, t))
	call := func() core.Expr { return &core.Apply{Span: at, Fun: read(run), Args: []core.Expr{unit(at)}, Type: t} }
	isOld := &core.Model{Span: at, Exact: prim(at, core.OpBefore52, core.Bool), Contract: inert(at, "the version of OCaml, which decides when parameters are matched", core.Bool)}
	now := &core.If{Span: at, Cond: isOld, Then: construct(at, core.Some, call()), Else: construct(at, core.None)}
	if !earlyBefore {
		now.Then, now.Else = now.Else, now.Then
	}
	early.let(at, run, thunk(body))
	early.let(at, held, now)

	bind := &core.Match{Span: at, Subject: orElse(read(held), t, call()), Total: true, Clauses: []core.Clause{{Pattern: pattern}}}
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
