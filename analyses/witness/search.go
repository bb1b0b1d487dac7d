package witness

import (
	"ocheck/analyses/concrete"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/internal/digest"
	"ocheck/frontend/core"
)

// Fuel and costs, in steps.
const (
	firstFuel   = 2000 // for a trial; one that runs out is tried again with more
	moreFuel    = 8    // times as much
	trialCost   = 30   // to start a trial
	nodeCost    = 3    // to make, index and evaluate one term
	fuelPerNode = 100  // the least fuel for each term of an input
	proposeFee  = 1
)

// goal is what a search looks for.
type goal interface {
	// reached runs a trial's input, and reports whether it shows what is looked for.
	reached(t *trial) bool
	// offer is given each input that reached the goal, and reports whether the search may stop.
	offer(c candidate) bool
}

// candidate is an input with fuel enough to reach a goal.
type candidate struct {
	in   *input.Input
	fuel int
}

// search explores the inputs of one goal, the most promising first.
//
// Each trial tells which parts of its input the run depended on. Only those are
// varied, so a search ends at once if every run stops before it looks at any.
type search struct {
	*input.Maker
	searcher *Searcher
	goal     goal
	mode     concrete.Mode // of its trials
	budget   int
	pool     *pool
	progress
	// plain keeps NaN, aliases and the environment out of the inputs.
	plain bool

	mutator *mutator // nil until there is something to mutate
	agenda  agenda
	tried   map[uint64]bool       // inputs by hash, and questions by key
	stuck   map[concrete.Site]int // how often the solver worked hard in vain
	hurried map[concrete.Site]int // how often a flip went first
	spliced map[uint64]int        // how often each keyword was
	done    bool
}

// newSearch starts a search with inputs that stand after file's last line.
func (s *Searcher) newSearch(file *core.File, g goal, mode concrete.Mode, budget int) *search {
	x := &search{
		searcher: s, goal: g, mode: mode, budget: budget, pool: &pool{},
		tried: map[uint64]bool{}, stuck: map[concrete.Site]int{}, hurried: map[concrete.Site]int{}, spliced: map[uint64]int{},
	}
	x.Maker = input.NewMaker(s.vocabularies.Get(file, func() *input.Vocabulary { return &input.Vocabulary{File: file} }), &x.budget)
	x.file = file
	return x
}

// program is the file, loaded in an unknown environment.
func (s *search) program(mode concrete.Mode) *concrete.Program {
	return s.searcher.loader(mode).Load(s.File)
}

// lineage is what an input inherits from the one that it was derived from.
type lineage struct {
	// distance grows with each change, and is zero again when a new branch is taken.
	distance int
	// family names the last change that no question of a run called for. The
	// answers to questions are explored once in each family.
	family uint64
	// first says that the input is the first of its family.
	first bool
	fuel  int
}

// step is a trial from which others are derived.
type step struct {
	lineage
	*trace
	trial  *trial
	isStep bool // it is a step forward: see [search.weigh]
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

// maxCallsInARow bounds how often what an entry point returns is searched for more functions.
const maxCallsInARow = 3

// enter starts from the simplest calls of entry, or from loading the file if it has no Def.
// Its type variables are int, and later float, which has NaN.
func (s *search) enter(entry core.Entry, distance int) {
	if entry.Def == nil {
		s.start(s.Load(), distance)
		return
	}
	if s.program(s.mode).Ending != concrete.Returned {
		return
	}
	s.pool.defs = append(s.pool.defs, entry.Def)
	var from func(rest *core.Type, distance int)
	from = func(rest *core.Type, distance int) {
		s.agenda.add(distance, func() {
			choice := input.Instance{Rest: rest}
			for _, call := range s.Calls(entry, &choice, maxCallsInARow) {
				s.start(call, distance)
			}
			if choice.Defaulted && rest == core.Int {
				from(core.Float, distance+callDistance)
			}
		})
	}
	from(core.Int, distance)
}

// start adds a call to begin from.
func (s *search) start(call *input.Term, distance int) {
	s.propose(lineage{distance: distance, first: true, fuel: firstFuel}, func() *input.Term {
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

// run works through the agenda, until the goal needs no more or the search no longer advances.
// Once it has stalled, half of the steps go to mutants.
func (s *search) run() {
	const stalled = 2000
	start := s.budget
	mark := start // when the search last advanced
	mutating := 0 // steps spent on that since
	for !s.done && s.budget > max(mark-s.patience(start-mark), 0) && !s.searcher.cancelled() {
		if before := s.budget; s.mutator != nil && (2*mutating < mark-before-stalled) {
			s.mutator.tryOne()
			mutating += before - s.budget
		} else if task := s.agenda.next(); task != nil {
			task()
		} else {
			break
		}
		if s.advanced {
			mark, mutating, s.advanced = s.budget, 0, false
		}
	}
}

// attempt runs an input, and reports whether it reaches the goal. The observer may be nil.
func (s *search) attempt(c candidate, mode concrete.Mode, observer *trace) (*trial, bool) {
	t := s.newTrial(c, mode, setup{observer: observer})
	return t, s.finish(t)
}

// finish runs a trial that is set up, and charges for it.
func (s *search) finish(t *trial) bool {
	reached := s.goal.reached(t)
	s.budget -= t.fuel - t.Fuel() + trialCost + nodeCost*len(t.in.Nodes)
	return reached
}

// traced runs an input, and tells how that went.
func (s *search) traced(in *input.Input, l lineage) (*step, bool) {
	observer := newTrace(&s.progress, in, l.family)
	t, reached := s.attempt(candidate{in, l.fuel}, s.mode, observer)
	return &step{lineage: l, trace: observer, trial: t}, reached
}

// visit is traced for an input that the goal has not seen.
func (s *search) visit(in *input.Input, l lineage) *step {
	at, reached := s.traced(in, l)
	s.done = s.done || reached && s.goal.offer(candidate{in, l.fuel})
	return at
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
	if l.first {
		l.family = in.Hash
	}
	l.fuel = min(max(l.fuel, fuelPerNode*len(in.Nodes)), max(s.budget, firstFuel))
	at := s.visit(in, l)
	if s.done {
		return
	}
	if at.trial.ending == concrete.OutOfFuel {
		again := l
		again.distance, again.fuel = l.distance+retryDistance, l.fuel*moreFuel
		if at.novel && at.fuelWhenNovel < l.fuel/8 {
			again.distance = 0 // it ran out in new code, not in a loop
		}
		s.agenda.add(again.distance, func() { s.explore(in, again) })
	}
	s.follow(at)
}
