package value

import (
	"cmp"
	"math"

	"ocheck/analyses/numeric"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// wideWindow bounds the int64 results that are followed. One inside it cannot have wrapped, and is an int too.
const wideWindow = 1 << 61

// wideArithmetic computes on int64 as on unbounded integers, and forgets a result that may have wrapped.
func (pr *primitives) wideArithmetic(op core.Op, x, y term.Value) state.Outcomes {
	a, b := pr.Unboxed(x), pr.Unboxed(y)
	unknown := func() term.Value { return pr.Fresh(core.Named(core.Int64Decl), term.FloatingPoint) }
	switch {
	case a.IsConstant() && b.IsConstant():
		if n, ok := op.OnInt64(a.Const, b.Const); ok {
			return pr.control.Return(term.Wide(term.Constant(n)))
		}
		return pr.control.Return(unknown())
	case op == core.OpLsr, op == core.OpLsl && (!b.IsConstant() || b.Const < 0 || b.Const > 32):
		return pr.control.Return(unknown())
	case b.IsConstant() && (op == core.OpDiv && b.Const == 1 || op == core.OpAsr && b.Const == 0):
		return pr.control.Return(x)
	case op == core.OpLsl:
		op, b = core.OpMul, numeric.Constant(1<<b.Const)
	}
	// But for sums, and a small second operand, the rules for int hold only of operands that are ints.
	inside, outs := pr.cur.State, state.Outcomes(nil)
	isSmall := func(e numeric.Expr) bool { return e.IsConstant() && 0 <= e.Const && e.Const < 1<<32 }
	if op != core.OpAdd && op != core.OpSub && !isSmall(b) && (op != core.OpLand || !isSmall(a)) {
		var beyond, alsoBeyond state.State
		inside, beyond = pr.TestRange(inside, a, -wideWindow, wideWindow)
		inside, alsoBeyond = pr.TestRange(inside, b, -wideWindow, wideWindow)
		outs = beyond.Or(alsoBeyond).OnBranch(2).Yield(unknown())
	}
	if !inside.Reachable() {
		return outs
	}
	compute := func() state.Outcomes {
		switch op { // with no constant wrapped to 63 bits on the way
		case core.OpAdd:
			return pr.control.Return(&term.Number{Expr: a.Add(b)})
		case core.OpSub:
			return pr.control.Return(&term.Number{Expr: a.Sub(b)})
		}
		return pr.arithmetic(op, &term.Number{Expr: a}, &term.Number{Expr: b})
	}
	for _, o := range pr.evalIn(inside, compute) {
		// These stay in range. The model keeps min_int / -1 away.
		if op == core.OpDiv || op == core.OpMod || op == core.OpLand || op == core.OpAsr {
			outs = append(outs, o.Yield(term.Wide(o.Value))...)
			continue
		}
		if pr.IdentityOf(o.Value).Lost {
			outs = append(outs, o.Yield(unknown())...)
			continue
		}
		fits, wraps := pr.TestRange(o.State, pr.IdentityOf(o.Value), -wideWindow, wideWindow)
		outs = append(append(outs, fits.Yield(term.Wide(o.Value))...), wraps.OnBranch(1).Yield(unknown())...)
	}
	return outs
}

func (pr *primitives) wideConversion(op core.Op, v term.Value) state.Outcomes {
	if op == core.OpWideOfInt {
		return pr.control.Return(term.Wide(v))
	}
	n := pr.BoxedPart(v, term.WideCtor, 0)
	if op == core.OpRetype {
		return pr.control.Return(term.Wide(n))
	}
	inside, outside := pr.TestRange(pr.cur.State, pr.IdentityOf(n), -wideWindow, wideWindow)
	return append(inside.Yield(n), outside.OnBranch(1).Yield(pr.Fresh(core.Int, term.FloatingPoint))...)
}

// floatOfInt keeps the sign of an integer.
func (pr *primitives) floatOfInt(v term.Value) state.Outcomes {
	n := pr.IdentityOf(v)
	if n.IsConstant() {
		return pr.control.Return(term.FloatConstant(float64(n.Const)))
	}
	rank := pr.Fresh(core.Int, term.FloatingPoint)
	from, to := pr.comparer.sign(pr.cur.State, n), rank.Expr(term.Identity)
	s := pr.Assume(from.less, numeric.Lt(to, term.Zero)).
		Or(pr.Assume(from.equal, numeric.Eq(to, term.Zero))).
		Or(pr.Assume(from.greater, numeric.Lt(term.Zero, to)))
	return s.Yield(term.NewData(term.FloatCtor, term.False, rank))
}

// floatArithmetic folds constants. A rank does not tell the two zeros apart, which only a
// divisor shows; and a compiler may fuse a product with a sum, which only a rounded one shows.
func (pr *primitives) floatArithmetic(op core.Op, args []term.Value) state.Outcomes {
	if op >= core.OpFloatAdd && op <= core.OpFloatDiv {
		a, aKnown := term.FloatValue(args[0])
		b, bKnown := term.FloatValue(args[1])
		switch {
		case !aKnown || !bKnown:
		case op == core.OpFloatAdd:
			return pr.control.Return(term.FloatConstant(a + b))
		case op == core.OpFloatSub:
			return pr.control.Return(term.FloatConstant(a - b))
		case op == core.OpFloatDiv && (b != 0 || a == 0):
			return pr.control.Return(term.FloatConstant(a / b))
		case op == core.OpFloatMul && math.FMA(a, b, -float64(a*b)) == 0:
			return pr.control.Return(term.FloatConstant(a * b))
		}
	}
	return pr.control.Return(pr.Fresh(core.Float, term.FloatingPoint))
}

// compareFloats compares ranks. With a NaN only `<>` holds, and `compare` may say anything.
func (cm *comparer) compareFloats(s state.State, op core.Op, a, b term.Value, cause term.Cause) state.Outcomes {
	ordered, unordered := cm.TestOrdered(s, a, b)
	var outs state.Outcomes
	if ordered.Reachable() {
		outs = cm.compareIntegers(ordered, op, difference(cm.RankOf(a), cm.RankOf(b)), cause)
	}
	switch {
	case op == core.OpNe:
		return append(outs, cm.control.yieldBool(unordered, state.State{}, cause)...)
	case op != core.OpCompare:
		return append(outs, cm.control.yieldBool(state.State{}, unordered, cause)...)
	}
	return append(outs, cm.ordered(op, ordering{unordered, unordered, unordered}, cause)...)
}

// difference has the sign of a - b, also where two constants are too far apart to be subtracted.
func difference(a, b numeric.Expr) numeric.Expr {
	if a.IsConstant() && b.IsConstant() {
		return numeric.Constant(int64(cmp.Compare(a.Const, b.Const)))
	}
	return a.Sub(b)
}
