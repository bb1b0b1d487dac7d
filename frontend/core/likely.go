package core

import (
	"cmp"
	"slices"
)

// After `open M`, where ocheck cannot read M, any name may be M's. A [File] says
// so: `List.hd l` is a call of unknown code there, which keeps its proofs sound.
// Its File.Likely is the same source lowered once more, on the assumption that
// no unread module redefines a name that has a known meaning. Nothing is proved
// from that reading. It shows which checks there may be, and a run of it that
// fails is a counterexample under its assumptions.

// Assumption says that an unread module does not redefine a name.
type Assumption struct {
	Module string // as "Lwt.Infix"; empty if it has no name, as in `open (val m)`
	Name   string // of a module, value, constructor, field or type
}

// Assumptions lists, sorted, what defs and all that they use in their file assume.
func Assumptions(defs ...*Def) []Assumption {
	var all []Assumption
	met := map[*Def]bool{}
	for queue := slices.Clone(defs); len(queue) > 0; queue = queue[1:] {
		if def := queue[0]; def.Owner().Assumed && !met[def] {
			met[def] = true
			all = append(all, def.Assumes...)
			queue = append(queue, def.Uses...)
		}
	}
	return SortAssumptions(all)
}

// SortAssumptions sorts all in place, and drops repeats.
func SortAssumptions(all []Assumption) []Assumption {
	slices.SortFunc(all, func(a, b Assumption) int {
		return cmp.Or(cmp.Compare(a.Module, b.Module), cmp.Compare(a.Name, b.Name))
	})
	return slices.Compact(all)
}

// Cause names, for a message, what is unknown where a is not assumed.
func (a Assumption) Cause() string {
	return "the name " + a.Name + ", which " + cmp.Or(a.Module, "an unread module") + " may redefine"
}
