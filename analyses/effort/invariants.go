package effort

import (
	"slices"

	"ocheck/frontend/core"
)

// SealedPlans lists the plans to try, in turn, for the invariants of a file's sealed
// types. The root of the task has no code, and uses the exports that produce them.
func (p *Policy) SealedPlans(root *core.Def) []Plan {
	const maxSpecialised, maxSealedBudget = 900, 100_000
	sized := *root
	for _, def := range root.Uses {
		sized.Size = min(sized.Size+def.Size, maxSummarised)
	}
	plans := []Plan{p.Plan(&sized, Specialised), p.Plan(&sized, Generic)}
	plans[0].Budget = min(plans[0].Budget, p.scaled(maxSealedBudget))
	if reachOf(root).size > maxSpecialised {
		return plans[1:]
	}
	return plans
}

// InfersInvariant reports whether the invariant of a confined record is worth
// inferring, if that takes the analysis of these definitions.
func (p *Policy) InfersInvariant(writers []*core.Def) bool {
	const maxWriters, maxSize = 48, 4000
	size := 0
	for _, def := range writers {
		size += int(def.Size)
	}
	return len(writers) <= maxWriters && size <= maxSize
}

// InfersAtCalls reports whether def, a hidden function that leads to a write of a
// confined record, is analysed at each of its calls, as so many others are already.
func (p *Policy) InfersAtCalls(def *core.Def, others int) bool {
	const maxUsers, maxOthers = 8, 12
	isLarge := func(d *core.Def) bool { return d.Component.Size > maxSummarised }
	return len(def.UsedBy) == 0 ||
		others < maxOthers && def.Size <= maxSmall && len(def.UsedBy) <= maxUsers && !slices.ContainsFunc(def.UsedBy, isLarge)
}

// InferencePlan is how def is analysed at depth while an invariant is inferred.
func (p *Policy) InferencePlan(def *core.Def, depth Depth) Plan {
	const maxBudget = 40_000
	plan := p.Plan(def, depth)
	plan.Budget = min(plan.Budget, p.scaled(maxBudget))
	plan.Heap, plan.Invariants = true, false
	return plan
}
