package state

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
)

// Refine replaces the facts of each disjunct, and drops those that become false.
func (sp *Space) Refine(s State, change func(*facts.Facts) *facts.Facts) State {
	disjuncts := make([]Disjunct, 0, len(s.Disjuncts))
	for _, a := range s.Disjuncts {
		sp.Spend(1)
		if f := change(a.Facts); f != nil {
			disjuncts = append(disjuncts, Disjunct{f, a.Label})
		}
	}
	s.Disjuncts = disjuncts
	return s
}

// Add conjoins d with each disjunct of s.
func (sp *Space) Add(s State, d *facts.Draft) State {
	sp.Spend(d.Size() * len(s.Disjuncts))
	return sp.Refine(s, d.Onto)
}

// Assume conjoins cs with each disjunct of s.
func (sp *Space) Assume(s State, cs ...numeric.Constraint) State {
	var d facts.Draft
	for _, c := range cs {
		d.Assume(c)
	}
	return sp.Add(s, &d)
}

// Limit joins neighbours among disjuncts until at most n are left, those first that
// lose least. It reuses the slice.
func (sp *Space) Limit(disjuncts []Disjunct, n int) []Disjunct {
	kept := disjuncts[:0]
	for _, a := range disjuncts {
		if last := len(kept) - 1; last >= 0 && kept[last].Facts.Distance(a.Facts) == 0 && (sp.Plan.Depth == effort.Generic || kept[last].Label == a.Label) {
			kept[last].Facts = kept[last].Facts.Join(a.Facts)
		} else {
			kept = append(kept, a)
		}
	}
	if len(kept) > n && sp.Plan.Depth > effort.Generic {
		kept = sp.Absorb(kept)
	}
	for len(kept) > n {
		kept = sp.joinNearest(kept, len(kept)-n)
	}
	return kept
}

// Absorb drops each disjunct that another includes.
func (sp *Space) Absorb(disjuncts []Disjunct) []Disjunct {
	var kept []Disjunct
	for _, a := range disjuncts {
		sp.Spend(len(kept))
		if !slices.ContainsFunc(kept, func(k Disjunct) bool { return k.Facts.Includes(a.Facts) }) {
			kept = append(slices.DeleteFunc(kept, func(k Disjunct) bool { return a.Facts.Includes(k.Facts) }), a)
		}
	}
	return kept
}

// joinNearest joins up to n pairs of neighbours that are as near as any.
func (sp *Space) joinNearest(disjuncts []Disjunct, n int) []Disjunct {
	distances := make([]int, len(disjuncts)-1)
	for i := range distances {
		distances[i] = 2 * disjuncts[i].Facts.Distance(disjuncts[i+1].Facts)
		if disjuncts[i].Label != disjuncts[i+1].Label {
			distances[i]++
		}
	}
	nearest, kept := slices.Min(distances), disjuncts[:0]
	for i := 0; i < len(disjuncts); i++ {
		a := disjuncts[i]
		if n > 0 && i < len(distances) && distances[i] == nearest {
			a.Facts = sp.Join(a.Facts, disjuncts[i+1].Facts)
			i, n = i+1, n-1
		}
		kept = append(kept, a)
	}
	return kept
}

// Join is [facts.Facts.Join], charged to the meter.
func (sp *Space) Join(f, g *facts.Facts) *facts.Facts {
	joined := f.Join(g)
	sp.Charge(joined)
	return joined
}

// Charge spends what an operation that gave f is likely to have cost.
func (sp *Space) Charge(f *facts.Facts) {
	n := f.Numeric().Size()
	sp.Spend(4 + n*(1+n/4)*(1+len(f.Members())))
}
