// Package scope holds OCaml's namespaces. One structure, the [Module], serves as
// a module, as a signature and as the environment of an expression.
//
// Code that ocheck cannot see may bind any name, so a lookup gives candidates:
// the meanings that a name may have, newest first, down to one that is sure.
package scope

import (
	"iter"
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/functor"
)

// Space is a kind of name.
type Space uint8

// The namespaces.
const (
	Values Space = iota
	Ctors
	Fields
	Types
	Modules
	Signatures
	spaces
)

// Key is a name in its namespace.
type Key struct {
	Space Space
	Name  string
}

// Value is what a value's name means. With neither Def nor Var it comes from outside.
type Value struct {
	Def *core.Def
	Var *core.Var
	// Given are the variables that Def takes before its own parameters, in a local application of a functor.
	Given []*core.Var
	// Type is a scheme, or nil if nothing is known.
	Type *core.Type
	// Intrinsic names the construct that a full application is lowered to, if any.
	Intrinsic string
	// External says that a signature shows the value to be a primitive.
	External bool
	// Inline is the constructor whose inline record this variable stands for.
	Inline *core.Ctor
	// Transient says that a value from outside may differ each time its scope is entered.
	Transient bool
	// Likely, if set, is what a value from outside is unless the unread module Unless redefines its name.
	Likely *Value
	Unless string
}

// Entry is one meaning of a name. At most one of its pointers is set.
type Entry struct {
	Value  *Value
	Ctor   *core.Ctor // a constructor, or the record that has a field
	Type   *core.TypeDecl
	Module *Module // a module or a signature
	// From is the unknown module that the name comes from.
	From *Module

	// Unsure says that the name may not be bound here after all.
	Unsure bool
	// Lenient says that this meaning is assumed not to apply to the usual operators.
	Lenient bool
	// Hidden says that a signature makes this type abstract or private.
	Hidden bool
	// Alias says that Module is declared elsewhere.
	Alias bool
}

// Functor is what a module that takes an argument has in place of names.
type Functor struct {
	Param, Result *Module
	// Body is nil if its applications are unknown code.
	Body *functor.Body
}

// Module is a sequence of bindings and of inclusions of other modules. It does
// not change once its file is lowered.
type Module struct {
	// Unknown says that the module may bind any name.
	Unknown bool
	// Name is what messages call an unknown module. It may be empty.
	Name string
	// Standard says that an unknown module is Stdlib's, and so leaves the operators alone.
	Standard bool
	// Computed says that an unknown module is no library but one that the program makes, so that it may bind any operator.
	Computed bool
	// Oversized says that an unknown module stands for one that is too large to copy.
	Oversized bool
	// Parameter says that the module is a functor's parameter or a part of one. No alias can name it.
	Parameter bool
	// Transient says that an unknown module may differ each time its scope is entered.
	Transient bool
	// Unit is the path of the file, and Model the name of the Stdlib model, that
	// this module stands for until one of its names is needed.
	Unit, Model string
	// Exported says that the module is all that a file exports.
	Exported bool
	Functor  *Functor
	// Twins, in a file's exports or environment, holds the declarations that stand for several types of the compiler's.
	Twins map[*core.TypeDecl]bool
	// Find, if set, gives the names that are bound before all others.
	Find func(Key) (Entry, bool)

	newest     [spaces]map[string]int32 // 1 + an index into bindings
	bindings   []binding
	inclusions []Inclusion
	names      filter // of all that was ever bound or included
}

type binding struct {
	key      Key
	entry    Entry
	shadowed int32
}

// Inclusion is an open or an include.
type Inclusion struct {
	Module *Module
	// Unsure and Lenient are passed on to each of the module's entries.
	Unsure, Lenient bool

	after int32 // bindings
	// paths counts the chains of inclusions that begin with this one or an earlier one, up to manyPaths.
	paths int32
}

// Bind gives a name a new meaning.
func (m *Module) Bind(key Key, e Entry) {
	if m.newest[key.Space] == nil {
		m.newest[key.Space] = map[string]int32{}
	}
	m.names.add(bitOf(key))
	m.bindings = append(m.bindings, binding{key, e, m.newest[key.Space][key.Name]})
	m.newest[key.Space][key.Name] = int32(len(m.bindings))
}

// Include binds all the names of another module.
func (m *Module) Include(in Inclusion) {
	in.after, in.paths = int32(len(m.bindings)), min(m.paths()+1+in.Module.paths(), manyPaths)
	m.inclusions = append(m.inclusions, in)
	m.names.addAll(in.Module)
}

// IsFile reports whether m is a file, a model or a library, or stands for one. No functor's argument changes it.
func (m *Module) IsFile() bool { return m.Unit != "" || m.Model != "" || m.Exported || m.Find != nil }

// Modules yields the modules and signatures that m binds or includes, and the two
// sides of a functor, each with whether it is an alias.
func (m *Module) Modules() iter.Seq2[*Module, bool] {
	return func(yield func(*Module, bool) bool) {
		for _, in := range m.inclusions {
			if !yield(in.Module, false) {
				return
			}
		}
		for _, b := range m.bindings {
			if b.entry.Module != nil && !yield(b.entry.Module, b.entry.Alias) {
				return
			}
		}
		if m.Functor != nil && yield(m.Functor.Param, false) {
			yield(m.Functor.Result, false)
		}
	}
}

// Functors lists the functors that m may be. A name with several meanings includes each of them.
func (m *Module) Functors() []*Functor {
	var functors []*Functor
	met := []*Module{m}
	for i := 0; i < len(met); i++ {
		if f := met[i].Functor; f != nil {
			functors = append(functors, f)
		}
		for _, in := range met[i].inclusions {
			if in.Unsure && !slices.Contains(met, in.Module) {
				met = append(met, in.Module)
			}
		}
	}
	return functors
}

// Len is the number of m's own bindings, shadowed ones too.
func (m *Module) Len() int { return len(m.bindings) }

// Mark is a moment in the growth of a module.
type Mark struct{ bindings, inclusions int }

// Mark returns the present moment.
func (m *Module) Mark() Mark { return Mark{len(m.bindings), len(m.inclusions)} }

// Reset undoes all that was bound or included since mark.
func (m *Module) Reset(mark Mark) {
	for _, b := range slices.Backward(m.bindings[mark.bindings:]) {
		if b.shadowed == 0 {
			delete(m.newest[b.key.Space], b.key.Name)
		} else {
			m.newest[b.key.Space][b.key.Name] = b.shadowed
		}
	}
	m.bindings = m.bindings[:mark.bindings]
	m.inclusions = m.inclusions[:mark.inclusions]
}

// Trim frees the room that m kept for more bindings.
func (m *Module) Trim() { m.bindings = slices.Clone(m.bindings) }

// Keys lists the names that m is seen to bind, each once, and tells whether it may bind others.
func (m *Module) Keys() (keys []Key, open bool) { return m.KeysBesides(nil) }

// KeysBesides is [Module.Keys] without the included modules that skipped holds.
func (m *Module) KeysBesides(skipped map[*Module]bool) (keys []Key, open bool) {
	if len(m.inclusions) == 0 {
		keys = make([]Key, 0, len(m.bindings))
		for _, b := range m.bindings {
			if b.shadowed == 0 {
				keys = append(keys, b.key)
			}
		}
		return keys, m.Unknown || m.Find != nil
	}
	seen, visited := map[Key]bool{}, map[*Module]bool{}
	var walk func(*Module)
	walk = func(m *Module) {
		if visited[m] {
			return
		}
		visited[m] = true
		open = open || m.Unknown || m.Find != nil
		for _, in := range m.inclusions {
			open = open || in.Unsure
			if !skipped[in.Module] {
				walk(in.Module)
			}
		}
		for _, b := range m.bindings {
			if !seen[b.key] {
				seen[b.key] = true
				keys = append(keys, b.key)
			}
		}
	}
	walk(m)
	return keys, open
}

// Map returns a copy of m with each of its own entries and included modules replaced.
func (m *Module) Map(entry func(Key, Entry) Entry, included func(*Module) *Module) *Module {
	out := &Module{Unknown: m.Unknown, Name: m.Name, Standard: m.Standard, Computed: m.Computed, Transient: m.Transient}
	out.Functor, out.Find = m.Functor, m.Find
	out.bindings = make([]binding, 0, len(m.bindings))
	for _, in := range m.inclusions {
		in.Module = included(in.Module)
		out.inclusions = append(out.inclusions, in)
		out.names.addAll(in.Module)
	}
	for _, b := range m.bindings {
		out.Bind(b.key, entry(b.key, b.entry))
	}
	return out
}

// Remove unbinds key in m and in what it includes, all of which the caller must own.
func (m *Module) Remove(key Key) { m.remove(key, map[*Module]bool{}) }

func (m *Module) remove(key Key, met map[*Module]bool) {
	if m.Unit != "" || m.Model != "" || m.Exported || met[m] {
		return
	}
	met[m] = true
	if find := m.Find; find != nil {
		m.Find = func(other Key) (Entry, bool) {
			if other == key {
				return Entry{}, false
			}
			return find(other)
		}
	}
	delete(m.newest[key.Space], key.Name)
	for i := range m.bindings {
		if m.bindings[i].key == key {
			m.bindings[i].key.Name = ""
		}
	}
	for _, in := range m.inclusions {
		in.Module.remove(key, met)
	}
}
