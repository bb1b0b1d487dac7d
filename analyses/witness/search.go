package witness

import (
	"math"

	"ocheck/analyses/concrete"
	"ocheck/analyses/interp"
	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/internal/digest"
	"ocheck/analyses/witness/solve"
	"ocheck/frontend/core"
)

// goal runs a trial's input, and reports whether it shows what is looked for.
type goal func(t *trial) bool

// Fuel and costs, in steps.
const (
	firstFuel  = 2000 // for a trial; one that runs out is tried again with more
	moreFuel   = 8    // times as much
	trialCost  = 30   // to start a trial
	nodeCost   = 3    // to make, index and evaluate one term
	proposeFee = 1
)

// search explores the inputs of one goal, the most promising first.
//
// Each trial tells which parts of its input the run depended on. Only those are
// varied, so a search ends at once if every run stops before it looks at any.
type search struct {
	*input.Maker
	goal   goal
	loader func(interp.Order) *concrete.Program
	budget int
	pool   *pool
	progress
	// plain keeps NaN and aliases out of the inputs.
	plain bool

	agenda    agenda
	tried     map[uint64]bool // inputs by hash, and questions by key
	found     *input.Input
	foundFuel int // that was enough for found
}

// newSearch starts a search for a goal that is in target.
func (s *Searcher) newSearch(target *core.Def, g goal, budget int) *search {
	file := target.File
	x := &search{goal: g, budget: budget, progress: progress{target: target}, tried: map[uint64]bool{}}
	x.loader = func(order interp.Order) *concrete.Program { return s.loaders[order].Load(file) }
	x.Maker = input.NewMaker(s.vocabularies.Get(file, func() *input.Vocabulary { return &input.Vocabulary{File: file} }), &x.budget)
	return x
}

// lineage is what an input inherits from the one that it was derived from.
type lineage struct {
	// distance grows with each change, and is zero again when a new branch is taken.
	distance int
	// family names the last change that no question of a run called for. The
	// answers to questions are explored once in each family.
	family uint64
	// founder says that the input is the first of its family.
	founder bool
	fuel    int
}

// step is a trial that did not reach the goal, from which others are derived.
type step struct {
	lineage
	*trace
	trial *trial
}

// agenda holds tasks by their distance. The nearest come first, and of those the oldest.
type agenda [][]func()

func (a *agenda) add(distance int, task func()) {
	for len(*a) <= distance {
		*a = append(*a, nil)
	}
	(*a)[distance] = append((*a)[distance], task)
}

// next takes a task off the agenda, or returns nil.
func (a *agenda) next() func() {
	for distance, tasks := range *a {
		if len(tasks) > 0 {
			(*a)[distance] = tasks[1:]
			return tasks[0]
		}
	}
	return nil
}

// start adds a call to begin from.
func (s *search) start(call *input.Term, distance int) {
	s.propose(lineage{distance: distance, founder: true, fuel: firstFuel}, func() *input.Term {
		return s.New(input.Term{Kind: input.Steps, Type: core.Unknown}, call)
	})
}

// propose puts on the agenda an input that is made only when its turn comes. It may turn out to be nil.
func (s *search) propose(l lineage, root func() *input.Term) {
	s.budget -= proposeFee
	s.agenda.add(l.distance, func() {
		if t := root(); t != nil {
			s.explore(input.New(t), l)
		}
	})
}

// run works through the agenda, and returns the smallest input that it can find.
func (s *search) run() *input.Input {
	mark := s.budget // when the search last advanced
	for s.found == nil && s.budget > max(mark-s.patience(), 0) {
		task := s.agenda.next()
		if task == nil {
			break
		}
		task()
		if s.advanced {
			mark = s.budget
			s.advanced = false
		}
	}
	if s.found == nil || !s.loader(interp.RightToLeft).Linked() {
		return nil
	}
	return s.shrink(s.found)
}

// attempt runs an input.
func (s *search) attempt(in *input.Input, order interp.Order, fuel int, observer *trace) (*trial, bool) {
	t := &trial{Run: s.loader(order).Start(fuel), in: in, order: order}
	if observer != nil {
		observer.run = t.Run
		t.Observe(observer)
	}
	reached := s.goal(t)
	s.budget -= fuel - t.Fuel() + trialCost + nodeCost*len(in.Nodes)
	return t, reached
}

// replay sets up one more trial of an input that is known to reach the goal.
func (s *search) replay(in *input.Input) *trial {
	return &trial{Run: s.loader(interp.RightToLeft).Start(s.foundFuel), in: in, order: interp.RightToLeft}
}

// traced runs an input in ocamlc's order, and tells how that went.
func (s *search) traced(in *input.Input, l lineage) (*step, bool) {
	observer := &trace{
		progress: &s.progress, in: in, path: l.family, asked: map[uint64]bool{}, turns: map[concrete.Site]int{},
		gaps: make([]gap, len(s.watched)),
	}
	t, reached := s.attempt(in, interp.RightToLeft, l.fuel, observer)
	return &step{lineage: l, trace: observer, trial: t}, reached && s.holdsInOtherOrder(in, l.fuel)
}

func (s *search) holdsInOtherOrder(in *input.Input, fuel int) bool {
	if s.loader(interp.LeftToRight).Ending != concrete.Returned {
		return false
	}
	_, reached := s.attempt(in, interp.LeftToRight, 2*fuel, nil)
	return reached
}

// once reports whether this is the first time that key is met.
func (s *search) once(key uint64) bool {
	first := !s.tried[key]
	s.tried[key] = true
	return first
}

// explore tries an input, and proposes those that its run suggests.
func (s *search) explore(in *input.Input, l lineage) {
	s.budget -= len(in.Nodes)
	if !s.once(digest.Mix(in.Hash, uint64(l.fuel))) {
		return
	}
	if l.founder {
		l.family = in.Hash
	}
	l.fuel = min(l.fuel, max(s.budget, firstFuel))
	at, reached := s.traced(in, l)
	if reached {
		s.found, s.foundFuel = in, l.fuel
		return
	}
	if at.trial.ending == concrete.OutOfFuel {
		again := l
		again.distance, again.fuel = l.distance+retryDistance, l.fuel*moreFuel
		s.agenda.add(again.distance, func() { s.explore(in, again) })
	}
	if at.novel {
		at.distance = 0
	}
	s.follow(at)
}

// solve returns values near to those given for which all of cs hold.
func (s *search) solve(in *input.Input, cs []solve.Condition, near func(numeric.Var) int64) (solve.Point, bool) {
	p := solve.Point{}
	for _, c := range cs {
		for _, t := range c.Expr.Terms {
			if _, ok := p[t.Var]; !ok {
				p[t.Var] = near(t.Var)
				cs = append(cs, limits(in.Index[t.Var].Term)...)
			}
		}
	}
	steps := solve.SolverSteps + 4*len(cs)
	solver := solve.Solver{Steps: steps}
	p, ok := solver.Solve(cs, p)
	s.budget -= steps - solver.Steps + trialCost
	return p, ok
}

// limits are the conditions that the variable of t meets by its nature.
func limits(t *input.Term) []solve.Condition {
	if t == nil || t.Kind == input.Int {
		return nil
	}
	x, most := numeric.Variable(t.ID), int64(input.MaxLength)
	if t.Kind == input.Char {
		most = math.MaxUint8
	}
	return []solve.Condition{{Expr: x}, {Expr: x.Scale(-1).Plus(most)}}
}
