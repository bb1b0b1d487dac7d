package state

import (
	"slices"

	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Heap tells which epoch the mutable fields of nodes are in. Any two nodes may
// be one record, so a write starts an epoch for all fields of that name.
type Heap struct {
	Epoch  term.Epoch
	Writes []Write
}

// Write is the last one to a field of this name. If owner is set, value was written to it.
type Write struct {
	Field string
	Epoch term.Epoch
	Owner *term.Node
	Value term.Value
}

func (sp *Space) newEpoch() term.Epoch {
	sp.epochs++
	return sp.epochs
}

// Havoc is the heap after anything may have been written.
func (sp *Space) Havoc() Heap { return Heap{Epoch: sp.newEpoch()} }

func (h Heap) Equal(g Heap) bool { return h.Epoch == g.Epoch && slices.Equal(h.Writes, g.Writes) }

func (h Heap) Last(field string) Write {
	for _, w := range h.Writes {
		if w.Field == field {
			return w
		}
	}
	return Write{Field: field, Epoch: h.Epoch}
}

func (sp *Space) Written(h Heap, w Write) Heap {
	others := slices.DeleteFunc(slices.Clone(h.Writes), func(old Write) bool { return old.Field == w.Field })
	if len(others) >= maxWrites {
		h, others = sp.Havoc(), nil
	}
	w.Epoch = sp.newEpoch()
	return Heap{Epoch: h.Epoch, Writes: append(others, w)}
}

// JoinHeaps is a heap that stands for both h and g.
func (sp *Space) JoinHeaps(h, g Heap) Heap {
	if h.Epoch != g.Epoch {
		return sp.Havoc()
	}
	both := h
	for _, w := range slices.Concat(h.Writes, g.Writes) {
		if h.Last(w.Field) != g.Last(w.Field) {
			both = sp.Written(both, Write{Field: w.Field})
		}
	}
	return both
}

// Read returns a mutable field of owner, which is in the heap.
func (sp *Space) Read(h Heap, owner *term.Node, ctor *core.Ctor, i int) term.Value {

	last := h.Last(ctor.Fields[i].Name)
	if last.Owner == owner {
		return last.Value
	}
	return sp.Child(owner, term.Step{Kind: term.ToMutable, Ctor: ctor, Index: i, Epoch: last.Epoch})
}

// Replay applies to h the writes that led from the entry epoch to done.
func (sp *Space) Replay(h, done Heap) Heap {
	if done.Epoch != term.EntryEpoch {
		return sp.Havoc()
	}
	for _, w := range done.Writes {
		h = sp.Written(h, Write{Field: w.Field})
	}
	return h
}

const maxWrites = 8
