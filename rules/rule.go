// Package rules turns what the analyses found into findings. Each rule is one
// file that declares its id, its documentation and its wording; `ocheck explain`,
// SARIF's help and docs/rules.md all come from that declaration.
package rules

import (
	"slices"

	"ocheck/frontend/core"
)

// Rule describes one kind of check.
type Rule struct {
	ID      core.Rule
	Summary string // one sentence
	Doc     string // Markdown paragraphs
	Example string // a whole file on which the rule has a finding
	// Worst is the most severe verdict that the rule gives: Fails or Advice.
	Worst Verdict
	// OptIn says that the rule is off unless it is enabled.
	OptIn bool
	// Routine says that most code has many such checks, so that one which is merely not proved is not shown.
	Routine bool

	// wording is set for the rules whose checks the judge decides.
	wording func(*core.Check) wording
}

// All lists the rules in the order of the documentation.
func All() []*Rule {
	return []*Rule{
		assertRule, matchRule, preconditionRule, frameRule, raisesRule, boundsRule, divisionRule, partialCallRule, overflowRule,
		unusedArgumentRule, noopUpdateRule, unusedIgnoreRule, syntaxRule,
	}
}

func byID(id core.Rule) *Rule {
	all := All()
	return all[slices.IndexFunc(all, func(r *Rule) bool { return r.ID == id })]
}
