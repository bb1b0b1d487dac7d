package effort

import (
	"slices"

	"ocheck/frontend/core"
)

// SealedPlans lists the plans to try, in turn, for the invariants of a file's sealed
// types. The root of the task has no code, and uses the exports that produce them.
func (p *Policy) SealedPlans(root *core.Def) []Plan {
	const maxSpecialised, maxSealedBudget = 900, 50_000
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

// InferencePlans lists the plans to try, in turn, for def while an invariant is inferred.
func (p *Policy) InferencePlans(def *core.Def) []Plan {
	const maxBudget = 20_000
	plans := []Plan{p.Plan(def, Wide), p.FallbackPlan(def)}
	if def.Size <= maxSmall && p.Compact(def) {
		plans = slices.Insert(plans, 0, p.Plan(def, Specialised))
	}
	for i := range plans {
		plans[i].Budget, plans[i].Heap, plans[i].Invariants = min(plans[i].Budget, p.scaled(maxBudget)), true, false
	}
	return plans
}
