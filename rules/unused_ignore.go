package rules

import (
	"slices"

	"ocheck/frontend"
	"ocheck/frontend/core"
)

var unusedIgnoreRule = &Rule{
	ID:      core.RuleUnusedIgnore,
	Summary: "An `ocheck.ignore` hides nothing.",
	Doc: "No finding is where the attribute or the comment applies. Remove it, so that it cannot hide a later one.\n\n" +
		"The rule is silent where the ignore is for a rule that is off, or covers a finding that only `--strict` shows.",
	Example: `let size l = let n = List.length l in assert (n >= 0); n
[@@ocheck.ignore "assert"]
`,
	Worst: Advice,
}

// suppress marks the findings that the author asked not to be shown.
func suppress(unit *frontend.Unit, findings []Finding) []Finding {
	for index, ignore := range unit.Ignores {
		if len(findings) == 0 {
			break
		}
		covered := placeOf(unit.File, ignore.Span)
		for i := range findings {
			f := &findings[i]
			// An ignore that names no rule would otherwise hide the note on itself.
			all := len(ignore.Rules) == 0 && f.Rule != core.RuleUnusedIgnore
			if covered.holds(f.Place) && (all || slices.Contains(ignore.Rules, f.Rule)) {
				f.Suppressed = true
				if f.Rule != core.RuleUnusedIgnore {
					f.ignores = append(f.ignores, index)
				}
			}
		}
	}
	return findings
}

// suspectIgnores has a note for each ignore whose rules were all checked. [Gather] drops those that are used.
func (c *Checker) suspectIgnores(unit *frontend.Unit) []Finding {
	var defaults []core.Rule
	for _, rule := range All() {
		if !rule.OptIn {
			defaults = append(defaults, rule.ID)
		}
	}
	var findings []Finding
	for index, ignore := range unit.Ignores {
		rules := ignore.Rules
		if len(rules) == 0 {
			rules = defaults
		}
		isOff := func(rule core.Rule) bool { return !c.rules[rule] }
		if !slices.ContainsFunc(rules, isOff) && !slices.Contains(ignore.Rules, core.RuleUnusedIgnore) {
			findings = append(findings, Finding{
				Place: placeOf(unit.File, ignore.At), Rule: core.RuleUnusedIgnore, Verdict: Advice,
				Message: "this `ocheck.ignore` hides nothing", ignores: []int{index},
			})
		}
	}
	return findings
}

// dropUsedIgnores removes the note on each ignore that covers a finding.
func dropUsedIgnores(findings []Finding) []Finding {
	used := map[int]bool{}
	for _, f := range findings {
		if f.Rule != core.RuleUnusedIgnore && f.Verdict.StrictLevel() != None {
			for _, index := range f.ignores {
				used[index] = true
			}
		}
	}
	return slices.DeleteFunc(findings, func(f Finding) bool { return f.Rule == core.RuleUnusedIgnore && used[f.ignores[0]] })
}
