package witness

import (
	"math"

	"ocheck/analyses/concrete"
	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/internal/digest"
	"ocheck/analyses/witness/solve"
)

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
		if d.turn == 1 || s.mode.Wrapping {
			for _, t := range d.Expr.Terms {
				consider(t.Var)
			}
		}
	}
	for _, seen := range at.inspections {
		t := at.in.Index[seen.input]
		if t.Kind != input.Sequence && (t.Kind != input.Data || len(t.Parts) == 0 && len(s.Variants(t.Ctor.Decl)) > 1) {
			consider(seen.input)
		}
	}
}

// leap tries numbers beyond all of the code's constants, which pass a long chain of tests at once.
func (s *search) leap(at *step) {
	if len(at.decisions) == 0 {
		return
	}
	for _, term := range at.decisions[len(at.decisions)-1].Expr.Terms {
		if t := at.in.Index[term.Var].Term; t != nil && t.Kind == input.Int {
			for _, n := range s.pool.beyond() {
				s.vary(at, at.child(0), t, func() *input.Term { return t.WithNumber(n) })
			}
		}
	}
}

// maxGuessed bounds the inputs of one trial for which constants are tried.
const maxGuessed = 6

func (s *search) guessFor(at *step, t *input.Term) {
	if s.mode.Wrapping && s.once(digest.Mix(uint64(t.ID), 0)) {
		s.stretch(at, t)
	}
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

// stretch tries integers near the ends of their range, and lengths at which a hash gets there.
func (s *search) stretch(at *step, t *input.Term) {
	l := at.child(answerDistance)
	l.fuel = max(l.fuel, firstFuel*moreFuel)
	var sizes []int64
	switch t.Kind {
	case input.Int:
		sizes = []int64{concrete.MaxInt, concrete.MinInt, 1 << 32, 1<<31 + 1, 1 << 61, 62, 63, 100}
	case input.Sequence:
		sizes = []int64{14, 15, 16, 17, 18, 19, 33, 64, 65, 70}
	}
	for _, n := range sizes {
		s.vary(at, l, t, func() *input.Term { return s.Assign(t, solve.Point{t.ID: n}) })
	}
}

// comb tries all the points near at's, where two or three integers go into arithmetic
// that is not linear and then into a comparison that guards the goal.
func (s *search) comb(at *step) {
	var factors []*input.Term
	for _, seen := range at.inspections {
		if t := at.in.Index[seen.input].Term; t.Kind == input.Int {
			factors = appendNew(factors, t)
		}
	}
	widths := map[int]int64{2: 13, 3: 6}
	width := widths[len(factors)]
	if width == 0 || len(at.gaps) == 0 || !at.gaps[0].seen {
		return
	}
	s.agenda.add(at.distance+climbDistance, func() {
		for n := int64(1); !s.done && s.budget > 0; n++ {
			point, rest := solve.Point{}, n
			for _, t := range factors {
				point[t.ID], rest = t.N+rest%width, rest/width
			}
			if rest > 0 {
				return
			}
			s.visit(input.New(s.Assign(at.in.Root, point)), at.lineage)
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
	for _, c := range s.Variants(t.Ctor.Decl) {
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
