package lower

import (
	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

func (l *lowerer) moduleDefinition(n syntax.Node) {
	bindings := childrenOf(n, syntax.ModuleBinding)
	recursive := n.Has(syntax.TokRec)
	mark := l.env.Mark()
	var outlines []*scope.Module
	if recursive {
		outlines = l.forward(bindings)
	}
	entries := make([]scope.Entry, len(bindings))
	for i, b := range bindings {
		outer := l.prefix
		l.prefix = core.Nested(outer, b.Field(syntax.AsName).Text())
		m, body := l.groupMember(b, recursive), b.Field(syntax.AsBody)
		named := body.Kind() == syntax.ModulePath && !b.Has(syntax.TokColon) && !b.Has(syntax.ModuleParameter)
		entries[i] = scope.Entry{Module: m, Alias: named && !m.Parameter}
		if body.Kind() != syntax.Structure {
			l.borrow(m, body.Span())
		}
		l.prefix = outer
		if recursive && !l.inSignature {
			l.leave(entries[i].Module, nil, b.Field(syntax.AsName).Span(), "a recursive module")
		}
	}
	l.env.Reset(mark)
	for i, outline := range outlines {
		l.equateModules(outline, l.force(entries[i].Module))
	}
	for i, b := range bindings {
		switch name, hidden := b.Field(syntax.AsName).Text(), l.hiddenAlias(b); {
		case b.Has(syntax.TokColonEqual):
			l.env.Bind(moduleKey(name), entries[i])
		case hidden != nil && !recursive && !l.inSignature:
			for _, e := range hidden {
				l.bind(scope.Modules, name, e)
			}
		default:
			l.bind(scope.Modules, name, entries[i])
		}
	}
}

// forward binds recursive modules as they are seen inside their group: their values come from
// outside, and their types are unknown until the group is done.
func (l *lowerer) forward(bindings []syntax.Node) (outlines []*scope.Module) {
	for _, b := range bindings {
		l.env.Bind(moduleKey(b.Field(syntax.AsName).Text()), scope.Entry{Module: l.unknownModule()})
	}
	for _, b := range bindings {
		outline := l.newCopier(outlineOfModule).module(l.moduleType(after(b, syntax.TokColon)))
		l.env.Bind(moduleKey(b.Field(syntax.AsName).Text()), scope.Entry{Module: outline})
		outlines = append(outlines, outline)
	}
	return outlines
}

// isItself reports whether a recursive binding is `A : S = A`, the usual way to write
// types that are recursive across modules. Such a module is just what S declares.
func isItself(binding syntax.Node) bool {
	body := binding.Field(syntax.AsBody)
	return body.Kind() == syntax.ModulePath && binding.Has(syntax.TokColon) && !binding.Has(syntax.ModuleParameter) &&
		body.Text() == binding.Field(syntax.AsName).Text()
}

// groupMember lowers one of the bindings of a definition.
func (l *lowerer) groupMember(n syntax.Node, recursive bool) *scope.Module {
	if recursive && isItself(n) {
		return l.moduleType(after(n, syntax.TokColon))
	}
	return l.moduleBinding(n)
}

func (l *lowerer) moduleBinding(n syntax.Node) *scope.Module {
	return l.functor(childrenOf(n, syntax.ModuleParameter), n.Span(), func() *scope.Module {
		body, signature := n.Field(syntax.AsBody), after(n, syntax.TokColon)
		if !body.Exists() {
			return l.moduleType(signature)
		}
		return l.constrainedModule(body, signature)
	})
}

// constrainedModule lowers a module under a signature, which may be absent.
func (l *lowerer) constrainedModule(body, signature syntax.Node) *scope.Module {
	if !signature.Exists() {
		return l.moduleExpr(body)
	}
	since := len(l.declared)
	m := l.moduleExpr(body)
	return l.seal(m, l.moduleType(signature), since)
}

// moduleExpr lowers a module. The result may still stand for a file that is not loaded.
func (l *lowerer) moduleExpr(n syntax.Node) *scope.Module {
	switch n.Kind() {
	case syntax.ModulePath, syntax.ExtendedModulePath:
		return l.modulePath(n)
	case syntax.ParenthesizedModuleExpression:
		return l.moduleExpr(n.FirstNamed())
	case syntax.Structure:
		defer l.env.Reset(l.env.Mark())
		outer, m := l.place, &scope.Module{}
		l.module = m
		l.items(n)
		l.place = outer
		return m
	case syntax.TypedModuleExpression:
		return l.constrainedModule(n.FirstNamed(), n.LastNamed())
	case syntax.Functor:
		return l.functor(childrenOf(n, syntax.ModuleParameter), n.Span(), func() *scope.Module {
			return l.moduleExpr(n.Field(syntax.AsBody))
		})
	case syntax.ModuleApplication:
		return l.functorApplication(n)
	case syntax.PackedModule:
		if !l.inSignature {
			l.item.refining = true
			packed := l.expr(n.FirstNamed(), core.Unknown)
			if l.block == nil && l.Conflicts > 0 { // a module is not lowered again
				core.Walk(packed, forgetType)
			}
			l.effect(n.Span(), inert(n.Span(), "a first-class module", core.Unknown, packed), core.Unknown)
		}
		return l.unpackAs(after(n, syntax.TokColon))
	}
	if !l.inSignature {
		l.effect(n.Span(), l.unmodelled(n, core.Unknown), core.Unknown)
	}
	return l.unknownModule()
}

// unpack gives the contents of a first-class module that a pattern binds.
func (l *lowerer) unpack(signature syntax.Node) (m *scope.Module) {
	l.locally(&block{}, func() { m = l.unpackAs(signature) })
	return m
}

// integersOf gives each integer of an unpacked module a variable, so that two mentions are one value, and returns patterns that bind them.
func integersOf(m *scope.Module, at core.Span) []core.Pattern {
	var parts []core.Pattern
	keys, _ := m.Keys()
	for _, key := range keys {
		if v := firstKnown(m, key).Value; v != nil && v.Transient && v.Var == nil && v.Type.Is(core.IntDecl) {
			v.Var = temporary(at, v.Type)
			parts = append(parts, &core.PatBind{Var: v.Var})
		}
	}
	return parts
}

func (l *lowerer) unpackAs(signature syntax.Node) *scope.Module {
	if !signature.Exists() {
		return l.computedModule()
	}
	return l.moduleType(signature)
}

// computedModule returns an unknown module that is not a library's.
func (l *lowerer) computedModule() *scope.Module {
	m := l.unknownModule()
	m.Computed = true
	return m
}

// pack lowers `(module M : S)`.
func (l *lowerer) pack(n syntax.Node, want *core.Type) core.Expr {
	const cause = "a first-class module"
	var b block
	var values []*scope.Value
	l.locally(&b, func() {
		m := l.moduleExpr(n.FirstNamed())
		var needs *scope.Module
		if signature := after(n, syntax.TokColon); signature.Exists() {
			needs = l.moduleType(signature)
		}
		values = l.guarded(m, needs, n.Span(), cause)
		l.letOut(values)
	})
	return b.close(inert(n.Span(), cause, want, l.handOver(values, n.Span())...))
}
