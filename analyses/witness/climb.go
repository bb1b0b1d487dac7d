package witness

import (
	"math"

	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/internal/digest"
	"ocheck/analyses/witness/solve"
)

// Limits on one climb.
const (
	maxClimb  = 48     // trials
	climbFuel = 40_000 // for each, enough for a thousand turns of a loop
)

// slope is the gap at one watched comparison, as a function of one input.
type slope struct {
	s      *search
	at     *step
	input  *input.Term
	guard  int
	trials int
}

// climb varies t alone so as to close the gap at a comparison that guards the
// goal. It needs no formula for the gap, only that it moves steadily with t.
func (s *search) climb(at *step, t *input.Term) {
	for i, g := range at.gaps {
		if g.seen && g.difference != 0 && s.once(digest.Mix(at.in.Hash, uint64(t.ID)<<8|uint64(i))) {
			from, _ := t.Number()
			for _, direction := range []int64{1, -1} {
				(&slope{s: s, at: at, input: t, guard: i}).gallop(from, g.difference, direction)
			}
			return
		}
	}
}

func (l *slope) gapAt(n int64) (int64, bool) {
	s := l.s
	l.trials++
	if l.trials > maxClimb || s.done || s.budget < 0 {
		return 0, false
	}
	in := input.New(s.Assign(l.at.in.Root, solve.Point{l.input.ID: n}))
	lineage := l.at.child(climbDistance)
	lineage.fuel = max(lineage.fuel, climbFuel)
	at := s.visit(in, lineage)
	if at.novel && !s.done {
		at.distance = 0
		s.follow(at)
	}
	return at.gaps[l.guard].difference, at.gaps[l.guard].seen
}

// gallop takes ever longer strides while the gap narrows, until its sign changes.
func (l *slope) gallop(from, gap, direction int64) {
	const maxIdle = 3
	for stride, idle := direction, 0; idle < maxIdle; stride *= 2 {
		next, ok := l.gapAt(from + stride)
		switch {
		case !ok || next == 0 || abs(next) > abs(gap) && (next < 0) == (gap < 0):
			return
		case (next < 0) != (gap < 0):
			l.closeIn(sample{from, gap}, sample{from + stride, next})
			return
		case next == gap:
			idle++
		}
		from, gap = from+stride, next
	}
}

// sample is the gap at one value of the input.
type sample struct{ at, gap int64 }

// closeIn looks between two samples whose gaps have opposite signs. It tries where
// the line through them crosses zero, or the middle if that has not halved the gap.
func (l *slope) closeIn(a, b sample) {
	for interpolate := true; abs(b.at-a.at) > 1; {
		share := 0.5
		if interpolate {
			share = float64(a.gap) / (float64(a.gap) - float64(b.gap))
		}
		next := sample{at: a.at + int64(math.Round(share*float64(b.at-a.at)))}
		next.at = min(max(next.at, min(a.at, b.at)+1), max(a.at, b.at)-1)
		var ok bool
		next.gap, ok = l.gapAt(next.at)
		if !ok || next.gap == 0 {
			return
		}
		replaced := &b
		if (next.gap < 0) == (a.gap < 0) {
			replaced = &a
		}
		interpolate = !interpolate || abs(next.gap) <= abs(replaced.gap)/2
		*replaced = next
	}
}
