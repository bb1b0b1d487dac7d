package concrete

import (
	"math"

	"ocheck/analyses/interp"
	"ocheck/analyses/numeric"
	"ocheck/frontend/core"
)

// Kind tells the forms of [Value] apart.
type Kind uint8

// The kinds of value.
const (
	KindUnknown Kind = iota // what unknown code gave
	KindInt
	KindChar
	KindBoxed // int32, int64 or nativeint
	KindFloat
	KindString
	KindBytes
	KindData // a variant, record or tuple
	KindArray
	KindLazy
	KindFunction
)

// The range of OCaml's integers.
const (
	MaxInt = 1<<62 - 1
	MinInt = -1 << 62
)

// Clamp returns the OCaml integer that is nearest to n.
func Clamp(n int64) int64 { return min(max(n, MinInt), MaxInt) }

// Value is an OCaml value. The zero Value is unknown. Its parts are read through
// a [Run], since each run has its own view of what is mutable.
type Value struct {
	kind  Kind
	input numeric.Var // the input that this is, or zero
	bits  int64       // of a number
	// ref is a number's *numeric.Expr over the inputs, if it has one; a string;
	// a constant's *core.Ctor; a *core.Fun that captures nothing; a *function; or an *object.
	ref any
}

// object is a block of the heap.
type object struct {
	ctor   *core.Ctor // of data
	cells  []Value
	length *numeric.Expr // len(cells) over the inputs, or nil
	// owner is the program whose loading made it, or nil. Runs share such an
	// object, and so never write to it in place.
	owner *Program
	// escaped says that unknown code may have written its mutable cells.
	escaped bool
}

// function is a closure, or Go code that waits for arity arguments.
type function struct {
	interp.Closure[Value]
	native func(args []Value) Outcome
	arity  int
}

// Int is the integer n.
func Int(n int64) Value { return Value{kind: KindInt, bits: n} }

// Char is the character c.
func Char(c byte) Value { return Value{kind: KindChar, bits: int64(c)} }

// Float is the float f.
func Float(f float64) Value { return Value{kind: KindFloat, bits: int64(math.Float64bits(f))} }

// String is the string s.
func String(s string) Value { return Value{kind: KindString, ref: s} }

// Bool is true or false.
func Bool(b bool) Value { return Data(core.Truth(b)) }

// Unit is ().
func Unit() Value { return Data(core.UnitCtor) }

// Data is a new variant, record or tuple.
func Data(ctor *core.Ctor, fields ...Value) Value {
	if len(fields) == 0 {
		return Value{kind: KindData, ref: ctor}
	}
	return Value{kind: KindData, ref: &object{ctor: ctor, cells: fields}}
}

// Sequence is a new array, string or bytes with these elements.
func Sequence(kind Kind, elements ...Value) Value {
	return Value{kind: kind, ref: &object{cells: elements}}
}

// Lazy is a lazy value that runs body when it is first forced.
func Lazy(body func() Outcome) Value {
	thunk := Func(1, func([]Value) Outcome { return body() })
	return Value{kind: KindLazy, ref: &object{cells: []Value{Int(lazyWaiting), thunk}}}
}

// Func is a curried function that runs body once it has arity arguments.
func Func(arity int, body func(args []Value) Outcome) Value {
	return Value{kind: KindFunction, ref: &function{native: body, arity: arity}}
}

// Literal is the value of a constant.
func Literal(lit core.Literal) Value {
	switch lit.Kind {
	case core.LitInt:
		return Int(lit.Int)
	case core.LitChar:
		return Value{kind: KindChar, bits: lit.Int}
	case core.LitString:
		return String(lit.Text)
	case core.LitBoxed:
		return Value{kind: KindBoxed, bits: lit.Int}
	}
	f, ok := lit.Float()
	if !ok {
		return Value{}
	}
	return Float(f)
}

// Kind tells what v is.
func (v Value) Kind() Kind { return v.kind }

// Int returns an integer, or a character's code.
func (v Value) Int() int64 { return v.bits }

// Float returns a float.
func (v Value) Float() float64 { return math.Float64frombits(uint64(v.bits)) }

// Ctor returns the constructor that built v, or nil if v is not data.
func (v Value) Ctor() *core.Ctor {
	switch ref := v.ref.(type) {
	case *core.Ctor:
		return ref
	case *object:
		return ref.ctor
	}
	return nil
}

// Len counts the fields of data, or the elements of an array, string or bytes.
func (v Value) Len() int {
	switch ref := v.ref.(type) {
	case string:
		return len(ref)
	case *object:
		return len(ref.cells)
	}
	return 0
}

func (v Value) object() *object {
	o, _ := v.ref.(*object)
	return o
}

func (v Value) isInteger() bool { return v.kind == KindInt || v.kind == KindChar }

// isMutable reports whether part i of v can be written.
func (v Value) isMutable(i int) bool {
	if v.kind == KindData {
		return v.Ctor().Fields[i].Mutable
	}
	return v.kind != KindString
}
