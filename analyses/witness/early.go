package witness

import (
	"slices"

	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// grade decides what c shows. An input that fails before its last call is cut down to the call
// that fails, since a witness is judged by its entry point, and here that is not `find`:
//
//	let t = create () in let _ = find_exn t 0 in find t 0
func (f *finder) grade(c candidate) Evidence {
	whole := f.gradeWhole(c)
	if whole.Grade == None || whole.raiser == nil || isOnSpine(whole.raiser, c.in.Call()) {
		return whole
	}
	in := endingAt(c.in, whole.raiser)
	if _, ok := f.entryOf(in.Entry()); !ok {
		return whole
	}
	if cut := f.gradeWhole(candidate{in, c.fuel}); cut.Grade != None {
		return cut
	}
	return whole
}

// isOnSpine reports whether t is call, or gives the function that call applies.
func isOnSpine(t, call *input.Term) bool {
	return t == call || len(call.Parts) > 0 && isOnSpine(t, call.Parts[0])
}

// endingAt is in up to call, which becomes its last step. Settings hold wherever they stand, so all are kept.
func endingAt(in *input.Input, call *input.Term) *input.Input {
	var steps []*input.Term
	reached := false
	for _, step := range in.Statements() {
		reached = reached || step.Contains(func(t *input.Term) bool { return t == call })
		if !reached || step.Kind == input.Set {
			steps = append(steps, step)
		}
	}
	return input.New(in.Root.WithParts(append(steps, call)...))
}

// entryOf finds the entry point that named stands for, which may be nil.
func (f *finder) entryOf(named *input.Term) (core.Entry, bool) {
	for _, entry := range slices.Concat(f.Entries, f.File.Entries) {
		if named != nil && entry.Def == named.Def {
			return entry, true
		}
	}
	return core.Entry{}, false
}
