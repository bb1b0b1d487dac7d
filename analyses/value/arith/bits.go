package arith

import (
	"math/bits"

	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// maxShift is the greatest shift that is followed as a product or a quotient.
const maxShift = 32

// floor returns a divided by a positive constant and rounded down, with the facts that say so.
func (ca *Calculator) floor(f *facts.Facts, a numeric.Expr, divisor int64) Result {
	q := ca.derive(core.OpAsr, a, numeric.Constant(int64(bits.TrailingZeros64(uint64(divisor)))))
	rest := a.AddScaled(-divisor, q)
	return Result{f.Assume(numeric.Le(term.Zero, rest), numeric.Lt(rest, numeric.Constant(divisor))), q}
}

// shift follows shifts to the right. Code shifts bits out to the left on purpose,
// so that is a product only where it is known not to overflow.
func (ca *Calculator) shift(f *facts.Facts, op core.Op, a, b numeric.Expr) []Result {
	unknown := ca.derive(op, a, b)
	count := f.Numeric().Bounds(b)
	if count.Lo < 0 || count.Hi > 62 {
		return []Result{{f, unknown}}
	}
	small := b.IsConstant() && b.Const <= maxShift
	natural, negative := f.Assume(numeric.Le(term.Zero, a)), f.Assume(numeric.Lt(a, term.Zero))
	switch {
	case op == core.OpLsl:
		return []Result{shiftLeft(f, a, count, unknown)}
	case op == core.OpAsr && small:
		return []Result{ca.floor(f, a, 1<<b.Const)}
	case op == core.OpAsr:
		negative = negative.Assume(numeric.Le(a, unknown), numeric.Lt(unknown, term.Zero))
	case count.Lo > 0:
		negative = negative.Assume(numeric.Le(term.One, unknown))
	}
	if small {
		return []Result{ca.floor(natural, a, 1<<b.Const), {negative, unknown}}
	}
	return []Result{{natural.Assume(numeric.Le(term.Zero, unknown), numeric.Le(unknown, a)), unknown}, {negative, unknown}}
}

func shiftLeft(f *facts.Facts, a numeric.Expr, count numeric.Interval, unknown numeric.Expr) Result {
	bounds, room := f.Numeric().Bounds(a), int64(1)<<(62-count.Hi)
	switch fits := -room <= bounds.Lo && bounds.Hi < room; {
	case fits && count.Lo == count.Hi:
		return Result{f, a.Scale(1 << count.Lo)}
	case fits && bounds.Lo >= 0:
		return Result{f.Assume(numeric.Le(a.Scale(1<<count.Lo), unknown), numeric.Le(unknown, a.Scale(1<<count.Hi))), unknown}
	case 0 < count.Lo && count.Lo <= maxShift:
		return Result{f.Assume(numeric.Constraint{Expr: unknown, Relation: numeric.Multiple, Modulus: 1 << count.Lo}), unknown}
	}
	return Result{f, unknown}
}

// bitwise follows land, and lor and lxor through it: a + b = (a lor b) + (a land b).
func (ca *Calculator) bitwise(f *facts.Facts, op core.Op, a, b numeric.Expr) []Result {
	if a.IsConstant() {
		a, b = b, a
	}
	results := ca.conjunction(f, a, b)
	for i, r := range results {
		switch op {
		case core.OpLor:
			results[i].Expr = a.Add(b).Sub(r.Expr)
		case core.OpLxor:
			results[i].Expr = a.Add(b).AddScaled(-2, r.Expr)
		}
		if op != core.OpLand {
			results[i].Facts = belowPower(r.Facts, a, b, results[i].Expr)
		}
	}
	return results
}

// belowPower adds that r has no more bits than a and b, if these are not negative.
func belowPower(f *facts.Facts, a, b, r numeric.Expr) *facts.Facts {
	if f == nil {
		return nil
	}
	x, y := f.Numeric().Bounds(a), f.Numeric().Bounds(b)
	if top := max(x.Hi, y.Hi); min(x.Lo, y.Lo) >= 0 && top < 1<<maxShift {
		return f.Assume(numeric.Lt(r, numeric.Constant(1<<bits.Len64(uint64(top)))))
	}
	return f
}

func (ca *Calculator) conjunction(f *facts.Facts, a, b numeric.Expr) []Result {
	if mask := b.Const; b.IsConstant() && 0 <= mask && mask < 1<<maxShift && mask&(mask+1) == 0 {
		q := ca.floor(f, a, mask+1)
		return []Result{{q.Facts, a.AddScaled(-(mask + 1), q.Expr)}}
	}
	r := ca.derive(core.OpLand, a, b)
	natural := func(e numeric.Expr) numeric.Constraint { return numeric.Le(term.Zero, e) }
	negative := func(e numeric.Expr) numeric.Constraint { return numeric.Lt(e, term.Zero) }
	under := func(e numeric.Expr) numeric.Constraint { return numeric.Le(r, e) }
	var results []Result
	for _, signs := range [][]numeric.Constraint{
		{natural(a), natural(b), natural(r), under(a), under(b)},
		{natural(a), negative(b), natural(r), under(a), numeric.Lt(a.Add(b), r)},
		{negative(a), natural(b), natural(r), under(b), numeric.Lt(a.Add(b), r)},
		{negative(a), negative(b), under(a), under(b), numeric.Lt(a.Add(b), r)},
	} {
		var d facts.Draft
		for _, c := range signs {
			d.Assume(c)
		}
		results = append(results, Result{d.Onto(f), r})
	}
	return results
}
