package lower

import (
	"regexp"
	"slices"
	"unicode"
	"unicode/utf8"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

const extensionCause = "a preprocessor's extension"

// unmodelled lowers a construct that the calculus cannot say.
func (l *lowerer) unmodelled(n syntax.Node, want *core.Type) core.Expr {
	l.Unify(want, l.strangeType())
	switch n.Kind() {
	case syntax.PackageExpression:
		return l.pack(n, want)
	case syntax.LabeledTuple:
		var parts []core.Expr
		for c := range n.Named() {
			parts = append(parts, l.expr(c, l.Vague()))
		}
		return inert(n.Span(), "a labelled tuple", want, parts...)
	case syntax.MethodInvocation:
		return opaque(n.Span(), "an object", want, l.expr(n.FirstNamed(), l.Vague()))
	case syntax.ObjectExpression, syntax.ObjectCopyExpression, syntax.NewExpression:
		return opaque(n.Span(), "an object", want, l.salvage(nil, n)...)
	}
	e := opaque(n.Span(), extensionCause, want, l.salvage(l.handOver(l.interpolated(n), n.Span()), n)...)
	// The payload may be only a quotation, as that of [%expr ...] is, so no gap in it is plain.
	core.Walk(e, func(e core.Expr) {
		if check := core.CheckOf(e); check != nil {
			check.Lacks = ""
		}
	})
	return e
}

var (
	interpolation = regexp.MustCompile(`[%$]\{[^}]*\}`)
	identifier    = regexp.MustCompile(`[\pL_][\pL\d_']*`)
)

// interpolated lists the values that an extension may name inside a string, as "%{f x}" does.
func (l *lowerer) interpolated(extension syntax.Node) []*scope.Value {
	var values []*scope.Value
	for _, code := range interpolation.FindAll(extension.Bytes(), -1) {
		for _, name := range identifier.FindAllString(string(code), -1) {
			values = append(values, l.mayMean(name)...)
		}
	}
	return values
}

// mayMean lists the values that code which is not lowered may reach by the name of a value or a module.
func (l *lowerer) mayMean(name string) []*scope.Value {
	if first, _ := utf8.DecodeRuneInString(name); unicode.IsUpper(first) {
		return l.contents(l.submodule(l.env, name), nil)
	}
	m := l.value(l.env, name)
	if m.value != nil {
		return []*scope.Value{m.value}
	}
	return m.rivals
}

// isExpression reports whether [lowerer.expr] gives nodes of kind k a meaning.
func isExpression(k syntax.Kind) bool {
	switch k {
	case syntax.ValuePath, syntax.ApplicationExpression, syntax.InfixExpression, syntax.HashExpression,
		syntax.PrefixExpression, syntax.SignExpression, syntax.LetExpression, syntax.LetOpenExpression,
		syntax.LetModuleExpression, syntax.LetExceptionExpression, syntax.SequenceExpression, syntax.LocalOpenExpression,
		syntax.FunExpression, syntax.FunctionExpression, syntax.MatchExpression, syntax.TryExpression, syntax.IfExpression,
		syntax.WhileExpression, syntax.ForExpression, syntax.AssertExpression, syntax.LazyExpression, syntax.TypedExpression,
		syntax.CoercionExpression, syntax.ProductExpression, syntax.ConsExpression, syntax.ListExpression,
		syntax.ArrayExpression, syntax.RecordExpression, syntax.FieldGetExpression, syntax.SetExpression,
		syntax.ArrayGetExpression, syntax.StringGetExpression, syntax.BigarrayGetExpression, syntax.PackageExpression,
		syntax.ParenthesizedExpression:
		return true
	}
	return false
}

// salvage appends to parts the code inside n, each piece as a function that
// unknown code may call. The names that n binds are unknown values.
func (l *lowerer) salvage(parts []core.Expr, n syntax.Node) []core.Expr {
	defer l.env.Reset(l.env.Mark())
	if n.Has(syntax.InheritanceDefinition) {
		l.env.Include(scope.Inclusion{Module: inherited()})
	}
	for _, v := range childrenOf(n, syntax.InstanceVariableDefinition) {
		parts = append(parts, l.salvage(nil, v)...)
	}
	for _, v := range childrenOf(n, syntax.InstanceVariableDefinition) {
		l.bindUnknown(v.Field(syntax.AsName).Text())
	}
	for c := range n.Named() {
		switch k := c.Kind(); {
		case isExpression(k):
			parts = append(parts, thunk(l.expr(c, l.Vague())))
		case k == syntax.MethodDefinition && c.Field(syntax.AsBody).Exists():
			parts = append(parts, thunk(l.function(c, c.First().Span(), l.Vague())))
		case k == syntax.ValueDefinition:
			for _, b := range bindingsOf(c) {
				parts = l.salvagePattern(parts, b.node.FirstNamed(), b.keyword)
			}
			parts = l.salvageBindings(parts, c)
		case k == syntax.OpenModule || k == syntax.ModuleDefinition || k == syntax.IncludeModule:
			parts = append(parts, l.salvageItem(c))
		case k == syntax.LabeledArgument && c.LastNamed().Kind() == syntax.LabelName:
			parts = append(parts, l.punned(c.LastNamed(), l.Vague()))
		case k == syntax.ValuePattern || k == syntax.Parameter || k == syntax.TypedPattern || k == syntax.AliasPattern:
			parts = l.salvage(parts, c)
			if k == syntax.Parameter {
				parts = l.salvagePattern(parts, c.Field(syntax.AsPattern), c.Span())
			}
			l.bindVariables(c)
		case k != syntax.InstanceVariableDefinition && k != syntax.ItemAttribute:
			parts = l.salvage(parts, c)
		}
	}
	return parts
}

// inherited may bind any name that an instance variable can have, which is no operator's or module's.
func inherited() *scope.Module {
	parent := &scope.Module{Unknown: true, Transient: true}
	return &scope.Module{Find: func(key scope.Key) (scope.Entry, bool) {
		isName := key.Space == scope.Values && identifier.FindString(key.Name) == key.Name && !slices.Contains(infixWords, key.Name)
		return scope.Entry{From: parent, Unsure: true}, isName
	}}
}

func (l *lowerer) bindUnknown(name string) {
	l.env.Bind(valueKey(name), scope.Entry{Value: &scope.Value{Transient: true}})
}

// variablesOf lists the names that a pattern binds.
func variablesOf(pattern syntax.Node) []string {
	var names []string
	for c := range pattern.Descendants() {
		if name := boundBy(c); name.Exists() {
			names = append(names, nameOf(name))
		}
	}
	return names
}

// boundBy is the name that n itself binds as a part of a pattern, if any.
func boundBy(n syntax.Node) syntax.Node {
	switch {
	case isVariable(n):
		return n
	case n.Kind() == syntax.FieldPattern && !n.Has(syntax.TokEqual):
		return n.FirstNamed().LastNamed()
	}
	return syntax.Node{}
}

// salvagePattern appends to parts the check that pattern needs, if unknown code may match it with anything.
func (l *lowerer) salvagePattern(parts []core.Expr, pattern syntax.Node, keyword core.Span) []core.Expr {
	at := pattern.Span()
	subject := inert(at, "an object or "+extensionCause, core.Unknown)
	m, body := l.destructure(at, keyword, subject, l.pattern(pattern, l.Vague(), &binder{}))
	*body = unit(at)
	if m.Check == nil {
		return parts
	}
	return append(parts, thunk(m))
}

func (l *lowerer) bindVariables(pattern syntax.Node) {
	if pattern.Kind() == syntax.Parameter {
		pattern = pattern.Field(syntax.AsPattern)
	}
	for _, name := range variablesOf(pattern) {
		l.bindUnknown(name)
	}
}

// salvageBindings appends the right-hand sides of a let to parts, and binds its names to unknown values.
func (l *lowerer) salvageBindings(parts []core.Expr, definition syntax.Node) []core.Expr {
	bindings := bindingsOf(definition)
	bindAll := func() {
		for _, b := range bindings {
			l.bindVariables(b.node.FirstNamed())
		}
	}
	if definition.Has(syntax.TokRec) {
		bindAll()
	}
	l.Level++
	for _, b := range bindings {
		parts = append(parts, thunk(l.operand(b.node, b.keyword, l.Vague())))
	}
	l.Level--
	bindAll()
	return parts
}

// salvageItem lowers a module's item into a function of its own, and leaves unknown what it may bind.
func (l *lowerer) salvageItem(n syntax.Node) core.Expr {
	var b block
	mark, m := l.env.Mark(), &scope.Module{}
	l.locally(&b, func() {
		l.module = m
		l.plainItem(n, n.Span())
		l.escape(m, nil, n.Span(), extensionCause)
	})
	l.env.Reset(mark)
	if n.Kind() == syntax.OpenModule || n.Kind() == syntax.IncludeModule {
		l.env.Include(scope.Inclusion{Module: &scope.Module{Unknown: true, Transient: true}})
	}
	for _, binding := range childrenOf(n, syntax.ModuleBinding) {
		l.env.Bind(moduleKey(binding.Field(syntax.AsName).Text()), scope.Entry{Module: &scope.Module{Unknown: true, Transient: true}})
	}
	return thunk(b.close(unit(n.Span())))
}

// extended lowers an expression such as `let%lwt` or `match%ext`, which a preprocessor gives its meaning.
func (l *lowerer) extended(n syntax.Node, want *core.Type) core.Expr {
	l.Unify(want, l.strangeType())
	defer l.env.Reset(l.env.Mark())
	at := n.Span()
	var parts []core.Expr
	subject := n.Child(syntax.AttributeID).NextNamed()
	switch n.Kind() {
	case syntax.MatchExpression, syntax.FunctionExpression:
		if subject.Kind() != syntax.MatchCase {
			parts = append(parts, thunk(l.expr(subject, l.Vague())))
		}
		value := opaque(at, extensionCause, core.Unknown)
		parts = append(parts, thunk(l.cases(n, value, l.Vague(), n.First().Span(), l.Vague())))
	case syntax.TryExpression:
		value := opaque(at, extensionCause, core.Unknown, thunk(l.expr(subject, l.Vague())))
		parts = append(parts, thunk(l.handle(n, value, l.Vague())))
	case syntax.FunExpression:
		parts = append(parts, l.function(n, n.First().Span(), l.Vague()))
	case syntax.AssertExpression:
		cond := opaque(at, extensionCause, core.Bool, l.salvage(nil, n)...)
		parts = append(parts, thunk(&core.Assert{Span: at, Cond: cond, Check: l.check(core.RuleAssert, at)}))
	default:
		parts = l.salvage(parts, n)
	}
	return opaque(at, extensionCause, want, parts...)
}

// extendedItem lowers an item such as `let%test` or `[%%ext ...]`.
func (l *lowerer) extendedItem(n syntax.Node) {
	mark := l.env.Mark()
	var parts []core.Expr
	switch n.Kind() {
	case syntax.ValueDefinition:
		parts = l.salvageBindings(nil, n)
	case syntax.ModuleDefinition:
		parts = append(parts, l.salvageItem(n))
	default:
		parts = l.salvage(nil, n)
	}
	l.env.Reset(mark)
	l.effect(n.Span(), opaque(n.Span(), extensionCause, core.Unknown, parts...), core.Unknown)
	switch from := l.unknownSource(); n.Kind() {
	case syntax.ValueDefinition:
		for _, b := range bindingsOf(n) {
			for _, name := range variablesOf(b.node.FirstNamed()) {
				l.bind(scope.Values, name, scope.Entry{From: from, Unsure: true})
			}
		}
	case syntax.ModuleDefinition:
		for _, b := range childrenOf(n, syntax.ModuleBinding) {
			l.bind(scope.Modules, b.Field(syntax.AsName).Text(), scope.Entry{From: from, Unsure: true})
		}
	default:
		l.includeAs(scope.Inclusion{Module: l.unknownModule(), Lenient: true})
	}
}

func (l *lowerer) classDefinition(n syntax.Node) {
	l.declaration(n)
	l.Level++
	parts := l.salvage(nil, n)
	l.Level--
	l.effect(n.Span(), opaque(n.Span(), "an object", core.Unknown, parts...), core.Unknown)
}
