package lower

import (
	"cmp"

	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// Other files import a file's sound reading only. After `open Lib`, where Lib is unread,
//
//	module S = String
//	module List = struct include List let last l = ... end
//
// therefore export the known modules too, behind the unread one, so that those files
// find the checks of `S.sub` and `List.hd` in likely readings of their own.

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
