// Package judge decides checks. It climbs from the cheapest analysis to the
// dearest, searches for a witness after the first and the last, and stops at the first answer.
package judge

import (
	"cmp"
	"slices"

	"ocheck/analyses/value"
	"ocheck/analyses/witness"
	"ocheck/frontend/core"
	"ocheck/internal/memo"
)

// Outcome is what was found of a check.
type Outcome uint8

// The outcomes.
const (
	Holds   Outcome = iota // no run from an entry point fails there
	Stated                 // it is a precondition, and judged at each call
	Refuted                // a witness fails there
	Open                   // neither is known
)

// Ruling is an outcome with its grounds.
type Ruling struct {
	Outcome Outcome
	Witness witness.Witness // if Refuted
	// Counterexample, if set, fails a check that is still Open, under its own
	// assumptions and provided that unread modules redefine none of Unhidden.
	Counterexample *witness.Witness
	Unhidden       []core.Assumption
	// The rest tells of a failure that is still Open. Cause names something not
	// modelled that it depends on, and is empty if there is none.
	Cause string
	// From is the entry point or top-level effect that may lead to it, when
	// Condition, which may be empty, holds of its parameters.
	From      *core.Def
	Condition string
}

// Judge decides checks. Any number of goroutines may use it.
type Judge struct {
	values   *value.Analyzer
	searcher *witness.Searcher
	effort   int
	live     memo.Map[*core.Component, bool] // the answers of isLive
}

// New returns a judge. Effort scales the budgets of the witness search, in percent.
func New(values *value.Analyzer, searcher *witness.Searcher, effort int) *Judge {
	return &Judge{values: values, searcher: searcher, effort: effort}
}

// Decide judges check.
func (j *Judge) Decide(check *core.Check) Ruling { return j.DecideExcusing(check, nil) }

// DecideExcusing judges check. It settles for a witness or a counterexample that is
// excused only if it finds no other.
func (j *Judge) DecideExcusing(check *core.Check, excused func(*witness.Witness) bool) Ruling {
	if check.OnlyIf != nil {
		return Ruling{Outcome: Open, Cause: check.OnlyIf.Cause()}
	}
	if check.Def.File.Build.Reader == core.ReadByProgram {
		return Ruling{Outcome: Open, Cause: "the preprocessor, which may rewrite this file"}
	}
	if check.Stated {
		if j.newTrail(check, value.Generic).standing(check.Def).use == nil {
			return Ruling{Outcome: Holds}
		}
		return Ruling{Outcome: Stated}
	}
	found := j.newTrail(check, value.Generic).follow()
	if found == nil {
		return Ruling{Outcome: Holds}
	}
	if w, ok := j.search(check, found, witness.Quick, excused); ok {
		return Ruling{Outcome: Refuted, Witness: w}
	}
	for depth := value.Specialised; depth <= value.Exhaustive; depth++ {
		found = j.newTrail(check, depth).follow()
		if found == nil {
			return Ruling{Outcome: Holds}
		}
	}
	if worthSearching(check, found.cause) {
		if w, ok := j.search(check, found, witness.Thorough, excused); ok {
			return Ruling{Outcome: Refuted, Witness: w}
		}
	}
	r := Ruling{Outcome: Open, Cause: cmp.Or(found.cause.What, check.Doubt), From: found.def}
	if found.failure != nil {
		r.Condition = found.failure.Condition()
	}
	if check.Lacks != "" {
		r.Cause = "" // whatever else is unknown, the gap is there
	}
	return r
}

// worthSearching reports whether a thorough search may find what the quick one did not.
func worthSearching(check *core.Check, cause value.Cause) bool {
	return cause.What == "" || value.IsCompact(check.Def) && (cause.Shortcut || !value.MatchesOutsideTypes(check.Def))
}

// search looks for a witness to check, from the entry points above it and with the hints of found.
func (j *Judge) search(check *core.Check, found *suspicion, budget int, excused func(*witness.Witness) bool) (witness.Witness, bool) {
	q := witness.Query{Check: check, Entries: entriesAbove(check, found.def), Budget: budget * j.effort / 100, Excused: excused}
	if found.failure != nil {
		q.Hints = found.failure.Hints()
	}
	own := j.values.Expose(check.Def, value.Generic)
	for _, f := range slices.Concat(own.Load.Of(check), own.Use.Of(check)) {
		if f.Origin != nil && !slices.Contains(q.Origins, f.Origin) {
			q.Origins = append(q.Origins, f.Origin)
		}
	}
	return j.searcher.Find(q)
}
