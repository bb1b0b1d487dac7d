package rules

import (
	"ocheck/analyses/intent"
	"ocheck/frontend/core"
)

// Verdict is what ocheck concluded about one check.
type Verdict string

// The verdicts.
const (
	Proved   Verdict = "proved"
	Fails    Verdict = "fails"
	Unproved Verdict = "unproved"
	Opaque   Verdict = "opaque"
	Assumed  Verdict = "assumed"
	Advice   Verdict = "advice"
)

// VerdictDoc documents a verdict.
type VerdictDoc struct {
	Verdict      Verdict
	Means, Shown string
}

// Verdicts lists the verdicts in the order of the totals.
func Verdicts() []VerdictDoc {
	return []VerdictDoc{
		{Proved, "No run from an entry point fails here.", "It is counted, and listed by `--show all`."},
		{
			Fails, "A witness was run in ocheck's interpreter, and its failure here escaped the entry point.",
			"It is an error if it looks like a bug, not shown if it looks meant, and else a warning: see `ocheck explain levels`. " +
				"To see it fail, put `let _ = WITNESS` after the file's last line.",
		},
		{
			Unproved, "ocheck found neither a proof nor a witness, in code that it models.",
			"It is a warning unless it is excused. For `bounds`, `division` and `partial-call` it is shown only with a counterexample: " +
				"an input that fails if the code that ocheck could not read behaves as the message says.",
		},
		{
			Opaque, "The check depends on something that ocheck does not model, or a budget ran out.",
			"It is counted, and listed by `--show all` with what it depends on. It says nothing either way.",
		},
		{Assumed, "The check is a stated precondition.", "Each call of its function is a `precondition` check instead."},
		{Advice, "The code works, and may not be what was meant.", "It is a note, which fails no run."},
	}
}

// Finding is one check with its verdict. It is plain data, and holds on to no tree.
type Finding struct {
	Place    Place
	Rule     core.Rule
	Verdict  Verdict
	Function string // the top-level definition that holds it, or empty
	Message  string // one line; code is in backquotes
	Notes    []string
	Witness  string // for Fails, but for the syntax rule
	// Counterexample, for Unproved, is an input that fails if each of Assuming holds.
	Counterexample string
	Assuming       []string
	// Environment is the program's input that the witness or the counterexample needs, or nil.
	Environment *Environment
	// Opinion tells whether the failure looks meant, or like a bug.
	intent.Opinion
	// Trace is the chain of calls from the entry point to the failure.
	Trace []Step
	// Related is where a broken frame was broken.
	Related []Step
	// Suppressed says that the author asked in the source not to be shown this.
	Suppressed bool
	// Exported, in advice on a parameter, says that other files can name its function.
	Exported *ExportedParameter `json:",omitempty"`

	// ignores are the unit's that cover it or, for a note on one, that one. [Gather] clears them.
	ignores []int
	// suspect is the witness's [intent.SuspectCall], until then.
	suspect string
}

// Step is a place with what happens there.
type Step struct {
	Place   Place
	Message string
}
