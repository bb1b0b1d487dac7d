package value

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// A higher-order summary keeps each call of a function argument as a term. That of
//
//	let twice f x = f (f x)
//
// says: call f on x, giving r1; call f on r1, giving r2; return r2. It is computed
// once, and each call fills the terms in from its own arguments (see fill.go).
//
// The closures that a caller passes do not escape, so the summary must account for
// all that happens to them. The nodes that may stand for them are Callable, and
// tracked as closures are. If one is put to any use but being called, taken apart,
// returned or dropped, there is no such summary, and the call is specialised instead.

// maxCallTerms bounds the call terms of one summary.
const maxCallTerms = 12

// continuation is what a function may do from its start, or from the return of a call term.
type continuation struct {
	returns, raises state.Outcomes
	calls           []*callTerm
}

// callTerm is a call of a function argument, and what follows it.
type callTerm struct {
	// made holds the condition under which it is made. Its value is a tuple of the callee and the arguments.
	made   state.Outcome
	result *term.Node
	then   continuation
}

// higherOrderSummary has the inputs and risks of a summary, and a continuation in the place of its outcomes.
type higherOrderSummary struct {
	summary
	start continuation
}

type higherOrderKey struct {
	fun   *core.Fun
	types string
}

// recorder turns the calls of Callable nodes into terms. It is idle in every other task.
type recorder struct {
	*task
	// last is a cell that the code cannot name. It holds a marker for the latest call
	// term on each path, so that whatever would lose track of that, such as a join of
	// two paths or a race between operands, lets a Callable node escape.
	last      *term.Cell
	after     map[term.Value]*continuation // by marker
	outermost *handler
	heap      state.Heap // at the start
	inputs    int
}

// lastCall is the type of the cell recorder.last.
var lastCall = &core.Ctor{Name: "last call", Kind: core.CtorPolymorphic, Fields: []core.Field{{Mutable: true}}}

// higherOrderSummaryFor returns the summary of fun for captured values and arguments
// of these types, or nil if it has none.
func (a *Analyzer) higherOrderSummaryFor(fun *core.Fun, types []*core.Type) *higherOrderSummary {
	var key term.Key
	for i, t := range types {
		types[i] = a.symbols.Erase(t, term.MaxTypeDepth, &key)
	}
	reused := true
	s := a.higherOrder.Get(higherOrderKey{fun, string(key)}, func() *higherOrderSummary {
		reused = false
		s := new(higherOrderSummary)
		s.risks = a.run(fun.Def, effort.Generic, func(tk *task) { tk.recorder.summarise(fun, types, s) })
		// A failure is inherited at the start of a call, where the results of its terms are not known yet.
		failsLater := len(s.start.calls) > 0 && slices.ContainsFunc(s.risks.failures, func(f *failure) bool { return !f.check.Stated })
		if s.risks.abandoned != "" || failsLater {
			return nil
		}
		s.trim(s.start.outcomes()...)
		return s
	})
	if reused && s != nil {
		a.costs.reuse(fun.Def)
	}
	return s
}

// outcomes lists all that k and its call terms say.
func (k *continuation) outcomes() []state.Outcomes {
	all := []state.Outcomes{k.returns, k.raises}
	for _, call := range k.calls {
		all = append(append(all, state.Outcomes{call.made, {Value: call.result}}), call.then.outcomes()...)
	}
	return all
}

// summarise evaluates fun, and fills in s.
func (rc *recorder) summarise(fun *core.Fun, types []*core.Type, s *higherOrderSummary) {
	s.arena, s.inputs, rc.inputs = rc.Arena, rc.task.inputs(types), len(types)
	for _, n := range s.inputs {
		n.Callable = term.MayHoldFunction(n.Type)
	}
	rc.last = rc.builder.allocate(lastCall, []term.Value{term.Unit})
	rc.after, rc.heap = map[term.Value]*continuation{term.Unit: &s.start}, rc.cur.Mem.Heap
	returns, raises, from := rc.raiser.tracing(rc.cur.State, func() state.Outcomes {
		rc.outermost = rc.handler
		return rc.caller.enter(term.NewClosure(fun, term.Values(s.inputs)))
	})
	// What a call term writes is known only at each call, so the function may read nothing that it could write.
	rc.require(len(s.start.calls) == 0 || rc.reads.fields == 0)
	s.origins = from
	for _, o := range returns {
		k := rc.continuationOf(o.Mem)
		k.returns = append(k.returns, o)
	}
	for _, o := range raises {
		k := rc.continuationOf(o.Mem)
		k.raises = append(k.raises, o)
	}
	rc.export(&s.start)
}

func (rc *recorder) export(k *continuation) {
	k.returns, k.raises = rc.summariser.export(k.returns, k.raises, maxGroups)
	for _, call := range k.calls {
		rc.export(&call.then)
	}
}

// require ends the task without a summary unless the condition holds.
func (*recorder) require(condition bool) {
	if !condition {
		panic(effort.Exhausted{})
	}
}

// lose says that the task cannot account for what happens to v.
func (rc *recorder) lose(v term.Value) {
	if rc.last != nil {
		term.Walk(v, func(v term.Value) {
			n, isNode := v.(*term.Node)
			rc.require(!isNode || !n.Callable)
		})
	}
}

// marker tells the latest call term in mem. It is nil if the task records none, or has lost track.
func (rc *recorder) marker(mem state.Memory) term.Value {
	if rc.last != nil {
		if i := mem.Find(rc.last); i >= 0 {
			return mem.Cells[i].Fields.Fields[0]
		}
	}
	return nil
}

func (rc *recorder) continuationOf(mem state.Memory) *continuation {
	k := rc.after[rc.marker(mem)]
	rc.require(k != nil)
	return k
}

// record makes a term of the call of f, a Callable node. Its result is one more input.
func (rc *recorder) record(f term.Value, args []term.Value, typ *core.Type) state.Outcomes {
	s, call := rc.cur.State, term.Tuple(append([]term.Value{f}, args...)...)
	k := rc.continuationOf(s.Mem)
	// The term says nothing of handlers, of writes, or of a check that answers for a call into another file.
	rc.require(rc.handler == rc.outermost && s.Mem.Heap.Equal(rc.heap) && rc.outerCall == nil && len(rc.after) <= maxCallTerms)
	term.Walk(call, func(v term.Value) {
		switch v.(type) {
		case *term.Cell, *term.TableFun:
			rc.require(false)
		}
	})
	result := rc.NewRoot(term.Input, rc.inputs, typ.Resolve(), term.Modelled)
	result.Birth, result.Callable = -1, term.MayHoldFunction(result.Type)
	rc.inputs++
	made := rc.summariser.projectForCallers(state.Outcome{State: state.State{Disjuncts: s.Disjuncts, Cause: s.Cause}, Value: call})
	k.calls = append(k.calls, &callTerm{made: made, result: result})

	marker := term.NewData(&core.Ctor{Name: "call", Kind: core.CtorPolymorphic, Fields: make([]core.Field, 1)}, f)
	rc.after[marker] = &k.calls[len(k.calls)-1].then
	// The call may raise, so the paths that go on are not all those that came.
	rc.reads.everyCell()
	rc.cutPaths++
	s.Mem = s.Mem.With(s.Mem.Find(rc.last), term.Tuple(marker))
	return s.Yield(result)
}

// name lets a contract write the result in outs as the call of f, where f has a name.
func (rc *recorder) name(f term.Value, args []term.Value, outs state.Outcomes) {
	if len(outs) != 1 || rc.partition != nil {
		return
	}
	if result, isNode := outs[0].Value.(*term.Node); isNode {
		result.Birth = -1
		rc.NoteCall(result, append([]term.Value{f}, args...))
	}
}
