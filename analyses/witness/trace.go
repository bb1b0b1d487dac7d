package witness

import (
	"math"
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/internal/digest"
	"ocheck/analyses/witness/solve"
	"ocheck/frontend/core"
)

// decision is a condition on the inputs that held on a path.
type decision struct {
	solve.Condition
	site, callers concrete.Site
	way           bool
	// key names the question, and all that was asked and answered before it.
	key uint64
	// turn counts the earlier decisions at the same site. It is negative for the
	// definition of a quotient, which cannot go the other way.
	turn int
}

// inspection is a use of an input that no condition tells.
type inspection struct {
	input   numeric.Var
	against concrete.Value
	key     uint64
	site    concrete.Site
}

// firstQuotient numbers the variables that are not inputs.
const firstQuotient numeric.Var = 1 << 30

// maxInspections bounds what a trace keeps.
const maxInspections = 4 * input.MaxLength

// trace is the [concrete.Observer] of one trial.
type trace struct {
	*progress
	run  *concrete.Run
	in   *input.Input
	path uint64 // a hash of the decisions and inspections so far

	novel         bool // it took a branch that no trial had
	fuelWhenNovel int  // what was left at the last such branch
	// fresh says that it took a branch under new callers, and recounted that it took one a new number of times.
	fresh, recounted bool
	readState        bool
	wrote            bool
	decisions        []decision
	inspections      []inspection
	keywords         []keyword
	quotients        []int64
	asked            map[uint64]bool
	turns            map[concrete.Site]int

	gaps []gap // for each of progress.watched
	// tested, unless nil, collects the inputs that the program's own code looked at.
	tested map[numeric.Var]bool
}

func newTrace(p *progress, in *input.Input, family uint64) *trace {
	clear(p.counts[:])
	return &trace{
		progress: p, in: in, path: family,
		asked: map[uint64]bool{}, turns: map[concrete.Site]int{}, gaps: make([]gap, len(p.watched)),
	}
}

func (t *trace) test(v numeric.Var) {
	if t.tested != nil && !t.run.InPartial() {
		t.tested[v] = true
	}
}

// gap is how near two integers came when they were compared.
type gap struct {
	difference int64
	seen       bool
}

// Branched implements [concrete.Observer].
func (t *trace) Branched(site concrete.Site, way bool) {
	if t.covered.add(site, way) {
		t.novel, t.fuelWhenNovel = true, t.run.Fuel()
		t.branchedIn(t.run.Running())
	}
	if def := t.run.Running(); def == nil || def.File != t.file && !def.File.Model {
		return
	}
	t.fresh = t.finely.add(site+t.run.Callers(), way) || t.fresh
	if n := t.count(site, way); n > 1 && n <= maxCount {
		t.recounted = t.finely.add(site*concrete.Site(2*n+1), way) || t.recounted
	}
}

// maxCount is how many turns of a loop are told apart.
const maxCount = 3

// count returns how often this trial has taken a branch, this time included.
func (t *trace) count(site concrete.Site, way bool) uint32 {
	n := &t.counts[branch(site, way)%uint32(len(t.counts))]
	*n = min(*n, math.MaxUint8-1) + 1
	return uint32(*n)
}

// Compared implements [concrete.Observer].
func (t *trace) Compared(site concrete.Site, difference int64) {
	if i := slices.Index(t.watched, site); i >= 0 {
		if g := &t.gaps[i]; !g.seen || abs(difference) < abs(g.difference) {
			*g = gap{difference: difference, seen: true}
			t.narrow(i, abs(difference))
		}
	}
}

// ask returns the key of a question, unless the trace holds that question already.
func (t *trace) ask(question, answer uint64) (uint64, bool) {
	if t.asked[question] {
		return 0, false
	}
	t.asked[question] = true
	key := digest.Mix(t.path, question)
	t.path = digest.Mix(key, answer)
	return key, true
}

// Decided implements [concrete.Observer].
func (t *trace) Decided(site concrete.Site, c numeric.Constraint, holds bool) {
	t.Branched(site, holds)
	for _, term := range c.Expr.Terms {
		t.test(term.Var)
	}
	cond, answer := solve.Condition{Expr: c.Expr, Relation: solve.AtLeastZero}, uint64(1)
	if c.Relation == numeric.Zero {
		cond.Relation = solve.IsZero
	}
	question := digest.Mix(solve.HashTerms(c.Expr.Terms), uint64(c.Expr.Const)<<1|uint64(cond.Relation))
	if !holds {
		cond, answer = cond.Negated(), 0
	}
	if key, fresh := t.ask(question, answer); fresh {
		t.decisions = append(t.decisions, decision{Condition: cond, site: site, callers: t.run.Callers(), way: holds, key: key, turn: t.turns[site]})
		t.turns[site]++
	}
}

// Quotient implements [concrete.Observer].
func (t *trace) Quotient(dividend numeric.Expr, divisor, value int64, remainder numeric.Interval) numeric.Var {
	q := firstQuotient + numeric.Var(len(t.quotients))
	t.quotients = append(t.quotients, value)
	rest := dividend.AddScaled(-divisor, numeric.Variable(q))
	t.decisions = append(t.decisions,
		decision{Condition: solve.Condition{Expr: rest.Plus(-remainder.Lo)}, turn: -1},
		decision{Condition: solve.Condition{Expr: rest.Scale(-1).Plus(remainder.Hi)}, turn: -1})
	return q
}

// Inspected implements [concrete.Observer].
func (t *trace) Inspected(id numeric.Var, against concrete.Value) {
	n, ok := t.in.Index[id]
	if !ok || len(t.inspections) >= maxInspections {
		return
	}
	if against.Kind() != concrete.KindUnknown {
		t.test(id)
	}
	question, answer := uint64(id), uint64(0)
	if n.Kind == input.Data {
		answer = digest.Text(n.Ctor.Name)
	}
	switch {
	case n.Kind == input.Float || n.Kind == input.Boxed:
		question, answer = digest.Mix(question, uint64(against.Int())), uint64(n.N)
	case n.Kind == input.Sequence:
		question = digest.Mix(question, uint64(len(t.inspections)))
	case isOpenEnded(n.Term) && against.Ctor() != nil:
		question = digest.Mix(question, digest.Text(against.Ctor().Name))
	}
	if key, fresh := t.ask(question, answer); fresh {
		t.inspections = append(t.inspections, inspection{input: id, against: against, key: key, site: t.run.Site()})
	}
}

// isOpenEnded reports whether t's type does not list the constructors that could stand in its place.
func isOpenEnded(t *input.Term) bool {
	return (t.Kind == input.Data || t.Kind == input.Unknown) && (input.Head(t.Type).Kind == core.TypeVar || t.Type.Is(core.ExnDecl))
}

// ReadState implements [concrete.Observer].
func (t *trace) ReadState() { t.readState = true }

// Wrote implements [concrete.Observer].
func (t *trace) Wrote() { t.wrote = true }

// examined lists the inputs that the run asked about, and the function arguments that it called.
func (t *trace) examined(run *trial) map[numeric.Var]bool {
	inputs := map[numeric.Var]bool{}
	for _, d := range t.decisions {
		for _, term := range d.Expr.Terms {
			inputs[term.Var] = true
		}
	}
	for _, seen := range t.inspections {
		inputs[seen.input] = true
	}
	for lambda := range run.calls {
		inputs[lambda] = true
	}
	return inputs
}

// value is what the variable v was in this trial.
func (t *trace) value(v numeric.Var) int64 {
	if v >= firstQuotient {
		return t.quotients[v-firstQuotient]
	}
	n, _ := t.in.Index[v].Number()
	return n
}

// conditions returns what the first n decisions said.
func (t *trace) conditions(n int) []solve.Condition {
	conditions := make([]solve.Condition, n, n+1)
	for i := range conditions {
		conditions[i] = t.decisions[i].Condition
	}
	return conditions
}

func abs(n int64) int64 { return max(n, -n) }
