package functor

import (
	"slices"

	"ocheck/frontend/core"
)

// Decl returns what stands for a type. An alias is declared anew if the functor
// declares it, or if it mentions a type that is replaced. Variants and records are
// shared, because two applications to one argument have the same types.
func (a *Application) Decl(generic *core.TypeDecl) *core.TypeDecl {
	if d, ok := a.decls[generic]; ok {
		return d
	}
	if generic == nil || generic.Kind != core.DeclAlias || generic.File == nil {
		return generic
	}
	a.decls[generic] = generic // ill-formed source can make an alias cyclic
	alias := a.Type(generic.Alias)
	if alias == generic.Alias.Resolve() && !a.body.Types[generic] {
		return generic
	}
	d := *generic
	d.Alias, d.File, d.Prefix = alias, a.store.file, a.Name(generic.Prefix)
	if generic.Prefix == "" {
		d.Prefix = a.prefix
	}
	d.Leaks = d.Sealed // its values come from copies, which are not among the file's exports
	a.decls[generic] = &d
	return &d
}

// Type returns what stands for a type.
func (a *Application) Type(generic *core.Type) *core.Type { return a.types()(generic) }

// types returns a function that substitutes in each node once, however often it is shared.
func (a *Application) types() func(*core.Type) *core.Type {
	var done map[*core.Type]*core.Type
	var substitute func(*core.Type) *core.Type
	substitute = func(t *core.Type) *core.Type {
		t = t.Resolve()
		switch {
		case t.Kind == core.TypeVar && t.Vague && t.Level != core.Generic:
			return core.Unknown // it may depend on the argument, so no application may reveal it to the others
		case t.Kind == core.TypeVar:
			return t
		case done[t] != nil:
			return done[t]
		}
		out := t
		if t.Decl != nil && t.Decl.Row != nil {
			return core.MapRow(t, substitute)
		}
		if d := a.Decl(t.Decl); d != t.Decl {
			out = core.Named(d, slices.Clone(t.Args)...)
		}
		for i, arg := range t.Args {
			if replaced := substitute(arg); replaced != arg.Resolve() {
				if out == t {
					out = &core.Type{Kind: t.Kind, Decl: t.Decl, Label: t.Label, Args: slices.Clone(t.Args)}
				}
				out.Args[i] = replaced
			}
		}
		if len(t.Args) > 0 {
			if done == nil {
				done = map[*core.Type]*core.Type{}
			}
			done[t] = out
		}
		return out
	}
	return substitute
}

// Exception makes the application's own exception in place of generic.
func (a *Application) Exception(generic *core.Ctor, kind core.CtorKind) *core.Ctor {
	c := *generic
	c.Kind, c.Fields = kind, slices.Clone(generic.Fields)
	for i, f := range c.Fields {
		c.Fields[i].Type = a.Type(f.Type)
	}
	a.ctors[generic] = &c
	return &c
}
