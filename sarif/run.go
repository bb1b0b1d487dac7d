// Package sarif writes findings as SARIF 2.1.0, in the shape that GitHub code
// scanning takes. The same run always gives the same bytes.
package sarif

import "ocheck/rules"

// Level is how severe a result is. SARIF's names are ocheck's own.
type Level = rules.Level

// The levels, most severe first.
const (
	Error   = rules.Error
	Warning = rules.Warning
	Note    = rules.Note
	None    = rules.None
)

// Run is what one run of ocheck has to report.
type Run struct {
	// Version is ocheck's.
	Version string
	// Dir is the folder that relative paths start from; empty is the working
	// folder. URIs are relative to the root of the repository, wherever Dir is.
	Dir string
	// Rules must hold the rule of every result.
	Rules []Rule
	// Results are in source order within each file, and are written in the order given.
	Results []Result
	// Problems are the files that could not be checked.
	Problems []Problem
}

// Rule is a rule with the level of its most severe findings.
type Rule struct {
	Rule  *rules.Rule
	Level Level
}

// Result is a finding with the level that the configuration gives it.
type Result struct {
	Finding rules.Finding
	Level   Level
	// Hidden leaves the result out of the log. Alike results are told apart by
	// their order, so it is passed all the same: then proving or ignoring one
	// does not hand its fingerprint to the next.
	Hidden bool
}

// Problem is something that kept ocheck from doing all of its job.
type Problem struct {
	Path    string // may be empty
	Message string
}
