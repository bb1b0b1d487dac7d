package witness

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/interp"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/render"
	"ocheck/frontend/core"
)

// maxCallsInARow bounds how often what an entry point returns is searched for more functions.
const maxCallsInARow = 3

// Find looks for a witness of q.Check. A stated precondition has none: the call that breaks it is to blame.
func (s *Searcher) Find(q Query) (Witness, bool) {
	file := q.Check.Def.File
	if file.Scope == nil || q.Check.Stated {
		return Witness{}, false
	}
	x := s.newSearch(q.Check.Def, func(t *trial) bool { return q.failure(t) != nil }, q.Budget)
	named := slices.DeleteFunc(slices.Clone(q.Entries), func(e core.Entry) bool { return !input.CanCall(e) })
	if program := x.loader(interp.RightToLeft); program.Ending != concrete.Returned {
		failure := q.among(program.Failure)
		if failure == nil || q.among(x.loader(interp.LeftToRight).Failure) == nil || !program.Linked() {
			return Witness{}, false
		}
		return q.witness("()", program.Loading, failure), true
	}
	x.pool = &pool{hints: q.Hints, defs: []*core.Def{q.Check.Def}}
	x.watched = guards(q.Check)
	for _, entry := range named {
		x.pool.defs = append(x.pool.defs, entry.Def)
		x.enter(entry, entry.Def != q.Check.Def)
	}
	in := x.run()
	if in == nil {
		return Witness{}, false
	}
	t := x.replay(in)
	p := render.New(x.Vocabulary, in)
	w := q.witness(p.Finish(p.Term(in.Call()).Source), t.Run, q.failure(t))
	w.Input = in
	w.Entry = named[slices.IndexFunc(named, func(e core.Entry) bool { return e.Def == in.Entry().Def })]
	return w, true
}

// enter starts from the simplest calls of entry. Its type variables are int, and later float, which has NaN.
func (s *search) enter(entry core.Entry, indirect bool) {
	distance := 0
	if indirect {
		distance = answerDistance
	}
	var from func(rest *core.Type, distance int)
	from = func(rest *core.Type, distance int) {
		s.agenda.add(distance, func() {
			choice := input.Instance{Rest: rest}
			for _, call := range s.Uses(s.Named(entry, input.Tagged(entry, &choice)), maxCallsInARow) {
				s.start(call, distance)
			}
			if choice.Defaulted && rest == core.Int {
				from(core.Float, distance+callDistance)
			}
		})
	}
	from(core.Int, distance)
}

// failure runs t's input, and returns the failure of q.Check that escapes it, or nil.
func (q *Query) failure(t *trial) *concrete.Failure {
	out := t.prepare()
	if out.Ending == concrete.Returned {
		out = t.eval(t.in.Call(), nil)
	}
	t.ending = out.Ending
	return q.among(t.Failure(out))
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
