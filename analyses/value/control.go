package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/interp"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// control sequences computations and splits them by tests.
type control struct{ *task }

// Return implements [interp.Domain].
func (ct *control) Return(v term.Value) state.Outcomes { return ct.cur.Yield(v) }

// Bind implements [interp.Domain]. It merges d first, so that what follows is
// evaluated once, unless d may be one of several functions.
func (ct *control) Bind(d state.Outcomes, next func(term.Value) state.Outcomes) state.Outcomes {
	groups := ct.merger.merge(d, ct.Plan.Cases)
	if len(groups) == 1 {
		return ct.evalIn(groups[0].State, func() state.Outcomes { return next(groups[0].Value) })
	}
	var outs state.Outcomes
	forks := ct.forks
	ct.forks /= max(len(groups), 1)
	for _, o := range groups {
		outs = append(outs, ct.evalIn(o.State, func() state.Outcomes { return next(o.Value) })...)
	}
	ct.forks = forks
	return outs
}

// Branch implements [interp.Merger].
func (ct *control) Branch(cond state.Outcomes, then, otherwise func() state.Outcomes) state.Outcomes {
	var yes, no []state.State
	for _, o := range cond {
		switch o.Value {
		case term.True:
			yes = append(yes, o.State)
		case term.False:
			no = append(no, o.State)
		default:
			passed, refused := ct.Split(o.State, o.Value, interp.Test{Ctor: core.True})
			yes = append(yes, passed)
			no = append(no, refused)
		}
	}
	first := ct.evalIn(ct.joinStates(yes, ct.Plan.Cases), then)
	return append(ct.evalIn(ct.joinStates(no, ct.Plan.Cases), otherwise), first...)
}

// Choose implements [interp.Domain].
func (ct *control) Choose(first, second func() state.Outcomes) state.Outcomes {
	around := ct.rejected
	ct.rejected = nil
	taken := ct.evalIn(ct.cur.State, first)
	rejected := ct.rejected
	ct.rejected = around
	ct.cutPaths -= len(rejected)
	// The later outcomes come first, so that a long match takes linear time.
	return append(ct.evalIn(ct.joinStates(rejected, 2*ct.Plan.Cases), second), taken...)
}

// Reject implements [interp.Domain].
func (ct *control) Reject() state.Outcomes {
	ct.reject(ct.cur.State)
	return nil
}

func (ct *control) reject(s state.State) {
	if s.Reachable() {
		ct.rejected = append(ct.rejected, s)
		ct.cutPaths++
	}
}

// Test implements [interp.Domain].
func (ct *control) Test(v term.Value, t interp.Test, next func() state.Outcomes) state.Outcomes {
	passed, refused := ct.split(ct.cur.State, v, t)
	ct.reject(refused)
	return ct.evalIn(passed, next)
}

// Exact implements [interp.Domain].
func (ct *control) Exact() bool { return false }

// yieldBool gives true in yes and false in no. If both are reached, cause decided.
func (ct *control) yieldBool(yes, no state.State, cause term.Cause) state.Outcomes {
	yes, no = state.Fork(yes, no, cause)
	return append(yes.Yield(term.True), no.Yield(term.False)...)
}

// joinStates merges states into one of at most n disjuncts.
func (ct *control) joinStates(states []state.State, n int) state.State {
	states = slices.DeleteFunc(states, func(s state.State) bool { return !s.Reachable() })
	switch len(states) {
	case 0:
		return state.State{}
	case 1:
		return ct.merger.dropDead(state.Outcome{State: states[0], Value: term.Unit}, n).State
	}
	outs := make(state.Outcomes, len(states))
	cause := term.Modelled
	for i, s := range states {
		outs[i] = state.Outcome{State: s, Value: term.Unit}
		cause = cmp.Or(cause, s.Cause)
	}
	united := ct.merger.joinOutcomes(outs, n).State
	united.Cause = cause
	return united
}

// split is [state.Space.Split] for a value that may be tracked. The fields of one
// that passes a test that cannot be decided are unknown, so it escapes. Those of a node have names.
func (ct *control) split(s state.State, v term.Value, t interp.Test) (passed, refused state.State) {
	passed, refused = ct.Split(s, v, t)
	_, isNode := v.(*term.Node)
	named := isNode && t.Kind == interp.IsCtor && t.Ctor.Decl != nil && t.Ctor.Decl.Kind == core.DeclVariant
	if t.Kind == interp.IsCtor && v.Tracked() && !named && refused.Reachable() {
		passed = ct.escaper.escape(passed, term.ForeignCause(t.Ctor), v)
	}
	return passed, refused
}
