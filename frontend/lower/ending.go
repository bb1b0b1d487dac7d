package lower

import (
	"cmp"
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
)

// ending is the scope after a file's last line. It loads no file, so it gives
// the same answers whatever else has been loaded.
type ending struct {
	file         *core.File
	env, exports *scope.Module
	imported     map[string]*scope.Module
	applied      map[*core.TypeDecl][]string // see [lowerer]
}

// search gives the meanings of key in m, as the file's reading takes them.
func (e *ending) search(m *scope.Module, key scope.Key) []scope.Entry {
	found := m.Search(nil, key, false)
	if e.file != nil && e.file.Assumed {
		return found[unreadBefore(found):]
	}
	return found
}

// lookup gives the meaning of key in m, if it has just one.
func (e *ending) lookup(m *scope.Module, key scope.Key) (scope.Entry, bool) {
	if found := e.search(m, key); len(found) == 1 {
		return found[0], true
	}
	return scope.Entry{}, false
}

// module resolves a path to a module, or to nil. It may lead into home, a file that is loaded.
func (e *ending) module(path []string, home *core.File) *scope.Module {
	m := e.env
	for _, name := range path {
		found, _ := e.lookup(m, moduleKey(name))
		m = found.Module
		switch {
		case m == nil || found.Unsure:
			return nil
		case m.Model != "":
			m = loadShipped(m.Model)
		case e.imported[m.Unit] != nil:
			m = e.imported[m.Unit]
		case m.Unit != "" && home != nil && home != e.file && home.Path == m.Unit:
			other, _ := home.Scope.(*ending)
			m = other.exports
		}
	}
	return m
}

func (e *ending) value(path []string, home *core.File) *scope.Value {
	if m := e.module(path[:len(path)-1], home); m != nil {
		if found := plausible(e.search(m, valueKey(path[len(path)-1])), path[len(path)-1]); len(found) == 1 && !found[0].Unsure {
			return found[0].Value
		}
	}
	return nil
}

// Name returns an expression for def, which may be another file's.
func (e *ending) Name(def *core.Def) (string, bool) {
	path := pathOf(def.Name)
	for _, path := range [][]string{path, append([]string{def.Owner().Module}, path...)} {
		if v := e.value(path, def.Owner()); v != nil && v.Def == def {
			return spell(path), true
		}
	}
	return "", false
}

// Operations implements [core.Scope].
func (e *ending) Operations(decl *core.TypeDecl) []core.Entry {
	if decl.File == nil {
		return nil
	}
	home, _ := decl.File.Scope.(*ending)
	if home == nil {
		return nil
	}
	inside := modulesOf(decl.Prefix)
	// Only what the interface shows may be named.
	shown := (&ending{env: home.exports, imported: home.imported}).module(inside, nil)
	if shown == nil {
		return nil
	}
	var entries []core.Entry
	keys, _ := shown.Keys()
	for _, key := range keys {
		v := firstKnown(shown, key).Value
		if v == nil || v.Def == nil || v.Def.Origin == nil || v.Def.Copy && v.Def.Entered {
			continue
		}
		path := append(slices.Clip(inside), key.Name)
		if decl.File != e.file {
			path = slices.Insert(path, 0, decl.File.Module)
		}
		if named := e.value(path, decl.File); named != nil && named.Def == v.Def {
			v.Def.Complete()
			entries = append(entries, core.Entry{Def: v.Def, Type: v.Type, Name: spell(path)})
		}
	}
	return entries
}

// modulesOf splits a prefix, as "M.N.".
func modulesOf(prefix string) []string {
	return strings.FieldsFunc(prefix, func(r rune) bool { return r == '.' })
}

// TypeName implements [core.Scope].
func (e *ending) TypeName(decl *core.TypeDecl) (string, bool) {
	if m := e.module(modulesOf(decl.Prefix), nil); m != nil && !e.IsAmbiguous(decl) {
		found := e.search(m, scope.Key{Space: scope.Types, Name: decl.Name})
		return decl.Prefix + decl.Name, len(found) == 1 && !found[0].Unsure && !found[0].Hidden && found[0].Type == decl
	}
	return "", false
}

// Standard implements [core.Scope].
func (e *ending) Standard(name string) bool {
	path := pathOf(name)
	standard := &ending{env: loadShipped("Stdlib")}
	if want := standard.value(path, nil); want != nil {
		return e.value(path, nil) == want
	}
	// The name has no model: it is Stdlib's if it comes from the same unknown place.
	here, there := e.module(path[:len(path)-1], nil), standard.module(path[:len(path)-1], nil)
	if here == nil || there == nil {
		return here != nil && here.Standard
	}
	key := valueKey(path[len(path)-1])
	found, ok := e.lookup(here, key)
	want, _ := there.Lookup(key)
	return ok && found == want
}

// Qualifier implements [core.Scope].
func (e *ending) Qualifier(c *core.Ctor) (string, bool) {
	switch {
	case c.Kind == core.CtorPolymorphic || c.Decl != nil && c.Decl.Kind == core.DeclTuple:
		return "", true
	case c.Decl == nil || c.Decl.Sealed || c.Kind == core.CtorGenerative || c.File == e.file && !e.exportsException(c):
		return "", false
	case len(e.applied[c.Decl]) > 1 || e.IsAmbiguous(c.Decl):
		return "", false // to the compiler, each application or signature may have a type of its own
	}
	home, prefixes := c.Decl.File, []string{"", "Stdlib."}
	if home == nil && c.Decl.Kind == core.DeclVariant {
		prefixes = prefixes[:1] // Stdlib does not declare bool, list or option again
	}
	if home = cmp.Or(c.File, home); home != nil {
		inside := cmp.Or(c.Prefix, c.Decl.Prefix)
		prefixes = []string{"", inside, home.Module + "." + inside, home.Module + "."}
	}
	for _, prefix := range append(prefixes, e.applied[c.Decl]...) {
		m := e.module(modulesOf(prefix), home)
		if m != nil && e.means(m, c) {
			return prefix, true
		}
	}
	return "", false
}

// exportsException reports whether the file's interface shows an exception that the file declares.
func (e *ending) exportsException(c *core.Ctor) bool {
	shown := &ending{env: e.exports, imported: e.imported}
	return slices.ContainsFunc([]string{"", c.Prefix}, func(prefix string) bool {
		m := shown.module(modulesOf(prefix), nil)
		return m != nil && firstKnown(m, scope.Key{Space: scope.Ctors, Name: c.Name}).Ctor == c
	})
}

// means reports whether the name of c, or each of its fields, means c in m.
func (e *ending) means(m *scope.Module, c *core.Ctor) bool {
	all := true
	eachName(c, func(key scope.Key) {
		found := e.search(m, key)
		if c.Decl.File == nil {
			found = slices.DeleteFunc(found, func(e scope.Entry) bool { return e.From != nil && e.Unsure })
		}
		all = all && len(found) == 1 && !found[0].Unsure && current(found[0].Ctor) == c
	})
	return all
}
