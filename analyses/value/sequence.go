package value

import (
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/arith"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// sized gives a new string or array of this length.
func (pr *primitives) sized(s state.State, typ *core.Type, cause term.Cause, length numeric.Expr, d *facts.Draft) state.Outcomes {
	n := pr.Fresh(typ, cause)
	d.Assume(numeric.Eq(pr.LengthOf(n, d), length))
	return pr.Add(s, d).Yield(n)
}

// sequence runs the primitives of arrays, strings and bytes.
func (pr *primitives) sequence(e *core.Prim, args []term.Value) state.Outcomes {
	s := pr.escaper.escape(pr.cur.State, term.ArrayElement, args...)
	var d facts.Draft
	switch e.Op {
	case core.OpArray:
		return pr.filled(pr.sized(s, arrayType(e, args), term.Modelled, numeric.Constant(int64(len(args))), &d), args)
	case core.OpArrayMake:
		return pr.filled(pr.sized(s, arrayType(e, args[1:]), pr.CauseOf(args[0]), pr.IdentityOf(args[0]), &d), args[1:])
	case core.OpBytesMake:
		return pr.sized(s, core.Named(core.BytesDecl), pr.CauseOf(args[0]), pr.IdentityOf(args[0]), &d)
	case core.OpConcat:
		left, leftKnown := args[0].(term.Text)
		if right, ok := args[1].(term.Text); ok && leftKnown && len(left)+len(right) <= term.MaxSize {
			return s.Yield(left + right)
		}
		return pr.sized(s, core.String, pr.CauseOf(args...), pr.LengthOf(args[0], &d).Add(pr.LengthOf(args[1], &d)), &d)
	case core.OpLength:
		length := pr.LengthOf(args[0], &d)
		return pr.Add(s, &d).Yield(pr.NumberOf(length))
	case core.OpCharAt:
		return pr.charAt(s, args[0], pr.IdentityOf(args[1]))
	case core.OpIndex:
		return pr.index(s, args[0], args[1], e.Type)
	}
	return pr.store(s, args[0], args[1], args[2])
}

func arrayType(e *core.Prim, held []term.Value) *core.Type {
	if len(held) == 0 || !term.IsInteger(term.TypeOf(held[0])) {
		return term.Sharper(e.Type.Resolve(), core.Named(core.ArrayDecl, core.Unknown))
	}
	return term.Sharper(e.Type.Resolve(), core.Named(core.ArrayDecl, core.Int))
}

func (pr *primitives) charAt(s state.State, v term.Value, index numeric.Expr) state.Outcomes {
	if t, ok := v.(term.Text); ok && index.IsConstant() && 0 <= index.Const && index.Const < int64(len(t)) {
		return s.Yield(pr.builder.Const(core.Literal{Kind: core.LitChar, Int: int64(t[index.Const])}))
	}
	// A string never changes, so the same place holds the same character.
	c := pr.arith.DerivedNode(arith.Derivation{Op: core.OpCharAt}, pr.IdentityOf(v), index)
	c.Type, c.Cause = core.Char, term.Unmodelled("a character of a string")
	return pr.AssumeChar(s, c).Yield(c)
}
