// Package effort holds every decision on how hard the value analysis tries, and
// chooses the budgets of the witness search.
//
// It promises that a decision about a function depends on that function, on the
// definitions that it uses and on the user's options, and on nothing else: not on
// the size of its file, on other definitions, on the clock or on scheduling. An
// edit therefore cannot change the verdicts of code that does not use what was
// edited. No decision here affects soundness.
package effort

import (
	"cmp"

	"ocheck/frontend/core"
	"ocheck/internal/memo"
)

// Depth is how hard the value analysis tries.
type Depth uint8

// The depths, cheapest first.
const (
	// Generic applies each function's one summary at its calls.
	Generic Depth = iota
	// Wide is Generic with room for larger loops and for iterators, and with the invariants of confined records.
	Wide
	// Specialised analyses each callee for its call, and follows the members of collections.
	Specialised
	// Exhaustive keeps more paths apart, widens later and unrolls recursion on known data.
	Exhaustive
	// Depths is their number.
	Depths
)

// Options are the user's settings. The zero Options are the defaults.
type Options struct {
	// Intervals puts intervals in the place of polyhedra.
	Intervals bool
	// MaxCases limits the disjuncts of a summary.
	MaxCases int
	// Percent scales the step budgets.
	Percent int
}

// Policy makes the decisions for one run. Any number of goroutines may use it.
type Policy struct {
	plans    [Depths]Plan
	percent  int
	profiles memo.Map[*core.Def, profile]
}

// New returns the policy for these options.
func New(o Options) *Policy {
	return &Policy{plans: basePlans(o), percent: cmp.Or(o.Percent, 100)}
}

func (p *Policy) scaled(steps int) int { return steps * p.percent / 100 }

// Sizes, in nodes of the calculus.
const (
	// maxSummarised is that of the largest component that gets a shared summary.
	maxSummarised = 300
	// maxSmall is that of the largest function that counts as small, whatever it uses.
	maxSmall = 80
	// maxRevisited is that of the largest definition that is analysed a second time.
	maxRevisited = 1500
	// maxTiny is that of a function that costs no more to inline than to give up on.
	maxTiny = 12
)

// Follows reports whether calls of def are analysed at depth. If not, every
// definition that mentions def is taken to use it in any way.
func (p *Policy) Follows(def *core.Def, depth Depth) bool {
	_, isFun := def.Body.(*core.Fun)
	return !isFun || int(def.Component.Size) <= max(maxSummarised, p.plans[depth].MaxFunction)
}

// Compact reports whether def, with all that it uses but the models, is small
// enough for the analysis to follow whole. Elsewhere more effort seldom pays.
func (p *Policy) Compact(def *core.Def) bool { return p.profile(def).compact }

// Attempt is how the analysis of a definition went at one depth, where it could not rule a failure out.
type Attempt struct {
	Depth    Depth
	Finished bool
	Steps    int
	// Unmodelled says that the failure depends on something that no depth models.
	Unmodelled bool
	// Oversize says that it depends on code that was too large to follow, or on a spent budget.
	Oversize bool
	// Shortcut says that it depends on anything that the depth chose not to follow.
	Shortcut bool
	// HoldsCheck says that the check is in the definition itself.
	HoldsCheck bool
	// CalleeExhausted says that on the way up to this definition, one that is not
	// compact ran out of steps at a depth above Generic.
	CalleeExhausted bool
}

// Next returns the depth at which def is worth analysing after last. It fails if there is none.
func (p *Policy) Next(def *core.Def, last Attempt) (Depth, bool) {
	// Each depth costs several times as much as the one before.
	const maxSteps = 30_000
	f := p.profile(def)
	promising, cheap := !last.Unmodelled && !f.outsideTypes, last.Finished && last.Steps <= p.scaled(maxSteps)
	switch {
	case last.Depth >= Specialised:
		return Exhaustive, last.Depth == Specialised && f.compact && promising && cheap && (f.numeric || last.Steps <= p.scaled(maxSteps/10))
	case last.Depth == Generic && p.widens(def, last):
		return Wide, true
	case f.compact:
		return Specialised, f.numeric || last.Depth == Generic && def.Size <= maxCompact || last.Depth == Wide && last.Finished && last.HoldsCheck || cheap && def.Size <= maxSmall
	}
	return Specialised, promising && def.Size <= maxSmall && !last.CalleeExhausted && last.Finished
}

// widens reports whether the depth Wide may follow what Generic did not.
func (p *Policy) widens(def *core.Def, last Attempt) bool {
	f := p.profile(def)
	// Past half of its budget, Generic only tries to finish.
	oversize := last.Oversize || f.calculates && last.Steps > p.Plan(def, Generic).Budget/2
	switch {
	case f.numeric || def.Size > maxRevisited:
		return false
	case f.compact && last.Shortcut:
		return true
	}
	return last.HoldsCheck && (oversize || f.readsConfined && !last.Unmodelled)
}

// EntryDepth is the depth, at most limit, at which the entry point def is analysed
// under the invariants of sealed types. It fails if that is not worth doing.
func (p *Policy) EntryDepth(def *core.Def, limit Depth) (Depth, bool) {
	if p.Compact(def) {
		return min(limit, Specialised), true
	}
	return Generic, def.Size <= maxSmall
}

// LocalFunctions lists the local functions around check that are worth analysing by
// themselves: the largest that is followed whole, and the smallest.
func (p *Policy) LocalFunctions(check *core.Check) []*core.Fun {
	var around []*core.Fun
	var visit func(e core.Expr) bool
	visit = func(e core.Expr) bool {
		found := e == check.Node
		core.Children(e, func(child core.Expr) { found = found || visit(child) })
		if fun, ok := e.(*core.Fun); ok && found && e != check.Def.Body && int(fun.Size) <= p.plans[Wide].MaxFunction {
			around = append(around, fun)
		}
		return found
	}
	visit(check.Def.Body)
	if len(around) > 2 {
		return []*core.Fun{around[0], around[len(around)-1]}
	}
	return around
}

// FallsBack reports whether [Policy.FallbackPlan] is coarser than the generic plan of def.
func (p *Policy) FallsBack(def *core.Def) bool { return !p.Plan(def, Generic).coarse }

// AsksCallers reports whether the callers of def may rule out a failure in it that depends
// on something not followed. Unavoidable says that no argument is known to avoid it, and
// below counts the definitions that are not compact and have let it through already.
func (p *Policy) AsksCallers(def *core.Def, unavoidable bool, below int) bool {
	const maxBelow = 2
	return p.Compact(def) || !unavoidable && below < maxBelow
}
