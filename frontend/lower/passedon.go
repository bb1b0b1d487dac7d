package lower

import (
	"cmp"

	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// Other files import a file's sound reading only. After `open Lib`, where Lib is unread,
//
//	module S = String
//	module M = Map.Make (String)
//	module List = struct include List let last l = ... end
//
// therefore export the known modules too, behind the unread one, so that those files
// find the checks of `S.sub`, `M.find` and `List.hd` in likely readings of their own.

// behindUnread resolves a module's path as the likely reading does, if that is not how
// this one does. It also returns an unread module that may hide it, or else two nils.
func (l *lowerer) behindUnread(path syntax.Node) (known, unread *scope.Module) {
	if l.file.Assumed || path.Kind() != syntax.ModulePath {
		return nil, nil
	}
	if known, unread = l.likelyModule(path); known == nil || unread == nil {
		return nil, nil
	}
	return known, unread
}

func (l *lowerer) likelyModule(path syntax.Node) (known, unread *scope.Module) {
	in, name := l.env, path.LastNamed().Text()
	if prefix := qualifier(path); prefix.Exists() {
		if in, unread = l.likelyModule(prefix); in == nil {
			return nil, nil
		}
		in = l.force(in)
	}
	found := plausible(in.Search(nil, moduleKey(name), false), name)
	if n := unreadBefore(found); n > 0 && isUnread(found[0]) {
		unread, found = cmp.Or(unread, found[0].From), found[n:]
	}
	if len(found) != 1 || !isKnown(found[0]) {
		return nil, nil
	}
	return found[0].Module, unread
}

// hiddenAlias gives the meanings, oldest first, of the name in `module X = path`, if an unread module may hide path.
func (l *lowerer) hiddenAlias(binding syntax.Node) []scope.Entry {
	known, unread := l.behindUnread(binding.Field(syntax.AsBody))
	if known == nil || known.Parameter || binding.Has(syntax.TokColon) || binding.Has(syntax.ModuleParameter) {
		return nil
	}
	return []scope.Entry{{Module: known, Alias: true}, {From: unread, Unsure: true}}
}

// includeHidden lowers `include path`, if an unread module may hide path.
func (l *lowerer) includeHidden(path syntax.Node) bool {
	known, unread := l.behindUnread(path)
	if known == nil {
		return false
	}
	l.reading.hidden = true
	other := l.unknownModule()
	other.Name, other.Computed = unread.Name, unread.Computed
	l.include(known)
	l.include(other)
	return true
}

// behind returns a module with the names of known, each of which the unknown module unread may hide.
func behind(known, unread *scope.Module) *scope.Module {
	m := &scope.Module{Name: unread.Name}
	m.Include(scope.Inclusion{Module: known, Unsure: true})
	m.Include(scope.Inclusion{Module: unread})
	return m
}

// withHiddenResult adds to unknown, the result of the application n, the names that it has
// if no unread module hides the functor.
func (l *lowerer) withHiddenResult(n syntax.Node, unknown *scope.Module) *scope.Module {
	if l.block != nil || l.inSignature {
		return unknown
	}
	known := l.supposedResult(n)
	if known == nil || known.Functor != nil {
		return unknown
	}
	l.reading.hidden = true
	return behind(known, unknown)
}

// supposedResult applies the hidden functor at the head of n to unknown arguments, or returns nil.
// The real ones have gone to unknown code, and only copies of functions and constants are made.
func (l *lowerer) supposedResult(n syntax.Node) *scope.Module {
	if n.Kind() != syntax.ModuleApplication {
		known, _ := l.behindUnread(n)
		return known
	}
	f := l.supposedResult(n.Field(syntax.AsFunctor))
	if f == nil {
		return nil
	}
	if f = l.force(f); f.Functor == nil || f.Functor.Body == nil || isTooLargeToApply(f) {
		return nil
	}
	in := &instance{
		lowerer: l, at: n.Span(), modules: map[*scope.Module]*scope.Module{}, defers: true, escapes: true, supposed: true,
		body: f.Functor.Body, Application: l.applications.Apply(f.Functor.Body, l.prefix),
	}
	in.pass(l.unknownModule(), f.Functor.Param)
	in.run()
	return in.result(f.Functor.Result, l.prefix)
}

// hiddenModule matches the specification of a module with found, its meanings in the implementation,
// where an unread module may hide a name of either. It gives the meanings to export, newest first, or nil.
func (s *sealing) hiddenModule(spec scope.Entry, found []scope.Entry) []scope.Entry {
	n := len(found) - 1
	if s.file.Assumed || spec.Module == nil || n < 0 || found[n].Module == nil || !isKnown(found[n]) || unreadBefore(found) != n {
		return nil
	}
	known := found[n].Module
	switch {
	case spec.Alias && spec.Module.Unknown && (known.Unit != "" || known.Model != ""):
		return found // an alias in a signature is the very module that the implementation has
	case spec.Alias || n == 0 || !isUnread(found[0]):
		return nil
	}
	s.reading.hidden = true
	s.loseTrack(found)
	unread := s.unknownModule()
	unread.Name = found[0].From.Name
	return []scope.Entry{{Module: s.module(behind(s.force(known), unread), spec.Module)}}
}
