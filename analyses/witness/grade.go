package witness

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/interp"
	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
)

// Grade tells how much an input that fails is worth.
type Grade uint8

// The grades, least first.
const (
	None Grade = iota
	ExcusedCounterexample
	// Counterexample fails provided that the calls which it names return.
	Counterexample
	ExcusedWitness
	// Certain is a witness that no excuse covers.
	Certain
)

// Evidence is an input that fails, with its grade.
type Evidence struct {
	Witness
	Grade Grade

	run     candidate
	isSmall bool // it has been shrunk
}

func (e *Evidence) isExcused() bool {
	return e.Grade == ExcusedWitness || e.Grade == ExcusedCounterexample
}

// isArtificial reports whether e is excused, and has parts that a retry can do without.
func (e *Evidence) isArtificial() bool {
	return e.isExcused() && (e.Unfair() || len(e.Raised())+len(e.Built()) > 0)
}

// gradeWhole decides what c shows. This is the one place where an input comes to be believed.
func (f *finder) gradeWhole(c candidate) Evidence {
	environment, ok := environmentOf(c.in)
	if !ok || holdsProbe(c.in) {
		return Evidence{}
	}
	e := Evidence{Grade: Certain, run: c}
	ok = false
	if !c.in.Sketch {
		e.Witness, ok = f.confirm(c, concrete.Mode{Wrapping: f.Wrapping})
	}
	if !ok && f.mode.Assuming && f.wanted == nil {
		e.Grade = Counterexample
		e.Witness, ok = f.confirm(c, f.mode)
		ok = ok && (c.in.Sketch || len(e.Assuming) > 0)
	}
	if !ok {
		return Evidence{}
	}
	e.Environment = environment
	if f.Excused != nil && f.Excused(&e.Witness) {
		e.Grade--
	}
	return e
}

func holdsProbe(in *input.Input) bool {
	return slices.ContainsFunc(in.Nodes, func(t *input.Term) bool { return t.Ctor == probe })
}

// confirm runs c in mode under both orders of evaluation, and describes it if both runs fail.
func (f *finder) confirm(c candidate, mode concrete.Mode) (Witness, bool) {
	c.fuel *= 2
	observer := newTrace(&progress{}, c.in, 0)
	observer.tested = map[numeric.Var]bool{}
	t := f.newTrial(c, mode, setup{observer: observer})
	if !f.finish(t) {
		return Witness{}, false
	}
	escaped, _ := f.escape(t)
	other := mode
	other.Order = interp.LeftToRight
	if _, reached := f.attempt(c, other, nil); !reached || isVetted(t, escaped) {
		return Witness{}, false
	}
	if !mode.Assuming && (!f.startsBare(c, mode) || !t.program.Linked(t.environment)) {
		return Witness{}, false
	}
	repeats := 1
	if len(t.Bounds()) > 0 {
		first, second := f.repeats(c, mode), f.repeats(c, other)
		if first == 0 || second == 0 {
			return Witness{}, false
		}
		repeats = max(first, second)
	}
	return f.describe(t, escaped, observer, repeats), true
}

// startsBare reports whether c also reaches the goal with no settings but its own. An item
// that looks at an unknown one is only taken to finish, and `Sys.getenv "NAME"` may well not.
func (s *search) startsBare(c candidate, mode concrete.Mode) bool {
	return len(s.program(mode).Loading.Asked()) == 0 || s.finish(s.newTrial(c, mode, setup{bare: true}))
}

// isVetted reports whether code that was skipped, and that refuses some inputs, was
// given one on which the failure depends. It is likely there to refuse just that one:
//
//	let initial name = validate name; name.[0]
func isVetted(t *trial, e concrete.Escape) bool {
	if len(e.Assumptions) == 0 {
		return false
	}
	inputs := t.Inputs(e.Given)
	return slices.ContainsFunc(e.Assumptions, func(a concrete.Assumption) bool {
		return slices.ContainsFunc(a.Vetted, func(v numeric.Var) bool { return slices.Contains(inputs, v) })
	})
}

// environmentOf reads the settings of in. It fails if a program cannot be started with them, or JSON cannot hold them.
func environmentOf(in *input.Input) (e Environment, ok bool) {
	for _, t := range in.Settings() {
		value := t.Parts[0]
		if value.Contains(func(u *input.Term) bool { return u.Sketch || u.Kind == input.Char && (u.N == 0 || u.N > '~') }) {
			return e, false
		}
		switch s := t.Setting(); s.Kind {
		case concrete.Arguments:
			e.HasArgs = true
			for _, arg := range value.Parts {
				e.Args = append(e.Args, arg.Spelling())
			}
		case concrete.Stdin:
			e.Stdin, e.HasStdin = value.Spelling(), true
		case concrete.Variable:
			v := Variable{Name: s.Name, Unset: len(value.Parts) == 0}
			if !v.Unset {
				v.Value = value.Parts[0].Spelling()
			}
			e.Env = append(e.Env, v)
		}
	}
	return e, true
}
