package witness

import (
	"math/rand/v2"
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/internal/digest"
	"ocheck/analyses/witness/solve"
	"ocheck/frontend/core"
)

// mutator changes inputs at random, as a fuzzer does. It takes the long steps that no
// single question of a run points to: two tokens at once, or a sequence of calls repeated.
type mutator struct {
	*search
	random *rand.Rand // with a fixed seed, so that a search always goes the same way
	// corpus holds the trials that covered something new.
	corpus []parent
}

// parent is an input to mutate.
type parent struct {
	candidate
	ignored map[numeric.Var]bool // the strings that its run did not look at
}

// maxMutant bounds the terms of an input that is mutated further.
const maxMutant = 200

// keep adds at's input to the corpus, if it is of a kind that mutation helps with.
func (s *search) keep(at *step) {
	if !at.isSelfContained() || s.plain || s.routine || len(at.in.Nodes) > maxMutant {
		return
	}
	s.builds = !s.parses
	if s.mutator == nil {
		s.mutator = &mutator{search: s, random: rand.New(rand.NewPCG(1, 1))}
	}
	examined, ignored := at.examined(at.trial), map[numeric.Var]bool{}
	for _, t := range at.in.Nodes {
		if t.IsText() && !examined[t.ID] {
			ignored[t.ID] = true
		}
	}
	s.mutator.corpus = append(s.mutator.corpus, parent{candidate{at.in, at.fuel}, ignored})
}

// isSelfContained reports whether at's run met no unknown code, and either parsed text or built its argument by calls.
func (at *step) isSelfContained() bool {
	if at.in.Sketch || len(at.trial.Assumptions()) > 0 || at.trial.ending == concrete.Inconclusive {
		return false
	}
	return at.hasTokens() || slices.ContainsFunc(at.in.Nodes, func(t *input.Term) bool { return t.Produced })
}

// tryOne runs one mutant, and follows it if it covers something new.
func (m *mutator) tryOne() {
	// Later inputs got further, and are chosen more often.
	from := m.corpus[max(m.random.IntN(len(m.corpus)), m.random.IntN(len(m.corpus)))]
	in := from.in
	for range 1 + m.random.IntN(3) {
		m.budget -= len(in.Nodes)
		if root := m.mutate(in, from.ignored); root != nil && len(in.Nodes) <= maxMutant {
			in = input.New(root)
		}
	}
	l := lineage{family: in.Hash, fuel: max(from.fuel, fuelPerNode*len(in.Nodes))}
	if !m.once(digest.Mix(in.Hash, uint64(l.fuel))) {
		m.budget -= trialCost
		return
	}
	l.distance = guessDistance
	if at := m.visit(in, l); !m.done && (at.novel || at.fresh || at.recounted) {
		m.follow(at)
	}
}

func pick[T any](m *mutator, from []T) (chosen T) {
	if len(from) == 0 {
		return chosen
	}
	return from[m.random.IntN(len(from))]
}

// targets lists the terms of in that can be changed or copied as a whole.
func targets(in *input.Input) []*input.Term {
	return slices.DeleteFunc(slices.Clone(in.Nodes), func(t *input.Term) bool {
		isList := t.Kind == input.Data && t.Type.Is(core.ListDecl)
		return in.Index[t.ID].InLambda || !t.IsText() && t.Kind != input.Int && !t.Produced && !isList
	})
}

// mutate returns in with one change, or nil.
func (m *mutator) mutate(in *input.Input, ignored map[numeric.Var]bool) *input.Term {
	if calls := slices.DeleteFunc(slices.Clone(in.Statements()), isSetting); len(calls) > 0 && m.random.IntN(2) == 0 {
		return m.repeat(in, calls)
	}
	t := pick(m, slices.DeleteFunc(targets(in), func(t *input.Term) bool { return ignored[t.ID] }))
	var by *input.Term
	switch {
	case t == nil:
	case t.IsText():
		by = m.text(t)
	case t.Kind == input.Int:
		by = t.WithNumber(m.number())
	case t.Produced:
		by = m.passOn(t)
	default:
		by = m.prepend(t)
	}
	if by == nil {
		return nil
	}
	return in.Root.Replace(t, by)
}

func isSetting(t *input.Term) bool { return t.Kind == input.Set }

func (m *mutator) number() int64 {
	if m.random.IntN(4) == 0 {
		return pick(m, m.pool.ints())
	}
	return m.random.Int64N(8) - 1
}

// like returns a term of type t from the corpus, or nil.
func (m *mutator) like(t *core.Type) *input.Term {
	other := pick(m, m.corpus).in
	return pick(m, slices.DeleteFunc(targets(other), func(u *input.Term) bool { return !input.SameType(u.Type, t) }))
}

// text inserts a token or another input's text, or cuts a part out.
func (m *mutator) text(t *input.Term) *input.Term {
	n := len(t.Parts)
	at := min(m.random.IntN(n+1+n/2), n)
	switch m.random.IntN(10) {
	case 0:
		return m.Splice(t, at, min(at+1, n), "")
	case 1:
		return m.Splice(t, at, n, "")
	case 2, 3:
		if other := m.like(t.Type); other != nil {
			return m.Splice(t, at, at, other.Spelling())
		}
	case 5:
		if length := pick(m, m.pool.ints()); length > int64(n) && length <= maxMutant {
			return m.Assign(t, solve.Point{t.ID: length})
		}
	case 4:
		return m.Splice(t, at, at, pick(m, []string{"0", "1", "2", "-1", " "}))
	}
	return m.Splice(t, at, at, pick(m, m.pool.tokens()))
}

// prepend puts one more element in front of the list t.
func (m *mutator) prepend(t *input.Term) *input.Term {
	cell := m.Build(t.Type, core.Cons)
	if cell == nil {
		return nil
	}
	head := cell.Parts[0]
	if other := m.like(head.Type); other != nil {
		head = m.Copy(other)
	}
	return cell.WithParts(head, t)
}

// passOn hands t to a function that gives another value of its type, with any numbers.
func (m *mutator) passOn(t *input.Term) *input.Term {
	wanted := input.Head(t.Type)
	producers := m.ProducersOf(wanted.Decl)
	if len(producers) == 0 {
		return nil
	}
	made := m.Produce(pick(m, producers), wanted, t)
	if made == nil {
		return nil
	}
	numbers := solve.Point{}
	for _, part := range made.Parts {
		if part.Kind == input.Int {
			numbers[part.ID] = m.number()
		}
	}
	return m.Assign(made, numbers)
}

// repeat makes the last few calls of in several times over, which fills a buffer or wraps an index.
func (m *mutator) repeat(in *input.Input, calls []*input.Term) *input.Term {
	calls = calls[m.random.IntN(len(calls))/2:]
	if m.random.IntN(2) == 0 {
		calls = append([]*input.Term{in.Call()}, calls...)
	}
	parts := slices.Clone(in.Statements())
	for range pick(m, []int{1, 2, 3, 4, 8, 16}) {
		for _, call := range calls {
			if len(parts) < maxSteps {
				parts = append(parts, m.CopyUnshared(in, call))
			}
		}
	}
	return in.Root.WithParts(append(parts, in.Call())...)
}
