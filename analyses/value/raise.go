package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// raiser carries exceptions to their handlers, with where they come from.
type raiser struct {
	*task
	// detailed says that the conditions of exceptions are wanted for themselves, and
	// not just for what the handlers do.
	detailed bool
	// caught holds the exceptions whose handlers are being evaluated, innermost last.
	caught []caughtException
}

type caughtException struct {
	value   term.Value
	origins origins
}

// handler collects the exceptions that reach one handler, or the end of a body.
type handler struct {
	base   state.State // in which the guarded code began
	raised state.Outcomes
	// anything says that any exception may arrive in base, which then stands for
	// what is left out of raised.
	anything bool
	// origins accounts for every exception that arrives, even one that anything stands for.
	origins origins
}

// RaiseAt implements [interp.Merger].
func (rs *raiser) RaiseAt(site core.Span, exception term.Value) state.Outcomes {
	rs.caller.at(site, func() { rs.Raise(exception) })
	return nil
}

// Raise implements [interp.Domain].
func (rs *raiser) Raise(exception term.Value) state.Outcomes {
	for _, caught := range slices.Backward(rs.caught) {
		if caught.value == exception {
			rs.raise(rs.cur.State, exception, &caught.origins, nil)
			return nil
		}
	}
	rs.raise(rs.cur.State, exception, &origins{unknown: term.Unmodelled("an exception that is raised from a variable")}, rs.sites)
	return nil
}

// raise ends the paths of s in exception. It has one of the origins from, whose traces continue calls.
func (rs *raiser) raise(s state.State, exception term.Value, from *origins, calls []Site) {
	if !s.Reachable() {
		return
	}
	rs.cutPaths++
	rs.reads.everyCell()
	k := rs.handler
	rs.noteOrigins(&k.origins, s, exception, from, calls)
	const maxDetailed = 64
	full := k.anything || len(k.raised) >= 2*rs.Plan.Cases
	if rs.detailed {
		full = len(k.raised) >= maxDetailed
	}
	if len(k.base.Mem.Cells) == 0 && full {
		rs.escaper.escape(s, term.UnknownException, exception)
		k.anything = true
		k.raised = slices.DeleteFunc(k.raised, func(o state.Outcome) bool { return !rs.detailed && !o.Value.Tracked() })
		return
	}
	k.raised = append(k.raised, state.Outcome{State: s, Value: exception})
}

// mayRaise says that a polymorphic comparison may go on from s, or end there
// because it met a function or an abstract value.
func (rs *raiser) mayRaise(s state.State) {
	rs.mayRaiseFrom(s, &origins{known: []Raise{{Ctor: core.InvalidArgument}}})
}

// mayRaiseFrom says that the paths of s may go on, or end in an exception with one of these origins.
func (rs *raiser) mayRaiseFrom(s state.State, from *origins) {
	rs.reads.everyCell()
	k := rs.handler
	if s.Reachable() {
		k.origins.addAll(from, rs.sites)
	}
	if len(k.base.Mem.Cells) == 0 {
		k.anything = true
	} else if last := len(k.raised) - 1; last < 0 || !isAnyException(k.raised[last], s) {
		k.raised = append(k.raised, s.Yield(rs.Fresh(core.Exn, term.UnknownException))...)
	}
}

func isAnyException(o state.Outcome, s state.State) bool {
	n, ok := o.Value.(*term.Node)
	return ok && n.Cause == term.UnknownException && n.Parent == nil &&
		state.SameFacts(o.Disjuncts, s.Disjuncts) && state.SameCells(o.Mem.Cells, s.Mem.Cells)
}

// catching evaluates run in state s, and returns what it raises too.
func (rs *raiser) catching(s state.State, run func() state.Outcomes) (returned, raised state.Outcomes) {
	returned, raised, _ = rs.tracing(s, run)
	return returned, raised
}

// tracing is catching that also tells where the exceptions come from.
func (rs *raiser) tracing(s state.State, run func() state.Outcomes) (returned, raised state.Outcomes, from origins) {
	around := rs.handler
	k := &handler{base: s}
	rs.handler = k
	returned = rs.evalIn(s, run)
	rs.handler = around
	if k.anything {
		k.raised = append(k.raised, state.Outcome{State: s, Value: rs.Fresh(core.Exn, term.UnknownException)})
	}
	// An operand that was evaluated earlier may have written anything.
	heap := rs.Havoc()
	for i := range k.raised {
		k.raised[i].Mem.Heap = heap
	}
	return returned, k.raised, k.origins
}

// Try implements [interp.Merger].
func (rs *raiser) Try(handlers []core.Clause, body func() state.Outcomes, returned, raised func(term.Value) state.Outcomes) state.Outcomes {
	around := rs.handled
	rs.handled = rs.log.inside(handlers)
	values, exceptions, from := rs.tracing(rs.cur.State, body)
	rs.handled = around
	cause := term.Modelled
	for i, o := range exceptions {
		exceptions[i].State = o.OnBranch(3)
		cause = cmp.Or(cause, rs.CauseOf(o.Value))
	}
	rs.cutPaths++
	return append(rs.control.Bind(values, returned), rs.control.Bind(exceptions, func(exception term.Value) state.Outcomes {
		rs.cur.Cause = cmp.Or(cause, rs.cur.Cause)
		rs.caught = append(rs.caught, caughtException{exception, from})
		outs := raised(exception)
		rs.caught = rs.caught[:len(rs.caught)-1]
		return outs
	})...)
}

// Handle implements [interp.Domain]. What d raised has gone to the current handler already.
func (rs *raiser) Handle(d state.Outcomes, returned, _ func(term.Value) state.Outcomes) state.Outcomes {
	return rs.control.Bind(d, returned)
}
