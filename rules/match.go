package rules

import (
	"fmt"
	"slices"
	"strings"

	"ocheck/frontend/core"
)

var matchRule = &Rule{
	ID:      core.RuleMatch,
	Summary: "A value can reach a match that has no clause for it.",
	Doc: "Each `match`, `function`, `let` or `fun` pattern that its unguarded clauses do not cover is a check. " +
		"It is proved if the guards, or what the callers pass, leave no gap.\n\n" +
		"Under `[@warning \"-8\"]` or `[@warning \"-partial-match\"]` the match is partial on purpose, and is shown only if it fails.",
	Example: `let letter score =
  match score with
  | s when s > 80 -> 'A'
  | s when s < 80 -> 'B'
`,
	Worst: Fails,
	wording: func(check *core.Check) wording {
		return wording{
			subject: "match", fails: "fails", may: "may fail", proved: "every value that reaches this match has a clause",
			given: func(g given) string { return explainGap(check, g.text, g.refusals) },
		}
	},
}

// explainGap says what no clause took, and what the guards that were tried ask for, if they are few.
func explainGap(check *core.Check, subject string, refusals []core.Clause) string {
	const maxGuards = 4
	if subject == "" {
		return ""
	}
	match, ok := check.Node.(*core.Match)
	if !ok {
		return "no clause takes " + subject
	}
	name := ""
	if local, ok := match.Subject.(*core.Local); ok && local.Var.Name != "" {
		name, subject = local.Var.Name, local.Var.Name+" = "+subject
	}
	var needs []string
	for _, clause := range refusals {
		if clause.Guard.Pos().End > clause.Guard.Pos().Start {
			line := placeOf(check.Def.File, clause.Guard.Pos()).Line
			needs = append(needs, fmt.Sprintf("line %d needs %s", line, guardText(check.Def.File, clause, name)))
		}
	}
	if len(needs) == 0 || len(needs) > maxGuards {
		return "no clause takes " + subject
	}
	return "no clause takes " + subject + ": " + strings.Join(needs, ", ")
}

// guardText is the guard on one line. If the pattern only renames the subject, the subject's name is used.
func guardText(file *core.File, clause core.Clause, name string) string {
	var mentions []core.Span
	whole := clause.Guard.Pos()
	if bind, ok := clause.Pattern.(*core.PatBind); ok && bind.Inner == nil && name != "" {
		core.Walk(clause.Guard, func(e core.Expr) {
			if local, ok := e.(*core.Local); ok && local.Var == bind.Var && string(file.Text[local.Start:local.End]) == bind.Var.Name {
				mentions = append(mentions, local.Span)
			}
		})
	}
	slices.SortFunc(mentions, func(a, b core.Span) int { return int(a.Start - b.Start) })
	var text []byte
	at := whole.Start
	for _, mention := range mentions {
		if at <= mention.Start && mention.End <= whole.End {
			text = append(append(text, file.Text[at:mention.Start]...), name...)
			at = mention.End
		}
	}
	return strings.Join(strings.Fields(string(append(text, file.Text[at:whole.End]...))), " ")
}
