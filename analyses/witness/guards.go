package witness

import (
	"cmp"
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/frontend/core"
)

// maxGuards bounds the comparisons that a search watches.
const maxGuards = 3

// guards returns the sites of the comparisons that stand in or just before a check.
func guards(check *core.Check) []concrete.Site {
	var tests []core.Span
	core.Walk(check.Def.Body, func(e core.Expr) {
		if p, ok := e.(*core.Prim); ok && p.Op.IsComparison() && p.Start < check.Node.Pos().End {
			tests = append(tests, p.Span)
		}
	})
	slices.SortStableFunc(tests, func(a, b core.Span) int { return cmp.Compare(b.Start, a.Start) })
	sites := make([]concrete.Site, min(len(tests), maxGuards))
	for i := range sites {
		sites[i] = concrete.ComparisonSite(tests[i])
	}
	return sites
}

// walkLeading visits the patterns of the clauses that hold a check.
func walkLeading(check *core.Check, visit func(core.Pattern)) {
	core.Walk(check.Def.Body, func(e core.Expr) {
		if match, ok := e.(*core.Match); ok {
			for _, clause := range match.Clauses {
				if at := clause.Body.Pos(); at.Start <= check.Start && check.Start < at.End {
					core.WalkPattern(clause.Pattern, visit)
				}
			}
		}
	})
}

// leads returns the first few constructors in those patterns.
func leads(check *core.Check) (ctors []*core.Ctor) {
	const most = 8
	walkLeading(check, func(p core.Pattern) {
		if p, ok := p.(*core.PatCtor); ok && len(ctors) < most {
			ctors = append(ctors, p.Ctor)
		}
	})
	return ctors
}

// words returns the last few string constants that are written before a check, or in a pattern of a clause that holds it.
func words(check *core.Check) (texts []string) {
	const most = 4
	core.Walk(check.Def.Body, func(e core.Expr) {
		if c, ok := e.(*core.Const); ok && c.Kind == core.LitString && c.Start < check.End {
			texts = append(texts, c.Text)
		}
	})
	walkLeading(check, func(p core.Pattern) {
		if p, ok := p.(*core.PatConst); ok && p.Kind == core.LitString {
			texts = append(texts, p.Text)
		}
	})
	return texts[max(len(texts)-most, 0):]
}
