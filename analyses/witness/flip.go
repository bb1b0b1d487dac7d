package witness

import (
	"math"
	"math/bits"

	"ocheck/analyses/concrete"
	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/solve"
)

// maxStuck is how often the solver may work hard in vain on the decisions at one site.
const maxStuck = 3

// maxHurried is how often a flip goes first because its branch is not covered. It may be that no input takes that branch.
const maxHurried = 6

// flip proposes an input that follows at's path up to decision i, and then goes the other way.
// It goes first if no trial has gone that way, and is put back if one has by its turn.
func (s *search) flip(at *step, i int) {
	d := at.decisions[i]
	usual := at.child(answerDistance + bits.Len(uint(min(d.turn, maxTurns)))/2)
	onText := at.isOnText(d)
	if onText {
		usual.distance += textDistance
	}
	later := func() { s.propose(usual, func() *input.Term { return s.flipped(at, i) }) }
	isNew := func() bool { return !s.covered.has(d.site, !d.way) }
	first := at.child(0)
	switch {
	case !onText && d.turn != 0 && d.turn != at.turns[d.site]-1, !at.isStep && s.hurried[d.site] >= maxHurried:
		later()
		return
	case isNew():
		first.distance = min(at.distance, answerDistance)
	case onText && !s.finely.has(d.site+d.callers, !d.way):
		first.distance = max(at.distance, answerDistance)
		isNew = func() bool { return !s.finely.has(d.site+d.callers, !d.way) }
	default:
		later()
		return
	}
	s.hurried[d.site]++
	s.propose(first, func() *input.Term {
		if !isNew() {
			later()
			return nil
		}
		return s.flipped(at, i)
	})
}

// isOnText reports whether d is about a character of a string, or its length.
func (at *step) isOnText(d decision) bool {
	t := at.in.Index[d.Expr.Terms[0].Var].Term
	return at.parses && t != nil && (t.Kind == input.Char || t.IsText())
}

// flipped solves for the input that flip proposes. It may be nil.
func (s *search) flipped(at *step, i int) *input.Term {
	d, before := at.decisions[i], s.budget
	if s.stuck[d.site] >= maxStuck {
		return nil
	}
	s.budget -= i / 2
	values, ok := s.solve(at.in, solve.Related(append(at.conditions(i), d.Negated())), at.value)
	if ok {
		return s.Assign(at.in.Root, values)
	}
	if before-s.budget > solve.Effort/3 {
		s.stuck[d.site]++
	}
	return nil
}

// solve returns values near to those given for which all of cs hold.
func (s *search) solve(in *input.Input, cs []solve.Condition, near func(numeric.Var) int64) (solve.Point, bool) {
	p := solve.Point{}
	for _, c := range cs {
		for _, t := range c.Expr.Terms {
			if _, ok := p[t.Var]; !ok {
				p[t.Var] = near(t.Var)
				cs = append(cs, s.limits(in.Index[t.Var].Term)...)
			}
		}
	}
	steps := solve.Effort + 4*len(cs)
	solver := solve.Solver{Steps: steps}
	p, ok := solver.Solve(cs, p)
	s.budget -= steps - solver.Steps + trialCost
	return p, ok
}

// limits are the conditions that the variable of t meets by its nature.
// The range of the integers matters only where a search aims at its ends.
func (s *search) limits(t *input.Term) []solve.Condition {
	if t == nil || t.Kind == input.Boxed || t.Kind == input.Int && !s.mode.Wrapping {
		return nil
	}
	least, most := int64(0), int64(input.MaxLength)
	switch t.Kind {
	case input.Char:
		most = math.MaxUint8
	case input.Int:
		least, most = concrete.MinInt, concrete.MaxInt
	}
	x := numeric.Variable(t.ID)
	return []solve.Condition{{Expr: x.Plus(-least)}, {Expr: x.Scale(-1).Plus(most)}}
}
