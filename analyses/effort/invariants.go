package effort

import "ocheck/frontend/core"

// SealedPlans lists the plans to try, in turn, for the invariants of a file's sealed
// types. The root of the task has no code, and uses the exports that produce them.
func (p *Policy) SealedPlans(root *core.Def) []Plan {
	const maxSpecialised = 900
	sized := *root
	for _, def := range root.Uses {
		sized.Size = min(sized.Size+def.Size, maxSummarised)
	}
	plans := []Plan{p.Plan(&sized, Specialised), p.Plan(&sized, Generic)}
	if reachOf(root).size > maxSpecialised {
		return plans[1:]
	}
	return plans
}
