package effort

import (
	"ocheck/analyses/numeric"
	"ocheck/analyses/numeric/interval"
	"ocheck/analyses/numeric/polyhedra"
	"ocheck/analyses/numeric/reduced"
	"ocheck/frontend/core"
)

// Plan is how one definition is analysed at one depth.
type Plan struct {
	Depth   Depth
	Domain  numeric.Domain
	Budget  int  // steps
	Compact bool // the answer of [Policy.Compact]

	MaxFunction int // nodes in the largest function that is followed
	Repeats     int // scales how often one function is inlined or called with anything
	Unrolling   int // recursive calls that may be inlined in one another

	Cases         int // disjuncts of a state
	Rows          int // disjuncts of an exit of a recursive function
	Partitions    int // contexts of a recursive function
	WideningDelay int // joins before widening
	Parts         int // parts of a value that facts describe

	Heap          bool // what mutable fields hold is followed through joins, loops and summaries
	Invariants    bool // those of confined records are inferred and assumed
	Members       bool // facts are kept of the members of collections
	Identities    bool // and of the identity of every value
	RelatesInputs bool // contexts relate formals to the task's inputs
	ByEntryPath   bool // contexts are kept apart by the path that led to the recursion

	// iterators says that a recursive function of another definition is solved for a callback with a check.
	iterators bool
	// coarse says that the task only tries to finish, from its first step.
	coarse bool
	file   *core.File
}

func basePlans(o Options) [Depths]Plan {
	const defaultCases = 4
	base := polyhedra.Top()
	if o.Intervals {
		base = interval.Top()
	}
	cases := defaultCases
	if o.MaxCases > 0 {
		cases = o.MaxCases
	}
	return [Depths]Plan{
		{
			Depth: Generic, Domain: base, Budget: 3000, MaxFunction: 120, Repeats: 1,
			Cases: cases, Rows: min(cases, 3), Partitions: 2, WideningDelay: 1, Parts: 8, RelatesInputs: true,
		},
		{
			// The transfer functions are those of Generic.
			Depth: Generic, Domain: base, Budget: 3000, MaxFunction: 600, Repeats: 2,
			Cases: cases, Rows: min(cases, 3), Partitions: 1, WideningDelay: 1, Parts: 8,
			Heap: true, Invariants: true, iterators: true,
		},
		{
			Depth: Specialised, Domain: reduced.Top(base), Budget: 2000, MaxFunction: 600, Repeats: 8,
			Cases: 2 * cases, Rows: cases, Partitions: 6, WideningDelay: 2, Parts: 16, Members: true, Identities: true,
		},
		{
			Depth: Exhaustive, Domain: reduced.Top(base), Budget: 2000, MaxFunction: 600, Repeats: 32, Unrolling: 32,
			Cases: 4 * cases, Rows: 2 * cases, Partitions: 16, WideningDelay: 3, Parts: 24, Members: true, Identities: true,
			ByEntryPath: true,
		},
	}
}

// stepsPerNode is what a budget grows by with the size of the code.
const stepsPerNode = 40

// maxBudget bounds the budget of a large definition that has local functions.
const maxBudget = 100_000

// wideFactor multiplies the budget at the depth Wide.
const wideFactor = 3

// maxBaseBudget bounds the budget of a compact definition before it is multiplied.
const maxBaseBudget = 6000

// factor multiplies the budget at the depth Wide, and that of a compact definition above it.
func (f profile) factor(depth Depth) int {
	full := [Depths]int{Specialised: 48, Exhaustive: 80}[depth]
	switch {
	case depth == Wide && f.compact && f.calculates:
		return 3 * wideFactor
	case depth == Wide:
		return wideFactor
	case f.numeric:
		return full
	case f.closed || f.calculates:
		return full / 6
	case f.outsideTypes:
		return 2
	}
	return full / 12
}

// Plan fits a depth to def.
func (p *Policy) Plan(def *core.Def, depth Depth) Plan {
	f := p.profile(def)
	if depth == Wide {
		return p.widePlan(def.File, def.Size, f.factor(Wide))
	}
	plan := p.plans[depth]
	plan.Compact, plan.file = f.compact, def.File
	plan.Heap, plan.Invariants = depth > Generic || f.compact, depth > Generic
	plan.Budget = p.scaled(plan.Budget + stepsPerNode*int(def.Size))
	if f.hasLocalFunctions {
		// These are analysed by themselves if it runs out of steps. A long table or match has no such second chance.
		plan.Budget, plan.coarse = min(plan.Budget, p.scaled(maxBudget)), def.Size > maxRevisited
	}
	if depth > Generic && f.compact {
		plan.Budget = min(plan.Budget, p.scaled(maxBaseBudget)) * f.factor(depth)
	}
	if !f.compact && f.outsideTypes {
		plan.Parts /= 2
		plan.MaxFunction /= 2
	}
	if !f.compact && def.Size > maxSmall {
		plan.Cases, plan.Rows = (plan.Cases+1)/2, (plan.Rows+1)/2
	}
	return plan
}

func (p *Policy) widePlan(file *core.File, size int32, factor int) Plan {
	plan := p.plans[Wide]
	plan.Budget, plan.file = p.scaled(min(factor*(plan.Budget+stepsPerNode*int(size)), maxBudget)), file
	return plan
}

// FallbackPlan is for a definition whose generic analysis ran out of steps. It follows
// little but the way to each check, which still clears the checks that are not on it.
func (p *Policy) FallbackPlan(def *core.Def) Plan {
	plan := p.Plan(def, Generic)
	plan.coarse, plan.Compact, plan.Heap = true, false, false
	plan.Cases, plan.Rows, plan.Parts = min(plan.Cases, 2), 1, 2
	return plan
}

// LocalPlan is how a local function is analysed by itself.
func (p *Policy) LocalPlan(fun *core.Fun) Plan { return p.widePlan(fun.Def.File, fun.Size, wideFactor) }

// After caps the budget of plan by the steps that the same function took at the
// depth before. What converges at all does so in a few times as many.
func (p *Policy) After(plan Plan, steps int) Plan {
	plan.Budget = min(plan.Budget, 16*(p.scaled(p.plans[plan.Depth].Budget)+steps))
	return plan
}

// Summarises reports whether the shared summary of callee is worth computing for a call under this plan.
func (p *Plan) Summarises(callee *core.Def) bool {
	size := callee.Component.Size
	if p.coarse && size > maxTiny && (!callee.Component.Checked || callee.File != p.file) {
		return false
	}
	return size <= maxSummarised && p.Reaches(callee) && (p.Compact || callee.Component.Checked || size <= maxSmall)
}

// Reaches reports whether def is looked into at all under this plan. A definition of another file that
// leans on much code is not: each summary asks for those of all that it uses, so that one check would
// have most of a large project analysed, to learn next to nothing. One that never returns is the exception.
func (p *Plan) Reaches(def *core.Def) bool {
	const maxForeignReach = 1000
	return p.Compact || def.File == p.file || def.Component.Reach <= maxForeignReach || seemsNotToReturn(def)
}

// seemsNotToReturn reports whether def is a function whose result has any type, as that of `failwith` has.
func seemsNotToReturn(def *core.Def) bool {
	t := def.Type.Resolve()
	for t.Kind == core.TypeArrow {
		t = t.Args[1].Resolve()
	}
	return t.Kind == core.TypeVar && t != core.Unknown && !t.Vague
}

// TracksFields reports whether what is known of the fields of one constructor of
// decl, a variant that does not recur, is worth keeping through a join with another.
func (p *Plan) TracksFields(decl *core.TypeDecl) bool { return p.Compact && !isOutside(decl, p.file) }

// MaxCtors bounds the constructors of a type whose sizes and members are
// followed. They say little about larger types, such as syntax trees, and cost much.
const MaxCtors = 10

// Shares reports whether a first-order call of callee, inside so many inlined calls,
// is answered by its shared summary rather than analysed in place.
func (p *Plan) Shares(callee *core.Def, inlined int) bool {
	const maxInlined = 12
	switch {
	case callee.File.Model && !callee.Component.Recursive:
		return false
	case p.Depth == Generic || inlined > maxInlined:
		return true
	}
	// What a definition that is not compact uses would not fit in its budget.
	return !p.Compact && !callee.File.Model && !callee.Component.Checked && (inlined > 1 || callee.Component.Size > maxSmall)
}
