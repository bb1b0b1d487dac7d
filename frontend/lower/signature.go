package lower

import (
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
	"ocheck/frontend/types"
)

// A signature is a module whose values come from outside and whose abstract
// types are aliases for the unknown type. Each evaluation of one has types of
// its own, so a constraint, or a match with an implementation, redefines them
// in place, and every type that mentions them follows.

// declaring runs read with items taken as specifications.
func (l *lowerer) declaring(read func() *scope.Module) *scope.Module {
	defer l.env.Reset(l.env.Mark())
	outer := l.place
	l.inSignature = true
	m := read()
	l.place = outer
	return m
}

// signature reads the items of `sig ... end` or of an interface.
func (l *lowerer) signature(n syntax.Node) *scope.Module {
	return l.declaring(func() *scope.Module {
		l.module = &scope.Module{}
		for item := range n.Named() {
			l.specification(item)
		}
		return l.module
	})
}

func (l *lowerer) specification(n syntax.Node) {
	switch k := n.Kind(); {
	case k == syntax.Error || k == syntax.Masked || k == syntax.ItemExtension || k == syntax.QuotedItemExtension || isExtended(n):
		l.module.Include(scope.Inclusion{Module: l.unknownModule(), Lenient: true})
		l.shadow(n)
	case k == syntax.ValueSpecification || k == syntax.External:
		v := &scope.Value{Type: l.scheme(after(n, syntax.TokColon)), Transient: l.block != nil, External: k == syntax.External}
		l.bind(scope.Values, nameOf(n.FirstNamed()), scope.Entry{Value: v})
	case k == syntax.ModuleDefinition:
		l.moduleDefinition(n)
	case k == syntax.IncludeModuleType || k == syntax.IncludeModule:
		l.include(l.moduleType(n.FirstNamed()))
	default:
		l.declaration(n)
	}
}

func (l *lowerer) moduleType(n syntax.Node) *scope.Module {
	switch n.Kind() {
	case syntax.Signature:
		return l.signature(n)
	case syntax.ParenthesizedModuleType:
		return l.moduleType(n.FirstNamed())
	case syntax.ModuleTypePath:
		in := l.within(n)
		if e, _ := in.Lookup(scope.Key{Space: scope.Signatures, Name: n.LastNamed().Text()}); e.Module != nil {
			return l.newCopier(useOfSignature).module(e.Module)
		}
		m := l.computedModule()
		m.Standard, m.Name = in.Standard, strings.Join(strings.Fields(n.Text()), "")
		return m
	case syntax.ModuleTypeOf:
		return l.moduleTypeOf(n.LastNamed())
	case syntax.ModuleTypeConstraint:
		m := l.moduleType(n.FirstNamed())
		for c := n.FirstNamed().NextNamed(); c.Exists(); c = c.NextNamed() {
			l.constrain(m, c)
		}
		return m
	case syntax.FunctorType:
		return l.declaring(func() *scope.Module {
			result := func() *scope.Module { return l.moduleType(n.LastNamed()) }
			if params := childrenOf(n, syntax.ModuleParameter); len(params) > 0 {
				return l.functor(params, n.Span(), result)
			}
			return &scope.Module{Functor: &scope.Functor{Param: l.moduleType(n.FirstNamed()), Result: result()}}
		})
	}
	return l.unknownModule()
}

// moduleTypeOf reads `module type of n`. Nothing in n ever runs.
func (l *lowerer) moduleTypeOf(n syntax.Node) *scope.Module {
	var m *scope.Module
	escaped := len(l.escaped)
	l.locally(&block{}, func() { m = l.force(l.moduleExpr(n)) })
	l.escaped = l.escaped[:escaped]
	return l.newCopier(typeOfModule).module(m)
}

// constrain applies one `with` constraint to a signature.
func (l *lowerer) constrain(signature *scope.Module, n syntax.Node) {
	path, space := n.FirstNamed(), scope.Signatures
	switch n.Kind() {
	case syntax.ConstrainType:
		path, space = n.Child(syntax.TypeConstructorPath), scope.Types
	case syntax.ConstrainModule:
		space = scope.Modules
	}
	owner, key := component(signature, qualifier(path)), scope.Key{Space: space, Name: path.LastNamed().Text()}
	if owner == nil {
		l.loseInside(n, &typeVars{level: closed})
		return
	}
	e := firstKnown(owner, key)
	switch target := path.NextNamed(); space {
	case scope.Types:
		if e.Type == nil || e.Type.File != l.file {
			l.leak(l.typeExpr(target, &typeVars{level: closed}))
			e.Type = l.declare(key.Name, len(typeParams(n)))
		}
		equate(e.Type, l.typeExpr(target, paramsOf(n, e.Type)))
		e = scope.Entry{Type: e.Type, Hidden: n.Has(syntax.TokPrivate)}
		if e.Hidden {
			e.Type.Private = true
		}
	case scope.Modules:
		// The component has the target's types, but values of its own.
		m := l.force(l.modulePath(target))
		if e.Module != nil && !e.Alias {
			l.equateModules(e.Module, m)
		}
		e = scope.Entry{Module: l.newCopier(likeModule).module(m)}
	default:
		e = scope.Entry{Module: l.moduleType(target)}
	}
	if n.Has(syntax.TokColonEqual) {
		owner.Remove(key)
	} else {
		owner.Bind(key, e)
	}
}

// component finds a submodule that a signature declares itself, or nil.
func component(signature *scope.Module, path syntax.Node) *scope.Module {
	if !path.Exists() {
		return signature
	}
	signature = component(signature, qualifier(path))
	if signature == nil {
		return nil
	}
	if e := firstKnown(signature, moduleKey(path.LastNamed().Text())); e.Module != nil && !e.Alias && e.Module.Unit == "" && e.Module.Model == "" {
		return e.Module
	}
	return nil
}

// firstKnown is the newest meaning of key that is not from an unknown module.
func firstKnown(m *scope.Module, key scope.Key) scope.Entry {
	for _, e := range m.Search(nil, key, false) {
		if e.From == nil {
			return e
		}
	}
	return scope.Entry{}
}

// equate makes a signature's type another name for t. One with constructors keeps them if t has none to offer.
func equate(d *core.TypeDecl, t *core.Type) {
	if d.Kind == core.DeclAlias || t.Expand().Decl != nil {
		d.Kind = core.DeclAlias
		d.Alias = t
		d.Ctors = nil
		d.Sealed = false
		d.Leaks = false
	}
}

// equateModules equates each type that a signature declares with its namesake in m.
func (l *lowerer) equateModules(signature, m *scope.Module) {
	keys, _ := signature.Keys()
	for _, key := range keys {
		spec := firstKnown(signature, key)
		e, _ := m.Lookup(key)
		if spec.Type != nil && e.Type != nil && spec.Type.File == l.file && spec.Type != e.Type && len(spec.Type.Params) == len(e.Type.Params) {
			if !unfoldsTo(e.Type, spec.Type) {
				equate(spec.Type, core.Named(e.Type, spec.Type.Params...))
			}
		}
		if key.Space == scope.Modules && spec.Module != nil && e.Module != nil && !spec.Alias && !spec.Module.IsFile() {
			l.equateModules(spec.Module, l.force(e.Module))
		}
	}
}

// unfoldsTo reports whether the alias d stands for a type that mentions target, so that target cannot stand for d.
func unfoldsTo(d, target *core.TypeDecl) bool {
	met := map[*core.TypeDecl]bool{}
	var visit func(*core.TypeDecl)
	visit = func(d *core.TypeDecl) {
		if !met[d] {
			met[d] = true
			types.Mentions(d.Alias, visit)
		}
	}
	visit(d)
	return met[target]
}

// current follows a signature's constructor to the type that its own was equated with.
func current(c *core.Ctor) *core.Ctor {
	if c == nil || c.Decl == nil || c.Decl.Kind != core.DeclAlias {
		return c
	}
	if ctors := representation(c.Decl).Ctors; c.Index < len(ctors) && ctors[c.Index].Name == c.Name {
		return ctors[c.Index]
	}
	return nil
}
