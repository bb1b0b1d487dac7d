package concrete

import (
	"cmp"
	"math"
	"strings"

	"ocheck/frontend/core"
)

// order is what comparing two values comes to.
type order int8

const (
	before order = iota - 1
	same
	after
	unordered  // different, with neither first: a NaN, or any difference if only equality was asked
	functional // the comparison reached a function
	undecided
)

func (m *machine) comparison(op core.Op, a, b Value) Outcome {
	if a.isInteger() && b.isInteger() && op != core.OpCompare {
		return returned(Bool(m.compareInts(op, a, b)))
	}
	if op == core.OpSame {
		return m.physical(a, b)
	}
	o := comparer{m: m, op: op}.values(a, b)
	switch {
	case m.fuel < 0:
		return Outcome{Ending: OutOfFuel}
	case o == functional && op != core.OpCompare:
		return m.Raise(m.Construct(nil, core.InvalidArgument, []Value{String("compare: functional value")}))
	case o >= functional:
		// compare skips closures that are physically equal, and that is not tracked.
		return inconclusive
	case op == core.OpCompare:
		return returned(Int(int64(o)))
	case o == unordered:
		return returned(Bool(op == core.OpNe))
	}
	return returned(Bool(m.compareInts(op, Int(int64(o)), Int(0))))
}

func (m *machine) compareInts(op core.Op, a, b Value) bool {
	switch op {
	case core.OpNe:
		return !m.equal(a, b)
	case core.OpLt:
		return m.less(a, b)
	case core.OpLe:
		return !m.less(b, a)
	case core.OpGt:
		return m.less(b, a)
	case core.OpGe:
		return !m.less(a, b)
	}
	return m.equal(a, b)
}

// physical is ==. Whether equal immutable values are shared is the compiler's choice.
func (m *machine) physical(a, b Value) Outcome {
	x, y := a.object(), b.object()
	switch {
	case x != nil && x == y:
		return returned(Bool(true))
	case x != nil && y != nil && a.hasIdentity():
		return returned(Bool(false))
	}
	o := comparer{m: m, op: core.OpCompare}.values(a, b)
	if o == before || o == after || o == same && a.kind == KindData && a.Len() == 0 {
		return returned(Bool(o == same))
	}
	return inconclusive
}

func (v Value) hasIdentity() bool {
	if v.kind == KindData {
		return v.Ctor().HasMutable()
	}
	return v.kind == KindBytes || v.kind == KindArray && v.Len() > 0
}

// comparer is one structural comparison.
type comparer struct {
	m     *machine
	op    core.Op
	depth int
}

// maxCompareDepth bounds the recursion into fields other than the last.
const maxCompareDepth = 10_000

func (c comparer) onlyEquality() bool { return c.op == core.OpEq || c.op == core.OpNe }

func (c comparer) values(a, b Value) order {
	c.depth++
	if c.depth > maxCompareDepth {
		return undecided
	}
	for {
		c.m.fuel--
		if c.m.fuel < 0 {
			return undecided
		}
		if o := c.heads(a, b); o != same || a.Len() == 0 || a.kind == KindString || a.kind == KindBytes {
			return o
		}
		if c.op == core.OpCompare && a.object() == b.object() {
			return same
		}
		last := a.Len() - 1
		for i := range last {
			if o := c.values(c.m.read(a, i), c.m.read(b, i)); o != same {
				return o
			}
		}
		a, b = c.m.read(a, last), c.m.read(b, last)
	}
}

// heads compares all but the fields of data and the elements of arrays.
func (c comparer) heads(a, b Value) order {
	if a.isInteger() && b.isInteger() {
		return c.ints(a, b)
	}
	if a.kind != b.kind {
		return undecided
	}
	c.m.inspect(a, b)
	c.m.inspect(b, a)
	switch a.kind {
	case KindBoxed:
		return order(cmp.Compare(a.bits, b.bits))
	case KindFloat:
		if c.op != core.OpCompare && (math.IsNaN(a.Float()) || math.IsNaN(b.Float())) {
			return unordered
		}
		return order(cmp.Compare(a.Float(), b.Float()))
	case KindString, KindBytes:
		return c.texts(a, b)
	case KindArray:
		return c.ints(a.length(), b.length())
	case KindData:
		return c.ctors(a, b)
	case KindFunction:
		return functional
	}
	return undecided
}

func (c comparer) ints(a, b Value) order {
	switch {
	case !a.isInteger() || !b.isInteger():
		return undecided
	case c.m.equal(a, b):
		return same
	case c.onlyEquality():
		return unordered
	case c.m.less(a, b):
		return before
	}
	return after
}

func (c comparer) texts(a, b Value) order {
	if c.onlyEquality() || c.op == core.OpCompare {
		if o, told := c.m.compareText(a, b); told {
			return o
		}
		if o, told := c.m.compareText(b, a); told {
			return -o
		}
	}
	left, plainLeft := a.ref.(string)
	right, plainRight := b.ref.(string)
	if plainLeft && plainRight {
		return order(strings.Compare(left, right))
	}
	if c.onlyEquality() && !c.m.equal(a.length(), b.length()) {
		return unordered
	}
	for i := range min(a.Len(), b.Len()) {
		c.m.fuel--
		if o := c.ints(c.m.read(a, i), c.m.read(b, i)); o != same {
			return o
		}
	}
	return c.ints(a.length(), b.length())
}

func (c comparer) ctors(a, b Value) order {
	x, y := a.Ctor(), b.Ctor()
	equal, known := sameCtor(x, y)
	switch {
	case !known || equal && a.Len() != b.Len():
		return undecided
	case equal:
		return same
	case c.onlyEquality():
		return unordered
	case x.Kind != core.CtorDeclared && x.Kind != core.CtorPolymorphic:
		return undecided
	}
	// Constants are immediate, and come before blocks.
	return order(cmp.Or(cmp.Compare(min(a.Len(), 1), min(b.Len(), 1)), cmp.Compare(rank(x), rank(y))))
}

// rank is a constructor's position, or the hash by which OCaml represents a polymorphic tag.
func rank(c *core.Ctor) int {
	if c.Kind == core.CtorDeclared {
		return c.Index
	}
	var hash int32
	for _, b := range []byte(strings.TrimPrefix(c.Name, "`")) {
		hash = hash*223 + int32(b)
	}
	return int(hash << 1 >> 1)
}
