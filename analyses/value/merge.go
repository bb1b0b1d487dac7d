package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
)

// merger joins the outcomes of a computation, and forgets what is dead in them.
type merger struct{ *task }

// maxGroups bounds the outcomes that are kept apart because they are different functions.
const maxGroups = 4

// merge turns outs into as few outcomes as it can without forgetting a function,
// each of at most n disjuncts. At the depth Generic, a [term.Relation] may stand for several.
func (mg *merger) merge(outs state.Outcomes, n int) state.Outcomes {
	if len(outs) > 1 && mg.Plan.Depth == effort.Generic {
		mg.joinReturned(outs)
	}
	return mg.group(outs, n)
}

// group is merge, but keeps a few different functions apart.
func (mg *merger) group(outs state.Outcomes, n int) state.Outcomes {
	switch len(outs) {
	case 0:
		return nil
	case 1:
		outs[0] = mg.dropDead(outs[0], n)
		return outs
	}
	if mg.changesNothing(outs) {
		return state.Outcomes{{State: state.State{Disjuncts: mg.cur.Disjuncts, Mem: outs[0].Mem, Cause: mg.cur.Cause}, Value: outs[0].Value}}
	}
	var groups []state.Outcomes
	for _, o := range outs {
		o.Value = o.Mem.Resolve(o.Value)
		i := slices.IndexFunc(groups, func(g state.Outcomes) bool {
			return compatible(g[0].Value, o.Value) && mg.recorder.marker(g[0].Mem) == mg.recorder.marker(o.Mem)
		})
		if i < 0 {
			i = len(groups)
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], o)
		if len(groups) > min(maxGroups, max(mg.forks, 1)) {
			return state.Outcomes{mg.joinOutcomes(outs, n)}
		}
	}
	merged := make(state.Outcomes, len(groups))
	for i, g := range groups {
		merged[i] = mg.joinOutcomes(g, n)
	}
	return merged
}

// changesNothing reports whether outs are all the ways on from the current
// state, and give the same value. Their disjunction is then that state.
func (mg *merger) changesNothing(outs state.Outcomes) bool {
	if mg.Plan.Depth > effort.Generic || mg.cutPaths != mg.cur.cutPaths || !mg.old(outs[0].Value) {
		return false
	}
	for _, o := range outs {
		if !term.Same(o.Value, outs[0].Value) || !state.SameCells(o.Mem.Cells, mg.cur.Mem.Cells) ||
			mg.Plan.Heap && !slices.Equal(o.Mem.Heap.Bindings(), outs[0].Mem.Heap.Bindings()) {
			return false
		}
	}
	for _, o := range outs[1:] {
		outs[0].Mem.Heap = mg.JoinHeaps(outs[0].Mem.Heap, o.Mem.Heap)
	}
	return true
}

func (mg *merger) old(v term.Value) bool {
	old := true
	mg.NodesOf(v, func(n *term.Node) { old = old && n.ID < mg.cur.mark })
	return old
}

// compatible reports whether a and b hold the same functions and cells in the same places.
func compatible(a, b term.Value) bool {
	if a == b || !a.Tracked() && !b.Tracked() {
		return true
	}
	return term.Alike(a, b) && slices.EqualFunc(term.PartsOf(a), term.PartsOf(b), compatible)
}

// joinOutcomes makes one outcome of several.
func (mg *merger) joinOutcomes(outs state.Outcomes, n int) state.Outcome {
	if len(outs) == 1 {
		return mg.dropDead(outs[0], n)
	}
	g := generalisation{task: mg.task}
	for i := range outs {
		outs[i].Mem = mg.liveCells(outs[i])
		g.cause = cmp.Or(g.cause, mg.newCause(outs[i].Cause))
	}
	mg.joinReturned(outs)
	mg.joinStored(outs)
	mg.align(outs)
	joined := state.Outcome{State: state.State{Mem: outs[0].Mem, Cause: mg.cur.Cause}}
	joined.Value = g.of(column(outs, func(o state.Outcome) term.Value { return o.Value }))
	for i := range joined.Mem.Cells {
		general := g.of(column(outs, func(o state.Outcome) term.Value { return o.Mem.Cells[i].Fields }))
		if fields, ok := general.(*term.Data); ok && fields != joined.Mem.Cells[i].Fields {
			joined.Mem = joined.Mem.With(i, fields)
		}
	}
	total := 0
	for _, o := range outs {
		total += len(o.Disjuncts)
	}
	joined.Mem.Heap = mg.joinHeaps(outs, &g)
	keep := mg.liveVars(joined)
	for i, o := range outs {
		disjuncts := mg.Refine(o.State, func(f *facts.Facts) *facts.Facts { return mg.Project(g.describe(f, i), keep) }).Disjuncts
		if total > n {
			disjuncts = mg.Limit(disjuncts, max(1, n*len(o.Disjuncts)/total))
		}
		joined.Disjuncts = append(joined.Disjuncts, disjuncts...)
	}
	joined.Disjuncts = mg.Limit(joined.Disjuncts, n)
	return joined
}

// joinHeaps returns a heap that stands for those of outs. A location that some of
// them bind is bound to the generalisation of what it holds in each:
//
//	if n > t.size then t.size <- n   (* t.size >= n afterwards *)
func (mg *merger) joinHeaps(outs state.Outcomes, g *generalisation) state.Heap {
	joined := outs[0].Mem.Heap
	for _, o := range outs[1:] {
		joined = mg.JoinHeaps(joined, o.Mem.Heap)
	}
	if !mg.Plan.Heap {
		return joined
	}
	const maxJoined = 4
	left := maxJoined
	for _, o := range outs {
		for _, b := range o.Mem.Heap.Bindings() {
			if left == 0 || b.Owner.Root.Birth >= mg.cur.mark || joined.Bound(b.Location) != nil {
				continue
			}
			held := column(outs, func(o state.Outcome) term.Value {
				if b.Ctor == state.Elements {
					return o.Mem.Heap.Bound(b.Location)
				}
				return mg.Read(o.Mem.Heap, b.Location)
			})
			if !slices.Contains(held, nil) {
				left--
				joined = joined.Bind(b.Location, g.of(held))
			}
		}
	}
	return joined
}

func (mg *merger) newCause(cause term.Cause) term.Cause {
	if cause == mg.cur.Cause {
		return term.Modelled
	}
	return cause
}

func column(outs state.Outcomes, pick func(state.Outcome) term.Value) []term.Value {
	values := make([]term.Value, len(outs))
	for i, o := range outs {
		values[i] = pick(o)
	}
	return values
}

// align lets escape whatever outs do not agree on: afterwards they have the same
// cells, and differ only in parts that are not tracked or have escaped.
func (mg *merger) align(outs state.Outcomes) {
	mg.escapeDiffering(outs, column(outs, func(o state.Outcome) term.Value { return o.Value }))
	for _, c := range slices.Clone(outs[0].Mem.Cells) {
		if allHold(outs, c.Cell) {
			mg.escapeDiffering(outs, column(outs, func(o state.Outcome) term.Value { return o.Mem.Cells[o.Mem.Find(c.Cell)].Fields }))
		}
	}
	for again := true; again; {
		again = false
		for i := range outs {
			for _, c := range outs[i].Mem.Cells {
				if outs[i].Mem.Find(c.Cell) >= 0 && !allHold(outs, c.Cell) {
					outs[i].State = mg.escaper.escape(outs[i].State, term.OneOfSeveral, c.Cell)
					again = true
				}
			}
		}
	}
}

// allHold reports whether c has escaped in none of outs.
func allHold(outs state.Outcomes, c *term.Cell) bool {
	return !slices.ContainsFunc(outs, func(o state.Outcome) bool { return o.Mem.Find(c) < 0 })
}

// escapeDiffering lets escape the parts of values, one for each of outs, that a generalisation will forget.
func (mg *merger) escapeDiffering(outs state.Outcomes, values []term.Value) {
	switch {
	case !slices.ContainsFunc(values, term.Value.Tracked) || all(values, term.Same):
	case all(values, term.Alike):
		for i := range term.PartsOf(values[0]) {
			mg.escapeDiffering(outs, partColumn(values, i))
		}
	default:
		for i, v := range values {
			outs[i].State = mg.escaper.escape(outs[i].State, term.OneOfSeveral, v)
		}
	}
}

// all reports whether each of values is related to the first.
func all(values []term.Value, related func(a, b term.Value) bool) bool {
	return !slices.ContainsFunc(values[1:], func(v term.Value) bool { return !related(values[0], v) })
}

func partColumn(values []term.Value, i int) []term.Value {
	parts := make([]term.Value, len(values))
	for j, v := range values {
		parts[j] = term.PartsOf(v)[i]
	}
	return parts
}

// generalisation writes several values as one, with a new node wherever they differ.
type generalisation struct {
	task  *task
	cause term.Cause
	holes []hole
}

type hole struct {
	node   *term.Node
	values []term.Value
}

func (g *generalisation) of(values []term.Value) term.Value {
	if all(values, term.Same) {
		return values[0]
	}
	if all(values, term.Alike) {
		return term.MapParts(values[0], func(i int, _ term.Value) term.Value { return g.of(partColumn(values, i)) })
	}
	typ := term.TypeOf(values[0])
	for _, v := range values[1:] {
		typ = term.CommonType(typ, term.TypeOf(v))
	}
	cause := cmp.Or(g.task.CauseOf(values...), g.cause)
	if cause == term.Modelled && slices.ContainsFunc(values, term.Value.Tracked) {
		cause = term.OneOfSeveral
	}
	n := g.task.Fresh(typ, cause)
	g.holes = append(g.holes, hole{n, values})
	return n
}

// describe adds to f that the new nodes are the parts of the i-th value.
func (g *generalisation) describe(f *facts.Facts, i int) *facts.Facts {
	for _, h := range g.holes {
		f = g.task.Describe(f, h.node, h.values[i])
	}
	return f
}

// dropDead forgets what is dead in o, and leaves it at most n disjuncts.
func (mg *merger) dropDead(o state.Outcome, n int) state.Outcome {
	if len(mg.Nodes) > mg.cur.mark {
		o.Mem = mg.liveCells(o)
		if !state.SameFacts(o.Disjuncts, mg.cur.Disjuncts) {
			keep := mg.liveVars(o)
			o.State = mg.Refine(o.State, func(f *facts.Facts) *facts.Facts { return f.Project(keep) })
		}
	}
	if len(o.Disjuncts) > n {
		o.Disjuncts = mg.Limit(slices.Clone(o.Disjuncts), n)
	}
	return o
}

// liveCells drops the new cells that nothing leads to.
func (mg *merger) liveCells(o state.Outcome) state.Memory {
	mem := o.Mem
	if !slices.ContainsFunc(mem.Cells, func(c state.Contents) bool { return c.Cell.Node.ID >= mg.cur.mark }) {
		return mem
	}
	var live []*term.Cell
	mem.Reach(o.Value, &live)
	for _, c := range mem.Cells {
		if c.Cell.Node.ID < mg.cur.mark {
			mem.Reach(c.Cell, &live)
		}
	}
	mem.Cells = slices.DeleteFunc(slices.Clone(mem.Cells), func(c state.Contents) bool { return !slices.Contains(live, c.Cell) })
	return mem
}

// liveVars tells the variables that can still be asked about after o.
func (mg *merger) liveVars(o state.Outcome) func(numeric.Var) bool {
	mark := mg.cur.mark
	var held []*term.Node
	hold := func(n *term.Node) {
		if n.Root.Birth >= mark {
			held = append(held, n.Root)
		}
	}
	mg.NodesOf(o.Value, hold)
	for _, c := range o.Mem.Cells {
		mg.NodesOf(c.Fields, hold)
	}
	for _, b := range o.Mem.Heap.Bindings() {
		// A newer binding may hang from the value of an older one.
		if root := b.Owner.Root; root.Birth < mark || slices.Contains(held, root) {
			mg.NodesOf(b.Value, hold)
		}
	}
	return func(v numeric.Var) bool {
		root := mg.NodeOf(v).Root
		return root.Birth < mark || slices.Contains(held, root)
	}
}
