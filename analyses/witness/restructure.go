package witness

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// maxSteps bounds the statements of a witness.
const maxSteps = 40

// restructure proposes the changes that no question of a run points to: other
// calls, other functions, and one value in two places.
func (s *search) restructure(at *step) {
	var identities []*input.Term
	for _, t := range at.in.Nodes {
		if t.Kind == input.Set {
			identities = slices.DeleteFunc(identities, func(u *input.Term) bool { return u == t.Parts[0] })
		}
		if t.Kind == input.Lambda {
			s.otherFunctions(at, t)
		}
		if t.Produced {
			s.otherProducers(at, t)
		}
		if !s.plain && !at.in.Index[t.ID].InLambda && hasIdentity(t) {
			identities = append(identities, t)
		}
	}
	s.aliases(at, identities)
	if len(at.in.Statements()) < maxSteps {
		s.earlierCalls(at, identities)
	}
}

// newFamily is the lineage of an input that starts a family of its own.
func (at *step) newFamily(distance int) lineage {
	l := at.child(distance)
	l.first = true
	return l
}

func hasIdentity(t *input.Term) bool {
	switch {
	case t.Kind == input.Stock:
		return true
	case t.Produced:
		return input.HoldsState(t.Type, map[*core.TypeDecl]bool{})
	case t.Kind == input.Sequence:
		return t.Type.Decl != core.StringDecl && len(t.Parts) > 0
	}
	return t.Kind == input.Data && len(t.Parts) > 0 && t.Ctor.HasMutable()
}

func (s *search) aliases(at *step, identities []*input.Term) {
	const most = 6
	identities = identities[:min(len(identities), most)]
	for i, a := range identities {
		// Parts come first, so a does not hold b.
		for _, b := range identities[i+1:] {
			if input.SameType(a.Type, b.Type) && !b.Contains(func(t *input.Term) bool { return t == a }) {
				s.vary(at, at.newFamily(callDistance), b, func() *input.Term { return a })
			}
		}
	}
}

// otherProducers proposes to get t from another export, and to pass it through one.
func (s *search) otherProducers(at *step, t *input.Term) {
	wanted := input.Head(t.Type)
	if s.Sketches && at.first && at.trial.helperFailed {
		s.vary(at, at.newFamily(answerDistance), t, func() *input.Term { return s.Unknown(t.Type) })
	}
	s.agenda.add(at.distance+callDistance, func() {
		for _, p := range s.ProducersOf(wanted.Decl) {
			if p.Arity > 0 {
				s.vary(at, at.newFamily(callDistance), t, func() *input.Term { return s.Produce(p, wanted, t) })
			}
			if !slices.ContainsFunc(t.Parts, func(part *input.Term) bool { return part.Produced }) {
				s.vary(at, at.newFamily(callDistance+1), t, func() *input.Term { return s.Produce(p, wanted, nil) })
			}
		}
	})
}

// earlierCalls proposes one more statement, which may change the state that the call finds.
func (s *search) earlierCalls(at *step, identities []*input.Term) {
	before := func(statement func() *input.Term) {
		s.propose(at.newFamily(callDistance), func() *input.Term {
			if t := statement(); t != nil {
				return at.in.After(t)
			}
			return nil
		})
	}
	s.agenda.add(at.distance+callDistance, func() {
		for _, t := range identities {
			if t.Produced || t.Kind == input.Stock {
				for _, entry := range s.Operations(input.Head(t.Type).Decl) {
					before(func() *input.Term { return s.Consume(entry, t) })
				}
			}
		}
		if source := closureSource(at.in.Call()); source != nil && at.wrote {
			for _, use := range s.Uses(source, 1) {
				before(func() *input.Term { return use })
			}
		}
		if at.readState {
			for _, entry := range s.Exports(s.File) {
				before(func() *input.Term {
					return s.Call(s.Named(entry, (&input.Instance{Rest: core.Int}).Ground(entry.Type)))
				})
			}
		}
	})
}

// closureSource returns the call whose result holds the function that call applies, if there is one.
func closureSource(call *input.Term) *input.Term {
	for t := call; t.Kind != input.Named; {
		t = t.Parts[0]
		if t.Kind == input.Apply {
			return t
		}
	}
	return nil
}

// otherFunctions proposes other bodies for a lambda that was called.
func (s *search) otherFunctions(at *step, lambda *input.Term) {
	calls := at.trial.calls[lambda.ID]
	if len(calls) == 0 {
		return
	}
	arrows, result := input.Signature(lambda.Type)
	body := lambda.Parts[0]
	offer := func(distance int, by func() *input.Term) {
		s.vary(at, at.newFamily(distance), lambda, func() *input.Term {
			if t := by(); t != nil {
				return lambda.WithParts(t)
			}
			return nil
		})
	}
	for i, arrow := range arrows {
		param := func() *input.Term {
			return s.New(input.Term{Kind: input.Param, Type: input.Head(arrow.Args[0]), N: int64(i)})
		}
		if input.SameType(arrow.Args[0], result) {
			offer(callDistance, param)
		}
		if input.Head(arrow.Args[0]).Kind == core.TypeArrow && body.Kind != input.Turns {
			offer(callDistance, func() *input.Term { return s.New(input.Term{Kind: input.Steps, Type: result}, s.Call(param()), body) })
		}
		if len(calls) > 1 {
			offer(callDistance, func() *input.Term { return s.tabulate(at.trial, body, arrow.Args[0], i, calls) })
		}
	}
	if body.Kind == input.Raise && s.Sketches && s.Simplest(result) == nil {
		offer(answerDistance, func() *input.Term { return s.Any(result) })
	}
	if s.Idiomatic {
		return
	}
	if len(calls) > 1 && body.Kind != input.Turns && body.Kind != input.Table {
		offer(oddDistance, func() *input.Term {
			turns := make([]*input.Term, len(calls))
			for i := range turns {
				turns[i] = s.Copy(body)
			}
			return s.New(input.Term{Kind: input.Turns, Type: result}, turns...)
		})
	}
	if body.Kind != input.Raise {
		offer(oddDistance, func() *input.Term { return s.Raise(result) })
	}
}

// tabulate gives body a result of its own for each value that parameter i was seen to take.
func (s *search) tabulate(t *trial, body *input.Term, keyType *core.Type, i int, calls [][]concrete.Value) *input.Term {
	if body.Kind == input.Turns {
		return nil
	}
	if body.Kind == input.Table && body.N == int64(i) {
		if len(body.Parts) > 2*len(calls)-2 {
			return nil
		}
		body = body.Last()
	}
	var rows []*input.Term
	var keys []string
	for _, args := range calls {
		if key := t.Show(args[i]); !slices.Contains(keys, key) {
			keys = append(keys, key)
			rows = append(rows, s.key(t, keyType, args[i]), s.Copy(body))
		}
	}
	if len(keys) == 1 {
		return nil
	}
	return s.New(input.Term{Kind: input.Table, Type: body.Type, N: int64(i)}, append(rows[:len(rows)-2], body)...)
}

// key makes a term for v that is also a pattern.
func (s *search) key(t *trial, keyType *core.Type, v concrete.Value) *input.Term {
	key := s.Simplest(keyType)
	if key == nil || v.Kind() == concrete.KindUnknown {
		return nil
	}
	switch text, _ := t.Text(v); input.Head(keyType).Decl {
	case core.IntDecl, core.CharDecl:
		return key.WithNumber(v.Int())
	case core.StringDecl:
		return s.Spell(key, text)
	case core.BoolDecl:
		return s.Build(key.Type, v.Ctor())
	}
	return nil
}
