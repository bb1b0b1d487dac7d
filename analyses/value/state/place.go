package state

import (
	"slices"

	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Location is one mutable field of one unknown value, or all the elements of one array.
type Location struct {
	Owner *term.Node
	Ctor  *core.Ctor
	Index int
}

// Elements is the Ctor of the location of an array's elements. What it holds is a
// list that has each of them among its members, in any order, and maybe more.
var Elements = &core.Ctor{Kind: core.CtorForeign, Fields: []core.Field{{Name: "[]", Mutable: true}}}

func (l Location) field() string { return l.Ctor.Fields[l.Index].Name }

func (l Location) is(other Location) bool {
	return l.Owner == other.Owner && l.field() == other.field()
}

// Place is a set of locations that the analysis cannot tell apart. Two nodes may
// be one record, so a write to one location may change any other of its place.
type Place struct {
	// field is a name, as one record type may have several declarations.
	field string
	// contents is the predefined type that the locations hold, or nil for any type.
	contents *core.TypeDecl
	// object is the top-level definition that made their owner, or nil for any owner.
	object *core.Def
}

// Place returns the smallest place that is known to have l. Its Owner may be nil.
func (l Location) Place() Place {
	p := Place{field: l.field()}
	if l.Owner == nil {
		return p
	}
	var contents *core.Type
	switch owner := l.Owner.Type.Expand(); {
	case l.Ctor != Elements:
		contents = l.Ctor.FieldType(owner, l.Index)
	case owner.Decl == core.ArrayDecl:
		contents = owner.Args[0]
	case owner.Decl == core.BytesDecl:
		contents = owner
	}
	if term.IsInteger(contents) {
		// The analysis may take a character for an integer.
		p.contents = core.IntDecl
	} else if decl := contents.Expand().Decl; decl != nil && decl.File == nil {
		p.contents = decl
	}
	if def := l.Owner.WholeGlobal(); def != nil && allocates(def) {
		p.object = def
	}
	return p
}

// allocates reports whether the value of def is made by def, and so is no other's that does the same.
func allocates(def *core.Def) bool {
	switch body := def.Body.(type) {
	case *core.Construct:
		return !def.InFunctor
	case *core.Prim:
		return !def.InFunctor && body.Op == core.OpArray
	}
	return false
}

// overlaps reports whether p and q may have a location in common.
func (p Place) overlaps(q Place) bool {
	return p.field == q.field &&
		(p.contents == nil || q.contents == nil || p.contents == q.contents) &&
		(p.object == nil || q.object == nil || p.object == q.object)
}

// Writes is what a computation may have written. The zero Writes is nothing.
type Writes struct {
	anywhere bool
	places   []Place
}

// Add makes w include more, and reports whether it grew.
func (w *Writes) Add(more Writes) (grew bool) {
	if w.anywhere {
		return false
	}
	if more.anywhere {
		*w = more
		return true
	}
	for _, p := range more.places {
		if !slices.Contains(w.places, p) {
			w.places, grew = append(w.places, p), true
		}
	}
	return grew
}

// Fields is a set of names of mutable fields. It may hold more than were put in it. The zero Fields is empty.
type Fields uint64

// Fields is the set of the name of p's locations.
func (p Place) Fields() Fields {
	hash := uint(0)
	for _, c := range p.field {
		hash = 31*hash + uint(c)
	}
	return 1 << (hash % 61)
}
