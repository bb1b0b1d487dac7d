package value

import (
	"cmp"

	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// applySummary answers a first-order call of def.
func (cl *caller) applySummary(def *core.Def, args []term.Value, typ *core.Type) state.Outcomes {
	fun, _ := def.Body.(*core.Fun)
	cause := term.TooLarge(def)
	if cl.Plan.Summarises(def) {
		if s := cl.analyzer.summaryFor(def, fun, cl.instanceTypes(fun, args)); s.risks.abandoned == "" {
			return cl.instantiate(def, s, args)
		}
	}
	cl.log.escapeDef(def, cause)
	return cl.escaper.unknownCall(cause, typ)
}

// instanceTypes tells what the type variables of fun stand for in args. Where the
// code is not compact only integers count, so that more calls share a summary.
func (cl *caller) instanceTypes(fun *core.Fun, args []term.Value) []*core.Type {
	types := paramTypes(fun)
	for i, declared := range types {
		types[i] = cl.instanceType(declared, args[i])
	}
	return types
}

func (cl *caller) instanceType(declared *core.Type, arg term.Value) *core.Type {
	if !term.IsPolymorphic(declared, term.MaxTypeDepth) {
		return declared
	}
	return term.CombineTypes(declared.Resolve(), term.TypeOf(arg), term.MaxTypeDepth, func(variable, actual *core.Type) *core.Type {
		if term.IsUnknown(variable) && (cl.Plan.Compact || term.IsInteger(actual)) {
			return actual
		}
		return variable
	})
}

func (cl *caller) instantiate(def *core.Def, s *summary, args []term.Value) state.Outcomes {
	t := cl.translateCall(s.arena, state.Pair(s.inputs, args), cl.CauseOf(args...))
	cl.log.inherit(def, s.risks, t)
	from := cl.originsAt(s.origins, args)
	return cl.applyOutcomes(t, s.returns, s.raises, &from)
}

// translateCall starts the translation of a summary for a call whose arguments have the cause given.
// What is computed from something not modelled is not modelled either.
func (cl *caller) translateCall(source *term.Arena, known map[*term.Node]term.Value, given term.Cause) *state.Translation {
	t := cl.translate(source, known)
	t.Fresh = func(n *term.Node) *term.Node { return cl.Fresh(n.Type, cmp.Or(n.Cause, given)) }
	return t
}

// applyOutcomes returns and raises what a callee does, in the terms of the caller for whom t translates.
func (cl *caller) applyOutcomes(t *state.Translation, returns, raises state.Outcomes, from *origins) state.Outcomes {
	for _, o := range raises {
		if n, ok := o.Value.(*term.Node); ok && n.Root.Origin == term.Local && len(o.Disjuncts) == 1 && o.Disjuncts[0].Facts.IsTrue() {
			cl.raiser.mayRaiseFrom(cl.cur.State, from)
		} else {
			cl.raiser.raise(cl.after(t, o), t.Value(o.Value), from, cl.sites)
		}
	}
	if len(returns) == 0 {
		cl.cutPaths++
	}
	return cl.returnsOf(returns, t)
}

// originsAt restates the origins of a callee's exceptions for a call with args. The
// callee's function arguments are the task's only if they come from its inputs.
func (cl *caller) originsAt(callee origins, args []term.Value) origins {
	if !callee.ofArgument {
		return callee
	}
	for _, arg := range args {
		if cause := cl.CauseOf(arg); cause != term.Modelled && cause != term.ArgumentResult && !term.IsOrdered(term.TypeOf(arg)) {
			callee.unknown = cmp.Or(callee.unknown, cause)
		}
	}
	return callee
}

// returnsOf restates what a callee returns in the terms of the caller for whom t translates.
func (cl *caller) returnsOf(returns state.Outcomes, t *state.Translation) state.Outcomes {
	var outs state.Outcomes
	for _, o := range returns {
		outs = append(outs, cl.after(t, o).Yield(t.Value(o.Value))...)
	}
	return outs
}

// after is the caller's state once the callee has come to o.
func (cl *caller) after(t *state.Translation, o state.Outcome) state.State {
	s := t.Conjoin(cl.cur.State, o.Disjuncts, true)
	s.Mem.Heap = cl.Replay(s.Mem.Heap, o.Mem.Heap.Since(state.Heap{}))
	for _, b := range o.Mem.Heap.Bindings() {
		if owner, ok := t.Node(b.Owner).(*term.Node); ok {
			b.Owner = owner
			s.Mem.Heap = s.Mem.Heap.Bind(b.Location, t.Value(b.Value))
		}
	}
	s.Cause = cmp.Or(o.Cause, s.Cause)
	return s
}
