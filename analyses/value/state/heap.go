package state

import (
	"math"
	"slices"

	"ocheck/analyses/value/term"
)

// Limits on a heap, which keep each operation on it constant in time.
const (
	maxPlaces   = 16
	maxBindings = 8
)

// Heap is what is known of the mutable fields of nodes. It never changes. The zero
// Heap is the one with which a task's function is called.
//
// A location holds the value that it is bound to. If it is bound to none it holds
// a node, a child of its owner, that stays the same until its place is written:
//
//	if t.size > 0 then (count := 1; t.size - 1)   (* both reads give one node *)
type Heap struct {
	// base is the epoch of the places that are not among written.
	base    term.Epoch
	written []writtenPlace
	// bindings has the oldest first. No value in it is tracked.
	bindings []Binding
}

// writtenPlace says that the last write to a place began an epoch.
type writtenPlace struct {
	place Place
	epoch term.Epoch
}

// Binding says that a location holds a value.
type Binding struct {
	Location
	Value term.Value
	place Place
}

func (sp *Space) newEpoch() term.Epoch {
	sp.epochs++
	return sp.epochs
}

// Havoc is the heap after anything may have been written.
func (sp *Space) Havoc() Heap { return Heap{base: sp.newEpoch()} }

// Equal reports whether h and g say the same, in the same way.
func (h Heap) Equal(g Heap) bool {
	return h.base == g.base && slices.Equal(h.written, g.written) && slices.Equal(h.bindings, g.bindings)
}

// Epoch is the one that began with the last write that may have changed p. Epochs
// are numbered in the order of evaluation, so on one path the last is the greatest.
func (h Heap) Epoch(p Place) term.Epoch {
	last := h.base
	for _, w := range h.written {
		if w.place.overlaps(p) {
			last = max(last, w.epoch)
		}
	}
	return last
}

// Bindings lists the locations whose values are known. The caller must not change it.
func (h Heap) Bindings() []Binding { return h.bindings }

// Bound returns the value that l is bound to, or nil.
func (h Heap) Bound(l Location) term.Value {
	for _, b := range h.bindings {
		if b.is(l) {
			return b.Value
		}
	}
	return nil
}

// Bind adds that l holds v already. A tracked v is left out.
func (h Heap) Bind(l Location, v term.Value) Heap {
	if v.Tracked() {
		return h
	}
	h = h.Keep(func(b Binding) bool { return !b.is(l) })
	h.bindings = append(slices.Clip(h.bindings[max(0, len(h.bindings)+1-maxBindings):]), Binding{l, v, l.Place()})
	return h
}

// Keep forgets the bindings for which keep is false.
func (h Heap) Keep(keep func(Binding) bool) Heap {
	if drop := func(b Binding) bool { return !keep(b) }; slices.ContainsFunc(h.bindings, drop) {
		h.bindings = slices.DeleteFunc(slices.Clone(h.bindings), drop)
	}
	return h
}

// Read returns what l, a mutable field, holds in h.
func (sp *Space) Read(h Heap, l Location) term.Value {
	if v := h.Bound(l); v != nil {
		return v
	}
	return sp.Child(l.Owner, h.step(l))
}

func (h Heap) step(l Location) term.Step {
	return term.Step{Kind: term.ToMutable, Ctor: l.Ctor, Index: l.Index, Epoch: h.Epoch(l.Place())}
}

// Write returns h after some location of p has been given some value.
func (sp *Space) Write(h Heap, p Place) Heap {
	h = h.Keep(func(b Binding) bool { return !b.place.overlaps(p) })
	h.written = slices.DeleteFunc(slices.Clone(h.written), func(w writtenPlace) bool { return w.place == p })
	if len(h.written) >= maxPlaces {
		h.base, h.written = sp.newEpoch(), nil
	}
	h.written = append(h.written, writtenPlace{p, sp.newEpoch()})
	return h
}

// Since tells what has been written on the way from start, which had no writes of its own, to h.
func (h Heap) Since(start Heap) Writes {
	if h.base != start.base {
		return Writes{anywhere: true}
	}
	var w Writes
	for _, written := range h.written {
		w.places = append(w.places, written.place)
	}
	return w
}

// Replay returns h after writes.
func (sp *Space) Replay(h Heap, writes Writes) Heap {
	if writes.anywhere {
		return sp.Havoc()
	}
	for _, p := range writes.places {
		h = sp.Write(h, p)
	}
	return h
}

// JoinHeaps returns a heap that stands for both h and g. It has the bindings that they share.
func (sp *Space) JoinHeaps(h, g Heap) Heap {
	if h.Equal(g) {
		return h
	}
	both := h
	if h.base != g.base {
		both = sp.Havoc()
	} else {
		for _, w := range slices.Concat(h.written, g.written) {
			if !slices.Contains(h.written, w) || !slices.Contains(g.written, w) {
				both = sp.Write(both, w.place)
			}
		}
	}
	both.bindings = h.Keep(func(b Binding) bool { return slices.Contains(g.bindings, b) }).bindings
	return both
}

// WrittenSince returns the fields that have been written on the way from start to h.
func (h Heap) WrittenSince(start Heap) Fields {
	if h.base != start.base {
		return math.MaxUint64
	}
	var fields Fields
	for _, w := range h.written {
		if !slices.Contains(start.written, w) {
			fields |= w.place.Fields()
		}
	}
	return fields
}

// BothHeaps is the heap after two computations, in either order, that went from start to h and to g.
func (sp *Space) BothHeaps(start, h, g Heap) Heap {
	switch {
	case g.Equal(start):
		return h
	case h.Equal(start):
		return g
	case h.base != start.base || g.base != start.base:
		return sp.Havoc()
	}
	both, writtenByH := h, h.WrittenSince(start)
	for _, w := range g.written {
		if !slices.Contains(start.written, w) {
			both = sp.Write(both, w.place)
		}
	}
	for _, b := range g.bindings {
		if b.place.Fields()&writtenByH == 0 {
			both = both.Bind(b.Location, b.Value)
		}
	}
	return both
}
