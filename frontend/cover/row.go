package cover

import (
	"slices"

	"ocheck/frontend/core"
)

// shape is a pattern that tests something, without its names. A nil shape takes every value.
type shape struct {
	head core.Pattern // a *core.PatOr if args are alternatives
	args []*shape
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
}

func (r *reader) row(c core.Clause) row {
	r.current = row{}
	s := r.shape(c.Pattern)
	if c.Guard != nil {
		r.current.claim = missing
	}
	return r.current.push(s)
}

func tests(s *shape) bool { return s != nil }

func (r *reader) shapes(ps []core.Pattern) []*shape {
	out := make([]*shape, len(ps))
	for i, p := range ps {
		out[i] = r.shape(p)
	}
	return out
}

func (r *reader) shape(p core.Pattern) *shape {
	r.size++
	switch p := p.(type) {
	case *core.PatBind:
		return r.shape(p.Inner)
	case *core.PatConst, *core.PatRange:
		return &shape{head: p}
	case *core.PatCtor:
		args := r.shapes(p.Args)
		for i, a := range args {
			if a != nil && p.Ctor.Fields[i].Mutable {
				r.current.readsMutable = true
			}
		}
		if !p.Ctor.Sole() || slices.ContainsFunc(args, tests) {
			return &shape{p, args}
		}
	case *core.PatArray:
		args := r.shapes(p.Elems)
		r.current.readsMutable = r.current.readsMutable || slices.ContainsFunc(args, tests)
		return &shape{p, args}
	case *core.PatLazy:
		r.forces = true
		if inner := r.shape(p.Inner); inner != nil {
			return &shape{p, []*shape{inner}}
		}
	case *core.PatOr:
		if alts := r.shapes(p.Alts); !slices.Contains(alts, nil) {
			return &shape{p, alts}
		}
	case *core.PatOpaque:
		// Unless they are fields, the parts of two opaque patterns cannot be lined up, so each is taken to do its share.
		if parts := r.shapes(p.Parts); slices.ContainsFunc(parts, tests) || p.Refutable {
			r.current.claim = assumed
			if p.Fields != nil {
				return &shape{p, parts}
			}
		}
	}
	return nil
}
