package lower

import (
	"cmp"
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/functor"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// An application of a functor has copies of the functor's definitions, of two sorts.
//
// Where a small functor is applied at the top level of its own file, they are
// definitions of that file like any other, and the argument's functions are judged by
// the calls that the copies make.
//
// Elsewhere each function is a deferred copy, which no list of this file holds. All
// that it can reach here escapes instead: the argument, and the application's state.

const applicationCause = "a functor's application"

// instance is an application being lowered.
type instance struct {
	*lowerer
	*functor.Application
	at   core.Span
	body *functor.Body // nil if the application is not followed
	// defers says that all functions of the body are deferred, and escapes that unknown code may call the argument's.
	defers, escapes bool
	// supposed says that an unread module may hide the functor, so that nothing in its body may be taken to run.
	supposed bool
	// closed holds the local variables that the argument binds, with their values.
	closed  map[*core.Var]core.Expr
	modules map[*scope.Module]*scope.Module
}

func (l *lowerer) functorApplication(n syntax.Node) *scope.Module {
	first := l.now()
	f := l.force(l.moduleExpr(n.Field(syntax.AsFunctor)))
	l.offer(f.Functors()...)
	in := &instance{lowerer: l, at: n.Span(), modules: map[*scope.Module]*scope.Module{}}
	second := l.now()
	argument := in.lowerArgument(n.Field(syntax.AsArgument))
	l.inAnyOrder(first, second, in.at)
	if f.Functor == nil || isTooLargeToApply(f) {
		in.runUnknown(f, argument, nil)
		m := l.unknownModule()
		m.Standard, m.Name, m.Computed = f.Standard, f.Name, f.Computed || f.Functor != nil
		m.Oversized = f.Functor != nil
		return l.withHiddenResult(n, m)
	}
	in.Application = l.applications.Apply(f.Functor.Body, l.prefix)
	if body := f.Functor.Body; body != nil && !l.inSignature && (l.block == nil || isStateless(body) || canTakeLocals(body)) {
		in.body = body
		in.defers = l.block != nil || body.Large || slices.ContainsFunc(body.Members, func(m functor.Member[*core.Def]) bool {
			return cmp.Or(m.Of.Applier, m.Of.File) != l.file
		})
		in.escapes = in.defers || slices.ContainsFunc(body.Members, func(m functor.Member[*core.Def]) bool { return m.Depth > 0 })
	}
	in.pass(argument, f.Functor.Param)
	if in.body != nil {
		in.run()
	} else {
		in.runUnknown(f, argument, f.Functor.Param)
	}
	return in.result(f.Functor.Result, l.prefix)
}

// runUnknown applies a functor whose body is not followed. It needs all of the argument if needs is nil.
func (in *instance) runUnknown(f, argument, needs *scope.Module) {
	if !in.inSignature {
		in.leave(f, nil, in.at, applicationCause)
		in.leave(argument, needs, in.at, applicationCause)
		in.effect(in.at, opaque(in.at, applicationCause, core.Unknown), core.Unknown)
	}
}

// isStateless reports whether applying body makes only functions and constants, so
// that one set of copies can serve each time that a function applies it.
func isStateless(body *functor.Body) bool {
	return !slices.ContainsFunc(body.Members, func(m functor.Member[*core.Def]) bool {
		return m.Depth == 0 && !functor.IsFunction(m.Of) && !isConstant(code(m.Of))
	})
}

// code is the body of def, which may be deferred.
func code(def *core.Def) core.Expr {
	def.Complete()
	return def.Body
}

// isConstant reports whether e is immutable data made of literals and definitions.
func isConstant(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Const, *core.Global:
		return true
	case *core.Construct:
		return !e.Ctor.HasMutable() && !slices.ContainsFunc(e.Args, func(arg core.Expr) bool { return !isConstant(arg) })
	}
	return false
}

// run makes the application's exceptions and definitions.
func (in *instance) run() {
	for _, m := range in.body.Exceptions {
		switch {
		case in.block != nil || m.Depth > 0:
		case in.inFunctor():
			in.noteException(in.Exception(m.Of, core.CtorGenerative), 0)
		default:
			in.leakFields(in.Exception(m.Of, core.CtorException))
		}
	}
	var atOnce []*core.Def
	for _, m := range in.body.Members {
		switch generic := m.Of; {
		case m.Depth == 0 && !in.defers && generic.Deferred == nil:
			def := in.newDef(&core.Var{Span: generic.Span, Type: in.Type(generic.Type)}, nil)
			def.Name, def.Copy, def.Fixed, def.Origin = in.Name(generic.Name), true, generic.Fixed, cmp.Or(generic.Origin, generic)
			in.SetDef(generic, def)
			atOnce = append(atOnce, generic)
		case m.Depth > 0 || functor.IsFunction(generic):
			in.SetDef(generic, in.Defer(generic, in.inFunctor() || m.Depth > 0))
			in.noteMember(in.Def(generic), m.Depth)
		default:
			in.state(generic)
		}
	}
	for _, generic := range atOnce {
		in.Copy(in.Def(generic), generic)
	}
	for _, generic := range in.body.Escaped {
		if def := in.Def(generic); def != nil {
			in.letOut([]*scope.Value{{Def: def, Type: def.Type}})
		}
	}
}

// state defines, in this file, a member that is no function.
func (in *instance) state(generic *core.Def) {
	t, body := in.Type(generic.Type), code(generic)
	if alias, ok := body.(*core.Global); ok {
		in.SetAlias(generic, alias.Def)
		return
	}
	fixed := isConstant(body) && !in.HasLocals()
	if in.supposed && !fixed {
		in.SetDef(generic, nil)
		return
	}
	if fixed {
		body = in.constant(body)
	} else {
		compute := in.Delay(generic, in.inFunctor())
		in.noteMember(compute, 0)
		f, args := in.mention(meaning{value: &scope.Value{Def: compute}}, in.at), append(reads(in.Given(compute)), unit(in.at))
		body = &core.Apply{Span: in.at, Fun: f, Args: args, Type: t, Check: in.crossing(compute, in.at)}
	}
	if in.block != nil && !fixed {
		in.SetLocal(generic, in.define(temporary(in.at, t), body).Var)
		return
	}
	def := in.newDef(temporary(in.at, t), body)
	def.Name, def.Origin = in.Name(generic.Name), cmp.Or(generic.Origin, generic)
	in.SetDef(generic, def)
	if !t.Is(core.UnitDecl) {
		in.escaped = append(in.escaped, def)
	}
}

// constant copies an expression that [isConstant] to the place of the application.
func (in *instance) constant(e core.Expr) core.Expr {
	switch e := e.(type) {
	case *core.Const:
		return &core.Const{Span: in.at, Literal: e.Literal}
	case *core.Construct:
		return construct(in.at, in.Ctor(e.Ctor), mapped(e.Args, in.constant)...)
	}
	global, _ := e.(*core.Global)
	return in.Global(&core.Global{Span: in.at, Def: global.Def})
}

// result copies a module of the functor's result. Its names have prefix, unless it is inside another functor.
func (in *instance) result(m *scope.Module, prefix string) *scope.Module {
	if m.IsFile() {
		return m
	}
	if in.modules[m] == nil {
		out := m.Map(
			func(key scope.Key, e scope.Entry) scope.Entry { return in.entry(key, e, prefix) },
			func(included *scope.Module) *scope.Module { return in.result(included, prefix) })
		out.Transient = m.Unknown && in.block != nil
		if f := m.Functor; f != nil {
			out.Functor = &scope.Functor{Param: in.result(f.Param, unnamed), Result: in.result(f.Result, unnamed)}
			if in.body != nil {
				out.Functor.Body = in.Inner(f.Body)
			}
		}
		in.modules[m] = out
	}
	return in.modules[m]
}

// unnamed is the prefix of what no path leads to.
const unnamed = "?"

func (in *instance) entry(key scope.Key, e scope.Entry, prefix string) scope.Entry {
	switch {
	case e.Value != nil:
		e.Value = in.member(e.Value)
	case e.From != nil:
		e.From = in.result(e.From, unnamed)
	case e.Type != nil:
		e.Type = in.Decl(e.Type)
		in.share(e.Type, prefix)
	case current(e.Ctor) != nil:
		e.Ctor = in.Ctor(current(e.Ctor))
	case e.Module != nil && key.Space == scope.Modules && prefix != unnamed:
		e.Module = in.result(e.Module, core.Nested(prefix, key.Name))
	case e.Module != nil:
		e.Module = in.result(e.Module, unnamed)
	}
	return e
}

func (in *instance) member(generic *scope.Value) *scope.Value {
	v := &scope.Value{Transient: in.block != nil}
	if generic.Type != nil {
		v.Type = in.Type(generic.Type)
	}
	if generic.Def == nil || in.body == nil {
		return v
	}
	if v.Var = in.Local(generic.Def); v.Var == nil {
		v.Def = in.Def(generic.Def)
		v.Given = in.Given(v.Def)
	}
	if v.Def == generic.Def {
		v.Intrinsic = generic.Intrinsic
	}
	v.Transient = v.Transient && v.Def == nil && v.Var == nil
	return v
}

// share notes that the application has a type, whose constructors are the functor's own.
func (in *instance) share(d *core.TypeDecl, prefix string) {
	in.noteType(d)
	data := representation(d)
	if data.Kind == core.DeclAlias || data.File == nil || prefix == unnamed || in.body != nil && !in.body.Types[data] {
		return
	}
	in.noteType(data)
	if !in.inFunctor() && !in.inSignature && !slices.Contains(in.applied[data], prefix) {
		in.applied[data] = append(in.applied[data], prefix)
	}
}
