package witness

import (
	"math"
	"math/bits"
	"slices"

	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/render"
	"ocheck/analyses/witness/solve"
)

// shrinkBudget bounds the work on one witness, in steps.
const shrinkBudget = 200_000

// shrinker makes an input that reaches the goal ever smaller.
type shrinker struct {
	*search
	best   *input.Input
	fuel   int
	path   *trace // of best
	accept func(candidate) bool
	// isCounterexample says that best loses nothing by a part that cannot be written.
	isCounterexample bool
}

// shrink returns the smallest input that it finds to reach the goal and to be accepted.
func (s *search) shrink(found candidate, budget int, accept func(candidate) bool) *input.Input {
	s.budget = budget
	s.Adopt(found.in)
	at, _ := s.traced(found.in, lineage{fuel: found.fuel})
	k := &shrinker{search: s, best: found.in, fuel: found.fuel, path: at.trace, accept: accept}
	k.isCounterexample = found.in.Sketch || len(at.trial.Assumptions()) > 0
	var last *input.Input
	for last != k.best && s.budget > 0 && !s.searcher.cancelled() {
		last = k.best
		k.structure()
		k.together()
		k.numbers()
	}
	return k.best
}

// weight orders inputs: by their number of terms, then by the size of their numbers.
func weight(in *input.Input) (nodes int, numbers float64) {
	for _, t := range in.Nodes {
		switch t.Kind {
		case input.Int, input.Boxed:
			numbers += float64(abs(t.N))
			if t.N < 0 {
				numbers += 0.5
			}
		case input.Char:
			numbers += charWeight(t.N)
		case input.Float:
			numbers += float64(bits.OnesCount64(uint64(t.N)))
		case input.Data:
			numbers += float64(t.Ctor.Index) / math.MaxUint8
		case input.Unknown:
			numbers--
		case input.Turns, input.Raise, input.Apply:
			nodes++
		}
	}
	return nodes + len(in.Nodes), numbers
}

func charWeight(c int64) float64 {
	switch {
	case c == input.PlainChar:
		return 0
	case ' ' <= c && c <= '~':
		return 1
	}
	return 2
}

// try takes root as the best so far if it is smaller and still reaches the goal.
func (k *shrinker) try(root *input.Term) bool {
	if k.budget < 0 {
		return false
	}
	in := input.New(root)
	k.budget -= nodeCost * len(in.Nodes)
	nodes, numbers := weight(in)
	if oldNodes, oldNumbers := weight(k.best); nodes > oldNodes || nodes == oldNodes && numbers >= oldNumbers {
		return false
	}
	at, reached := k.traced(in, lineage{fuel: k.fuel})
	reached = reached && k.accept(candidate{in, k.fuel})
	if reached {
		k.best, k.path = in, at.trace
	}
	return reached
}

func (k *shrinker) replace(old, by *input.Term) bool {
	return by != nil && k.try(k.best.Root.Replace(old, by))
}

// structure drops statements and cuts terms down, outermost first. It leaves half of the budget for the numbers.
func (k *shrinker) structure() {
	spared := k.budget / 2
	for i := range slices.Backward(k.best.Statements()) {
		k.try(k.best.Root.WithParts(slices.Delete(slices.Clone(k.best.Root.Parts), i, i+1)...))
	}
	for _, t := range slices.Backward(k.best.Nodes) {
		if now, ok := k.best.Index[t.ID]; ok && t.ID != k.best.Root.ID && k.budget > spared {
			k.cut(now.Term)
		}
	}
}

func (k *shrinker) cut(t *input.Term) {
	// Any other call, pick or name is there for the code that it runs.
	if !t.Produced && input.Named <= t.Kind && t.Kind <= input.Force || t.Kind == input.Param || t.Kind == input.Set {
		return
	}
	if t.Produced && k.Sketches && k.isCounterexample && k.replace(t, k.Unknown(t.Type)) {
		return
	}
	if t.Kind == input.Data && t.Sketch && len(t.Parts) > 0 && t.Ctor.Fields[0].Name != "" {
		for _, field := range t.Parts {
			k.replace(field, k.Unknown(field.Type))
		}
		t = k.best.Index[t.ID].Term
	}
	if k.replace(t, k.Simplest(t.Type)) {
		return
	}
	for _, inner := range replacements(t) {
		if k.replace(t, inner) {
			return
		}
	}
	for i := range slices.Backward(t.Parts) {
		shorter := t
		switch {
		case k.budget < 0:
			return
		case t.Kind == input.Sequence && len(t.Parts) < render.LongRun, t.Kind == input.Turns && len(t.Parts) > 2:
			shorter = t.WithParts(slices.Delete(slices.Clone(t.Parts), i, i+1)...)
		case t.Kind == input.Table && i%2 == 1 && len(t.Parts) > 3:
			shorter = t.WithParts(slices.Delete(slices.Clone(t.Parts), i-1, i+1)...)
		}
		if shorter != t && k.replace(t, shorter) {
			t = k.best.Index[t.ID].Term
		}
	}
}

// replacements lists some terms inside t that could stand in its place: those
// at 1, 2, 4... links down a chain, the deepest first.
func replacements(t *input.Term) []*input.Term {
	var found []*input.Term
	var visit func(u *input.Term, links uint)
	visit = func(u *input.Term, links uint) {
		if u.Kind == input.Lambda {
			return
		}
		for _, part := range u.Parts {
			if !input.SameType(part.Type, t.Type) {
				visit(part, links)
				continue
			}
			visit(part, links+1)
			if bits.OnesCount(links+1) == 1 {
				found = append(found, part)
			}
		}
	}
	visit(t, 0)
	return found
}

// together moves all the numbers toward zero at once, along the same path.
func (k *shrinker) together() {
	simplest := func(v numeric.Var) int64 {
		if n, ok := k.best.Index[v]; ok && n.Kind == input.Char {
			return input.PlainChar
		}
		return 0
	}
	if values, ok := k.solve(k.best, k.path.conditions(len(k.path.decisions)), simplest); ok {
		k.try(k.Assign(k.best.Root, values))
	}
}

// numbers moves each number toward zero on its own.
func (k *shrinker) numbers() {
	for _, t := range k.best.Nodes {
		now, ok := k.best.Index[t.ID]
		if !ok || k.budget < 0 {
			continue
		}
		set := func(n int64) bool { return k.try(k.Assign(k.best.Root, solve.Point{t.ID: n})) }
		switch n, _ := now.Number(); t.Kind {
		case input.Char:
			for _, c := range "bA0 " {
				if set(int64(c)) {
					break
				}
			}
		case input.Int, input.Sequence:
			lower(n, set)
		}
	}
}

// lower offers set values nearer to zero than n, and goes on from those that it takes.
func lower(n int64, set func(int64) bool) {
	if n == 0 || slices.ContainsFunc([]int64{0, 1, -1, 2, -2, 3}, set) {
		return
	}
	if n < 0 && set(-n) {
		n = -n
	}
	if !set(n-n/abs(n)) && !set(n/2) && !set(n-2*n/abs(n)) {
		return
	}
	for bad := int64(0); abs(n-bad) > 1; {
		if middle := bad + (n-bad)/2; set(middle) {
			n = middle
		} else {
			bad = middle
		}
	}
}
