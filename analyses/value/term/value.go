package term

import (
	"slices"

	"ocheck/analyses/interp"
	"ocheck/analyses/numeric"
	"ocheck/frontend/core"
)

// Value is an abstract value: a [*Node], [*Number], [Text], [*Data], [*Closure], [*Cell],
// [*TableFun] or [*Relation]. None changes once it is made.
type Value interface {
	// Size counts the value's parts, shared ones as often as they occur.
	Size() int
	// Tracked reports whether it holds a closure or a cell, and so must escape
	// before it is forgotten.
	Tracked() bool
}

// Number is an integer or a character.
type Number struct {
	numeric.Expr
	Char bool // it is a character constant
}

// Text is a string constant.
type Text string

// compound is what a compound value knows of its parts.
type compound struct {
	size    int
	tracked bool
}

// Data is an immutable variant, record or tuple.
type Data struct {
	compound
	Ctor   *core.Ctor
	Fields []Value
	typ    *core.Type // set by TypeOf
}

// Closure is a known function. Its parts are what it captured, then its arguments so far.
type Closure struct {
	compound
	Fun   *core.Fun
	Parts []Value
}

// Cell is a record with a mutable field that the task saw being made. Its fields
// are in the state's memory until it escapes, and from then on it is just Node.
type Cell struct {
	Ctor *core.Ctor
	Node *Node
}

// TableFun is one of the functions of a table: one that goes with these indices.
type TableFun struct {
	compound
	Table   int
	Indices []Value
}

// Size implements [Value].
func (*Node) Size() int { return 1 }

// Size implements [Value].
func (*Number) Size() int { return 1 }

// Size implements [Value].
func (Text) Size() int { return 1 }

// Size implements [Value].
func (*Cell) Size() int { return 1 }

// Size implements [Value].
func (b *compound) Size() int { return b.size }

// Tracked implements [Value].
func (n *Node) Tracked() bool { return n.Callable }

// Tracked implements [Value].
func (*Number) Tracked() bool { return false }

// Tracked implements [Value].
func (Text) Tracked() bool { return false }

// Tracked implements [Value].
func (*Cell) Tracked() bool { return true }

// Tracked implements [Value].
func (b *compound) Tracked() bool { return b.tracked }

func compoundOf(parts []Value, isFunction bool) compound {
	b := compound{size: 1, tracked: isFunction}
	for _, p := range parts {
		b.size += p.Size()
		b.tracked = b.tracked || p.Tracked()
	}
	return b
}

// NewData returns the term that ctor makes of fields.
func NewData(ctor *core.Ctor, fields ...Value) *Data {
	return &Data{compound: compoundOf(fields, false), Ctor: ctor, Fields: fields}
}

// NewClosure returns fun with what it captured and then its arguments so far.
func NewClosure(fun *core.Fun, parts []Value) *Closure {
	return &Closure{compound: compoundOf(parts, true), Fun: fun, Parts: parts}
}

// NewTableFun returns a function of the table with this number.
func NewTableFun(table int, indices []Value) *TableFun {
	return &TableFun{compound: compoundOf(indices, true), Table: table, Indices: indices}
}

// Constant is the integer n.
func Constant(n int64) *Number { return &Number{Expr: numeric.Constant(n)} }

// Tuple is the tuple of parts.
func Tuple(parts ...Value) *Data { return NewData(core.Tuple(len(parts)), parts...) }

// The values that tasks share. Their types are set, so that nothing writes to them.
var (
	Unit  = &Data{compound: compound{size: 1}, Ctor: core.UnitCtor, typ: core.Unit}
	True  = &Data{compound: compound{size: 1}, Ctor: core.True, typ: core.Bool}
	False = &Data{compound: compound{size: 1}, Ctor: core.False, typ: core.Bool}
)

// Suspension builds a lazy value from the function that computes it.
var Suspension = &core.Ctor{Name: "lazy", Kind: core.CtorPolymorphic, Fields: []core.Field{{}}}

// Code is c as the interpreter enters it.
func (c *Closure) Code() interp.Closure[Value] {
	n := len(c.Fun.Captures)
	return interp.Closure[Value]{Fun: c.Fun, Captured: c.Parts[:n:n], Args: c.Parts[n:]}
}

// Missing counts the arguments that c still lacks.
func (c *Closure) Missing() int { return len(c.Fun.Captures) + len(c.Fun.Params) - len(c.Parts) }

// TopLevel returns the definition that c is the function of, or nil.
func (c *Closure) TopLevel() *core.Def {
	if def := c.Fun.Def; def.Body == c.Fun {
		return def
	}
	return nil
}

// PartsOf returns the values directly inside v.
func PartsOf(v Value) []Value {
	switch v := v.(type) {
	case *Data:
		return v.Fields
	case *Closure:
		return v.Parts
	case *TableFun:
		return v.Indices
	case *Relation:
		return v.Parts
	}
	return nil
}

// MapParts returns a value like v, with f applied to each value directly inside it.
func MapParts(v Value, f func(i int, part Value) Value) Value {
	old := PartsOf(v)
	if len(old) == 0 {
		return v
	}
	parts := make([]Value, len(old))
	for i, p := range old {
		parts[i] = f(i, p)
	}
	switch v := v.(type) {
	case *Data:
		return NewData(v.Ctor, parts...)
	case *Closure:
		return NewClosure(v.Fun, parts)
	case *TableFun:
		return NewTableFun(v.Table, parts)
	case *Relation:
		return NewRelation(v.Function, v.Inputs, parts)
	}
	return v
}

// Alike reports whether a and b are compound values that differ in their parts at most.
func Alike(a, b Value) bool {
	switch a := a.(type) {
	case *Data:
		b, ok := b.(*Data)
		return ok && a.Ctor == b.Ctor
	case *Closure:
		b, ok := b.(*Closure)
		return ok && a.Fun == b.Fun && len(a.Parts) == len(b.Parts)
	case *TableFun:
		b, ok := b.(*TableFun)
		return ok && a.Table == b.Table
	case *Relation:
		b, ok := b.(*Relation)
		return ok && a.Function == b.Function && len(a.Parts) == len(b.Parts)
	}
	return false
}

// Same reports whether a and b are written alike, and so stand for the same value.
func Same(a, b Value) bool {
	if a == b {
		return true
	}
	if x, ok := a.(*Number); ok {
		y, ok := b.(*Number)
		return ok && x.Equal(y.Expr)
	}
	return Alike(a, b) && slices.EqualFunc(PartsOf(a), PartsOf(b), Same)
}

// Walk calls visit on v and every value inside it, outermost first.
func Walk(v Value, visit func(Value)) {
	visit(v)
	for _, p := range PartsOf(v) {
		Walk(p, visit)
	}
}

// Wrap reduces n to OCaml's 63 bits.
func Wrap(n int64) int64 { return n << 1 >> 1 }

// The sizes of the largest data and the largest closure that are kept as terms.
const (
	MaxSize        = 200
	MaxClosureSize = 5 * MaxSize
)

// MaxChar is the greatest code of a character.
const MaxChar = 255

// The commonest constants.
var (
	Zero = numeric.Constant(0)
	One  = numeric.Constant(1)
)

// CodeCount counts the functions in v.
func CodeCount(v Value) int {
	n := 0
	Walk(v, func(v Value) {
		switch v.(type) {
		case *Closure, *TableFun, *Relation:
			n++
		}
	})
	return n
}

// Values returns nodes as values.
func Values(nodes []*Node) []Value {
	vs := make([]Value, len(nodes))
	for i, n := range nodes {
		vs[i] = n
	}
	return vs
}

// Build returns the immutable value that ctor makes of fields.
func Build(ctor *core.Ctor, fields ...Value) *Data {
	switch ctor {
	case core.UnitCtor:
		return Unit
	case core.True:
		return True
	case core.False:
		return False
	}
	return NewData(ctor, fields...)
}
