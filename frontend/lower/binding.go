package lower

import (
	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// binding is one `p = e` of a let.
type binding struct {
	node    syntax.Node
	keyword core.Span // the `let` or `and` before it
	typ     *core.Type
	names   binder
	pattern core.Pattern
	value   core.Expr
}

func bindingsOf(definition syntax.Node) []binding {
	var all []binding
	var keyword core.Span
	for c := range definition.Children() {
		switch c.Kind() {
		case syntax.TokLet, syntax.TokAnd, syntax.LetOperator, syntax.LetAndOperator:
			keyword = c.Span()
		case syntax.LetBinding:
			all = append(all, binding{node: c, keyword: keyword})
		}
	}
	return all
}

// variable is what b binds if its pattern is just a name.
func (b *binding) variable() *scope.Value {
	if bind, ok := b.pattern.(*core.PatBind); ok && bind.Inner == nil {
		return b.names.values[0]
	}
	return nil
}

// define makes a value that is computed by body: a definition at the top level, else a variable.
func (l *lowerer) define(v *core.Var, body core.Expr) *scope.Value {
	if l.block != nil {
		l.block.let(v.Span, v, body)
		return &scope.Value{Var: v, Type: v.Type}
	}
	return &scope.Value{Def: l.newDef(v, body), Type: v.Type}
}

func (l *lowerer) newDef(v *core.Var, body core.Expr) *core.Def {
	def := &core.Def{Span: v.Span, File: l.file, Type: v.Type, Body: body, InFunctor: l.inFunctor()}
	if v.Name != "" {
		def.Name = l.prefix + v.Name
	}
	l.file.Defs = append(l.file.Defs, def)
	l.noteMember(def, 0)
	return def
}

// effect runs e for what it does.
func (l *lowerer) effect(at core.Span, e core.Expr, t *core.Type) {
	if l.block != nil {
		l.block.let(at, nil, e)
	} else {
		l.newDef(temporary(at, t), e)
	}
}

// let lowers a definition of values, whose scope ends where at does.
func (l *lowerer) let(n syntax.Node, at core.Span) {
	bindings := bindingsOf(n)
	l.Level++
	for i := range bindings {
		b := &bindings[i]
		b.typ = l.Fresh()
		if !isSubject(b.node) || n.Has(syntax.TokRec) {
			b.pattern = l.pattern(b.node.FirstNamed(), b.typ, &b.names)
		}
	}
	if n.Has(syntax.TokRec) {
		l.letRec(bindings, at)
		return
	}
	for i := range bindings {
		b := &bindings[i]
		b.value = l.function(b.node, b.keyword, b.typ)
		if b.pattern == nil {
			b.pattern = l.pattern(b.node.FirstNamed(), b.typ, &b.names)
		}
	}
	l.Level--
	l.generalize(bindings)
	for i := range bindings {
		l.emit(&bindings[i], at)
	}
	for i := range bindings {
		l.publish(&bindings[i])
	}
}

// isSubject reports whether a binding's value is typed before its pattern, whose
// constructors and fields its type may then choose.
func isSubject(binding syntax.Node) bool {
	p := bare(binding.FirstNamed())
	if isVariable(p) {
		return false
	}
	for c := range p.Descendants() {
		switch c.Kind() {
		case syntax.ConstructorPath, syntax.FieldPath, syntax.ConsPattern, syntax.ListPattern, syntax.ListBindingPattern:
			return p.Kind() != syntax.TypedPattern
		}
	}
	return false
}

func (l *lowerer) generalize(bindings []binding) {
	for i := range bindings {
		if budget := maxValueSize; !isValue(bindings[i].value, &budget) {
			l.Restrict(bindings[i].typ)
		}
	}
	for i := range bindings {
		b := &bindings[i]
		l.Generalize(b.typ)
		for _, v := range b.names.values {
			l.Generalize(v.Type)
		}
		if scheme := l.declaredScheme(b.node); scheme != nil && b.variable() != nil {
			b.variable().Type, b.variable().Var.Type = scheme, scheme
		}
	}
}

// declaredScheme is the type of `let f : 'a. t = ...`, or nil.
func (l *lowerer) declaredScheme(binding syntax.Node) *core.Type {
	written := binding.Child(syntax.PolymorphicType)
	if !written.Exists() {
		return nil
	}
	vars := &typeVars{level: closed}
	return l.quantified(written, vars, func() *core.Type { return &core.Type{Level: core.Generic} })
}

// maxValueSize bounds the nodes that isValue looks at, so that nested lets stay linear.
const maxValueSize = 500

// isValue reports whether e allocates nothing mutable, so that its type may be generalised.
func isValue(e core.Expr, budget *int) bool {
	*budget--
	if *budget < 0 {
		return false
	}
	var ctor *core.Ctor
	switch e := e.(type) {
	case *core.Fun:
		return true
	case *core.Apply, *core.Set:
		return false
	case *core.Construct:
		ctor = e.Ctor
	case *core.Update:
		ctor = e.Ctor
	case *core.Opaque:
		if !e.Inert {
			return false
		}
	case *core.Prim:
		if e.Op != core.OpLazy && e.Op != core.OpRaise && (e.Op != core.OpArray || len(e.Args) > 0) {
			return false
		}
	case *core.Let:
		if e.Var == nil {
			return isValue(e.Body, budget)
		}
	case *core.Get:
		ctor = e.Ctor
	}
	value := ctor == nil || !ctor.HasMutable()
	core.Children(e, func(child core.Expr) { value = value && isValue(child, budget) })
	return value
}

// emit evaluates a binding that is not recursive.
func (l *lowerer) emit(b *binding, at core.Span) {
	switch v := b.variable(); {
	case v != nil && l.block != nil:
		l.block.let(at, v.Var, b.value)
	case v != nil:
		v.Def, v.Var = l.newDef(v.Var, b.value), nil
		l.describe(b, v)
	case isIdle(b.pattern):
		l.effect(at, b.value, b.typ)
	case l.block != nil:
		l.block.add(l.destructure(at, between(b.keyword, b.node.FirstNamed().Span()), b.value, b.pattern))
	default:
		l.emitPattern(b, at)
	}
}

// emitPattern defines each name of a top-level pattern as a component of one tuple.
func (l *lowerer) emitPattern(b *binding, at core.Span) {
	m, body := l.destructure(at, between(b.keyword, b.node.FirstNamed().Span()), b.value, b.pattern)
	values := b.names.values
	if len(values) == 0 {
		*body = unit(at)
		l.effect(at, m, core.Unit)
		return
	}
	if v := values[0]; len(values) == 1 {
		*body = read(v.Var)
		v.Def, v.Var = l.newDef(v.Var, m), nil
		return
	}
	tuple, parts, types := core.Tuple(len(values)), make([]core.Expr, len(values)), make([]*core.Type, len(values))
	for i, v := range values {
		parts[i], types[i] = read(v.Var), v.Type
	}
	*body = construct(at, tuple, parts...)
	whole := l.newDef(temporary(at, core.TupleType(types...)), m)
	for i, v := range values {
		name := v.Var.Span
		v.Def = l.newDef(v.Var, &core.Get{Span: name, Of: &core.Global{Span: name, Def: whole}, Ctor: tuple, Index: i})
		v.Var = nil
	}
}

// publish binds the names of b, once it is emitted.
func (l *lowerer) publish(b *binding) {
	for _, v := range b.names.values {
		l.bind(scope.Values, l.shortName(v), scope.Entry{Value: v})
	}
	for _, m := range b.names.modules {
		l.bind(scope.Modules, m.name, scope.Entry{Module: m.module})
	}
}

func (l *lowerer) shortName(v *scope.Value) string {
	if v.Var != nil {
		return v.Var.Name
	}
	return v.Def.Name[len(l.prefix):]
}

// isFunction reports whether n, a binding or an expression, is lowered to a [core.Fun].
func isFunction(n syntax.Node) bool {
	n = bare(n)
	switch n.Kind() {
	case syntax.LetBinding, syntax.FunExpression:
		return !isExtended(n) && (n.Has(syntax.Parameter) || isFunction(n.Field(syntax.AsBody)))
	case syntax.TypedExpression:
		return isFunction(n.FirstNamed())
	}
	return n.Kind() == syntax.FunctionExpression && !isExtended(n)
}

// describe finds what a new definition requires of its callers and claims of itself.
func (l *lowerer) describe(b *binding, v *scope.Value) {
	l.statePreconditions(v.Def)
	l.annotate(b, v)
}
