package cover

import (
	"slices"

	"ocheck/frontend/core"
)

// shape is a pattern that tests something, without its names. A nil shape takes every value.
type shape struct {
	head core.Pattern // a *core.PatOr if args are alternatives
	args []*shape
	at   *position
}

// position is a place inside the value that is matched.
type position struct {
	// loose lists the tags and foreign constructors that some clause names there, and so are of its type.
	loose  []string
	inside map[field]*position
}

// field is a step into a value.
type field struct {
	ctor, label string
	index       int
}

func (p *position) into(f field) *position {
	if p.inside[f] == nil {
		if p.inside == nil {
			p.inside = map[field]*position{}
		}
		p.inside[f] = &position{}
	}
	return p.inside[f]
}

// cell is a list of shapes, so that rows share their tails.
type cell struct {
	shape *shape
	next  *cell
}

// row is what is left to test of one clause.
type row struct {
	cells        *cell
	tests        int     // the cells that are not nil
	claim        outcome // of the values that pass every test; missing under a guard
	readsMutable bool
}

func (r row) push(s *shape) row {
	r.cells = &cell{s, r.cells}
	if s != nil {
		r.tests++
	}
	return r
}

// pushAll puts shapes in front of r, in their order.
func (r row) pushAll(shapes []*shape) row {
	for _, s := range slices.Backward(shapes) {
		r = r.push(s)
	}
	return r
}

func (r row) pop() (*shape, row) {
	s := r.cells.shape
	r.cells = r.cells.next
	if s != nil {
		r.tests--
	}
	return s, r
}

// reader turns clauses into rows.
type reader struct {
	size    int
	forces  bool // a lazy value
	current row
	root    position
}

func (r *reader) row(c core.Clause) row {
	r.current = row{}
	s := r.shape(c.Pattern, &r.root)
	if c.Guard != nil {
		r.current.claim = missing
	}
	return r.current.push(s)
}

func tests(s *shape) bool { return s != nil }

// parts reads the patterns for the parts of the value at a position, which ctor builds. Labels may name them.
func (r *reader) parts(ps []core.Pattern, at *position, ctor string, labels []string) []*shape {
	out := make([]*shape, len(ps))
	for i, p := range ps {
		switch _, idle := p.(*core.PatAny); {
		case idle:
			r.size++
		case labels != nil:
			out[i] = r.shape(p, at.into(field{label: labels[i]}))
		default:
			out[i] = r.shape(p, at.into(field{ctor: ctor, index: i}))
		}
	}
	return out
}

func (r *reader) shape(p core.Pattern, at *position) *shape {
	r.size++
	switch p := p.(type) {
	case *core.PatBind:
		return r.shape(p.Inner, at)
	case *core.PatConst, *core.PatRange:
		return &shape{head: p}
	case *core.PatCtor:
		if p.Ctor.Decl == nil {
			at.loose = append(at.loose, p.Ctor.Name)
		}
		args := r.parts(p.Args, at, p.Ctor.Name, nil)
		for i, a := range args {
			if a != nil && p.Ctor.Fields[i].Mutable {
				r.current.readsMutable = true
			}
		}
		if !p.Ctor.Sole() || slices.ContainsFunc(args, tests) {
			return &shape{p, args, at}
		}
	case *core.PatArray:
		args := r.parts(p.Elems, at, "", nil)
		r.current.readsMutable = r.current.readsMutable || slices.ContainsFunc(args, tests)
		return &shape{p, args, at}
	case *core.PatLazy:
		r.forces = true
		if inner := r.shape(p.Inner, at); inner != nil {
			return &shape{p, []*shape{inner}, at}
		}
	case *core.PatOr:
		alts := make([]*shape, len(p.Alts))
		for i, alt := range p.Alts {
			alts[i] = r.shape(alt, at)
		}
		if !slices.Contains(alts, nil) {
			return &shape{p, alts, at}
		}
	case *core.PatOpaque:
		// Unless they are fields, the parts of two opaque patterns cannot be lined up, so each is taken to do its share.
		if parts := r.parts(p.Parts, at, "", p.Fields); slices.ContainsFunc(parts, tests) || p.Refutable {
			r.current.claim = assumed
			if p.Fields != nil {
				return &shape{p, parts, at}
			}
		}
	}
	return nil
}
