// Package functor keeps functors as data, so that any file can apply them.
//
// A functor's body is lowered once, for any argument, and its checks are judged
// there. An [Application] copies the body's definitions with the argument's values
// and types in place of the parameter's. The copies share the body's checks.
//
// Most members of an application are never used, so a copy may be deferred: it has
// its name and its type at once, and its code when someone first asks for it. The
// code depends on the application alone, never on who asks or when.
package functor

import (
	"strings"

	"ocheck/frontend/core"
)

// Body is what a functor's body declares. It does not change.
type Body struct {
	// Prefix qualifies the names in it, as "M.Make.".
	Prefix string
	// Members are its definitions, in the order in which an application runs them.
	Members []Member[*core.Def]
	// Exceptions are those that each application makes anew.
	Exceptions []Member[*core.Ctor]
	// Types are those that it and its parameter declare.
	Types map[*core.TypeDecl]bool
	// Escaped are the definitions, its own or its parameter's, that its modules hand to unknown code.
	Escaped []*core.Def
	// Large says that an application in its own file defers its copies, like one in any other.
	Large bool
}

// Member is something that a body declares.
type Member[T any] struct {
	Of T
	// Depth counts the functors around it inside the body. Applying the body runs it only at 0.
	Depth int
}

// Application maps what a functor declares to what one application of it has.
type Application struct {
	store  *Store
	body   *Body
	prefix string

	defs  map[*core.Def]*core.Def // nil for a value that is not known
	decls map[*core.TypeDecl]*core.TypeDecl
	ctors map[*core.Ctor]*core.Ctor

	locals  []*core.Var
	localOf map[*core.Def]int // by generic definition, an index into locals
	given   map[*core.Def]int // by copy, how many of locals it takes
}

// Apply begins an application, in the store's file, whose names have prefix. Body
// is nil if only the functor's signature is known.
func (s *Store) Apply(body *Body, prefix string) *Application {
	if body == nil {
		body = &Body{}
	}
	return &Application{
		store: s, body: body, prefix: prefix, defs: make(map[*core.Def]*core.Def, len(body.Members)),
		decls: map[*core.TypeDecl]*core.TypeDecl{}, ctors: map[*core.Ctor]*core.Ctor{},
	}
}

// SetDef has def stand for generic, a member or a value of the parameter. It is nil if nothing is known of that.
func (a *Application) SetDef(generic, def *core.Def) { a.defs[generic] = def }

// SetDecl has decl stand for a type of the parameter.
func (a *Application) SetDecl(generic, decl *core.TypeDecl) { a.decls[generic] = decl }

// SetCtor has c stand for generic.
func (a *Application) SetCtor(generic, c *core.Ctor) { a.ctors[generic] = c }

// Def returns what stands for generic, or nil if it is not known.
func (a *Application) Def(generic *core.Def) *core.Def {
	if def, ok := a.defs[generic]; ok {
		return def
	}
	if generic.Foreign && !generic.InFunctor {
		return nil // it may come from an unknown functor in the body, and so differ between applications
	}
	return generic
}

// Ctor returns what stands for generic.
func (a *Application) Ctor(generic *core.Ctor) *core.Ctor {
	if c := a.ctors[generic]; c != nil {
		return c
	}
	if generic.Kind != core.CtorForeign {
		return generic
	}
	// It may be an exception of the argument, which another application's does not match.
	c := *generic
	a.ctors[generic] = &c
	return &c
}

// Name moves a name or a prefix from the functor's body to the application.
func (a *Application) Name(generic string) string {
	if generic == "" {
		return ""
	}
	return a.prefix + strings.TrimPrefix(generic, a.body.Prefix)
}

// Inner returns what stands for the body of a functor in the result. It may be nil.
func (a *Application) Inner(generic *Body) *Body {
	if generic == nil {
		return nil
	}
	inner := &Body{Prefix: generic.Prefix, Exceptions: generic.Exceptions, Large: generic.Large, Types: map[*core.TypeDecl]bool{}}
	for _, m := range generic.Members {
		def := a.Def(m.Of)
		if def == nil {
			return nil
		}
		if def != m.Of {
			inner.Prefix = a.Name(generic.Prefix)
		}
		inner.Members = append(inner.Members, Member[*core.Def]{def, m.Depth})
	}
	for d := range generic.Types {
		inner.Types[a.Decl(d)] = true
	}
	for _, def := range generic.Escaped {
		if def = a.Def(def); def != nil {
			inner.Escaped = append(inner.Escaped, def)
		}
	}
	return inner
}
