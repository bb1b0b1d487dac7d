package witness

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/internal/digest"
	"ocheck/frontend/core"
)

// maxReload is the cost of the dearest loading that is repeated for the sake of an environment.
const maxReload = 50_000

// setup is how a trial differs from a plain run of its input.
type setup struct {
	observer *trace
	draws    []int64 // in the place of the input's own
	bare     bool    // see [concrete.Run.Strip]
}

// reloadSteps is what loading a file again is charged besides its own steps. It does not
// grow with the file, so that unused definitions change no verdict.
const reloadSteps = 32

// newTrial sets up a run of c. The file is loaded again if its loading looks at a setting that is known.
func (s *search) newTrial(c candidate, mode concrete.Mode, how setup) *trial {
	t := &trial{candidate: c, mode: mode, program: s.program(mode)}
	t.environment = t.settings(how.draws)
	prepare := func(run *concrete.Run) {
		run.Surround(t.environment)
		if how.bare {
			run.Strip()
		}
		if how.observer != nil {
			how.observer.run = run
			run.Observe(how.observer)
		}
	}
	if how.bare || t.environment != nil && slices.ContainsFunc(t.program.Loading.Asked(), c.in.Sets) {
		t.program = s.searcher.loader(mode).Reload(s.File, 2*t.program.Steps+c.fuel, prepare)
		s.budget -= t.program.Steps + reloadSteps
	}
	t.Run = t.program.Start(c.fuel)
	prepare(t.Run)
	return t
}

// settings evaluates those of t's input, which are all literals.
func (t *trial) settings(draws []int64) concrete.Environment {
	settings := t.in.Settings()
	if settings == nil {
		return nil
	}
	environment := concrete.Environment{}
	for _, set := range settings {
		environment[set.Setting()] = t.eval(set.Parts[0], nil).Value
	}
	if draws != nil {
		values := make([]concrete.Value, len(draws))
		for i, n := range draws {
			values[i] = concrete.Int(n)
		}
		environment[concrete.Setting{Kind: concrete.Draws}] = concrete.Sequence(concrete.KindArray, values...)
	}
	return environment
}

// loading is the input that only loads the file, in an unknown environment.
func (s *search) loading() candidate {
	s.budget += 2
	return candidate{input.New(s.New(input.Term{Kind: input.Steps, Type: core.Unknown}, s.Load())), firstFuel}
}

// escapes runs t's input, the first time, and lists the exceptions that escape it. Only
// loading has several: under assumptions it goes on after an item has failed.
func (t *trial) escapes() []concrete.Escape {
	if t.finished {
		return t.escaped
	}
	t.finished = true
	if t.in.Entry() == nil {
		t.ending, t.escaped = concrete.Exited, t.program.Failures
		if t.program.Loading.Fuel() == 0 && t.environment != nil {
			t.ending = concrete.OutOfFuel
		}
		return t.escaped
	}
	out := concrete.Outcome{Ending: concrete.Exited}
	if t.program.Ending == concrete.Returned {
		out = t.prepare()
		t.strayed = out.Ending == concrete.Raised
	}
	if out.Ending == concrete.Returned {
		out = t.eval(t.in.Call(), nil)
	}
	if t.ending = out.Ending; out.Ending == concrete.Raised {
		t.escaped = []concrete.Escape{{Failure: t.Failure(out), Exception: out.Value, Assumptions: t.Assumptions()}}
	}
	return t.escaped
}

// surround proposes a value for each setting that a run found unknown.
func (s *search) surround(at *step) {
	t := at.trial
	set := func(settings []concrete.Setting, distance int) {
		for _, setting := range settings {
			if !at.in.Sets(setting) && s.once(settingKey(at.family, setting)) {
				s.propose(at.newFamily(distance), func() *input.Term { return at.in.After(s.Set(setting)) })
			}
		}
	}
	set(t.Asked(), answerDistance)
	switch {
	case t.program.Steps > maxReload:
	case at.in.Entry() == nil || len(t.escaped) > 0 && t.escaped[0].Failure != nil:
		set(t.program.Loading.Asked(), answerDistance)
	case t.ending == concrete.Inconclusive || len(t.Assumptions()) > 0:
		set(t.program.Loading.Asked(), guessDistance)
	}
}

func settingKey(family uint64, s concrete.Setting) uint64 {
	return digest.Mix(digest.Mix(family, digest.Text(s.Name)), ^uint64(s.Kind))
}
