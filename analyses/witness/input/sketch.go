package input

import "ocheck/frontend/core"

// A sketch stands in where no term can be written: for a value of a type that ocheck
// does not know, or for a name that is not in scope. It makes a counterexample at best.

// maxSketchDepth bounds how far a sketch spells out a value's structure.
const maxSketchDepth = 3

// Any makes the simplest value of type t, or else a sketch of one if those are allowed.
func (m *Maker) Any(t *core.Type) *Term { return m.anyAt(t, 0) }

func (m *Maker) anyAt(t *core.Type, depth int) *Term {
	if made := m.Simplest(t); made != nil || !m.Sketches || *m.budget < 0 {
		return made
	}
	if t = Head(t); t.Kind == core.TypeNamed && depth < maxSketchDepth && !m.mustProduce(t.Decl) {
		if ctors := m.allConstructors(t.Decl); len(ctors) > 0 {
			return m.sketch(t, ctors[0], depth)
		}
	}
	return m.Unknown(t)
}

// Unknown makes a value of type t of which nothing is known.
func (m *Maker) Unknown(t *core.Type) *Term {
	return m.New(Term{Kind: Unknown, Type: t, Sketch: true})
}

// Variants lists the constructors that [Maker.Build] takes for decl, the ones with fewest fields first.
func (m *Maker) Variants(decl *core.TypeDecl) []*core.Ctor {
	switch {
	case decl == nil || m.mustProduce(decl):
		return nil
	case m.Sketches:
		return m.allConstructors(decl)
	}
	return m.Constructors(decl)
}

// Build makes the simplest value of type t that c builds, or else a sketch of one if those are allowed.
func (m *Maker) Build(t *core.Type, c *core.Ctor) *Term {
	if c.Decl == nil || Head(t).Kind == core.TypeVar {
		return m.sketch(t, c, 0)
	}
	if made := m.data(t, c); made != nil {
		return made
	}
	return m.sketch(t, c, 0)
}

func (m *Maker) sketch(t *core.Type, c *core.Ctor, depth int) *Term {
	if !m.Sketches || c.Decl != nil && (!IsOpen(c.Decl) || m.mustProduce(c.Decl)) {
		return nil
	}
	fields := make([]*Term, len(c.Fields))
	for i := range fields {
		fields[i] = m.anyAt(c.FieldType(t, i), depth+1)
	}
	return m.New(Term{Kind: Data, Type: t, Ctor: c, Sketch: true}, fields...)
}
