package intent

import (
	"slices"

	"ocheck/analyses/witness"
	"ocheck/frontend/core"
)

// IsWorthBettering reports whether another witness of check might be a more telling one than w.
// To search on costs a whole budget, so it is false where the code alone settles the opinion.
func (r *Reader) IsWorthBettering(check *core.Check, w *witness.Witness) bool {
	x := r.follow(check, w)
	switch excuse := x.excuse(); {
	case excuse == Stub || excuse == Test:
		return false
	case x.isKept():
		return excuse != "" && (takesText(x.Entry) || x.hasOtherCallers() && slices.ContainsFunc(x.Check.Def.File.Entries, takesText))
	case excuse == "":
		return x.isCareless()
	case excuse == Unfair || excuse == Forged || excuse == Internal || x.hasOtherCallers():
		return true
	case excuse == Documented:
		return false
	}
	return x.isText() || x.isCareless() && joined(x.demand.numbers).computed
}

// hasOtherCallers reports whether a run may get to the check from another definition than its own.
func (x *run) hasOtherCallers() bool {
	def := x.Check.Def
	return len(x.Check.Copies) > 0 || slices.ContainsFunc(def.UsedBy, func(user *core.Def) bool { return user != def })
}

func takesText(entry core.Entry) bool {
	for t := entry.Type.Expand(); t.Kind == core.TypeArrow; t = t.Args[1].Expand() {
		if mayHoldText(t.Args[0], 0) {
			return true
		}
	}
	return false
}

func mayHoldText(t *core.Type, depth int) bool {
	const maxDepth = 3
	t = t.Expand()
	return t.Decl == core.StringDecl || t.Decl == core.BytesDecl || t.Kind == core.TypeNamed && depth < maxDepth &&
		slices.ContainsFunc(t.Args, func(arg *core.Type) bool { return mayHoldText(arg, depth+1) })
}
