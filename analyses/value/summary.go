package value

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// summariser states the outcomes of a task in terms that its callers can use.
type summariser struct{ *task }

// summary is what a call of a top-level function, or the loading of a value, may
// do. It never changes, and tasks share it.
//
// Its outcomes speak of the inputs, of globals, and of other nodes that stand for
// new values at each call.
type summary struct {
	arena           *term.Arena
	inputs          []*term.Node
	returns, raises state.Outcomes
	origins         origins // of raises
	risks           risks
}

type summaryKey struct {
	def   *core.Def
	depth effort.Depth
	types string
}

// summaryFor returns the shared summary of def for arguments of these types, or for any if known is nil.
func (a *Analyzer) summaryFor(def *core.Def, fun *core.Fun, known []*core.Type) *summary {
	var key term.Key
	types := make([]*core.Type, len(fun.Params))
	for i, p := range fun.Params {
		types[i] = p.Type.Resolve()
		if known != nil {
			types[i] = term.Sharper(types[i], known[i])
		}
		types[i] = a.symbols.Erase(types[i], term.MaxTypeDepth, &key)
	}
	reused := true
	s := a.summaries.Get(summaryKey{def, effort.Generic, string(key)}, func() *summary {
		reused = false
		return a.summarise(def, effort.Generic, types)
	})
	if reused {
		a.costs.reuse(def)
	}
	return s
}

func (a *Analyzer) summarise(def *core.Def, depth effort.Depth, types []*core.Type) *summary {
	s := new(summary)
	s.risks = a.runOrFallBack(def, depth, func(tk *task) {
		s.arena, s.inputs = tk.Arena, tk.inputs(types)
		s.returns, s.raises, s.origins = tk.summariser.outcomesOf(func() state.Outcomes { return tk.caller.callRoot(term.Values(s.inputs)) }, maxGroups)
	})
	s.trim()
	return s
}

// returnsTracked reports whether s may return a function or a cell.
func (s *summary) returnsTracked() bool {
	return slices.ContainsFunc(s.returns, func(o state.Outcome) bool { return o.Value.Tracked() })
}

// trim drops the nodes that neither s nor more speaks of.
func (s *summary) trim(more ...state.Outcomes) {
	if s.risks.abandoned != "" {
		s.arena, s.returns, s.raises = nil, nil, nil
		return
	}
	var nodes []*term.Node
	keep := func(n *term.Node) {
		for ; n != nil; n = n.Parent {
			if n.ID >= len(nodes) {
				nodes = append(nodes, make([]*term.Node, n.ID+1-len(nodes))...)
			}
			nodes[n.ID] = n
			n.Children = nil
		}
	}
	rows := func(disjuncts []state.Disjunct) {
		for _, a := range disjuncts {
			a.Facts.Mentions(func(v numeric.Var) { keep(s.arena.NodeOf(v)) })
		}
	}
	for _, n := range s.inputs {
		keep(n)
	}
	for _, outs := range append(more, s.returns, s.raises) {
		for _, o := range outs {
			rows(o.Disjuncts)
			s.arena.NodesOf(o.Value, keep)
			for _, b := range o.Mem.Heap.Bindings() {
				keep(b.Owner)
				s.arena.NodesOf(b.Value, keep)
			}
		}
	}
	for _, f := range s.risks.failures {
		rows(f.rows)
	}
	s.arena = &term.Arena{Symbols: s.arena.Symbols, Nodes: nodes}
}

// load returns the summary of evaluating def, which is no function. It returns one value at most.
func (a *Analyzer) load(def *core.Def, depth effort.Depth) *summary {
	return a.summaries.Get(summaryKey{def: def, depth: depth}, func() *summary {
		s := new(summary)
		s.risks = a.runOrFallBack(def, depth, func(tk *task) {
			s.arena = tk.Arena
			s.returns, _, _ = tk.summariser.outcomesOf(func() state.Outcomes {
				// It is read later, when the heap is another.
				tk.cur.Mem.Heap = tk.Havoc()
				a.costs.evaluate(def, nil)
				return tk.interp.Load(def)
			}, 1)
		})
		s.trim()
		return s
	})
}

// outcomesOf evaluates body, and states what it returns, in at most groups
// outcomes, and what it raises in terms that make sense outside the task.
func (su *summariser) outcomesOf(body func() state.Outcomes, groups int) (returns, raises state.Outcomes, from origins) {
	returns, raises, from = su.raiser.tracing(su.Start(), body)
	returns, raises = su.export(returns, raises, groups)
	return returns, raises, from
}

// export restates outcomes for the task's callers.
func (su *summariser) export(returns, raises state.Outcomes, groups int) (_, _ state.Outcomes) {
	start := su.Start()
	for _, o := range raises {
		if o.Value.Tracked() {
			su.escaper.escape(o.State, term.UnknownException, o.Value)
			raises = start.Yield(su.Fresh(core.Exn, term.UnknownException))
		}
	}
	su.cur = position{State: start, mark: su.firstLocal(), cutPaths: -1}
	for i, o := range returns {
		returns[i] = su.escapeLocals(o)
	}
	su.forks = groups
	returns, raises = su.merger.group(returns, su.Plan.Cases), su.merger.group(raises, su.Plan.Cases)
	for _, outs := range []state.Outcomes{returns, raises} {
		for i := range outs {
			outs[i] = su.projectForCallers(outs[i])
		}
	}
	return returns, raises
}

// firstLocal is the number of the task's inputs, which are its first nodes.
func (su *summariser) firstLocal() int {
	if n := slices.IndexFunc(su.Nodes, func(n *term.Node) bool { return n.Origin != term.Input || n.Parent != nil }); n >= 0 {
		return n
	}
	return len(su.Nodes)
}

// escapeLocals leaves nothing in o that only this task can follow.
func (su *summariser) escapeLocals(o state.Outcome) state.Outcome {
	if !o.Value.Tracked() {
		o.Mem.Cells = nil
		return o
	}
	o.State = su.escaper.escapeCells(o.State, o.Value)
	o.Mem.Cells = nil
	var unfold func(int, term.Value) term.Value
	unfold = func(_ int, v term.Value) term.Value {
		if _, ok := v.(*term.TableFun); ok {
			su.escaper.escape(o.State, term.BuiltFunction, v)
			return su.Fresh(nil, term.BuiltFunction)
		}
		return term.MapParts(v, unfold)
	}
	o.Value = unfold(0, o.Mem.Resolve(o.Value))
	return o
}

// projectForCallers keeps the facts of o that a caller can use.
func (su *summariser) projectForCallers(o state.Outcome) state.Outcome {
	var held []*term.Node
	hold := func(n *term.Node) { held = append(held, n) }
	su.NodesOf(o.Value, hold)
	o.Mem.Heap = o.Mem.Heap.Keep(func(b state.Binding) bool {
		return su.Plan.Heap && (b.Owner.VisibleToCallers() || slices.Contains(held, b.Owner))
	})
	for _, b := range o.Mem.Heap.Bindings() {
		su.NodesOf(b.Value, hold)
	}
	o.State = su.Refine(o.State, func(f *facts.Facts) *facts.Facts {
		return f.Project(func(v numeric.Var) bool {
			n := su.NodeOf(v)
			return n.VisibleToCallers() || slices.ContainsFunc(held, func(h *term.Node) bool { return n.Under(h) && n.Stale == h.Stale })
		})
	})
	return o
}
