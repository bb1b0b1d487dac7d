// Package intent tells a failure that the author means from one that the author does not.
//
// A verdict says what is true: `String.sub s 0 n` does raise for some n. Whether
// a person should stop for it is decided here, by two tables. An [Excuse] is a
// reason to think that the author knows of the failure. A [Sign] is a reason to
// think that it is a bug. Each is a rule that one sentence states, and that
// sentence is what `ocheck explain` prints. Nothing here changes a verdict.
package intent

import (
	"ocheck/analyses/witness"
	"ocheck/frontend/core"
)

// Opinion is what is made of one failure. At most one of its fields is set.
type Opinion struct {
	Excuse Excuse
	Sign   Sign
}

// Of reads a witness of check, or a counterexample.
func (r *Reader) Of(check *core.Check, w *witness.Witness) Opinion {
	x := r.follow(check, w)
	if excuse := x.excuse(); excuse != "" {
		return Opinion{Excuse: excuse}
	}
	// The project may never make this call, so only text that it cannot count on makes an error of it.
	if x.isKept() && !x.isParsed() {
		return Opinion{}
	}
	if x.isProgram() && !x.isRun() {
		return Opinion{}
	}
	careless := x.isCareless()
	for _, sign := range Signs() {
		if (sign.OfLookups || !x.isLookup()) && (!careless || sign.Name == Total) && sign.shows(x) {
			return Opinion{Sign: sign.Name}
		}
	}
	return Opinion{}
}

// OfUnproved looks for an excuse of a check that may fail in a call of from, for an input that is not known.
func (r *Reader) OfUnproved(check *core.Check, from *core.Def) Excuse {
	f := &witness.Witness{}
	for _, entry := range from.File.Entries {
		if entry.Def == from {
			f.Entry = entry
		}
	}
	if call, ok := check.Node.(*core.Apply); ok && callee(call) != nil && callee(call).Requires != nil && !callee(call).File.Model {
		for _, stated := range callee(call).Checks {
			if stated.Stated {
				f.Origin = stated
			}
		}
	}
	return r.follow(check, f).excuse()
}

func (x *run) excuse() Excuse {
	parsed := x.isParsed()
	for _, excuse := range Excuses() {
		if (excuse.CoversText || !parsed) && excuse.covers(x) {
			return excuse.Name
		}
	}
	return ""
}
