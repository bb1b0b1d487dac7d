package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// choose picks the constructor or record that key means in a value of type t, as
// the compiler does: by the type if it is known, else the newest that fits. It
// returns nil where the compiler may know better.
func (l *lowerer) choose(in *scope.Module, key scope.Key, t *core.Type, fits func(*core.Ctor) bool) *core.Ctor {
	t = t.Expand()
	if t.Decl != nil && l.trusts(t.Decl) {
		if c := l.member(t.Decl, key); c != nil {
			return c
		}
	}
	var room [12]scope.Entry
	search := func(shadowed bool) []scope.Entry {
		found := in.Search(room[:0], key, shadowed)
		for i := range found {
			found[i].Ctor = current(found[i].Ctor)
		}
		if n := unreadBefore(found); n > 0 && isPredefined(found[n].Ctor) {
			return found // it keeps its meaning in any reading
		}
		return l.likeliest(found, key.Name)
	}
	// Shadowed meanings matter only if the newest may be passed over.
	found := search(false)
	if len(found) != 1 || found[0].Ctor == nil || t.Vague || l.item.cautious || !suits(found[0].Ctor, t, fits) {
		found = search(true)
	}
	found = slices.DeleteFunc(found, func(e scope.Entry) bool { return e.Ctor != nil && !suits(e.Ctor, t, fits) })
	first := slices.IndexFunc(found, func(e scope.Entry) bool { return e.Ctor != nil })
	if first < 0 {
		return nil
	}
	c := found[first].Ctor
	rivalled := slices.ContainsFunc(found[first:], func(e scope.Entry) bool {
		return e.Ctor != nil && e.Ctor.Decl != c.Decl || e.Ctor != c && found[first].Unsure
	})
	switch {
	case rivalled && (t.Vague || l.item.cautious || found[first].Unsure), !l.trusts(c.Decl):
		return nil
	case slices.ContainsFunc(found[:first], func(e scope.Entry) bool { return !e.Unsure }):
		return nil
	case isPredefined(c):
		return c // libraries that redeclare option or list keep their meaning
	case first > 0:
		return nil
	case t.Vague && in == l.env:
		// A name that is not in scope may still be chosen by a type that only the compiler knows.
		if t == core.Unknown && c.Decl.File != nil && !c.Decl.File.Model && !c.Decl.GADT {
			return nil
		}
		l.item.presumed++
	}
	return c
}

func isPredefined(c *core.Ctor) bool {
	return c != nil && c.Kind == core.CtorDeclared && c.Decl.File == nil
}

// manyCtors is the size of a variant from which its constructors are indexed by name.
const manyCtors = 32

// member finds the constructor of d that has the name or the field key.
func (l *lowerer) member(d *core.TypeDecl, key scope.Key) *core.Ctor {
	if len(d.Ctors) >= manyCtors && key.Space == scope.Ctors {
		if l.ctorIndex[d] == nil {
			l.ctorIndex[d] = make(map[string]*core.Ctor, len(d.Ctors))
			for _, c := range d.Ctors {
				l.ctorIndex[d][c.Name] = c
			}
		}
		return l.ctorIndex[d][key.Name]
	}
	for _, c := range d.Ctors {
		if key.Space == scope.Ctors && c.Name == key.Name || key.Space == scope.Fields && c.Name == "" && fieldIndex(c, key.Name) >= 0 {
			return c
		}
	}
	return nil
}

func suits(c *core.Ctor, t *core.Type, fits func(*core.Ctor) bool) bool {
	return (t.Kind == core.TypeVar || t.Decl == c.Decl) && fits(c)
}

// trusts reports whether the constructors of d may be told from their namesakes in this item.
func (l *lowerer) trusts(d *core.TypeDecl) bool { return !l.item.cautious || d.File == nil }

func fieldIndex(c *core.Ctor, name string) int {
	return slices.IndexFunc(c.Fields, func(f core.Field) bool { return f.Name == name })
}

// constructor resolves a constructor or a tag that builds a value of type t.
func (l *lowerer) constructor(n syntax.Node, t *core.Type, applied bool) *core.Ctor {
	if n.Kind() == syntax.Tag {
		return l.tag(tagName(n), applied)
	}
	return l.namedCtor(l.within(n), ctorName(n), t, applied)
}

func (l *lowerer) namedCtor(in *scope.Module, name string, t *core.Type, applied bool) *core.Ctor {
	key := scope.Key{Space: scope.Ctors, Name: name}
	// `C _` is a pattern for a constant constructor too, but only a known type can tell.
	fits := func(c *core.Ctor) bool { return applied == (len(c.Fields) > 0) || applied && !t.Expand().Vague }
	if c := l.choose(in, key, t, fits); c != nil {
		return c
	}
	if d := t.Expand().Decl; d != nil && d.Kind == core.DeclVariant {
		l.Conflicts++
	}
	id, transient := l.identify(in, key, in.Search(nil, key, false))
	if applied {
		id.key.Name += " _"
	}
	if _, ok := l.strangers[id]; !ok || transient && t.Is(core.ExnDecl) {
		l.strangers[id] = scope.Entry{Ctor: looseCtor(name, core.CtorForeign, applied)}
	}
	return l.strangers[id].Ctor
}

// meanings lists the known constructors that name may mean in a value of type t.
func (l *lowerer) meanings(in *scope.Module, name string, t *core.Type) []*core.Ctor {
	const maxMeanings = 32
	key := scope.Key{Space: scope.Ctors, Name: name}
	if d := t.Expand().Decl; d != nil && l.member(d, key) != nil {
		return []*core.Ctor{l.member(d, key)}
	}
	var all []*core.Ctor
	for _, e := range in.Search(nil, key, true) {
		// A file that declares its own `::` means it, or else says which type it means.
		if e.Ctor != nil && len(all) < maxMeanings && (all == nil || !isPredefined(e.Ctor)) {
			all = append(all, current(e.Ctor))
		}
	}
	return all
}

func looseCtor(name string, kind core.CtorKind, applied bool) *core.Ctor {
	c := &core.Ctor{Name: name, Kind: kind}
	if applied {
		c.Fields = []core.Field{{Type: core.Unknown}}
	}
	return c
}

// record resolves the record of type t that has the fields at paths, and no others if complete.
func (l *lowerer) record(paths []syntax.Node, t *core.Type, complete bool) *core.Ctor {
	in := l.env
	if i := slices.IndexFunc(paths, func(p syntax.Node) bool { return qualifier(p).Exists() }); i >= 0 {
		in = l.within(paths[i])
	}
	fits := func(c *core.Ctor) bool {
		return (!complete || len(c.Fields) == len(paths)) &&
			!slices.ContainsFunc(paths, func(p syntax.Node) bool { return fieldIndex(c, fieldName(p)) < 0 })
	}
	c := l.choose(in, scope.Key{Space: scope.Fields, Name: fieldName(paths[0])}, t, fits)
	if c != nil && fits(c) {
		return c
	}
	if d := t.Expand().Decl; d != nil && d.Kind == core.DeclRecord {
		l.Conflicts++
	}
	return nil
}

func fieldName(path syntax.Node) string { return path.LastNamed().Text() }

// built makes t a type that c builds, and returns it in a form that gives the types of c's fields.
func (l *lowerer) built(c *core.Ctor, t *core.Type) *core.Type {
	switch {
	case c.Decl == nil:
		l.Blur(t)
		return t
	case c.Decl.GADT || c.Decl.Kind == core.DeclOpen && len(c.Decl.Params) > 0:
		own := l.Instance(c.Decl)
		for i := range own.Args {
			own.Args[i] = core.Unknown
		}
		l.Unify(t, own)
		return own
	}
	if known := t.Expand(); known.Decl == c.Decl {
		return known
	}
	own := l.Instance(c.Decl)
	l.Unify(t, own)
	return own
}
