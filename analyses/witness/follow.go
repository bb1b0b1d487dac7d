package witness

import (
	"math"
	"math/bits"

	"ocheck/analyses/concrete"
	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/internal/digest"
	"ocheck/analyses/witness/solve"
	"ocheck/frontend/core"
)

// How far each kind of change moves an input down the agenda.
const (
	answerDistance = 1 // another answer to a question that the run asked
	callDistance   = 2 // another call of an export, or another function argument
	guessDistance  = 3 // a constant from the pool
	climbDistance  = 4
	retryDistance  = 3 // more fuel
	oddDistance    = 4 // a function that counts its calls, or raises
)

// maxTurns is how many of the decisions at one site are flipped, beside the last.
const maxTurns = 8

// follow proposes the inputs that a trial suggests.
func (s *search) follow(at *step) {
	s.budget -= len(at.decisions) + len(at.inspections)
	for i, d := range at.decisions {
		if d.turn >= 0 && (d.turn < maxTurns || d.turn == at.turns[d.site]-1) && s.once(d.key) {
			s.flip(at, i)
		}
	}
	for _, seen := range at.inspections {
		if s.once(seen.key) {
			s.answer(at, seen)
		}
	}
	if at.novel {
		s.guess(at)
	}
	if at.novel || at.founder && at.trial.ending != concrete.Inconclusive {
		s.restructure(at)
	}
}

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

// flip proposes an input that follows at's path up to decision i, and then goes the other way.
func (s *search) flip(at *step, i int) {
	d := at.decisions[i]
	l := at.child(answerDistance + bits.Len(uint(min(d.turn, maxTurns)))/2)
	if !s.covered.has(d.site, !d.way) && d.turn == 0 {
		l.distance = min(at.distance, answerDistance)
	}
	s.propose(l, func() *input.Term {
		s.budget -= i / 2
		values, ok := s.solve(at.in, solve.Related(append(at.conditions(i), d.Negated())), at.value)
		if !ok {
			return nil
		}
		return s.Assign(at.in.Root, values)
	})
}

// answer proposes other values for an input that the run looked at.
func (s *search) answer(at *step, seen inspection) {
	t, l := at.in.Index[seen.input].Term, at.child(answerDistance)
	switch t.Kind {
	case input.Data:
		ctors := s.Constructors(t.Ctor.Decl)
		if c := seen.against.Ctor(); t.Ctor.Decl == core.ExnDecl && c != nil && c.Kind == core.CtorException {
			ctors = []*core.Ctor{c}
		}
		for _, c := range ctors {
			if c != t.Ctor {
				s.vary(at, l, t, func() *input.Term { return renamed(s.Data(t.Type, c), t) })
			}
		}
	case input.Sequence:
		if text, ok := at.trial.Text(seen.against); ok && len(text) <= input.MaxLength {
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

// guess tries constants where the solver cannot see far: for an input that
// counts the turns of a loop, or that goes into arithmetic that is not linear.
func (s *search) guess(at *step) {
	guessed := map[numeric.Var]bool{}
	consider := func(v numeric.Var) {
		if n, ok := at.in.Index[v]; ok && !guessed[v] && len(guessed) < maxGuessed {
			guessed[v] = true
			s.guessFor(at, n.Term)
		}
	}
	for _, d := range at.decisions {
		if d.turn == 1 {
			for _, t := range d.Expr.Terms {
				consider(t.Var)
			}
		}
	}
	for _, seen := range at.inspections {
		t := at.in.Index[seen.input]
		if t.Kind != input.Sequence && (t.Kind != input.Data || len(t.Parts) == 0 && len(s.Constructors(t.Ctor.Decl)) > 1) {
			consider(seen.input)
		}
	}
}

// maxGuessed bounds the inputs of one trial for which constants are tried.
const maxGuessed = 6

func (s *search) guessFor(at *step, t *input.Term) {
	s.agenda.add(at.distance+guessDistance, func() {
		each := func(i int, by func() *input.Term) { s.vary(at, at.child(guessDistance+i/4), t, by) }
		switch t.Kind {
		case input.Float:
			for i, f := range s.pool.floats() {
				each(i, func() *input.Term { return t.WithNumber(int64(math.Float64bits(f))) })
			}
		case input.Data:
			s.lengthen(t, each)
		case input.Int, input.Char, input.Sequence:
			for i, n := range s.pool.ints() {
				each(i, func() *input.Term { return s.Assign(t, solve.Point{t.ID: n}) })
			}
			s.agenda.add(at.distance+climbDistance, func() {
				s.climb(at, t)
				s.sweep(at, t)
			})
		}
	})
}

// sweep tries each small number in turn, for a gap that jumps about as t grows.
func (s *search) sweep(at *step, t *input.Term) {
	const last = 32
	if t.Kind != input.Int || !s.moved || !s.once(digest.Mix(at.family, uint64(t.ID))) {
		return
	}
	l := at.child(climbDistance + 1)
	l.fuel = max(l.fuel, firstFuel*moreFuel)
	for n := range int64(last) {
		s.vary(at, l, t, func() *input.Term { return t.WithNumber(n + 1) })
	}
}

// lengthen offers long chains in the place of t, which ends a list or is the leaf of a tree.
func (s *search) lengthen(t *input.Term, offer func(int, func() *input.Term)) {
	const shortest, longest = 4, 1001
	for _, c := range s.Constructors(t.Ctor.Decl) {
		if len(c.Fields) == 0 || s.Chain(t, c, 1) == nil {
			continue
		}
		for i, n := range s.pool.ints() {
			if shortest <= n && n <= longest {
				offer(i, func() *input.Term { return s.Chain(t, c, n) })
			}
		}
		return
	}
}
