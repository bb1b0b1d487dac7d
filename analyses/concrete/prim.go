package concrete

import (
	"math"

	"ocheck/analyses/interp"
	"ocheck/analyses/numeric"
	"ocheck/frontend/core"
)

func (m *machine) Prim(e *core.Prim, args []Value) Outcome {
	m.fuel--
	if e.End != 0 {
		m.site = m.siteAt(e.Span)
	}
	switch {
	case e.Op.IsArithmetic() && e.Type.Is(core.Int64Decl):
		return returned(m.wide(e.Op, args[0], args[1]))
	case e.Op.IsArithmetic():
		return m.arithmetic(e.Op, args[0], args[1])
	case e.Op.IsComparison():
		return m.comparison(e.Op, args[0], args[1])
	case e.Op <= core.OpIntOfFloat:
		return m.floating(e.Op, args[0], args[len(args)-1])
	}
	switch e.Op {
	case core.OpCast:
		return returned(m.cast(args[0], e.Type))
	case core.OpArray:
		return returned(m.allocate(KindArray, args))
	case core.OpArrayMake:
		return m.fill(KindArray, args[0], args[1])
	case core.OpBytesMake:
		return m.fill(KindBytes, args[0], args[1])
	case core.OpLength:
		return returned(args[0].length())
	case core.OpIndex, core.OpCharAt, core.OpStore:
		return m.access(e, args)
	case core.OpConcat:
		return m.concat(args[0], args[1])
	case core.OpLazy:
		return returned(m.allocate(KindLazy, []Value{Int(lazyWaiting), args[0]}))
	case core.OpForce:
		return m.force(args[0])
	case core.OpReadByte:
		return returned(m.readByte())
	case core.OpGetenv:
		return returned(m.getenv(args[0]))
	case core.OpDraw:
		return m.draw(args[0])
	case core.OpReseed:
		m.world.reseeded = true
		return returned(Unit())
	case core.OpBefore52:
		// A witness is confirmed in both orders, and so under the rules of both compilers.
		return returned(Bool(m.mode().Order == interp.RightToLeft))
	case core.OpStop:
		return Outcome{Ending: Exited}
	}
	return returned(m.library(e.Op, args))
}

func (m *machine) access(e *core.Prim, args []Value) Outcome {
	sequence, i := args[0], args[1]
	if i.kind != KindInt || i.bits < 0 || i.bits >= int64(sequence.Len()) {
		return inconclusive
	}
	if i.shadow() != nil {
		m.equal(i, Int(i.bits))
	}
	if e.Op == core.OpStore {
		return m.write(e, sequence, int(i.bits), args[2])
	}
	return returned(m.read(sequence, int(i.bits)))
}

func (m *machine) arithmetic(op core.Op, a, b Value) Outcome {
	if !a.isInteger() || !b.isInteger() {
		return returned(Value{})
	}
	n, ending := calculate(op, a.bits, b.bits)
	if ending == Overflowed && m.mode().Wrapping {
		m.wrapped = true
		m.use(a)
		m.use(b)
		return returned(Int(n))
	}
	if ending != Returned {
		return Outcome{Ending: ending}
	}
	result := Int(n)
	if m.observer != nil && (a.ref != nil || b.ref != nil) {
		result = result.withShadow(m.symbolic(op, a, b))
		if m.mode().Wrapping && op <= core.OpMul {
			// That it fits is one more decision for a search to take the other way.
			m.less(Int(MaxInt), result)
			m.less(result, Int(MinInt))
		}
	}
	return returned(result)
}

// intSize is the number of bits in an OCaml integer.
const intSize = 63

// calculate returns a op b. If that overflows, the number is what is left after wrapping.
func calculate(op core.Op, a, b int64) (int64, Ending) {
	divides, shifts := op == core.OpDiv || op == core.OpMod, op >= core.OpLsl
	if divides && b == 0 || shifts && (b < 0 || b >= intSize) {
		return 0, Inconclusive
	}
	var n int64
	fits := true
	switch op {
	case core.OpAdd:
		n = a + b
	case core.OpSub:
		n = a - b
	case core.OpMul:
		_, fits = numeric.MulAdd(a, b, 0)
		n = a * b
	case core.OpDiv:
		n = a / b
	case core.OpMod:
		n = a % b
	case core.OpLand:
		n = a & b
	case core.OpLor:
		n = a | b
	case core.OpLxor:
		n = a ^ b
	case core.OpLsl:
		_, fits = numeric.MulAdd(a, 1<<b, 0)
		n = a << b
	case core.OpLsr:
		n = a
		if b > 0 {
			n = (a & math.MaxInt64) >> b
		}
	default:
		n = a >> b
	}
	if !fits || n < MinInt || n > MaxInt {
		return n << 1 >> 1, Overflowed
	}
	return n, Returned
}

func (m *machine) floating(op core.Op, a, b Value) Outcome {
	if a.kind == KindUnknown || b.kind == KindUnknown {
		return returned(Value{})
	}
	m.use(a)
	m.use(b)
	x, y := a.Float(), b.Float()
	switch op {
	case core.OpFloatAdd:
		return returned(Float(x + y))
	case core.OpFloatSub:
		return returned(Float(x - y))
	case core.OpFloatMul:
		return returned(Float(x * y))
	case core.OpFloatDiv:
		return returned(Float(x / y))
	case core.OpFloatOfInt:
		return returned(Float(float64(a.bits)))
	}
	if math.Abs(x) < -MinInt {
		return returned(Int(int64(x)))
	}
	return Outcome{Ending: Overflowed}
}
