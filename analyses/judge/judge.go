// Package judge decides checks. It climbs from the cheapest analysis to the
// dearest, searches for a witness after the first and the last, and stops at the first answer.
package judge

import (
	"cmp"

	"ocheck/analyses/effort"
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
	values    *value.Analyzer
	searcher  *witness.Searcher
	plans     effort.SearchScale
	live      memo.Map[*core.Component, bool] // the answers of isLive
	swallowed memo.Map[*core.Def, map[*core.Check]bool]
}

// New returns a judge. Scale sizes the budgets of the witness search. At zero it only loads the file.
func New(values *value.Analyzer, searcher *witness.Searcher, scale effort.SearchScale) *Judge {
	return &Judge{values: values, searcher: searcher, plans: scale}
}

// Decide judges check.
func (j *Judge) Decide(check *core.Check) Ruling { return j.DecideExcusing(check, nil) }

// decideReading judges check, leaving its variants aside.
func (j *Judge) decideReading(check *core.Check, excused Excused) Ruling {
	switch {
	case check.Def.File.Build.Reader == core.ReadByProgram:
		return Ruling{Outcome: Open, Cause: "the preprocessor, which may rewrite this file"}
	case check.Unsure != "" && check.Lacks == "":
		return Ruling{Outcome: Open, Cause: check.Unsure}
	case check.Unsure != "":
		return Ruling{Outcome: Open, From: check.Def}
	case check.OnlyIf != nil:
		r, _ := j.withLikely(Ruling{Outcome: Open, Cause: check.OnlyIf.Cause()}, check.Likely, excused)
		return r
	case check.Stated && j.mayFailLocally(check):
		return Ruling{Outcome: Stated}
	case check.Stated, j.isSwallowed(check):
		return Ruling{Outcome: Holds}
	case check.Relayed && j.calleeIsSafe(check):
		return Ruling{Outcome: Holds}
	case check.Relayed && !j.values.Policy().Compact(check.Def) && !j.calleeFailsPlainly(check):
		return Ruling{Outcome: Open, Cause: check.Doubt}
	}
	found := j.backward(check, effort.Generic)
	if found == nil {
		return Ruling{Outcome: Holds}
	}
	var best witness.Evidence
	if check.Likely == nil {
		best = j.quickSearch(check, found, excused)
	}
	for depth := effort.Specialised; depth <= effort.Exhaustive && !rulesOutProof(best); depth++ {
		if found = j.backward(check, depth); found == nil {
			return Ruling{Outcome: Holds}
		}
	}
	r, mayFail := j.withLikely(open(check, found), check.Likely, excused)
	if mayFail && best.Grade != witness.Certain {
		best = j.fullSearch(check, found, excused, best)
	}
	switch {
	case best.Grade >= witness.ExcusedWitness:
		return Ruling{Outcome: Refuted, Witness: best.Witness}
	case best.Grade > witness.None && r.Counterexample == nil:
		r.Counterexample = &best.Witness
	}
	return r
}

// rulesOutProof reports whether e is a run that every analysis has to allow for. A sketch
// is not: it may stand for a value that no function makes.
func rulesOutProof(e witness.Evidence) bool {
	return e.Grade >= witness.ExcusedWitness || e.Grade > witness.None && !e.Input.Sketch
}

func open(check *core.Check, found *failurePath) Ruling {
	r := Ruling{Outcome: Open, Cause: cmp.Or(found.cause.What, check.Doubt), From: found.def}
	if found.failure != nil {
		r.Condition = found.failure.Condition()
	}
	if check.Lacks != "" {
		r.Cause = "" // whatever else is unknown, the gap is there
	}
	return r
}

// withLikely adds to the open ruling r what can be learnt from likely, the same check if no
// unread module redefines a name. That may be nil. It reports whether the check itself may
// have a witness: it has none that likely does not have.
func (j *Judge) withLikely(r Ruling, likely *core.Check, excused Excused) (Ruling, bool) {
	if likely == nil || likely.Stated {
		return r, true
	}
	found := j.backward(likely, effort.Generic)
	if found != nil && likely.Lacks != "" {
		if found = j.backward(likely, effort.Specialised); found != nil {
			r.Cause, r.From = "", cmp.Or(r.From, found.def)
		}
	}
	if found == nil {
		return r, false
	}
	e := j.fullSearch(likely, found, excused, witness.Evidence{})
	if e.Grade == witness.None {
		return r, false
	}
	r.Counterexample, r.Unhidden = &e.Witness, core.Assumptions(cmp.Or(e.Entry.Def, likely.Def), likely.Def)
	return r, e.Grade >= witness.ExcusedWitness
}

func (j *Judge) isSwallowed(check *core.Check) bool {
	return j.swallowed.Get(check.Def, func() map[*core.Check]bool { return j.values.Swallowed(check.Def) })[check]
}
