package core

// Rule is a rule's id.
type Rule string

// The rules.
const (
	RuleAssert         Rule = "assert"
	RuleMatch          Rule = "match"
	RulePrecondition   Rule = "precondition"
	RuleFrame          Rule = "frame"
	RuleRaises         Rule = "raises"
	RuleBounds         Rule = "bounds"
	RuleDivision       Rule = "division"
	RulePartialCall    Rule = "partial-call"
	RuleOverflow       Rule = "overflow"
	RuleUnusedArgument Rule = "unused-argument"
	RuleNoopUpdate     Rule = "noop-update"
	RuleUnusedIgnore   Rule = "unused-ignore"
	RuleSyntax         Rule = "syntax"
)

// Rules lists every rule.
var Rules = []Rule{
	RuleAssert, RuleMatch, RulePrecondition, RuleFrame, RuleRaises, RuleBounds, RuleDivision,
	RulePartialCall, RuleOverflow, RuleUnusedArgument, RuleNoopUpdate, RuleUnusedIgnore, RuleSyntax,
}

// Check is one place at which a run may fail.
type Check struct {
	Span // what a finding underlines; it starts where the check's line and column are
	Rule Rule
	Def  *Def // that holds it; set by [Finish]
	// Node is the [*Assert], [*Match] or [*Apply] that it belongs to; set by [Finish].
	Node Expr
	// Copies are the definitions that repeat it for a functor's applications; set by [Finish].
	Copies []*Def
	// Stated says that this assert is part of Def.Requires.
	Stated bool
	// Relayed says that this is a call of a function that its own file has judged for any caller.
	Relayed bool
	// Doubt, if set, names something unmodelled before the check that may well keep it from being reached.
	Doubt string
	// Unsure, if set, names what keeps ocheck from knowing the code around the check, so that it is not judged.
	Unsure string
	// Variants are this check in the other readings of an item under a preprocessor's conditionals.
	// It holds if they all do. Each has Repeat set, and is not among File.Checks.
	Variants []*Check
	Repeat   bool
	// Lacks, if set, names a constructor that the match plainly has no clause for, guarded or not.
	Lacks string
	// Deliberate says that warning 8 is turned off for this match.
	Deliberate bool
	// Likely, if set, is this check in File.Likely, where a run may give a counterexample to it.
	// It is nil if the source speaks against what that reading assumes.
	Likely *Check
	// OnlyIf, if set, says that this is a check in the likely reading only, so that it is never proved or refuted.
	OnlyIf *Assumption
}
