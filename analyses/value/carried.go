package value

import (
	"slices"

	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// An instance is solved in a heap of which nothing is known, but for a few locations
// that its code reads. Their values go in as if they were arguments, and come out
// beside the result:
//
//	for i = 0 to t.size - 1 do use t.data.(i) done   (* t.data is the same in each round *)

// maxCarried bounds the locations of one instance.
const maxCarried = 4

// carried is a location whose owner is a leaf of a call, or a top-level value.
type carried struct {
	state.Location
	leaf int // the position of the owner among the leaves, or -1
}

// over restates c for a call with these leaves.
func (c carried) over(leaves []*term.Node) state.Location {
	if c.leaf >= 0 {
		c.Owner = leaves[c.leaf]
	}
	return c.Location
}

// addCarried adds a leaf for each location that call is likely to read.
func (s *shape) addCarried(call term.Value) {
	owners := len(s.leaves)
	term.Walk(call, func(v term.Value) {
		c, ok := v.(*term.Closure)
		if !ok {
			return
		}
		for _, read := range s.task.analyzer.fieldsRead.Get(c.Fun, func() []fieldRead { return fieldsRead(c.Fun) }) {
			if read.global != nil {
				owner := s.task.GlobalNode(read.global, term.WholeValue, read.global.Type, term.Modelled)
				s.carry(carried{state.Location{Owner: owner, Ctor: read.ctor, Index: read.index}, -1})
				continue
			}
			for i, leaf := range s.leaves[:owners] {
				if owner, ok := leaf.(*term.Node); ok && s.types[i].Is(read.owner) {
					s.carry(carried{state.Location{Owner: owner, Ctor: read.ctor, Index: read.index}, i})
				}
			}
		}
	})
}

func (s *shape) carry(c carried) {
	same := func(old carried) bool {
		return old.leaf == c.leaf && old.Ctor == c.Ctor && old.Index == c.Index && (c.leaf >= 0 || old.Owner == c.Owner)
	}
	if len(s.carried) == maxCarried || slices.ContainsFunc(s.carried, same) {
		return
	}
	held, typ := s.mem.Heap.Bound(c.Location), core.Unknown
	if c.Ctor != state.Elements {
		held, typ = s.task.Read(s.mem.Heap, c.Location), c.Ctor.FieldType(c.Owner.Type, c.Index)
	}
	if held == nil {
		return
	}
	s.task.reads.fields |= c.Place().Fields()
	s.carried = append(s.carried, c)
	s.key.Number('@', c.leaf)
	s.add(held, typ)
}

// bindCarried adds to h that the carried locations hold their formals.
func (inst *instance) bindCarried(h state.Heap) state.Heap {
	for i, formal := range inst.formals[len(inst.formals)-len(inst.carried):] {
		h = h.Bind(inst.carried[i].over(inst.formals), formal)
	}
	return h
}

// carriedOut lists what the carried locations hold in h: unit if that is what they
// held at first, else a tuple with the value, or an empty one if it is not known.
func (sv *solver) carriedOut(inst *instance, h state.Heap) []term.Value {
	var values []term.Value
	for i, formal := range inst.formals[len(inst.formals)-len(inst.carried):] {
		switch held := h.Bound(inst.carried[i].over(inst.formals)); held {
		case formal:
			values = append(values, term.Unit)
		case nil:
			values = append(values, term.Tuple())
		default:
			values = append(values, term.Tuple(held))
		}
	}
	return values
}

// rebind adds to h, the heap after the call, what carriedOut says of it.
func (s *shape) rebind(h state.Heap, out []term.Value) state.Heap {
	for i, before := range s.leaves[len(s.leaves)-len(s.carried):] {
		at := s.carried[i].Location
		switch parts := term.PartsOf(out[i]); {
		case len(parts) == 1:
			h = h.Bind(at, parts[0])
		case out[i] == term.Unit && h.Epoch(at.Place()) != s.mem.Heap.Epoch(at.Place()):
			h = h.Bind(at, before)
		}
	}
	return h
}

// fieldRead is a mutable field that some code reads: of a top-level value, or of any value of a type.
type fieldRead struct {
	ctor   *core.Ctor
	index  int
	owner  *core.TypeDecl
	global *core.Def
}

// fieldsRead lists some of the mutable fields that fun reads, itself or through the
// functions near it. Only those count that facts can say much about.
func fieldsRead(fun *core.Fun) []fieldRead {
	const maxFunctions, maxReads = 8, 12
	var reads []fieldRead
	add := func(r fieldRead) {
		if len(reads) < maxReads && !slices.Contains(reads, r) {
			reads = append(reads, r)
		}
	}
	funs := []*core.Fun{fun}
	follow := func(f *core.Fun) {
		if len(funs) < maxFunctions && !slices.Contains(funs, f) {
			funs = append(funs, f)
		}
	}
	for done := 0; done < len(funs); {
		next := funs[done]
		done++
		for _, sibling := range next.Siblings {
			follow(sibling.Fun)
		}
		core.Walk(next.Body, func(e core.Expr) {
			switch e := e.(type) {
			case *core.Get:
				if r, ok := fieldReadBy(e); ok {
					add(r)
				}
			case *core.Global:
				if callee, ok := e.Def.Body.(*core.Fun); ok && e.Def.File == fun.Def.File && !e.Def.File.Model {
					follow(callee)
				}
			}
		})
	}
	return append(reads, fieldRead{ctor: state.Elements, owner: core.ArrayDecl})
}

func fieldReadBy(e *core.Get) (fieldRead, bool) {
	r := fieldRead{ctor: e.Ctor, index: e.Index, owner: e.Ctor.Decl}
	if global, ok := e.Of.(*core.Global); ok {
		if _, allocates := global.Def.Body.(*core.Construct); allocates {
			r.global = global.Def
		}
	}
	field := e.Ctor.Fields[e.Index]
	return r, field.Mutable && e.Ctor.Sole() && (e.Ctor == core.Ref || isMeasured(field.Type))
}

// isMeasured reports whether t is an integer, or a predefined type with a length.
func isMeasured(t *core.Type) bool {
	switch t.Expand().Decl {
	case core.IntDecl, core.StringDecl, core.BytesDecl, core.ArrayDecl, core.ListDecl:
		return true
	}
	return false
}
