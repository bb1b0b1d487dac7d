// Package function is the domain of functions on integers of Valnet, Monat and Miné, §5.2:
// a function is a disjunction of relations between its inputs and its result.
//
// It stands on any numeric domain. Each operation over-approximates, so a join or a
// meet may lose precision but no behaviour.
package function

import (
	"slices"

	"ocheck/analyses/numeric"
)

// Result is the variable for a function's result. Its inputs are numbered from 1.
const Result numeric.Var = 0

// Function stands for every function each of whose calls that return is a point of some case
// (Definition 5.2). With no cases it never returns. It does not change once it is made.
type Function struct{ cases []numeric.Domain }

// Of returns the function with these cases, but for those that add nothing.
func Of(cases ...numeric.Domain) Function {
	var f Function
	for _, c := range cases {
		if !c.IsEmpty() && !f.covers(c) {
			f.cases = append(slices.DeleteFunc(f.cases, c.Includes), c)
		}
	}
	return f
}

// Cases returns the disjuncts. The caller must not change the slice.
func (f Function) Cases() []numeric.Domain { return f.cases }

func (f Function) covers(c numeric.Domain) bool {
	return slices.ContainsFunc(f.cases, func(own numeric.Domain) bool { return own.Includes(c) })
}

// Includes reports whether each case of g is inside one of f (Definition 5.4).
func (f Function) Includes(g Function) bool {
	return !slices.ContainsFunc(g.cases, func(c numeric.Domain) bool { return !f.covers(c) })
}

// Meet stands for the functions that both f and g stand for. It keeps the partition of f (Definition 5.6).
func (f Function) Meet(g Function) Function {
	var cases []numeric.Domain
	for _, own := range f.cases {
		var met numeric.Domain
		for _, other := range g.cases {
			if both := own.Meet(other); met == nil || met.IsEmpty() {
				met = both
			} else if !both.IsEmpty() {
				met = met.Join(both)
			}
		}
		if met != nil {
			cases = append(cases, met)
		}
	}
	return Of(cases...)
}

// Join stands for the functions that f or g stands for. A case of g goes into the case of f
// that takes all its inputs, and is kept apart if there is none (Definition 5.8).
func (f Function) Join(g Function) Function {
	return f.upper(g, len(f.cases)+len(g.cases), numeric.Domain.Join)
}

// Widen is a Join that comes to rest when it is repeated. It adds no case past the first limit.
func (f Function) Widen(g Function, limit int) Function {
	return f.upper(g, max(limit, 1), func(a, b numeric.Domain) numeric.Domain { return a.Widen(a.Join(b), nil) })
}

func (f Function) upper(g Function, limit int, combine func(a, b numeric.Domain) numeric.Domain) Function {
	out := Function{slices.Clone(f.cases)}
	for _, c := range g.cases {
		if out.covers(c) {
			continue
		}
		given := inputsOf(c)
		i := slices.IndexFunc(f.cases, func(own numeric.Domain) bool { return inputsOf(own).Includes(given) })
		if i < 0 && len(out.cases) < limit {
			out.cases = append(out.cases, c)
			continue
		}
		if i < 0 {
			i = len(out.cases) - 1
		}
		out.cases[i] = combine(out.cases[i], c)
	}
	return out
}

func inputsOf(c numeric.Domain) numeric.Domain {
	return c.Project(func(v numeric.Var) bool { return v != Result })
}

// Apply returns, for each case, what it says of a call with these inputs and this result (§5.3).
func (f Function) Apply(inputs []numeric.Expr, result numeric.Expr) [][]numeric.Constraint {
	actual := func(v numeric.Var) numeric.Expr {
		if v == Result {
			return result
		}
		return inputs[v-1]
	}
	applied := make([][]numeric.Constraint, len(f.cases))
	for i, c := range f.cases {
		for _, constraint := range c.Constraints() {
			constraint.Expr = constraint.Expr.Substitute(actual)
			applied[i] = append(applied[i], constraint)
		}
	}
	return applied
}
