package arith

import (
	"ocheck/analyses/effort"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Calculator names the results of operations that facts cannot express, for one task.
type Calculator struct {
	*state.Space
	derived map[Derivation]*term.Node
}

// New returns a calculator that makes its nodes in space.
func New(space *state.Space) *Calculator {
	return &Calculator{Space: space, derived: map[Derivation]*term.Node{}}
}

// maxMonomials bounds the products that one multiplication is expanded to.
const maxMonomials = 4

// Derivation is an operation that facts cannot express, on two expressions. Its result has one node
// wherever it is computed.
type Derivation struct {
	Op          core.Op
	left, right string
	When        string // tells apart the reads of what may change
}

func exprKey(e numeric.Expr) string {
	var key term.Key
	for _, t := range e.Terms {
		key.Number('v', int(t.Var))
		key.Number('*', int(t.Coef))
	}
	key.Number('+', int(e.Const))
	return string(key)
}

func (ca *Calculator) derive(op core.Op, a, b numeric.Expr) numeric.Expr {
	return ca.DerivedNode(Derivation{Op: op}, a, b).Expr(term.Identity)
}

// DerivedNode returns the one node for the operation key on a and b.
func (ca *Calculator) DerivedNode(key Derivation, a, b numeric.Expr) *term.Node {
	key.left, key.right = exprKey(a), exprKey(b)
	n := ca.derived[key]
	if n == nil {
		x, y := &term.Number{Expr: a}, &term.Number{Expr: b}
		n = ca.Fresh(core.Int, ca.CauseOf(x, y))
		n.Birth = -1
		ca.NodesOf(term.Tuple(x, y), func(operand *term.Node) { n.Birth = max(n.Birth, operand.Root.Birth) })
		ca.derived[key] = n
	}
	return n
}

// Result is a value of an operation, with the facts under which it is the value.
type Result struct {
	Facts *facts.Facts
	Expr  numeric.Expr
}

// Compute does op on constants. It fails where OCaml raises or leaves the result unspecified.
func Compute(op core.Op, a, b int64) (int64, bool) {
	switch op {
	case core.OpAdd:
		return a + b, true
	case core.OpSub:
		return a - b, true
	case core.OpMul:
		return a * b, true
	case core.OpLand:
		return a & b, true
	case core.OpLor:
		return a | b, true
	case core.OpLxor:
		return a ^ b, true
	}
	divides := b != 0
	shifts := 0 <= b && b <= 62
	switch {
	case op == core.OpDiv && divides:
		return a / b, true
	case op == core.OpMod && divides:
		return a % b, true
	case op == core.OpLsl && shifts:
		return a << b, true
	case op == core.OpAsr && shifts:
		return a >> b, true
	case op == core.OpLsr && shifts:
		return int64(uint64(a) << 1 >> 1 >> b), true
	}
	return 0, false
}

// Pinned returns e as a constant if f gives it one value.
func Pinned(f *facts.Facts, e numeric.Expr) numeric.Expr {
	if bounds := f.Numeric().Bounds(e); bounds.Lo == bounds.Hi {
		return numeric.Constant(bounds.Lo)
	}
	return e
}

// Nonlinear lists the cases of a op b under f.
func (ca *Calculator) Nonlinear(f *facts.Facts, op core.Op, a, b numeric.Expr) []Result {
	switch op {
	case core.OpMul:
		return ca.multiply(f, a, b)
	case core.OpDiv, core.OpMod:
		return ca.divide(f, op, a, Pinned(f, b))
	case core.OpLsl, core.OpLsr, core.OpAsr:
		return ca.shift(f, op, a, Pinned(f, b))
	}
	return ca.bitwise(f, op, Pinned(f, a), Pinned(f, b))
}

func (ca *Calculator) multiply(f *facts.Facts, a, b numeric.Expr) []Result {
	product := ca.product(a, b)
	if a.Equal(b) {
		f = f.Assume(numeric.Le(a, product), numeric.Le(a.Scale(-1), product))
	}
	paths := []*facts.Facts{f}
	if ca.Plan.Depth > effort.Generic {
		paths = bySign(bySign(paths, a), b)
	}
	results := make([]Result, len(paths))
	for i, path := range paths {
		results[i] = Result{envelope(path, a, b, product), product}
	}
	return results
}

// product writes a * b as a sum of products of two variables, so that it distributes.
func (ca *Calculator) product(a, b numeric.Expr) numeric.Expr {
	if len(a.Terms)*len(b.Terms) > maxMonomials {
		return ca.derive(core.OpMul, a, b)
	}
	sum := b.Scale(a.Const).AddScaled(b.Const, numeric.Expr{Terms: a.Terms})
	for _, s := range a.Terms {
		for _, t := range b.Terms {
			monomial := ca.derive(core.OpMul, numeric.Variable(min(s.Var, t.Var)), numeric.Variable(max(s.Var, t.Var)))
			sum = sum.AddScaled(s.Coef, monomial.Scale(t.Coef))
		}
	}
	return sum
}

// bySign splits each of paths that leaves the sign of e open.
func bySign(paths []*facts.Facts, e numeric.Expr) []*facts.Facts {
	var split []*facts.Facts
	for _, f := range paths {
		if f == nil {
			continue
		}
		if bounds := f.Numeric().Bounds(e); bounds.Lo >= 0 || bounds.Hi <= 0 {
			split = append(split, f)
		} else {
			split = append(split, f.Assume(numeric.Le(term.One, e)), f.Assume(numeric.Eq(e, term.Zero)), f.Assume(numeric.Lt(e, term.Zero)))
		}
	}
	return split
}

// envelope bounds product = a * b by McCormick's inequalities: the product of
// the distances of a and b from two of their bounds is not negative.
func envelope(f *facts.Facts, a, b, product numeric.Expr) *facts.Facts {
	if f == nil {
		return nil
	}
	type bound struct{ at, side int64 }
	boundsOf := func(e numeric.Expr) (found []bound) {
		bounds := f.Numeric().Bounds(e)
		if bounds.Lo != numeric.NegInf {
			found = append(found, bound{bounds.Lo, 1})
		}
		if bounds.Hi != numeric.PosInf {
			found = append(found, bound{bounds.Hi, -1})
		}
		return found
	}
	var d facts.Draft
	if x := Pinned(f, a); x.IsConstant() {
		d.Assume(numeric.Eq(product, b.Scale(x.Const)))
	} else if y := Pinned(f, b); y.IsConstant() {
		d.Assume(numeric.Eq(product, a.Scale(y.Const)))
	}
	for _, x := range boundsOf(a) {
		for _, y := range boundsOf(b) {
			distances := product.AddScaled(-y.at, a).AddScaled(-x.at, b.Plus(-y.at))
			d.Assume(numeric.Le(term.Zero, distances.Scale(x.side*y.side)))
		}
	}
	return d.Onto(f)
}

// divide gives a / b or a mod b. The remainder has the sign of a, and is nearer zero than b.
func (ca *Calculator) divide(f *facts.Facts, op core.Op, a, b numeric.Expr) []Result {
	quotient := ca.derive(core.OpDiv, a, b)
	remainder := a.AddScaled(-b.Const, quotient)
	if !b.IsConstant() {
		remainder = ca.derive(core.OpMod, a, b)
	}
	var results []Result
	for _, aSign := range []int64{1, -1} {
		for _, bSign := range []int64{1, -1} {
			dividend, divisor := a.Scale(aSign), b.Scale(bSign)
			q, r := quotient.Scale(aSign*bSign), remainder.Scale(aSign)
			var d facts.Draft
			d.Assume(numeric.Le(numeric.Constant((1-aSign)/2), dividend))
			d.Assume(numeric.Le(term.One, divisor))
			if op == core.OpMod || b.IsConstant() {
				d.Assume(numeric.Le(term.Zero, r))
				d.Assume(numeric.Lt(r, divisor))
				d.Assume(numeric.Le(r, dividend))
			}
			if op == core.OpDiv {
				d.Assume(numeric.Le(term.Zero, q))
				d.Assume(numeric.Le(q, dividend))
				results = append(results, Result{d.Onto(f), quotient})
			} else {
				results = append(results, Result{d.Onto(f), remainder})
			}
		}
	}
	return results
}
