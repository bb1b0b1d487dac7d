package lower

import (
	"cmp"
	"maps"
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
)

// sealing is the match of one implementation with one signature.
type sealing struct {
	*lowerer
	// since is how many types had been declared before the implementation, whose own come later.
	since   int
	sealed  map[*scope.Module]*scope.Module    // by signature
	matched map[[2]*scope.Module]*scope.Module // by implementation and signature
	// exposed holds the implementation's types that the signature lets callers build.
	exposed map[*core.TypeDecl]bool
	hidden  []*core.TypeDecl
	shown   []shownType
	// abstract holds the types that the signature hides, while it is a functor's result that is matched.
	abstract map[*core.TypeDecl]bool
}

// shownType is a type whose constructors both a signature and its implementation declare.
type shownType struct {
	spec, impl *core.TypeDecl
	ctors      []*core.Ctor // spec's, as written
}

// seal gives the view of impl through a signature, which it uses up.
func (l *lowerer) seal(impl, signature *scope.Module, since int) *scope.Module {
	s := sealing{lowerer: l, since: since, sealed: map[*scope.Module]*scope.Module{}, exposed: map[*core.TypeDecl]bool{}}
	s.matched = map[[2]*scope.Module]*scope.Module{}
	m := s.module(impl, signature)
	for _, d := range s.hidden {
		if s.exposed[d] {
			l.leak(core.Named(d))
		}
	}
	for _, shown := range s.shown {
		s.compareFields(shown)
	}
	s.noteTwins()
	return m
}

// owns reports whether only the implementation has d, which a functor's applications share.
func (s *sealing) owns(d *core.TypeDecl) bool {
	serial, ok := s.declared[d]
	return ok && serial >= s.since && s.applied[d] == nil
}

func (s *sealing) module(impl, signature *scope.Module) *scope.Module {
	impl, signature = s.force(impl), s.force(signature)
	if out := s.matched[[2]*scope.Module{impl, signature}]; out != nil {
		return out
	}
	out := &scope.Module{}
	s.sealed[signature], s.matched[[2]*scope.Module{impl, signature}] = out, out
	if signature.Functor != nil {
		out.Functor = signature.Functor
		if impl.Functor != nil {
			s.contents(signature, nil)
			s.equateModules(signature.Functor.Param, impl.Functor.Param)
			out.Functor = s.functor(*impl.Functor, signature.Functor.Result)
		} else {
			s.offer(impl.Functors()...)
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
		if key.Name == "" {
			continue
		}
		var meanings []scope.Entry
		if key.Space == scope.Modules {
			meanings = s.hiddenModule(spec, found)
		}
		for _, e := range slices.Backward(meanings) {
			out.Bind(key, e)
		}
		if meanings == nil {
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

// pass lets through what a signature may export besides the names that it is seen to have.
func (s *sealing) pass(impl, signature, out *scope.Module) {
	// No source has this name, so only a signature that may have any name has it.
	unlimited := len(signature.Search(nil, valueKey("?"), false)) > 0
	passed := impl
	if unlimited {
		out.Functor = impl.Functor
		out.Include(scope.Inclusion{Module: impl, Unsure: true})
	} else {
		passed = &scope.Module{}
		out.Find = signatureNames(signature, s.unknownSource())
		defer out.Include(scope.Inclusion{Module: passed})
	}
	keys, _ := impl.Keys()
	for _, key := range keys {
		if (firstKnown(signature, key) != scope.Entry{}) || len(signature.Search(nil, key, false)) == 0 {
			continue
		}
		for _, e := range slices.Backward(impl.Search(nil, key, false)) {
			if !unlimited {
				passed.Bind(key, e)
			}
		}
		switch e := firstKnown(impl, key); {
		case e.Value != nil:
			s.fix(e.Value)
		case e.Type != nil && s.owns(e.Type):
			e.Type.Sealed = true
		}
	}
	s.contents(passed, nil)
}

// signatureNames finds the names that a signature has only by a Stdlib module's list of them. They come from outside.
func signatureNames(signature, from *scope.Module) func(scope.Key) (scope.Entry, bool) {
	return func(key scope.Key) (scope.Entry, bool) {
		found := signature.Search(nil, key, false)
		if len(found) == 1 && found[0].Module != nil && found[0].Module.IsFile() {
			return found[0], true
		}
		return scope.Entry{From: from, Unsure: true}, len(found) > 0
	}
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
	if found = s.likeliest(found, key.Name); len(found) == 1 {
		impl = found[0]
	} else {
		s.loseTrack(found)
		spec = withLikely(spec, found)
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

// withLikely notes in the specification of a value what it is unless an unread module redefines it.
func withLikely(spec scope.Entry, found []scope.Entry) scope.Entry {
	if n := unreadBefore(found); spec.Value != nil && n > 0 && n == len(found)-1 && found[n].Value != nil {
		v, likely := *spec.Value, *found[n].Value
		likely.Type, likely.Intrinsic = v.Type, ""
		v.Likely, v.Unless = &likely, cmp.Or(found[0].From, &scope.Module{}).Name
		spec.Value = &v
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
	if len(spec.Ctors) > 0 {
		s.exposed[representation(impl)] = s.exposed[representation(impl)] || !e.Hidden
		s.shown = append(s.shown, shownType{spec, representation(impl), spec.Ctors})
	} else if spec.Kind == core.DeclOpen {
		s.shown = append(s.shown, shownType{spec: spec, impl: representation(impl)})
	}
	if spec.Private && len(spec.Ctors) == 0 && (spec.Kind == core.DeclOpen || spec.Alias.Expand().Kind == core.TypeVar) {
		s.exposed[impl] = true // callers can build the tags of a private row, and the constructors of a private extensible type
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
