package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/numeric"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// riskLog collects the checks that may fail in a task, and the definitions that escape from it.
type riskLog struct {
	*task
	found   risks
	blamed  map[failureKey]*failure
	escaped map[*core.Def]bool
	// exceptions holds those that have a bit in [handled], by its position.
	exceptions []*core.Ctor
}

// maxInherited bounds the failures that a caller takes over from one callee. Past
// it the callee is only noted as called, so that long chains cost linear time.
const maxInherited = 24

// risks is what may go wrong in a task.
type risks struct {
	failures []*failure
	escaped  []Escape
	// leaks says that each of failures counts as if failure.leaks were set.
	leaks bool
	// abandoned says why the task did not finish, if it did not.
	abandoned string
	exhausted bool // the reason is the budget
	steps     int  // that it took
}

// failure is a check that may fail, and on which inputs.
type failure struct {
	check, origin *core.Check
	rows          []state.Disjunct
	// cause names something not modelled that every way to the failure depends on.
	cause term.Cause
	// leaks says that its exception may get past the handlers of the task's callers.
	leaks bool
}

type failureKey struct{ check, origin *core.Check }

// Escape is a definition that is used in a way that the analysis does not follow.
type Escape struct {
	Def   *core.Def
	Cause term.Cause
}

func (r *risks) none() bool { return len(r.failures) == 0 && len(r.escaped) == 0 && r.abandoned == "" }

// Blame implements [interp.Domain].
func (rl *riskLog) Blame(check *core.Check, raise func() state.Outcomes) state.Outcomes {
	if !rl.swallows(check) {
		rl.blame(rl.cur.State, check, nil, rl.handled.leaks)
	}
	return raise()
}

// blame notes that check fails in s. A check of another file counts as the call that led there.
func (rl *riskLog) blame(s state.State, check, origin *core.Check, leaks bool) {
	if !s.Reachable() || rl.keeper.inferring != nil {
		return
	}
	if check.Def.File != rl.root.File {
		if rl.outerCall == nil || check.Stated {
			return
		}
		check, origin = rl.outerCall, check
	}
	key := failureKey{check, origin}
	f := rl.blamed[key]
	if f == nil {
		f = &failure{check: check, origin: origin, cause: s.Cause}
		rl.blamed[key] = f
		rl.found.failures = append(rl.found.failures, f)
	}
	f.leaks = f.leaks || leaks
	if s.Cause == term.Modelled {
		f.cause = term.Modelled
	}
	for _, a := range s.Disjuncts {
		rl.Spend(2)
		condition := a.Facts.Project(func(v numeric.Var) bool { return rl.NodeOf(v).VisibleToCallers() })
		if condition != nil && !slices.ContainsFunc(f.rows, func(row state.Disjunct) bool { return row.Facts.Includes(condition) }) {
			f.rows = slices.DeleteFunc(f.rows, func(row state.Disjunct) bool { return condition.Includes(row.Facts) })
			f.rows = rl.Limit(append(f.rows, state.Disjunct{Facts: condition, Label: a.Label}), rl.Plan.Cases)
		}
	}
}

// escapeDef notes that def may be used in any way from here.
func (rl *riskLog) escapeDef(def *core.Def, cause term.Cause) {
	rl.keeper.inferring.missed(def)
	switch {
	case !def.Component.Checked:
	case def.File != rl.root.File:
		if rl.outerCall != nil {
			s := rl.Start()
			s.Cause = cause
			for _, check := range checksBelow(def) {
				rl.blame(s, check, nil, true)
			}
		}
	case !rl.escaped[def]:
		rl.escaped[def] = true
		rl.found.escaped = append(rl.found.escaped, Escape{def, cause})
	}
}

// inherit takes over the risks of a call of def.
func (rl *riskLog) inherit(def *core.Def, callee risks, t *state.Translation) {
	rl.keeper.inferring.missed(def)
	if def.File != rl.root.File && rl.outerCall == nil {
		return
	}
	if def != rl.root && len(callee.failures)+len(callee.escaped) > maxInherited {
		rl.escapeDef(def, term.Shortcut("a call of `"+def.Name+"`, which has too many checks to follow"))
		return
	}
	for _, f := range callee.failures {
		leaks := f.leaks || callee.leaks
		if f.check.Stated && def != rl.root || !leaks && rl.swallows(cmp.Or(f.origin, f.check)) {
			continue
		}
		s := t.Conjoin(rl.cur.State, f.rows, false)
		s.Cause = cmp.Or(f.cause, rl.testedCause(t, f.rows), s.Cause)
		rl.blame(s, f.check, f.origin, leaks || rl.handled.leaks)
	}
	for _, l := range callee.escaped {
		rl.escapeDef(l.Def, l.Cause)
	}
}

// testedCause names something not modelled in the arguments that rows speak of.
func (rl *riskLog) testedCause(t *state.Translation, rows []state.Disjunct) term.Cause {
	cause := term.Modelled
	for _, row := range rows {
		row.Facts.Mentions(func(v numeric.Var) {
			if cause == term.Modelled {
				cause = rl.CauseOf(t.Node(t.Source.NodeOf(v)))
			}
		})
	}
	return cause
}
