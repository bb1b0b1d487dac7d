package lower

import (
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// declare makes a type of this file that nothing is known of yet.
func (l *lowerer) declare(name string, arity int) *core.TypeDecl {
	d := &core.TypeDecl{Name: name, Kind: core.DeclAlias, Alias: core.Unknown, File: l.file, Prefix: l.prefix}
	for range arity {
		d.Params = append(d.Params, &core.Type{Level: core.Generic})
	}
	l.declared[d] = len(l.declared)
	l.noteType(d)
	return d
}

// typeParams lists the variables that come before a type's name.
func typeParams(n syntax.Node) []syntax.Node {
	var params []syntax.Node
	for c := n.FirstNamed(); c.Exists() && c.Role() != syntax.AsName && c.Kind() != syntax.TypeConstructorPath; c = c.NextNamed() {
		if c.Kind() == syntax.TypeVariable {
			params = append(params, c)
		}
	}
	return params
}

func paramsOf(n syntax.Node, d *core.TypeDecl) *typeVars {
	vars := &typeVars{level: closed}
	for i, p := range typeParams(n) {
		if i < len(d.Params) && !isWildcard(p) {
			vars.set(p.Text(), d.Params[i])
		}
	}
	return vars
}

// manifest is the type that a binding is declared equal to, if any.
func manifest(binding syntax.Node) syntax.Node {
	n := binding.Field(syntax.AsName).NextNamed()
	if n.Role() == syntax.AsBody || n.Kind() == syntax.TypeConstraint || n.Kind() == syntax.ItemAttribute {
		return syntax.Node{}
	}
	return n
}

func (l *lowerer) typeDefinition(n syntax.Node) {
	bindings := childrenOf(n, syntax.TypeBinding)
	if bindings[0].Has(syntax.TokPlusEqual) {
		l.typeExtension(bindings[0])
		return
	}
	decls := make([]*core.TypeDecl, len(bindings))
	for i, b := range bindings {
		decls[i] = l.declare(b.Field(syntax.AsName).Text(), len(typeParams(b)))
	}
	bindAll := func() {
		for i, b := range bindings {
			key := scope.Key{Space: scope.Types, Name: decls[i].Name}
			abstract := !manifest(b).Exists() && !b.Field(syntax.AsBody).Exists()
			e := scope.Entry{Type: decls[i], Hidden: abstract || b.Has(syntax.TokPrivate)}
			l.env.Bind(key, e)
			if l.module != nil && !b.Has(syntax.TokColonEqual) {
				l.module.Bind(key, e)
			}
		}
	}
	recursive := !n.Has(syntax.TokNonrec) && !bindings[0].Has(syntax.TokColonEqual)
	if recursive {
		bindAll()
	}
	for i, b := range bindings {
		l.defineType(decls[i], b)
	}
	if !recursive {
		bindAll()
	}
	// Of two constructors with one name in a group, the first is preferred here, and the last from outside.
	for i := range bindings {
		last := len(bindings) - 1 - i
		bindCtors(l.env, decls[last], bindings[last])
		if l.module != nil {
			bindCtors(l.module, decls[i], bindings[i])
		}
	}
	if !l.inSignature {
		l.derive(bindings)
	}
}

// representation is the declaration that d is a name for, or d.
func representation(d *core.TypeDecl) *core.TypeDecl {
	if target := core.Named(d, d.Params...).Expand().Decl; target != nil {
		return target
	}
	return d
}

// bindCtors binds the constructors or fields that d's binding spells out.
func bindCtors(m *scope.Module, d *core.TypeDecl, binding syntax.Node) {
	body := binding.Field(syntax.AsBody)
	if !body.Exists() {
		return
	}
	ctors := representation(d).Ctors
	for _, c := range ctors {
		eachName(c, func(key scope.Key) { m.Bind(key, scope.Entry{Ctor: c}) })
	}
	if ctors != nil {
		return
	}
	unknown := scope.Entry{From: &scope.Module{}}
	for c := range body.Named() {
		if c.Kind() == syntax.FieldDeclaration {
			m.Bind(scope.Key{Space: scope.Fields, Name: c.FirstNamed().Text()}, unknown)
		} else {
			m.Bind(scope.Key{Space: scope.Ctors, Name: ctorName(c)}, unknown)
		}
	}
}

func (l *lowerer) defineType(d *core.TypeDecl, n syntax.Node) {
	vars, body := paramsOf(n, d), n.Field(syntax.AsBody)
	if n.Has(syntax.TokPrivate) {
		d.Private = true
		d.Sealed, d.Leaks = true, true // until an implementation is seen to make all its values
	}
	if equal := manifest(n); equal.Exists() {
		if !n.Has(syntax.TypeConstraint) {
			d.Alias = l.typeExpr(equal, vars)
		}
		if d.Alias.Expand() == core.Unknown {
			l.loseInside(body, vars)
		}
		return // constructors that it repeats stay those of the type that it names
	}
	if !body.Exists() && l.inSignature {
		return // it may be any type
	}
	d.Alias = nil
	if n.Has(syntax.TypeConstraint) {
		vars = &typeVars{level: closed} // the parameters stand for particular types
	}
	switch body.Kind() {
	case syntax.RecordDeclaration:
		d.Kind, d.Ctors = core.DeclRecord, []*core.Ctor{{Decl: d, Fields: l.fields(body, vars)}}
	case syntax.VariantDeclaration:
		d.Kind = core.DeclVariant
		for i, c := range childrenOf(body, syntax.ConstructorDeclaration) {
			d.GADT = d.GADT || c.Has(syntax.TokColon)
			d.Ctors = append(d.Ctors, l.ctorDeclaration(c, d, vars))
			d.Ctors[i].Index = i
		}
	case syntax.TokDotDot:
		d.Kind = core.DeclOpen
	default:
		d.Kind = core.DeclAbstract
	}
}

func (l *lowerer) fields(record syntax.Node, vars *typeVars) []core.Field {
	var fields []core.Field
	for _, f := range childrenOf(record, syntax.FieldDeclaration) {
		fields = append(fields, core.Field{
			Name: f.FirstNamed().Text(), Type: l.typeExpr(after(f, syntax.TokColon), vars), Mutable: f.Has(syntax.TokMutable),
		})
	}
	return fields
}

func (l *lowerer) ctorDeclaration(n syntax.Node, d *core.TypeDecl, vars *typeVars) *core.Ctor {
	c, first := &core.Ctor{Name: ctorName(n), Decl: d}, n.Child(syntax.TokOf)
	if colon := n.Child(syntax.TokColon); colon.Exists() {
		vars = existentials(n)
		l.loseInside(n.LastNamed(), vars) // a match on it may show that a type variable is one of these
		c.Result = strings.Join(strings.Fields(n.LastNamed().Text()), "")
		if n.Has(syntax.TokArrow) {
			first = colon
		}
		if n.Has(syntax.TokDot) {
			first = n.Child(syntax.TokDot)
		}
		// Matching on c turns a type variable into these, which no signature shows.
		c.Indices = l.typeExpr(n.LastNamed(), vars).Resolve().Args
		for _, index := range c.Indices {
			l.leak(index)
		}
	}
	for arg := first.Next(); arg.Exists() && arg.Kind() != syntax.TokArrow; arg = arg.Next() {
		if arg.Kind() == syntax.RecordDeclaration {
			c.Fields = l.fields(arg, vars)
		} else if !arg.Kind().IsToken() {
			c.Fields = append(c.Fields, core.Field{Type: l.typeExpr(arg, vars)})
		}
	}
	return c
}

func (l *lowerer) typeExtension(n syntax.Node) {
	d := l.typePath(n.Field(syntax.AsName))
	if d != nil {
		d = representation(d)
	} else {
		d = l.declare("", 0)
	}
	for _, c := range childrenOf(n.Field(syntax.AsBody), syntax.ConstructorDeclaration) {
		l.extension(c, d, paramsOf(n, d))
	}
}

// extension declares an exception, or a constructor of another extensible type.
func (l *lowerer) extension(n syntax.Node, d *core.TypeDecl, vars *typeVars) {
	c := l.ctorDeclaration(n, d, vars)
	l.leakFields(c)
	e := scope.Entry{From: l.unknownModule()}
	switch same := n.Child(syntax.ConstructorPath); {
	case same.Exists():
		if known, ok := l.within(same).Lookup(scope.Key{Space: scope.Ctors, Name: ctorName(same)}); ok && known.Ctor != nil {
			e = scope.Entry{Ctor: known.Ctor}
		}
	case l.inSignature || d.Kind != core.DeclOpen:
	case l.block != nil || l.inFunctor():
		c.Kind = core.CtorGenerative
		l.noteException(c, 0)
		e = scope.Entry{Ctor: c}
	default:
		c.Kind = core.CtorException
		if !l.file.Model || l.file.Module != "Stdlib" {
			c.File, c.Prefix = l.file, l.prefix
		}
		e = scope.Entry{Ctor: c}
	}
	l.bind(scope.Ctors, c.Name, e)
}
