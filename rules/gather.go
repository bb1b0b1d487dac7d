package rules

import (
	"cmp"
	"fmt"
	"slices"
)

// Gather settles what only all the findings of a unit can tell. It takes those of all its jobs, and may change them in place.
func Gather(findings []Finding) []Finding {
	findings = dropUsedIgnores(findings)
	demoteRepeats(findings)
	for i := range findings {
		findings[i].ignores, findings[i].suspect = nil, ""
	}
	return findings
}

// fewestRepeats is how many errors must need one call before it is taken for their cause.
const fewestRepeats = 3

// demoteRepeats leaves one error for one cause. The others become warnings that point at it.
func demoteRepeats(findings []Finding) {
	bySuspect := map[string][]*Finding{}
	for i := range findings {
		if f := &findings[i]; f.suspect != "" && f.Sign != "" && !f.Suppressed {
			bySuspect[f.suspect] = append(bySuspect[f.suspect], f)
		}
	}
	for _, errors := range bySuspect {
		if len(errors) < fewestRepeats {
			continue
		}
		slices.SortStableFunc(errors, func(a, b *Finding) int {
			return cmp.Or(cmp.Compare(a.Place.Line, b.Place.Line), cmp.Compare(a.Place.Column, b.Place.Column))
		})
		first := errors[0]
		for _, f := range errors[1:] {
			// The last note is the one that gives the sign.
			f.Sign, f.Notes[len(f.Notes)-1] = "", fmt.Sprintf("the same value fails at line %d", first.Place.Line)
		}
		first.note(fmt.Sprintf("the same value fails %d more checks, so look at the call that makes it", len(errors)-1))
	}
}
