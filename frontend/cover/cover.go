// Package cover decides whether a match's unguarded clauses take every value, by
// the usefulness algorithm of Maranget, "Warnings for pattern matching" (2007).
//
// Where only the compiler knows which constructors a value can have (foreign
// types, GADTs, polymorphic variants), those that the clauses name at that place
// are taken to be all there are, unless another is known. Such a match is never reported as total.
package cover

import (
	"cmp"
	"slices"

	"ocheck/frontend/core"
)

// Coverage is what is known of a match. With neither Total nor Check, the
// clauses are only taken to cover everything.
type Coverage struct {
	// Total says that no value can fall through.
	Total bool
	// Check says that the match needs a check.
	Check bool
	// Gaps, if set, narrows the check to the values that match one of these patterns.
	Gaps []core.Pattern
	// Lacks, if set, names a constructor with which a value can be built that no pattern matches, guarded or not.
	Lacks string
}

// Past any of these limits a match gets a check on all its values.
const (
	baseSteps       = 200_000
	stepsPerPattern = 100
	maxGaps         = 64
)

// Clauses tells how well clauses cover their subject. It asks of a guard only whether it may write.
func Clauses(clauses []core.Clause) Coverage {
	if len(clauses) == 0 {
		return Coverage{}
	}
	var r reader
	rows := make([]row, len(clauses))
	for i, c := range clauses {
		rows[i] = r.row(c)
	}
	volatile := discountStale(clauses, rows, r.forces)
	s := search{steps: baseSteps + stepsPerPattern*r.size}
	switch outcome := s.explore(rows, nil, true); {
	case s.steps < 0:
		return Coverage{Check: true}
	case outcome != missing:
		return Coverage{Total: outcome == covered}
	case volatile:
		return Coverage{Check: true}
	case s.assumes:
		return Coverage{Check: true, Gaps: s.gaps, Lacks: s.lacks}
	default:
		return Coverage{Check: true, Lacks: s.lacks}
	}
}

// discountStale counts for nothing the rows that read a mutable field after code that runs
// in mid-match may have written it, and reports whether there are any. From OCaml 5.3,
//
//	match r with { v = None } -> 0 | _ when (r.v <- None; false) -> 1 | { v = Some n } -> n
//
// raises Match_failure.
func discountStale(clauses []core.Clause, rows []row, written bool) (found bool) {
	if !slices.ContainsFunc(rows, func(r row) bool { return r.readsMutable }) {
		return false
	}
	for i, c := range clauses {
		if written && rows[i].readsMutable {
			rows[i].claim, found = missing, true
		}
		written = written || c.Guard != nil && core.MayWrite(c.Guard)
	}
	return found
}

// outcome is how well a set of values is covered; a greater one is worse.
type outcome uint8

const (
	covered outcome = iota
	assumed
	missing
)

type search struct {
	steps   int
	assumes bool // some values were taken to be covered, or not to exist
	gaps    []core.Pattern
	lacks   string
	// guessesTags says that a polymorphic variant of which nothing is known was taken to be closed.
	guessesTags bool
}

// explore judges the values that path leads to, of which rows holds what is left
// to test. Unless they are known to exist, it is no gap if they are missed.
func (s *search) explore(rows []row, path *step, exist bool) outcome {
	s.steps -= 1 + len(rows)
	if s.steps < 0 {
		return missing
	}
	best, undecided := missing, false
	for _, r := range rows {
		if r.tests == 0 {
			best = min(best, r.claim)
		} else {
			undecided = true
		}
	}
	switch {
	case best == covered:
		return covered
	case undecided && (exist || !s.assumes):
		return s.split(rows, path, exist)
	case best == assumed || !exist:
		s.assumes = true
		return assumed
	case len(s.gaps) == maxGaps:
		s.steps = -1
	default:
		s.gaps = append(s.gaps, path.pattern())
		for p := path; p != nil && len(rows) == 0; p = p.before {
			s.lacks = cmp.Or(s.lacks, p.lacks)
		}
	}
	return missing
}

// split explores each head of the first column, and the values that have none of them.
func (s *search) split(rows []row, path *step, exist bool) outcome {
	c := newColumn(rows)
	s.steps -= c.work
	result, ofHeads, o := covered, covered, c.others()
	s.guessesTags = s.guessesTags || o.guessed
	if o.build != nil {
		result = s.explore(c.rest, &step{before: path, build: o.build, lacks: o.lacks}, exist && o.exist)
		if result == covered {
			return covered // these rows take every head too
		}
	}
	for _, g := range c.groups {
		s.steps -= g.arity * len(c.rest)
		if s.steps < 0 {
			return missing
		}
		ofHeads = max(ofHeads, s.explore(c.specialise(g), &step{before: path, build: g.build, arity: g.arity}, exist))
	}
	if exist && o.guessed && ofHeads == covered && result == assumed && s.staysOpen(c.rest) {
		s.gaps = append(s.gaps, path.pattern())
		return missing
	}
	return max(result, ofHeads)
}

// staysOpen reports whether the rows that take any tag cover the rest of the value only if its own
// tags are all there are. The compiler then closes neither type, as in (`A, _) -> 0 | (_, `B) -> 1.
func (s *search) staysOpen(rest []row) bool {
	apart := search{steps: s.steps}
	open := len(rest) > 0 && apart.explore(rest, nil, true) == assumed && apart.guessesTags
	s.steps = apart.steps
	return open
}

// step is the last of the choices that lead, in preorder, to a set of values.
type step struct {
	before *step
	build  func(args []core.Pattern) core.Pattern
	arity  int
	lacks  string // a constructor that the choice stands for, if no row names it
}

// pattern matches at least the values that the steps up to p lead to.
func (p *step) pattern() core.Pattern {
	var done []core.Pattern // the leftmost is last
	pop := func() core.Pattern {
		if len(done) == 0 {
			return &core.PatAny{}
		}
		top := done[len(done)-1]
		done = done[:len(done)-1]
		return top
	}
	for ; p != nil; p = p.before {
		args := make([]core.Pattern, p.arity)
		for i := range args {
			args[i] = pop()
		}
		done = append(done, p.build(args))
	}
	return pop()
}
