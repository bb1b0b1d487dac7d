package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/value/explain"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Raises lists the exceptions that may escape a call of a function, with any
// arguments. Stack_overflow and Out_of_memory are left aside.
type Raises struct {
	// Known is sorted by name. It has a few places for each exception.
	Known []Raise
	// Conditions says, for some of these, when they are raised.
	Conditions map[*core.Ctor]string
	// Unknown, unless it is zero, names something through which any other may escape.
	// An analysis that did not finish is such a thing.
	Unknown Cause
	// OfArgument says that what a function argument raises may escape too.
	OfArgument bool
}

// Raises infers what may escape def once it has all the arguments that its type
// shows. The answer is remembered, and must not be changed.
func (a *Analyzer) Raises(def *core.Def) *Raises {
	return a.raises.Get(def, func() *Raises {
		var found *Raises
		abandoned := a.describe(def, func(tk *task) {
			_, raised, from := tk.summariser.callWithAll(argumentTypes(def))
			found = tk.summariser.raisesOf(raised, from)
		})
		if abandoned != "" {
			return &Raises{Unknown: term.Shortcut(abandoned)}
		}
		return found
	})
}

func (su *summariser) raisesOf(raised state.Outcomes, from origins) *Raises {
	r := &Raises{Known: from.known, Conditions: map[*core.Ctor]string{}, Unknown: from.unknown, OfArgument: from.ofArgument}
	slices.SortStableFunc(r.Known, func(a, b Raise) int { return cmp.Compare(a.Ctor.Name, b.Ctor.Name) })
	for _, known := range r.Known {
		if _, done := r.Conditions[known.Ctor]; !done {
			r.Conditions[known.Ctor] = su.conditionOf(known.Ctor, raised, from)
		}
	}
	return r
}

// conditionOf says when an exception among raised is built by ctor. What unknown
// code raises is left aside, unless ctor is nowhere else.
func (su *summariser) conditionOf(ctor *core.Ctor, raised state.Outcomes, from origins) string {
	var when []state.Disjunct
	for _, o := range raised {
		n, isNode := o.Value.(*term.Node)
		if isNode && n.Cause == term.UnknownException && (from.unknown != term.Modelled || from.ofArgument) {
			continue
		}
		passed, _ := su.TestCtor(o.State, o.Value, ctor)
		when = append(when, passed.Disjuncts...)
	}
	return explain.Condition(su.root, su.Arena, su.Absorb(when))
}
