package term

import (
	"math"

	"ocheck/frontend/core"
)

// The analysis sees a boxed number as a record of integers, so that all it knows of
// records and integers serves for them too. Unlike an integer, a record may be equal
// to another and yet not be physically the same.
var (
	// WideCtor builds an int32, an int64 or a nativeint from its value, which need not fit in an int.
	WideCtor = box("int64", core.Int)
	// FloatCtor builds a float from whether it is NaN, and otherwise its rank: an
	// integer that is in the same order among those of other floats as it is itself.
	FloatCtor = box("float", core.Bool, core.Int)
)

// The fields of [FloatCtor].
const (
	IsNaN = iota
	Rank
)

func box(name string, fields ...*core.Type) *core.Ctor {
	c := &core.Ctor{Decl: &core.TypeDecl{Name: name, Kind: core.DeclRecord}}
	for _, t := range fields {
		c.Fields = append(c.Fields, core.Field{Type: t})
	}
	c.Decl.Ctors = []*core.Ctor{c}
	return c
}

// IsWide reports whether t is int32, int64 or nativeint.
func IsWide(t *core.Type) bool {
	d := t.Expand().Decl
	return d == core.Int32Decl || d == core.Int64Decl || d == core.NativeintDecl || d == WideCtor.Decl
}

// IsFloat reports whether t is float.
func IsFloat(t *core.Type) bool { return t.Is(core.FloatDecl) || t.Is(FloatCtor.Decl) }

// Wide boxes an integer.
func Wide(n Value) Value { return NewData(WideCtor, n) }

// FloatConstant is the float x. The bits of a positive float count the floats below it.
func FloatConstant(x float64) Value {
	if math.IsNaN(x) {
		return NewData(FloatCtor, True, Constant(0))
	}
	rank := int64(math.Float64bits(math.Abs(x)))
	if x < 0 {
		rank = -rank
	}
	return NewData(FloatCtor, False, Constant(rank))
}

// FloatOfRank is the float of that rank; of the two zeros, the positive one.
func FloatOfRank(rank int64) float64 {
	return math.Copysign(math.Float64frombits(uint64(max(rank, -rank))), float64(rank))
}

// BoxedLiteral is the value of a float, or of an integer with a suffix.
func (a *Arena) BoxedLiteral(lit core.Literal) Value {
	if lit.Kind == core.LitBoxed {
		return Wide(Constant(lit.Int))
	}
	if x, ok := lit.Float(); ok {
		return FloatConstant(x)
	}
	return a.Fresh(core.Float, FloatingPoint)
}

// BoxedPart is field i of the boxed number v.
func (a *Arena) BoxedPart(v Value, ctor *core.Ctor, i int) Value {
	switch v := v.(type) {
	case *Node:
		return a.FieldOf(v, ctor, i)
	case *Data:
		if v.Ctor == ctor {
			return v.Fields[i]
		}
	}
	return a.Fresh(ctor.Fields[i].Type, FloatingPoint)
}

// FloatValue is the float that v is, if that is a constant.
func FloatValue(v Value) (x float64, ok bool) {
	d, ok := v.(*Data)
	if !ok || d.Ctor != FloatCtor {
		return 0, false
	}
	flag, isKnown := d.Fields[IsNaN].(*Data)
	rank, isNumber := d.Fields[Rank].(*Number)
	switch {
	case !isKnown:
	case flag.Ctor == core.True:
		return math.NaN(), true
	case isNumber && rank.IsConstant():
		return FloatOfRank(rank.Const), true
	}
	return 0, false
}
