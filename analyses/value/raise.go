package value

import (
	"slices"

	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// raiser carries exceptions to their handlers.
type raiser struct{ *task }

// handler collects the exceptions that reach one handler, or the end of a body.
type handler struct {
	base   state.State // in which the guarded code began
	raised state.Outcomes
	// anything says that any exception may arrive in base.
	anything bool
}

// Raise implements [interp.Domain].
func (rs *raiser) Raise(exception term.Value) state.Outcomes {
	rs.raise(rs.cur.State, exception)
	return nil
}

func (rs *raiser) raise(s state.State, exception term.Value) {
	if !s.Reachable() {
		return
	}
	rs.cutPaths++
	rs.reads.everyCell()
	k := rs.handler
	if len(k.base.Mem.Cells) == 0 && (k.anything || len(k.raised) >= 2*rs.Plan.Cases) {
		rs.escaper.escape(s, term.UnknownException, exception)
		k.anything = true
		k.raised = slices.DeleteFunc(k.raised, func(o state.Outcome) bool { return !o.Value.Tracked() })
		return
	}
	k.raised = append(k.raised, state.Outcome{State: s, Value: exception})
}

// mayRaise says that the path may go on from s, or end there in any exception.
func (rs *raiser) mayRaise(s state.State) {
	rs.reads.everyCell()
	if k := rs.handler; len(k.base.Mem.Cells) == 0 {
		k.anything = true
	} else if last := len(k.raised) - 1; last < 0 || !isAnyException(k.raised[last], s) {
		k.raised = append(k.raised, s.Yield(rs.Fresh(core.Exn, term.UnknownException))...)
	}
}

func isAnyException(o state.Outcome, s state.State) bool {
	n, ok := o.Value.(*term.Node)
	return ok && n.Cause == term.UnknownException && n.Parent == nil && state.SameFacts(o.Disjuncts, s.Disjuncts) && state.SameCells(o.Mem.Cells, s.Mem.Cells)
}

// catching evaluates run in state s, and returns what it raises too.
func (rs *raiser) catching(s state.State, run func() state.Outcomes) (returned, raised state.Outcomes) {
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
	return returned, k.raised
}

// thrown marks an outcome of Attempt as an exception.
var thrown = &core.Ctor{Name: "exception", Kind: core.CtorPolymorphic, Fields: []core.Field{{}}}

// Attempt implements [interp.Merger].
func (rs *raiser) Attempt(body func() state.Outcomes) state.Outcomes {
	returned, raised := rs.catching(rs.cur.State, body)
	for _, o := range raised {
		returned = append(returned, state.Outcome{State: o.OnBranch(3), Value: term.NewData(thrown, o.Value)})
	}
	return returned
}

// Handle implements [interp.Domain].
func (rs *raiser) Handle(d state.Outcomes, returned, raised func(term.Value) state.Outcomes) state.Outcomes {
	var values, exceptions state.Outcomes
	cause := term.Modelled
	for _, o := range d {
		if marked, ok := o.Value.(*term.Data); ok && marked.Ctor == thrown {
			exceptions = append(exceptions, state.Outcome{State: o.State, Value: marked.Fields[0]})
			if cause == term.Modelled {
				cause = rs.CauseOf(marked)
			}
		} else {
			values = append(values, o)
		}
	}
	rs.cutPaths++
	return append(rs.control.Bind(values, returned), rs.control.Bind(exceptions, func(exception term.Value) state.Outcomes {
		if cause != term.Modelled {
			rs.cur.Cause = cause
		}
		return raised(exception)
	})...)
}
