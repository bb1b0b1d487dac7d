package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/functor"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// declarations lists what has been declared inside functors, each with the number of functors around it.
type declarations struct {
	defs       []functor.Member[*core.Def]
	exceptions []functor.Member[*core.Ctor]
	types      []*core.TypeDecl
}

// declarationMark is a moment in the growth of [declarations].
type declarationMark struct{ defs, exceptions, types int }

func (d *declarations) mark() declarationMark {
	return declarationMark{len(d.defs), len(d.exceptions), len(d.types)}
}

func (d *declarations) reset(to declarationMark) {
	d.defs, d.exceptions, d.types = d.defs[:to.defs], d.exceptions[:to.exceptions], d.types[:to.types]
}

// noteMember notes a definition that stands inside so many more functors than the item being lowered.
func (l *lowerer) noteMember(def *core.Def, depth int) {
	if l.inFunctor() {
		l.generic.defs = append(l.generic.defs, functor.Member[*core.Def]{Of: def, Depth: l.functors + depth})
	}
}

func (l *lowerer) noteException(c *core.Ctor, depth int) {
	if l.inFunctor() && l.block == nil {
		l.generic.exceptions = append(l.generic.exceptions, functor.Member[*core.Ctor]{Of: c, Depth: l.functors + depth})
	}
}

func (l *lowerer) noteType(d *core.TypeDecl) {
	if l.inFunctor() {
		l.generic.types = append(l.generic.types, d)
	}
}

// functor lowers a body for any arguments. What it exports is called through
// applications, which may be anywhere.
func (l *lowerer) functor(params []syntax.Node, at core.Span, body func() *scope.Module) *scope.Module {
	if len(params) == 0 {
		return body()
	}
	defer l.env.Reset(l.env.Mark())
	outer, since, escaped := l.place, l.generic.mark(), len(l.escaped)
	l.functors++
	f := &scope.Functor{Param: l.functorParameter(params[0])}
	inBody := len(l.generic.types)
	if l.block != nil {
		l.block = &block{}
	}
	f.Result = l.functor(params[1:], at, body)
	// A record or a variant of the body may hold the parameter's, which no argument's constructors build.
	mixesData := declaresData(f.Param) && slices.ContainsFunc(l.generic.types[inBody:], func(d *core.TypeDecl) bool { return d.Ctors != nil })
	if !l.inSignature && l.block == nil && !mixesData {
		f.Body = l.functorBody(since, l.escaped[escaped:])
	}
	if !l.inSignature {
		l.finishResult(f.Result, at)
	}
	inner := l.block
	l.place = outer
	if inner != nil && inner.first != nil {
		l.effect(at, inert(at, "a functor", core.Unknown, thunk(inner.close(unit(at)))), core.Unknown)
	}
	return &scope.Module{Functor: f}
}

// finishResult allows for what applications do with a functor's result. A top-level
// functor's functions become entry points only once it is applied or exported.
func (l *lowerer) finishResult(result *scope.Module, at core.Span) {
	if l.block != nil {
		l.escape(result, nil, at, "a functor")
		return
	}
	values, _ := l.parts(result, nil)
	for _, v := range values {
		l.fix(v)
	}
}

// functorParameter binds a parameter. Each of its values has a definition, for which an application puts the argument's.
func (l *lowerer) functorParameter(n syntax.Node) *scope.Module {
	signature, name := after(n, syntax.TokColon), n.Field(syntax.AsName).Text()
	if !signature.Exists() {
		return &scope.Module{}
	}
	param := l.moduleType(signature)
	l.env.Bind(moduleKey(name), scope.Entry{Module: param})
	l.defineParameter(param, name+".")
	return param
}

func (l *lowerer) defineParameter(param *scope.Module, prefix string) {
	param.Parameter = true
	keys, _ := param.Keys()
	for _, key := range keys {
		switch e := firstKnown(param, key); {
		case e.Value != nil && e.Value.Def == nil && !l.inSignature && l.block == nil:
			e.Value.Def = l.foreignDef(e.Value, prefix+key.Name)
			e.Value.Def.InFunctor = true
		case key.Space == scope.Modules && e.Module != nil && !e.Alias && !e.Module.IsFile() && !e.Module.Parameter:
			l.defineParameter(e.Module, core.Nested(prefix, key.Name))
		}
	}
}

// declaresData reports whether a signature has constructors or fields of its own.
func declaresData(signature *scope.Module) bool {
	keys, _ := signature.Keys()
	return slices.ContainsFunc(keys, func(key scope.Key) bool {
		e := firstKnown(signature, key)
		return e.Ctor != nil || key.Space == scope.Modules && e.Module != nil && !e.Alias && declaresData(e.Module)
	})
}

const (
	// maxMembers bounds the definitions, and the types, of a functor whose applications are followed.
	// Functors that each apply the one before twice would have exponentially many.
	maxMembers = 4000
	// maxCopiedAtOnce bounds the nodes of a functor whose own file copies all of it for each application.
	maxCopiedAtOnce = 4000
)

// functorBody gathers what the functor being lowered has declared, or returns nil if it is too much.
func (l *lowerer) functorBody(since declarationMark, escaped []*core.Def) *functor.Body {
	defs, types := l.generic.defs[since.defs:], l.generic.types[since.types:]
	if len(defs) > maxMembers || len(types) > maxMembers || l.functors > maxNestedFunctors {
		return nil
	}
	body := &functor.Body{
		Prefix: l.prefix, Members: inside(defs, l.functors), Exceptions: inside(l.generic.exceptions[since.exceptions:], l.functors),
		Types: make(map[*core.TypeDecl]bool, len(types)),
	}
	for _, d := range types {
		body.Types[d] = true
	}
	listed := map[*core.Def]bool{}
	for _, def := range escaped {
		if !listed[def] {
			listed[def] = true
			body.Escaped = append(body.Escaped, def)
		}
	}
	nodes := 0
	for _, m := range defs {
		if m.Of.Deferred == nil {
			core.Walk(m.Of.Body, func(core.Expr) { nodes++ })
		}
	}
	body.Large = nodes > maxCopiedAtOnce
	return body
}

// maxNestedFunctors keeps the work linear, as each functor lists the members of those inside it.
const maxNestedFunctors = 16

// inside counts the depth of members from a functor that is so deep itself.
func inside[T any](members []functor.Member[T], depth int) []functor.Member[T] {
	return mapped(members, func(m functor.Member[T]) functor.Member[T] {
		m.Depth -= depth
		return m
	})
}
