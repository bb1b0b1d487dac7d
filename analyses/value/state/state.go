package state

import (
	"cmp"
	"slices"

	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/term"
)

// Disjunct is a conjunction of facts, with the label of the paths that it holds on.
type Disjunct struct {
	Facts *facts.Facts
	Label Label
}

// State is what is known at one point of the code. With no disjuncts it is unreachable.
type State struct {
	Disjuncts []Disjunct
	Mem       Memory
	// Cause names something not modelled that decided the way here, if anything did.
	Cause term.Cause
}

// Outcome is a value that a computation may give, with the state that it leaves.
type Outcome struct {
	State
	Value term.Value
}

// Outcomes is what a computation returned. What it raised or rejected is in the task.
type Outcomes []Outcome

// Reachable reports whether some run may be in s.
func (s State) Reachable() bool { return len(s.Disjuncts) > 0 }

// Yield is the outcome v in state s, or none if s is not reached.
func (s State) Yield(v term.Value) Outcomes {
	if !s.Reachable() {
		return nil
	}
	return Outcomes{{s, v}}
}

// OnBranch notes in the labels of s which way it went.
func (s State) OnBranch(way int64) State {
	disjuncts := make([]Disjunct, len(s.Disjuncts))
	for i, a := range s.Disjuncts {
		disjuncts[i] = Disjunct{a.Facts, a.Label.Then(way)}
	}
	s.Disjuncts = disjuncts
	return s
}

// Or adds the disjuncts of t, which has the same memory.
func (s State) Or(t State) State {
	if !s.Reachable() {
		return t
	}
	s.Disjuncts = slices.Concat(s.Disjuncts, t.Disjuncts)
	return s
}

// SameFacts reports whether a and b hold the very same facts.
func SameFacts(a, b []Disjunct) bool {
	return slices.EqualFunc(a, b, func(x, y Disjunct) bool { return x.Facts == y.Facts })
}

// Label tells paths apart by the branches they took. It only guides which facts
// are joined, so two paths may safely share one.
type Label uint64

// Then is the label of the path l once it has taken branch n.
func (l Label) Then(n int64) Label { return (l^Label(n)+1)*0x9E3779B97F4A7C15 ^ l>>29 }

// Fork labels the two sides of a test. If both are reachable, cause decides between them.
func Fork(yes, no State, cause term.Cause) (State, State) {
	if yes.Reachable() && no.Reachable() {
		yes.Cause, no.Cause = cmp.Or(cause, yes.Cause), cmp.Or(cause, no.Cause)
	}
	return yes.OnBranch(1), no.OnBranch(2)
}

// Start is the state in which nothing is known.
func (sp *Space) Start() State { return State{Disjuncts: []Disjunct{{Facts: sp.Top}}} }

// AlwaysTrue reports whether one of disjuncts says nothing.
func AlwaysTrue(disjuncts []Disjunct) bool {
	return slices.ContainsFunc(disjuncts, func(d Disjunct) bool { return d.Facts.IsTrue() })
}
