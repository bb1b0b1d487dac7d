package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// partition is an instance under one context: some of the calls that it gets, and
// what it does on them.
type partition struct {
	relation
	instance *instance
	key      partitionKey
	caller   *partition // while it is active
	context  row
	cause    term.Cause
	origins  origins // of what it raises
	// dirty says that the context, or something that the body read, has grown since it was evaluated.
	dirty, active bool
}

// partitionKey tells apart the calls whose contexts are not joined.
type partitionKey struct {
	// entryPath is the path on which the recursion was entered.
	entryPath state.Label
	site      state.Label
}

// row is facts that grow until they hold of all that is added to them.
type row struct {
	state.Disjunct
	growths int
}

// addContext adds one disjunct of a call to a partition of inst, which it returns.
func (sv *solver) addContext(inst *instance, recursive bool, a state.Disjunct, leaves []term.Value, cause term.Cause) *partition {
	context, key := sv.Top, partitionKey{}
	if inst.reachesCheck || sv.Plan.Depth > effort.Generic {
		context = sv.context(inst, a.Facts, leaves)
		if context == nil {
			return nil
		}
		key = sv.keyOf(inst, recursive, a, context)
	}
	i := slices.IndexFunc(inst.partitions, func(p *partition) bool { return p.key == key })
	if i < 0 {
		i = slices.IndexFunc(inst.partitions, func(p *partition) bool { return p.context.Facts.Includes(context) && context.Includes(p.context.Facts) })
	}
	if i < 0 && len(inst.partitions) < sv.Plan.Partitions {
		p := &partition{instance: inst, key: key, context: row{Disjunct: state.Disjunct{Facts: context}}, cause: cause, dirty: true}
		inst.partitions = append(inst.partitions, p)
		return p
	}
	if i < 0 {
		i = len(inst.partitions) - 1
	}
	p := inst.partitions[i]
	if !p.context.Facts.Includes(context) {
		sv.joinOrWiden(&p.context, context, inst, nil)
		p.dirty = true
		p.delayWidening()
	}
	return p
}

// keyOf chooses the partition for the disjunct a of a call of inst.
func (sv *solver) keyOf(inst *instance, recursive bool, a state.Disjunct, context *facts.Facts) partitionKey {
	var key partitionKey
	switch {
	case sv.Plan.Depth == effort.Generic:
		if recursive {
			key.site = 1
		}
		return key
	case sv.partition != nil:
		key.entryPath = sv.partition.key.entryPath
	case sv.Plan.ByEntryPath:
		key.entryPath = a.Label
	}
	if sv.Plan.ByEntryPath || !recursive {
		key.site = sv.path.Then(int64(a.Label))
	}
	for _, formal := range inst.formals {
		// A join of two constructors would lose what is known of their fields.
		decl := formal.Type.Expand().Decl
		if set, _ := context.Tag(formal.Variable(term.Tag)); decl != nil && decl.Kind == core.DeclVariant && sv.FamilyOf(decl) == nil {
			if tag, ok := set.Only(); ok {
				key.site = key.site.Then(int64(formal.Index)<<16 | tag)
			}
		}
	}
	return key
}

// joinOrWiden makes r include f: by joins at first, and then by widening.
func (sv *solver) joinOrWiden(r *row, f *facts.Facts, inst *instance, results []*term.Node) {
	joined := sv.Join(r.Facts, f)
	r.growths++
	if r.growths > sv.Plan.WideningDelay {
		joined = r.Facts.Widen(joined, sv.thresholds(inst, results, joined))
		sv.Charge(joined)
	}
	r.Facts = joined
}

// thresholds are constraints worth keeping in f: the instance's own tests, signs,
// and the order between results and formals.
func (sv *solver) thresholds(inst *instance, results []*term.Node, f *facts.Facts) []numeric.Constraint {
	var cs []numeric.Constraint
	around := func(e numeric.Expr) {
		cs = append(cs, numeric.Le(term.Zero, e), numeric.Lt(term.Zero, e), numeric.Le(e, term.Zero), numeric.Lt(e, term.Zero))
	}
	if inst != nil {
		for _, e := range inst.thresholds {
			around(e)
			cs = append(cs, numeric.Le(term.Zero, e.Plus(1)), numeric.Le(e, term.One))
		}
	}
	var vars []numeric.Var
	for _, c := range f.Numeric().Constraints() {
		for _, t := range c.Expr.Terms {
			if !slices.Contains(vars, t.Var) {
				vars = append(vars, t.Var)
			}
		}
	}
	const maxPaired = 8
	ofResult := func(v numeric.Var) bool { return slices.Contains(results, sv.NodeOf(v).Root) }
	for i, v := range vars {
		around(numeric.Variable(v))
		for _, w := range vars[:i] {
			if len(vars) <= maxPaired && (sv.Plan.Depth > effort.Generic || ofResult(v) || ofResult(w)) {
				around(numeric.Variable(v).Sub(numeric.Variable(w)))
			}
		}
	}
	sv.Spend(len(cs) / 4)
	return cs
}

// solve evaluates p until it is stable, unless that is going on already, and
// notes that the current partition depends on it.
func (sv *solver) solve(p *partition) {
	if !p.active {
		p.active, p.caller = true, sv.partition
		for p.dirty {
			p.dirty = false
			sv.evaluate(p)
		}
		p.active = false
	}
	p.readBy(sv.partition)
}

// evaluate runs the body of p once in its context, and records how it ends.
func (sv *solver) evaluate(p *partition) {
	inst := p.instance
	start := state.State{Disjuncts: []state.Disjunct{{Facts: p.context.Facts}}, Mem: state.Memory{Cells: inst.cells, Heap: sv.Havoc()}, Cause: p.cause}
	start.Mem.Heap = inst.bindCarried(start.Mem.Heap)
	around := sv.activity
	sv.activity = activity{partition: p, outerCall: inst.key.outerCall, handled: inst.key.handled, forks: maxForks, callDepth: around.callDepth / 2}
	returned, raised, from := sv.raiser.tracing(start, func() state.Outcomes {
		if c, ok := inst.call.(*term.Closure); ok {
			return sv.caller.enter(c)
		}
		return sv.callTable(inst.call)
	})
	before := sv.cur
	sv.cur = position{State: start, mark: len(sv.Nodes)}
	for _, o := range sv.splitBooleans(returned) {
		sv.record(p, o, false, start.Mem.Heap)
	}
	for _, o := range raised {
		sv.record(p, o, true, start.Mem.Heap)
	}
	rank := p.origins.rank()
	p.origins.addAll(&from, nil)
	if p.origins.rank() != rank {
		p.invalidate()
	}
	sv.cur, sv.activity = before, around
}

// record adds one way in which the body of p ended to its relation.
func (sv *solver) record(p *partition, o state.Outcome, raised bool, start state.Heap) {
	inst := p.instance
	o.State, o.Value = sv.escapeResult(p, o)
	for _, c := range inst.cells {
		if i := o.Mem.Find(c.Cell); i >= 0 && o.Mem.Cells[i].Fields.Tracked() {
			o.State = sv.escaper.escape(o.State, term.StoredFunction, c.Cell)
		}
	}
	// A cell that escaped is unit in the tuple.
	packed := []term.Value{o.Value}
	for _, c := range inst.cells {
		if i := o.Mem.Find(c.Cell); i >= 0 {
			packed = append(packed, o.Mem.Cells[i].Fields)
		} else {
			packed = append(packed, term.Unit)
		}
	}
	if !raised {
		packed = append(packed, sv.carriedOut(inst, o.Mem.Heap)...)
	}
	o.Value = term.Tuple(packed...)
	e := sv.exitFor(&p.relation, o.Value, raised)
	e.changed = e.writes.Add(o.Mem.Heap.Since(start)) || e.changed
	if o.Cause != p.cause {
		e.cause = cmp.Or(e.cause, o.Cause)
	}
	sv.extend(&p.relation, e, o, inst.formals, inst)
}

// escapeResult leaves no cell in what p returns, and only closures of bounded nesting, so that the fixpoint ends.
func (sv *solver) escapeResult(p *partition, o state.Outcome) (state.State, term.Value) {
	const maxCode = 6
	if !o.Value.Tracked() {
		return o.State, o.Value
	}
	s := sv.escaper.escapeCells(o.State, o.Value)
	v := s.Mem.Resolve(o.Value)
	if c, ok := v.(*term.Closure); ok && sv.Plan.Depth > effort.Generic && sv.nests(c, p.instance) {
		indices := indicesAmong(term.Values(p.instance.formals))
		return sv.fold(s, tableKey{p.instance, -1, len(indices)}, v, indices)
	}
	growing := term.CodeCount(v) > maxCode || len(p.exits) >= maxExits
	term.Walk(v, func(v term.Value) { growing = growing || sv.isFamilyData(v) && v.Tracked() })
	if growing && v.Tracked() {
		return sv.escaper.escapeToNode(s, v, term.BuiltFunction)
	}
	return s, v
}

// nests reports whether c holds another closure of its own function, or a result of inst that was folded.
func (sv *solver) nests(c *term.Closure, inst *instance) bool {
	found := false
	for _, part := range c.Parts {
		term.Walk(part, func(v term.Value) {
			switch v := v.(type) {
			case *term.Closure:
				found = found || v.Fun == c.Fun
			case *term.TableFun:
				key := sv.tables[v.Table].key
				found = found || key.owner == inst && key.position < 0
			}
		})
	}
	return found
}

// applyExits applies the relation of p to a call that was made in s.
func (sv *solver) applyExits(s state.State, p *partition, form *shape, recursive bool) state.Outcomes {
	var outs state.Outcomes
	for _, e := range p.exits {
		next, packed := sv.applyExit(s, e, state.Pair(p.instance.formals, form.leaves), !recursive && sv.partition == nil)
		if !next.Reachable() {
			continue
		}
		next.Mem.Heap = sv.Replay(next.Mem.Heap, e.writes)
		for i, c := range form.cells {
			if fields, _ := term.PartsOf(packed)[i+1].(*term.Data); fields == term.Unit {
				next.Mem = next.Mem.Without(next.Mem.Find(c))
			} else if !term.Same(fields, next.Mem.Cells[next.Mem.Find(c)].Fields) {
				next.Mem = next.Mem.With(next.Mem.Find(c), fields)
			}
		}
		if v := term.PartsOf(packed)[0]; e.raised {
			sv.raiser.raise(next, v, &p.origins, sv.sites)
		} else {
			next.Mem.Heap = form.rebind(next.Mem.Heap, term.PartsOf(packed)[1+len(form.cells):])
			outs = append(outs, state.Outcome{State: next, Value: v})
		}
	}
	return outs
}
