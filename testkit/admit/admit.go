// Package admit holds the summaries of the value analysis to real runs, for tests.
package admit

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/effort"
	"ocheck/analyses/interp"
	"ocheck/analyses/value"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Observation is one call of a top-level function, with an argument for each of its parameters.
type Observation struct {
	Def     *core.Def
	Args    []concrete.Value
	Outcome concrete.Outcome
	// Run made the call. Failed lists the checks that failed during it.
	Run    *concrete.Run
	Failed []*core.Check
}

// Admits reports whether the summary of o's function at depth allows for o: its
// outcome, and each failure on the way. If not, the analysis is unsound. Abandoned
// says why the analysis did not finish, and so admits anything, if it did not.
func Admits(a *value.Analyzer, o Observation, depth effort.Depth) (admitted bool, abandoned string) {
	args := func(nodes *term.Arena) []term.Value {
		values := make([]term.Value, len(o.Args))
		for i, arg := range o.Args {
			values[i] = abstract(nodes, o.Run, arg)
		}
		return values
	}
	risks := a.Try(o.Def, depth, args, func(trial value.Trial) {
		outs := trial.Returned
		if o.Outcome.Ending == concrete.Raised {
			outs = trial.Raised
		}
		admitted = o.Outcome.Ending > concrete.Raised || slices.ContainsFunc(outs, func(out state.Outcome) bool {
			m := matcher{space: trial.Space, run: o.Run, state: out.State, left: maxMatched}
			m.match(out.Value, o.Outcome.Value)
			return m.state.Reachable()
		})
	})
	if risks.Abandoned != "" {
		return true, risks.Abandoned
	}
	return admitted && !slices.ContainsFunc(o.Failed, func(check *core.Check) bool { return !allows(&risks, o.Def, check) }), ""
}

// allows reports whether the risks of a call of def leave room for a failure of check.
func allows(risks *value.Risks, def *core.Def, check *core.Check) bool {
	answeredByCaller := check.Def.File != def.File || check.Stated
	return answeredByCaller || len(risks.Escaped) > 0 || len(risks.Of(check)) > 0
}

// abstract is what the analysis can say of v: its immutable, first-order part.
func abstract(nodes *term.Arena, run *concrete.Run, v concrete.Value) term.Value {
	switch v.Kind() {
	case concrete.KindInt, concrete.KindChar:
		return term.Constant(v.Int())
	case concrete.KindFloat:
		return term.FloatConstant(v.Float())
	case concrete.KindBoxed:
		return term.Wide(term.Constant(v.Int()))
	case concrete.KindString:
		if t, ok := run.Text(v); ok {
			return term.Text(t)
		}
	case concrete.KindData:
		if !v.Ctor().HasMutable() {
			fields := make([]term.Value, v.Len())
			for i := range fields {
				fields[i] = abstract(nodes, run, run.Part(v, i))
			}
			return term.NewData(v.Ctor(), fields...)
		}
	}
	return nodes.Fresh(core.Unknown, term.Modelled)
}

// maxMatched bounds the parts of an outcome that are compared with a summary.
const maxMatched = 40

// matcher narrows a state to where abstract values may be the real ones.
type matcher struct {
	space *state.Space
	run   *concrete.Run
	state state.State
	left  int
}

func (m *matcher) match(v term.Value, seen concrete.Value) {
	m.left--
	if m.left < 0 || !m.state.Reachable() {
		return
	}
	switch seen.Kind() {
	case concrete.KindInt, concrete.KindChar:
		m.state, _ = m.space.TestRange(m.state, m.space.IdentityOf(v), seen.Int(), seen.Int())
	case concrete.KindString:
		if t, ok := m.run.Text(seen); ok {
			m.state, _ = m.space.TestText(m.state, v, term.Text(t))
		}
	case concrete.KindArray, concrete.KindBytes:
		m.state, _ = m.space.Split(m.state, v, interp.Test{Kind: interp.HasLength, Lo: int64(seen.Len())})
	case concrete.KindData:
		ctor := seen.Ctor()
		m.state, _ = m.space.TestCtor(m.state, v, ctor)
		for i := 0; i < seen.Len() && !ctor.HasMutable(); i++ {
			switch v := v.(type) {
			case *term.Node:
				m.match(m.space.FieldOf(v, ctor, i), m.run.Part(seen, i))
			case *term.Data:
				if term.SameCtor(v.Ctor, ctor) {
					m.match(v.Fields[i], m.run.Part(seen, i))
				}
			}
		}
	}
}

// Failures lists the checks that count as failed in run, given the failure that escaped it, if any. A
// partial operation counts only if its exception escaped, and any other check always.
func Failures(run *concrete.Run, escaped *concrete.Failure) []*core.Check {
	return slices.DeleteFunc(slices.Clone(run.Blamed()), func(check *core.Check) bool {
		operation := check.Rule == core.RuleBounds || check.Rule == core.RuleDivision || check.Rule == core.RulePartialCall
		return operation && (escaped == nil || escaped.Check != check)
	})
}
