package witness

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/effort"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// Find looks for a witness of q.Check.
func (s *Searcher) Find(q Query) (Witness, bool) {
	found := s.Search(q)
	return found.Witness, found.Grade >= ExcusedWitness
}

// Search returns the best evidence that it finds of a failure of q.Check. A stated
// precondition has none: the call that breaks it is to blame.
func (s *Searcher) Search(q Query) Evidence {
	def := q.Check.Def
	if def.File.Scope == nil || q.Check.Stated {
		return Evidence{}
	}
	if e := q.Known.Entry; e.Def != nil && !slices.Contains(q.Entries, e) {
		q.Entries = append(slices.Clip(q.Entries), e)
	}
	f := s.newFinder(def, q)
	f.consider(f.loading())
	if q.Survey > 0 && !f.takeSurveys() {
		f.Budget = 0
	}
	f.explore()
	if q.Survey > 0 && f.best.isArtificial() {
		f.retryIdiomatic()
	}
	return f.result()
}

// Raising looks for a call of entry from which a wanted exception escapes. What a function argument raises does not count,
// nor does what the making of an argument or a use of the result does.
func (s *Searcher) Raising(entry core.Entry, wanted func(*core.Ctor) bool, budget int) (Witness, bool) {
	if entry.Def.File.Scope == nil {
		return Witness{}, false
	}
	f := s.newFinder(entry.Def, Query{Entries: []core.Entry{entry}, SearchPlan: effort.SearchPlan{Budget: budget}})
	f.wanted, f.Sketches = wanted, false
	f.explore()
	found := f.result()
	return found.Witness, found.Grade == Certain
}

// finder is the goal of making one check fail, or one function raise.
type finder struct {
	*search
	Query
	wanted func(*core.Ctor) bool // in the place of Query.Check

	best   Evidence
	offers int
}

// maxOffers bounds the failing inputs that are graded before the best of them will do.
const maxOffers = 8

func (s *Searcher) newFinder(target *core.Def, q Query) *finder {
	f := &finder{Query: q, best: q.Known}
	f.restart(s, target)
	return f
}

// restart gives f a new search, with all of its budget.
func (f *finder) restart(s *Searcher, target *core.Def) {
	f.search = s.newSearch(target.File, f, concrete.Mode{Assuming: !f.Wrapping, Wrapping: f.Wrapping}, f.Budget)
	f.target, f.Sketches, f.offers = target, !f.Wrapping, 0
	f.pool.hints, f.pool.defs = f.Hints, []*core.Def{target}
}

// explore searches from each entry point, toward the target.
func (f *finder) explore() {
	if f.done || f.Budget == 0 {
		return
	}
	f.budget = f.Budget
	if check := f.Check; check != nil {
		f.aim = aim{f.target, guards(check), leads(check), words(check), isRoutine(check) && !f.Idiomatic && !f.Wrapping}
	}
	for _, entry := range f.Entries {
		if entry.Def == f.target {
			f.enter(entry, 0)
		} else {
			f.enter(entry, answerDistance)
		}
	}
	f.run()
}

// retryIdiomatic searches again with only what the module's own functions make, and with fair function arguments.
func (f *finder) retryIdiomatic() {
	f.restart(f.searcher, f.target)
	f.Idiomatic, f.Budget = true, f.Survey/40
	if old := f.best.run.in; len(f.best.Built()) > 0 {
		f.Adopt(old)
		f.propose(lineage{first: true, fuel: f.best.run.fuel}, func() *input.Term { return f.Rebuild(old.Root) })
	}
	f.explore()
}

// longSurvey is the cost from which a survey counts as thorough.
const longSurvey = 20_000

// takeSurveys considers what the survey of each entry point found. It reports whether a search for the check alone may add to that.
func (f *finder) takeSurveys() bool {
	spent := 0 // the most, by a survey that came to the check's function
	for _, entry := range f.Entries {
		if f.done {
			break
		}
		v := f.searcher.survey(f.File, entry, f.mode, f.Survey)
		if v.entered[f.target] || slices.ContainsFunc(f.Check.Copies, func(d *core.Def) bool { return v.entered[d] }) {
			spent = max(spent, v.spent)
		}
		for _, c := range v.failing[f.Check] {
			f.consider(c)
		}
	}
	if spent > longSurvey && isRoutine(f.Check) && !f.Wrapping {
		return false
	}
	return spent > 0 || f.Promising || f.best.Grade != None
}

func isRoutine(check *core.Check) bool {
	return check.Rule == core.RuleBounds || check.Rule == core.RuleDivision || check.Rule == core.RulePartialCall
}

// consider offers c if it reaches the goal.
func (f *finder) consider(c candidate) {
	if f.done {
		return
	}
	if _, reached := f.attempt(c, f.mode, nil); reached {
		f.done = f.offer(c)
	}
}

func (f *finder) offer(c candidate) bool {
	f.offers++
	if e := f.grade(c); e.Grade > f.best.Grade {
		f.best = e
	}
	return f.best.Grade == Certain || f.offers >= maxOffers
}

// result shrinks the best input, as far as it stays as good.
func (f *finder) result() Evidence {
	if f.best.Grade == None || f.best.isSmall {
		return f.best
	}
	budget := shrinkBudget
	if f.best.isExcused() {
		budget /= 20 // few will read it
	}
	f.shrink(f.best.run, budget, func(c candidate) bool {
		e := f.grade(c)
		asGood := e.Grade > f.best.Grade || e.Grade == f.best.Grade && len(e.Assuming) <= len(f.best.Assuming)
		if asGood {
			f.best = e
		}
		return asGood
	})
	f.best.isSmall = true
	return f.best
}

func (f *finder) reached(t *trial) bool {
	_, ok := f.escape(t)
	return ok
}

// escape runs t, and returns the exception that the goal asks for.
func (f *finder) escape(t *trial) (concrete.Escape, bool) {
	for _, e := range t.escapes() {
		if f.wanted != nil {
			isOwn := !t.strayed && t.in.IsPlainCall() && e.Exception.Input() == 0
			return e, isOwn && e.Exception.Ctor() != nil && f.wanted(e.Exception.Ctor())
		}
		if e.Failure = f.among(e.Failure); e.Failure != nil {
			return e, !f.Wrapping || t.Wrapped()
		}
	}
	return concrete.Escape{}, false
}

// among returns whichever of f and its causes counts as a failure of q.Check, or nil.
func (q *Query) among(f *concrete.Failure) *concrete.Failure {
	for ; f != nil; f = f.Cause {
		if f.Check == q.Check || slices.Contains(q.Origins, f.Check) && slices.ContainsFunc(f.Calls, q.isChecked) {
			return f
		}
	}
	return nil
}

func (q *Query) isChecked(call concrete.Call) bool { return call.Apply.Check == q.Check }
