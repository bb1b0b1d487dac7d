package state

import (
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Unboxed is the value of an int32, an int64 or a nativeint.
func (sp *Space) Unboxed(v term.Value) numeric.Expr {
	return sp.IdentityOf(sp.BoxedPart(v, term.WideCtor, 0))
}

// RankOf is the rank of a float, which means nothing if it is NaN.
func (sp *Space) RankOf(v term.Value) numeric.Expr {
	return sp.IdentityOf(sp.BoxedPart(v, term.FloatCtor, term.Rank))
}

// TestNaN splits s by whether the float v is NaN.
func (sp *Space) TestNaN(s State, v term.Value) (nan, number State) {
	return sp.TestCtor(s, sp.BoxedPart(v, term.FloatCtor, term.IsNaN), core.True)
}

// TestOrdered splits s by whether neither of two floats is NaN.
func (sp *Space) TestOrdered(s State, a, b term.Value) (ordered, unordered State) {
	first, s := sp.TestNaN(s, a)
	second, ordered := sp.TestNaN(s, b)
	return ordered, first.Or(second)
}

// TestFloats splits s by whether two floats are equal. To `=` a NaN differs from
// itself and to `compare` it does not, so two NaNs go both ways.
func (sp *Space) TestFloats(s State, a, b term.Value) (equal, unequal State) {
	ordered, unordered := sp.TestOrdered(s, a, b)
	equal, unequal = sp.TestRange(ordered, sp.RankOf(a).Sub(sp.RankOf(b)), 0, 0)
	both, _ := sp.TestNaN(unordered, a)
	both, _ = sp.TestNaN(both, b)
	return equal.Or(both), unequal.Or(unordered)
}
