package witness

import (
	"math"
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// How far each kind of change moves an input down the agenda.
const (
	answerDistance = 1 // another answer to a question that the run asked
	callDistance   = 2 // another call of an export, or another function argument
	guessDistance  = 3 // a constant from the pool
	textDistance   = 2 // more, for another character or length that leads to no new branch
	climbDistance  = 4
	retryDistance  = 3 // more fuel
	oddDistance    = 4 // a function that counts its calls, or raises
)

// maxTurns is how many of the decisions at one site are flipped, beside the last.
const maxTurns = 8

// maxFineSteps bounds how often a survey goes on for the sake of a branch that is new only in its callers or its count.
const maxFineSteps = 120

// follow proposes the inputs that a trial suggests.
func (s *search) follow(at *step) {
	s.budget -= len(at.decisions) + len(at.inspections)
	s.weigh(at)
	// What guards the goal is asked first, however many questions come before it.
	s.ask(at, true)
	if at.first && at.novel {
		s.leap(at)
	}
	s.ask(at, false)
	s.splice(at)
	if !s.plain {
		s.surround(at)
	}
	if at.isStep {
		s.extend(at)
		s.keep(at)
	}
	if at.novel {
		s.guess(at)
		s.comb(at)
	}
	if at.in.Entry() != nil && (at.isStep || at.first && at.trial.ending != concrete.Inconclusive) {
		s.restructure(at)
	}
}

// weigh decides whether at is a step forward, and so how soon what follows from it is tried.
// Less than a new branch counts only for a short input whose run met no unknown code.
func (s *search) weigh(at *step) {
	const slack = 6 // terms
	switch size := len(at.in.Nodes); {
	case at.novel:
		at.isStep, at.distance, s.longest = true, 0, max(s.longest, size)
	case (at.fresh || at.recounted) && size <= s.longest+slack && at.isSelfContained() && !s.routine:
		at.isStep, at.distance = true, callDistance
		if at.fresh {
			at.distance = answerDistance
		}
		s.advanced = s.advanced || s.fineSteps < maxFineSteps && s.target == nil
		s.fineSteps++
	}
}

// ask proposes other answers to the questions at the watched sites, or at all others.
func (s *search) ask(at *step, watched bool) {
	if watched && len(at.decisions)+len(at.inspections) < manyQuestions {
		return
	}
	for i, d := range at.decisions {
		if d.turn >= 0 && (d.turn < maxTurns || d.turn == at.turns[d.site]-1) && (!watched || slices.Contains(s.watched, d.site)) && s.once(d.key) {
			s.flip(at, i)
		}
	}
	for _, seen := range at.inspections {
		if (!watched || slices.Contains(s.watched, seen.site)) && s.once(seen.key) {
			s.answer(at, seen)
		}
	}
}

// manyQuestions is the length of a path from which their order matters.
const manyQuestions = 16

// child is the lineage of an input that differs from at's by a change of the given distance.
func (at *step) child(distance int) lineage {
	return lineage{distance: at.distance + distance, family: at.family, fuel: at.fuel}
}

// vary proposes at's input with old replaced by what by makes, if it makes anything.
func (s *search) vary(at *step, l lineage, old *input.Term, by func() *input.Term) {
	root := at.in.Root
	s.propose(l, func() *input.Term {
		if t := by(); t != nil {
			return root.Replace(old, t)
		}
		return nil
	})
}

// answer proposes other values for an input that the run looked at.
func (s *search) answer(at *step, seen inspection) {
	t, l := at.in.Index[seen.input].Term, at.child(answerDistance)
	switch t.Kind {
	case input.Data, input.Unknown:
		for _, c := range s.otherConstructors(t, seen.against.Ctor()) {
			s.vary(at, l, t, func() *input.Term { return renamed(s.Build(t.Type, c), t) })
		}
	case input.Sequence:
		if text, ok := at.trial.Text(seen.against); ok && len(text) <= input.MaxLength {
			if s.covered.has(concrete.KeywordSite(text), true) {
				l = at.child(callDistance)
			} else if slices.Contains(s.words, text) {
				l = at.child(0)
			}
			s.vary(at, l, t, func() *input.Term { return s.Spell(t, text) })
		}
	case input.Boxed:
		for _, n := range []int64{seen.against.Int(), seen.against.Int() / 2, 1, -1} {
			s.vary(at, l, t, func() *input.Term { return t.WithNumber(n) })
		}
	case input.Float:
		for _, f := range s.floatsAround(seen.against) {
			s.vary(at, l, t, func() *input.Term { return t.WithNumber(int64(math.Float64bits(f))) })
		}
	}
}

// probe is a constructor that no pattern names, so a run tests it for all that a match knows.
// The type may have no other, so an input that holds it shows nothing.
var probe = &core.Ctor{Name: "`", Kind: core.CtorPolymorphic}

// otherConstructors lists those to try in the place of t, which was tested for against. That may be nil.
func (s *search) otherConstructors(t *input.Term, against *core.Ctor) []*core.Ctor {
	var ctors []*core.Ctor
	switch {
	case !isOpenEnded(t):
		ctors = s.Variants(input.Head(t.Type).Decl)
	case against == nil:
	case against.Kind == core.CtorDeclared:
		ctors = s.Variants(against.Decl)
	case against.Kind == core.CtorException:
		ctors = []*core.Ctor{against}
	case !t.Type.Is(core.ExnDecl):
		ctors = []*core.Ctor{against, probe}
	}
	first := slices.DeleteFunc(slices.Clone(s.leads), func(c *core.Ctor) bool { return c == t.Ctor || !slices.Contains(ctors, c) })
	rest := slices.DeleteFunc(slices.Clone(ctors), func(c *core.Ctor) bool { return c == t.Ctor || slices.Contains(first, c) })
	return append(first, rest...)
}

// renamed gives a term that was just made the identity of old.
func renamed(t, old *input.Term) *input.Term {
	if t != nil {
		t.ID = old.ID
	}
	return t
}

func (s *search) floatsAround(v concrete.Value) []float64 {
	floats := []float64{1, -1}
	if f := v.Float(); v.Kind() == concrete.KindFloat && !math.IsNaN(f) {
		floats = []float64{f, f + 1, f - 1}
	}
	if !s.plain {
		floats = append(floats, math.NaN())
	}
	return floats
}
