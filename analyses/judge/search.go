package judge

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/witness"
	"ocheck/frontend/core"
)

// Excused tells the witnesses and counterexamples that are worth less than any other. It may be nil.
type Excused func(*witness.Witness) bool

// query asks for a witness to check, from the entry points above it and with the hints of found.
func (j *Judge) query(check *core.Check, found *failurePath, excused Excused, plan effort.SearchPlan) witness.Query {
	q := witness.Query{Check: check, Entries: entriesAbove(check, found.def), Excused: excused, SearchPlan: plan}
	if found.failure != nil {
		q.Hints = found.failure.Hints()
	}
	own := j.values.Analyse(check.Def, effort.Generic)
	for _, f := range slices.Concat(own.Load.Of(check), own.Use.Of(check)) {
		if f.Origin != nil && !slices.Contains(q.Origins, f.Origin) {
			q.Origins = append(q.Origins, f.Origin)
		}
	}
	return q
}

// isPromising reports whether a search of its own may pay for check, whatever the surveys saw.
func (j *Judge) isPromising(check *core.Check, found *failurePath) bool {
	return found.cause.What == "" || j.values.Policy().WorthSearching(check.Def, !found.cause.Shortcut)
}

// quickSearch finds what small inputs show, to spare the deeper analyses.
func (j *Judge) quickSearch(check *core.Check, found *failurePath, excused Excused) witness.Evidence {
	if !j.isPromising(check, found) {
		return witness.Evidence{}
	}
	return j.searcher.Search(j.query(check, found, excused, j.plans.Quick()))
}

// fullSearch asks the surveys, and then searches for check alone if that may pay. Known is
// what the quick search found.
func (j *Judge) fullSearch(check *core.Check, found *failurePath, excused Excused, known witness.Evidence) witness.Evidence {
	plan := j.plans.SurveysOnly()
	if known.Grade == witness.None {
		plan = j.plans.Full(check.Def, j.isPromising(check, found))
	}
	q := j.query(check, found, excused, plan)
	q.Known = known
	return j.searcher.Search(q)
}

// Overflow looks for a witness to a check that is proved only because integers are taken not to wrap.
func (j *Judge) Overflow(check *core.Check) (witness.Witness, bool) {
	return j.searcher.Find(witness.Query{
		Check: check, Entries: entriesAbove(check, check.Def), Wrapping: true, SearchPlan: j.plans.Overflow(),
	})
}
