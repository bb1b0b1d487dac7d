package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
)

// purpose tells what a module is copied for, and so which of its types the copy shares.
type purpose uint8

const (
	// useOfSignature shares none.
	useOfSignature purpose = iota
	// typeOfModule has types of its own, which are aliases for those that are not abstract.
	typeOfModule
	// likeModule has types of its own, which are all aliases for the module's.
	likeModule
	// outlineOfModule has unknown types in place of those whose constructors are still to be made.
	outlineOfModule
)

// copier makes another module like a given one, whose values all come from outside.
type copier struct {
	*lowerer
	purpose purpose

	modules map[*scope.Module]*scope.Module
	decls   map[*core.TypeDecl]*core.TypeDecl
	ctors   map[*core.Ctor]*core.Ctor
}

func (l *lowerer) newCopier(p purpose) *copier {
	return &copier{
		lowerer: l, purpose: p, modules: map[*scope.Module]*scope.Module{},
		decls: map[*core.TypeDecl]*core.TypeDecl{}, ctors: map[*core.Ctor]*core.Ctor{},
	}
}

func (c *copier) module(m *scope.Module) *scope.Module {
	if isTooLarge(m, func(_ *scope.Module, alias bool) bool { return alias }) {
		unknown := c.computedModule()
		unknown.Oversized = true
		return unknown
	}
	for _, d := range c.renew(m, nil, map[*scope.Module]bool{}) {
		c.redefine(d)
	}
	return c.copy(m)
}

// renew declares a type for each of m's, and appends the originals to found.
func (c *copier) renew(m *scope.Module, found []*core.TypeDecl, seen map[*scope.Module]bool) []*core.TypeDecl {
	if seen[m] {
		return found
	}
	seen[m] = true
	keys, _ := m.Keys()
	for _, key := range keys {
		if key.Space != scope.Types && key.Space != scope.Modules {
			continue
		}
		switch e := firstKnown(m, key); {
		case e.Type != nil && e.Type.File != nil && c.decls[e.Type] == nil:
			d := c.declare(e.Type.Name, 0)
			d.Params = e.Type.Params
			c.decls[e.Type] = d
			// Another implementation may choose another type.
			if c.purpose != typeOfModule || !e.Hidden {
				found = append(found, e.Type)
			}
		case e.Module != nil && !e.Alias:
			found = c.renew(e.Module, found, seen)
		}
	}
	if m.Functor != nil {
		found = c.renew(m.Functor.Result, c.renew(m.Functor.Param, found, seen), seen)
	}
	return found
}

func (c *copier) redefine(old *core.TypeDecl) {
	d := c.decls[old]
	if c.purpose == typeOfModule || c.purpose == likeModule {
		d.Alias = core.Named(old, old.Params...)
		return
	}
	if c.purpose == outlineOfModule && old.Kind != core.DeclAlias {
		return
	}
	d.Kind, d.GADT, d.Sealed, d.Leaks, d.Alias = old.Kind, old.GADT, old.Sealed, old.Sealed, c.typ(old.Alias)
	d.Private = old.Private
	for _, ctor := range old.Ctors {
		renewed := *ctor
		renewed.Decl, renewed.Fields = d, slices.Clone(ctor.Fields)
		for i, f := range ctor.Fields {
			renewed.Fields[i].Type = c.typ(f.Type)
		}
		d.Ctors = append(d.Ctors, &renewed)
		c.ctors[ctor] = &renewed
	}
}

// maxCopied bounds the nodes of a copied type, which sharing can make exponentially many.
const maxCopied = 5000

func (c *copier) typ(t *core.Type) *core.Type {
	if t == nil || len(c.decls) == 0 {
		return t
	}
	budget := maxCopied
	var renamed func(*core.Type) *core.Type
	renamed = func(t *core.Type) *core.Type {
		t = t.Resolve()
		d := c.decls[t.Decl]
		budget--
		switch {
		case budget < 0:
			return core.Unknown
		case t.Decl != nil && t.Decl.Row != nil:
			return core.MapRow(t, renamed)
		case d == nil && c.mayHide(t.Decl):
			return renamed(t.Decl.Alias.Substitute(t.Decl.Params, t.Args))
		case d == nil && len(t.Args) == 0:
			return t
		case d == nil:
			d = t.Decl
		}
		return &core.Type{Kind: t.Kind, Decl: d, Label: t.Label, Args: mapped(t.Args, renamed)}
	}
	return renamed(t)
}

// mayHide reports whether d is an alias that has no name in the original, after
// `with type u := t`, but stands for a type that has.
func (c *copier) mayHide(d *core.TypeDecl) bool {
	return d != nil && d.Kind == core.DeclAlias && !d.Sealed && c.decls[d.Alias.Resolve().Decl] != nil
}

func (c *copier) copy(m *scope.Module) *scope.Module {
	if m.Unit != "" || m.Model != "" {
		return m
	}
	if c.modules[m] == nil {
		out := m.Map(c.entry, c.copy)
		out.Find = namesOnly(m.Find)
		out.Transient, out.Computed = m.Unknown && c.block != nil, m.Computed || m.Unknown && c.purpose == likeModule
		if m.Functor != nil {
			out.Functor = &scope.Functor{Param: c.copy(m.Functor.Param), Result: c.copy(m.Functor.Result)}
		}
		c.modules[m] = out
	}
	return c.modules[m]
}

func (c *copier) entry(_ scope.Key, e scope.Entry) scope.Entry {
	switch {
	case e.Value != nil:
		e.Value = &scope.Value{Type: c.typ(e.Value.Type), Transient: c.block != nil}
	case e.From != nil:
		e.From = c.copy(e.From)
	case c.decls[e.Type] != nil:
		e.Type = c.decls[e.Type]
	case c.ctors[e.Ctor] != nil:
		e.Ctor = c.ctors[e.Ctor]
	case e.Ctor != nil && (e.Ctor.Kind != core.CtorDeclared || c.purpose == outlineOfModule && c.decls[e.Ctor.Decl] != nil):
		e = scope.Entry{From: c.unknownModule()}
	case e.Module != nil && (!e.Alias || c.modules[e.Module] != nil):
		e.Module = c.copy(e.Module)
	}
	return e
}

// namesOnly binds what find does, but to unknown values and modules. It is nil if find is.
func namesOnly(find func(scope.Key) (scope.Entry, bool)) func(scope.Key) (scope.Entry, bool) {
	if find == nil {
		return nil
	}
	from := &scope.Module{}
	return func(key scope.Key) (scope.Entry, bool) {
		e, ok := find(key)
		if e.Value != nil || e.From != nil || e.Module != nil && key.Space == scope.Modules && !e.Alias {
			e = scope.Entry{From: from, Unsure: e.Unsure}
		}
		return e, ok
	}
}
