package effort

import "ocheck/frontend/core"

// Budgets of the witness search, in steps of the concrete interpreter and the solver.
const (
	// QuickSteps is cheap enough for every open check, and finds what small inputs show.
	QuickSteps = 5_000
	// SurveySteps is for one entry point, and is spent in full only while new branches are taken.
	SurveySteps = 300_000
	// ThoroughSteps finds failures that few inputs show. It is spent in full only while the search comes nearer to the check.
	ThoroughSteps = 300_000
)

// SearchPlan is how hard a witness to one check is looked for.
type SearchPlan struct {
	// Survey, unless zero, is the budget of the search that all checks under one entry point share.
	Survey int
	// Budget is that of the search for this check alone.
	Budget int
	// Promising says that Budget is spent even if no survey came to the check's function.
	Promising bool
}

// SearchScale makes search plans. It is the percentage of the usual budgets that they get.
type SearchScale int

func (s SearchScale) scaled(steps int) int { return steps * int(s) / 100 }

// Quick is the plan for the search that comes before the deeper analyses.
func (s SearchScale) Quick() SearchPlan { return SearchPlan{Budget: s.scaled(QuickSteps)} }

// SurveysOnly is the plan for a check that has some evidence already, which a longer search seldom betters.
func (s SearchScale) SurveysOnly() SearchPlan { return SearchPlan{Survey: s.scaled(SurveySteps)} }

// Full is the plan for a check in def that no analysis proved. Promising says that a search for it alone may pay.
func (s SearchScale) Full(def *core.Def, promising bool) SearchPlan {
	// A few runs through the function are always affordable, however large it is.
	const stepsPerNode = 10
	plan := SearchPlan{Survey: s.scaled(SurveySteps), Budget: s.scaled(QuickSteps + stepsPerNode*int(def.Size)), Promising: promising}
	switch {
	case !promising:
	case def.File.Assumed || def.File.Build.Test:
		// What a long search found there would be only a counterexample, or excused.
		plan.Budget += s.scaled(QuickSteps)
	default:
		plan.Budget += s.scaled(ThoroughSteps)
	}
	return plan
}

// Overflow is the plan for a check that is proved only because integers are taken not to wrap.
func (s SearchScale) Overflow() SearchPlan {
	return SearchPlan{Survey: s.scaled(SurveySteps), Budget: s.scaled(4 * QuickSteps)}
}

// Raising is the budget of the search for an exception that breaks a claim.
func (s SearchScale) Raising() int { return s.scaled(ThoroughSteps) }

// WorthSearching reports whether a thorough search for a witness may pay in def,
// where the failure depends on something that the analysis did not follow.
// Unmodelled says that no depth would.
func (p *Policy) WorthSearching(def *core.Def, unmodelled bool) bool {
	f := p.profile(def)
	return f.compact && (!unmodelled || !f.outsideTypes)
}
