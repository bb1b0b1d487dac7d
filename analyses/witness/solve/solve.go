// Package solve looks for integers that meet linear conditions, near to a given
// point. It may miss a solution, and it knows nothing of OCaml but the range of its integers.
package solve

import (
	"maps"
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/numeric"
	"ocheck/analyses/numeric/polyhedra"
	"ocheck/analyses/witness/internal/digest"
)

// Relation is what a [Condition] asks of its expression.
type Relation uint8

// How an expression may compare with zero.
const (
	AtLeastZero Relation = iota
	IsZero
	notZero
)

// Condition compares a linear expression with zero.
type Condition struct {
	Expr     numeric.Expr
	Relation Relation
}

// Negated holds of just the integers of which c does not.
func (c Condition) Negated() Condition {
	switch c.Relation {
	case IsZero:
		return Condition{c.Expr, notZero}
	case notZero:
		return Condition{c.Expr, IsZero}
	}
	return Condition{Expr: c.Expr.Scale(-1).Plus(-1)}
}

// Point gives variables their values.
type Point map[numeric.Var]int64

func (p Point) value(e numeric.Expr) (int64, bool) {
	sum, fits := e.Const, !e.Lost
	for _, t := range e.Terms {
		var ok bool
		sum, ok = numeric.MulAdd(t.Coef, p[t.Var], sum)
		fits = fits && ok
	}
	return sum, fits
}

func (p Point) violates(c Condition) bool {
	n, ok := p.value(c.Expr)
	if c.Relation == AtLeastZero {
		return !ok || n < 0
	}
	return !ok || (n == 0) != (c.Relation == IsZero)
}

// HashTerms is the same for equal sums.
func HashTerms(terms []numeric.Term) uint64 {
	var hash uint64
	for _, t := range terms {
		hash = digest.Mix(hash+uint64(t.Var), uint64(t.Coef))
	}
	return hash
}

// Solver looks for an integer point that meets some conditions. It may miss one,
// which only loses a witness: every point is run before it is believed.
type Solver struct {
	Steps int // that are left
}

// Costs, in steps.
const (
	Effort         = 3000 // for one problem
	polyhedronCost = 10   // for each constraint of a polyhedron that is worked on
)

// maxProblemVars bounds the variables of a polyhedron.
const maxProblemVars = 12

// Solve returns a point that meets all of cs and is close to near. It splits a
// disequality in two only when a point breaks it.
func (s *Solver) Solve(cs []Condition, near Point) (Point, bool) {
	s.Steps -= len(cs)
	if s.Steps < 0 {
		return nil, false
	}
	p, ok := s.convex(slices.DeleteFunc(slices.Clone(cs), func(c Condition) bool { return c.Relation == notZero }), maps.Clone(near))
	if !ok {
		return nil, false
	}
	i := slices.IndexFunc(cs, p.violates)
	if i < 0 || cs[i].Relation != notZero {
		return p, i < 0
	}
	e := cs[i].Expr
	if len(e.Terms) > 0 && e.Terms[0].Coef < 0 {
		e = e.Scale(-1)
	}
	cs = slices.Clone(cs)
	for _, sign := range []int64{1, -1} {
		cs[i] = Condition{Expr: e.Scale(sign).Plus(-1)}
		if p, ok := s.Solve(cs, near); ok {
			return p, true
		}
	}
	return nil, false
}

// convex solves equalities and inequalities, and may change both arguments. The
// equalities go first, exactly, by the changes of variable of Euclid's algorithm.
func (s *Solver) convex(cs []Condition, p Point) (Point, bool) {
	i := slices.IndexFunc(cs, func(c Condition) bool { return c.Relation == IsZero })
	if i < 0 {
		return s.inequalities(cs, p)
	}
	e := cs[i].Expr
	s.Steps -= len(cs)
	if s.Steps < 0 || e.Lost || e.Const%divisor(e) != 0 || len(e.Terms) == 0 && e.Const != 0 {
		return nil, false
	}
	if len(e.Terms) == 0 {
		return s.convex(slices.Delete(cs, i, i+1), p)
	}
	pivot := e.Terms[0]
	for _, t := range e.Terms {
		if abs(t.Coef) <= abs(pivot.Coef) {
			pivot = t
		}
	}
	// x becomes x + shift, or just shift if that solves the equality.
	x := numeric.Variable(pivot.Var)
	shift := quotient(e, -pivot.Coef).Add(x)
	if abs(pivot.Coef) != divisor(e) {
		by, _ := p.value(shift)
		p[pivot.Var] -= by
		shift = shift.Add(x)
	}
	for j, c := range cs {
		if k := c.Expr.Coef(pivot.Var); k != 0 {
			cs[j].Expr = c.Expr.AddScaled(-k, x).AddScaled(k, shift)
		}
	}
	p, ok := s.convex(cs, p)
	if ok {
		p[pivot.Var], ok = p.value(shift)
	}
	return p, ok
}

// divisor is the greatest common divisor of e's coefficients, or 1 if it has none.
func divisor(e numeric.Expr) int64 {
	var g int64
	for _, t := range e.Terms {
		for b := abs(t.Coef); b != 0; {
			g, b = b, g%b
		}
	}
	return max(g, 1)
}

// quotient divides each coefficient of e by k, and rounds the constant down.
func quotient(e numeric.Expr, k int64) numeric.Expr {
	out := numeric.Expr{Const: floorDiv(e.Const, k)}
	for _, t := range e.Terms {
		if t.Coef/k != 0 {
			out.Terms = append(out.Terms, numeric.Term{Var: t.Var, Coef: t.Coef / k})
		}
	}
	return out
}

func floorDiv(a, b int64) int64 {
	if a%b != 0 && (a < 0) != (b < 0) {
		return a/b - 1
	}
	return a / b
}

// tightest keeps the strongest of each set of parallel inequalities. It fails on a plain contradiction.
func tightest(cs []Condition) ([]Condition, bool) {
	var out []Condition
	index := map[uint64]int{}
	for _, c := range cs {
		if c.Expr.Lost || len(c.Expr.Terms) == 0 {
			if c.Expr.Lost || c.Expr.Const < 0 {
				return nil, false
			}
			continue
		}
		if g := divisor(c.Expr); g > 1 {
			c.Expr = quotient(c.Expr, g)
		}
		if i, ok := index[HashTerms(c.Expr.Terms)]; ok {
			out[i].Expr.Const = min(out[i].Expr.Const, c.Expr.Const)
		} else {
			index[HashTerms(c.Expr.Terms)] = len(out)
			out = append(out, c)
		}
	}
	for _, c := range out {
		if i, ok := index[HashTerms(c.Expr.Scale(-1).Terms)]; ok && c.Expr.Const < -out[i].Expr.Const {
			return nil, false
		}
	}
	return out, true
}

func (s *Solver) inequalities(cs []Condition, p Point) (Point, bool) {
	s.Steps -= len(cs)
	cs, ok := tightest(cs)
	if !ok {
		return nil, false
	}
	if repaired := maps.Clone(p); s.repair(cs, repaired) {
		return repaired, true
	}
	var vars []numeric.Var
	constraints := make([]numeric.Constraint, len(cs))
	for i, c := range cs {
		constraints[i].Expr = c.Expr
		for _, t := range c.Expr.Terms {
			vars = append(vars, t.Var)
		}
	}
	slices.Sort(vars)
	vars = slices.Compact(vars)
	if len(vars) > maxProblemVars {
		return nil, false
	}
	// Quotients come first: once they are fixed, their dividends have room.
	slices.Reverse(vars)
	s.Steps -= polyhedronCost * len(cs)
	return p, s.sample(polyhedra.Top().Assume(constraints...), vars, p, polyhedronCost*len(cs))
}

// repair mends each broken inequality by moving one variable, and breaks none that held.
func (s *Solver) repair(cs []Condition, p Point) bool {
	for _, broken := range cs {
		if !p.violates(broken) {
			continue
		}
		s.Steps -= len(cs)
		short, _ := p.value(broken.Expr)
		held := slices.DeleteFunc(slices.Clone(cs), p.violates)
		mend := func(t numeric.Term) bool {
			old := p[t.Var]
			p[t.Var] -= floorDiv(short, abs(t.Coef)) * (t.Coef / abs(t.Coef))
			if !p.violates(broken) && !slices.ContainsFunc(held, p.violates) {
				return true
			}
			p[t.Var] = old
			return false
		}
		if !slices.ContainsFunc(broken.Expr.Terms, mend) {
			return false
		}
	}
	return true
}

// sample fixes vars one after another, each as near to its value in p as the rest allow.
func (s *Solver) sample(d numeric.Domain, vars []numeric.Var, p Point, cost int) bool {
	if d.IsEmpty() || len(vars) == 0 {
		return !d.IsEmpty()
	}
	x := numeric.Variable(vars[0])
	bounds := d.Bounds(x)
	start := concrete.Clamp(min(max(p[vars[0]], bounds.Lo), bounds.Hi))
	for _, offset := range []int64{0, 1, -1, 2, -2, 3, -3} {
		n := start + offset
		if n < bounds.Lo || n > bounds.Hi {
			continue
		}
		s.Steps -= cost
		if s.Steps < 0 {
			return false
		}
		if s.sample(d.Assume(numeric.Eq(x, numeric.Constant(n))), vars[1:], p, cost) {
			p[vars[0]] = n
			return true
		}
	}
	return false
}

// Related keeps the conditions that share a variable, however indirectly, with the last.
func Related(cs []Condition) []Condition {
	vars := map[numeric.Var]bool{}
	kept := make([]bool, len(cs))
	var out []Condition
	for grew := true; grew; {
		grew = false
		for i, c := range slices.Backward(cs) {
			if kept[i] || i < len(cs)-1 && !slices.ContainsFunc(c.Expr.Terms, func(t numeric.Term) bool { return vars[t.Var] }) {
				continue
			}
			kept[i] = true
			out = append(out, c)
			for _, t := range c.Expr.Terms {
				grew = grew || !vars[t.Var]
				vars[t.Var] = true
			}
		}
	}
	return out
}

func abs(n int64) int64 { return max(n, -n) }
