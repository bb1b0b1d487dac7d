package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
)

// operand is what came of evaluating one operand as if it were the first.
type operand struct {
	outs       state.Outcomes
	read       readSet
	wroteHeap  state.Fields
	wroteCells bool
}

// Operands implements [interp.Domain]. Any operand may be evaluated first, so
// each starts from the current state, and their outcomes are met. If one writes
// what another reads, they are evaluated again with that forgotten.
func (ct *control) Operands(n int, eval func(int) state.Outcomes, next func([]term.Value) state.Outcomes) state.Outcomes {
	base, mark := ct.cur.State, len(ct.Nodes)
	ops := ct.evaluateEach(base, n, eval, ct.racing)
	heapRace, cellRace := races(ops, mark)
	around := ct.racing
	for again := cellRace || heapRace && !around; again; again = cellRace {
		for cellRace && len(base.Mem.Cells) > 0 {
			base = ct.escaper.escape(base, term.EitherOrder, base.Mem.Cells[0].Cell)
		}
		ct.racing = true
		ops = ct.evaluateEach(base, n, eval, true)
		ct.racing = around
		// With the heap forgotten they may take new paths, and race on those.
		_, cellRace = races(ops, mark)
	}
	combined := base.Yield(term.Unit)
	values := [][]term.Value{make([]term.Value, 0, n)}
	for _, op := range ops {
		var outs state.Outcomes
		var lists [][]term.Value
		for i, sofar := range combined {
			for _, o := range op.outs {
				if s := ct.both(base, sofar.State, o.State); s.Reachable() {
					list := values[i]
					if len(op.outs) > 1 {
						list = slices.Clip(list)
					}
					outs = append(outs, state.Outcome{State: s, Value: term.Unit})
					lists = append(lists, append(list, o.Value))
				}
			}
		}
		combined, values = outs, lists
	}
	var outs state.Outcomes
	for i, o := range combined {
		outs = append(outs, ct.evalIn(o.State, func() state.Outcomes { return next(values[i]) })...)
	}
	return outs
}

// evaluateEach starts each operand in base, after any writes to the heap if anyHeap is set.
func (ct *control) evaluateEach(base state.State, n int, eval func(int) state.Outcomes, anyHeap bool) []operand {
	ops := make([]operand, n)
	seen, forks := ct.reads, ct.forks
	for i := range ops {
		op, start := &ops[i], base
		if anyHeap {
			start.Mem.Heap = ct.Havoc()
		}
		ct.reads = readSet{}
		op.outs = ct.evalIn(start, func() state.Outcomes { return ct.merger.merge(eval(i), ct.Plan.Cases) })
		op.read = ct.reads
		seen.add(ct.reads)
		ct.forks /= max(len(op.outs), 1)
		for _, o := range op.outs {
			op.wroteHeap |= o.Mem.Heap.WrittenSince(base.Mem.Heap)
			op.wroteCells = op.wroteCells || !keepsCells(base.Mem, o.Mem)
		}
	}
	ct.reads, ct.forks = seen, forks
	return ops
}

func keepsCells(before, after state.Memory) bool {
	return len(after.Cells) >= len(before.Cells) && state.SameCells(before.Cells, after.Cells[:len(before.Cells)])
}

// races reports whether the order of ops matters to the heap, and to the cells made before mark.
func races(ops []operand, mark int) (heap, cells bool) {
	var written, read state.Fields
	var cellWriter, cellUser bool
	for _, op := range ops {
		usesCells := op.wroteCells || op.read.cellBefore(mark)
		heap = heap || op.wroteHeap&read != 0 || op.read.fields&written != 0
		cells = cells || op.wroteCells && cellUser || usesCells && cellWriter
		written, read = written|op.wroteHeap, read|op.read.fields
		cellWriter, cellUser = cellWriter || op.wroteCells, cellUser || usesCells
	}
	return heap, cells
}

// both is the state after two computations that went from base to s and to t, and do not race.
func (ct *control) both(base, s, t state.State) state.State {
	out := state.State{Disjuncts: ct.meet(base.Disjuncts, s.Disjuncts, t.Disjuncts), Mem: s.Mem, Cause: s.Cause}
	if t.Cause != base.Cause {
		out.Cause = cmp.Or(t.Cause, s.Cause)
	}
	out.Mem.Heap = ct.BothHeaps(base.Mem.Heap, s.Mem.Heap, t.Mem.Heap)
	if n := len(base.Mem.Cells); !keepsCells(base.Mem, t.Mem) {
		out.Mem.Cells = slices.Concat(t.Mem.Cells, s.Mem.Cells[n:])
	} else if len(t.Mem.Cells) > n {
		out.Mem.Cells = slices.Concat(s.Mem.Cells, t.Mem.Cells[n:])
	}
	slices.SortStableFunc(out.Mem.Cells, func(a, b state.Contents) int { return a.Cell.Node.ID - b.Cell.Node.ID })
	return out
}

func (ct *control) meet(base, a, b []state.Disjunct) []state.Disjunct {
	if state.SameFacts(b, base) {
		return a
	}
	if state.SameFacts(a, base) {
		return b
	}
	var met []state.Disjunct
	for _, x := range a {
		for _, y := range b {
			if f := x.Facts.Meet(y.Facts); f != nil {
				ct.Charge(f)
				met = append(met, state.Disjunct{Facts: f, Label: x.Label.Then(int64(y.Label))})
			}
		}
	}
	return ct.Limit(met, ct.Plan.Cases)
}
