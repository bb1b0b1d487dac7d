package lower

import (
	"maps"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/types"
)

// sealing is the match of one implementation with one signature.
type sealing struct {
	*lowerer
	// since is how many types had been declared before the implementation, whose own come later.
	since  int
	sealed map[*scope.Module]*scope.Module // by signature
	// exposed holds the implementation's types that the signature lets callers build.
	exposed map[*core.TypeDecl]bool
	hidden  []*core.TypeDecl
	shown   []shownType
	// abstract holds the types that the signature hides, while it is a functor's result that is matched.
	abstract map[*core.TypeDecl]bool
}

// shownType is a type whose constructors both a signature and its implementation declare.
type shownType struct {
	spec []*core.Ctor
	impl *core.TypeDecl
}

// seal gives the view of impl through a signature, which it uses up.
func (l *lowerer) seal(impl, signature *scope.Module, since int) *scope.Module {
	s := sealing{lowerer: l, since: since, sealed: map[*scope.Module]*scope.Module{}, exposed: map[*core.TypeDecl]bool{}}
	m := s.module(impl, signature)
	for _, d := range s.hidden {
		if s.exposed[d] {
			l.leak(core.Named(d))
		}
	}
	for _, shown := range s.shown {
		s.compareFields(shown)
	}
	return m
}

// owns reports whether only the implementation has d, which a functor's applications share.
func (s *sealing) owns(d *core.TypeDecl) bool {
	serial, ok := s.declared[d]
	return ok && serial >= s.since && s.applied[d] == nil
}

func (s *sealing) module(impl, signature *scope.Module) *scope.Module {
	impl, signature = s.force(impl), s.force(signature)
	out := &scope.Module{}
	s.sealed[signature] = out
	if signature.Functor != nil {
		out.Functor = signature.Functor
		if impl.Functor != nil {
			s.contents(signature, nil)
			s.equateModules(signature.Functor.Param, impl.Functor.Param)
			out.Functor = s.functor(*impl.Functor, signature.Functor.Result)
		}
		return out
	}
	keys, open := signature.Keys()
	if open {
		s.pass(impl, signature, out)
	}
	for _, key := range keys {
		spec := firstKnown(signature, key)
		found := impl.Search(nil, key, false)
		if key.Name != "" {
			out.Bind(key, s.component(key, spec, found))
		}
	}
	return out
}

// functor gives the view of f whose result has a signature.
func (s *sealing) functor(f scope.Functor, result *scope.Module) *scope.Functor {
	outer := s.abstract
	s.abstract = map[*core.TypeDecl]bool{}
	f.Result = s.module(f.Result, result)
	if f.Body != nil {
		body := *f.Body
		body.Types = maps.Clone(body.Types)
		maps.Copy(body.Types, s.abstract)
		f.Body = &body
	}
	if outer != nil {
		maps.Copy(outer, s.abstract)
	}
	s.abstract = outer
	return &f
}

// pass lets through what a signature that is not all known may export.
func (s *sealing) pass(impl, signature, out *scope.Module) {
	out.Functor = impl.Functor
	out.Include(scope.Inclusion{Module: impl, Unsure: true})
	keys, _ := impl.Keys()
	for _, key := range keys {
		e := firstKnown(impl, key)
		switch {
		case firstKnown(signature, key) != scope.Entry{}:
		case e.Value != nil:
			s.fix(e.Value)
		case e.Type != nil && s.owns(e.Type):
			e.Type.Sealed = true
		}
	}
	s.contents(impl, nil)
}

// fix notes that a signature gives v its type, which may tell the compiler more of the variables in it.
func (l *lowerer) fix(v *scope.Value) {
	l.Blur(v.Type)
	if l.defines(v.Def) {
		v.Def.Fixed = true
	}
}

// component matches a specification with the meanings that its name may have in the implementation.
func (s *sealing) component(key scope.Key, spec scope.Entry, found []scope.Entry) scope.Entry {
	spec.Unsure = false
	var impl scope.Entry
	if len(found) == 1 {
		impl = found[0]
	} else {
		s.loseTrack(found)
	}
	switch {
	case spec.Value != nil && impl.Value != nil:
		s.fix(impl.Value)
		v := *impl.Value
		v.Type = spec.Value.Type
		if !spec.Value.External {
			v.Intrinsic = "" // && is strict once it is an ordinary value
		}
		spec.Value = &v
	case spec.Type != nil && impl.Type != nil:
		s.typ(spec, impl.Type)
	case spec.Ctor != nil && spec.Ctor.Kind == core.CtorDeclared:
	case key.Space == scope.Ctors || key.Space == scope.Fields:
		spec = (scope.Entry{Ctor: impl.Ctor})
		if impl.Ctor == nil {
			spec.From = s.unknownModule()
		}
	case key.Space != scope.Modules || spec.Module == nil:
	case spec.Alias && s.sealed[spec.Module] != nil:
		spec.Module = s.sealed[spec.Module]
	case !spec.Alias && impl.Module != nil:
		spec.Module = s.module(impl.Module, spec.Module)
	}
	return spec
}

// loseTrack lets out all that an ambiguous name of the implementation may mean.
func (s *sealing) loseTrack(found []scope.Entry) {
	const cause = "a name that an unknown module may bind"
	for _, e := range found {
		switch {
		case e.Value != nil:
			s.release([]*scope.Value{e.Value}, core.Span{}, cause)
		case e.Module != nil:
			s.escape(e.Module, nil, core.Span{}, cause)
		case e.Type != nil:
			s.leak(core.Named(e.Type))
		}
	}
}

func (s *sealing) typ(e scope.Entry, impl *core.TypeDecl) {
	spec := e.Type
	if spec.File != s.file || spec == impl || len(spec.Params) != len(impl.Params) {
		return
	}
	if !e.Hidden {
		s.exposed[impl] = true
		if spec.Kind == core.DeclAlias && spec.Alias.Expand() != core.Unknown {
			return // as written, it mentions the types that callers see
		}
	}
	if len(spec.Ctors) > 0 && !e.Hidden {
		s.exposed[representation(impl)] = true
		s.shown = append(s.shown, shownType{spec.Ctors, representation(impl)})
	}
	s.leak(spec.Alias)
	if spec.Private && s.owns(impl) {
		impl.Private = true
	}
	equate(spec, core.Named(impl, spec.Params...))
	switch {
	case !e.Hidden:
	case spec.Kind == core.DeclAlias && s.owns(impl):
		impl.Sealed = true
		s.hidden = append(s.hidden, impl)
	default:
		// The type has other names, under which anyone can make its values.
		spec.Sealed, spec.Leaks = true, true
	}
	if e.Hidden && (s.inFunctor() || s.abstract != nil) {
		// Applications share the implementation's type, so each must have one of its own for this.
		spec.Sealed, spec.Leaks = true, true
		if s.abstract != nil {
			s.abstract[spec] = true
		}
	}
}

// compareFields finds the sealed types that a signature shows in a field, but the implementation spells otherwise.
func (s *sealing) compareFields(shown shownType) {
	for i, spec := range shown.spec[:min(len(shown.spec), len(shown.impl.Ctors))] {
		fields := shown.impl.Ctors[i].Fields
		for j, f := range spec.Fields[:min(len(spec.Fields), len(fields))] {
			own := sealedIn(fields[j].Type)
			for d := range sealedIn(f.Type) {
				if !own[d] && s.owns(d) && s.owns(shown.impl) {
					shown.impl.Sealed = true
					s.leak(core.Named(shown.impl))
					s.leak(core.Named(d))
				}
			}
		}
	}
}

// sealedIn finds the sealed types that t mentions, through aliases.
func sealedIn(t *core.Type) map[*core.TypeDecl]bool {
	sealed, seen := map[*core.TypeDecl]bool{}, map[*core.TypeDecl]bool{}
	var visit func(*core.TypeDecl)
	visit = func(d *core.TypeDecl) {
		if d.Sealed {
			sealed[d] = true
		} else if !seen[d] {
			seen[d] = true
			types.Mentions(d.Alias, visit)
		}
	}
	types.Mentions(t, visit)
	return sealed
}
