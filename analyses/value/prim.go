package value

import (
	"cmp"

	"ocheck/analyses/value/arith"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// primitives holds the transfer functions of [core.Op].
type primitives struct{ *task }

// Prim implements [interp.Domain].
func (pr *primitives) Prim(e *core.Prim, args []term.Value) state.Outcomes {
	switch {
	case e.Op.IsArithmetic() && e.Type.Is(core.Int64Decl):
		return pr.wideArithmetic(e.Op, args[0], args[1])
	case e.Op.IsArithmetic():
		return pr.arithmetic(e.Op, args[0], args[1])
	case e.Op.IsComparison():
		return pr.comparer.comparison(e, args[0], args[1])
	case core.OpArray <= e.Op && e.Op <= core.OpConcat:
		return pr.sequence(e, args)
	}
	switch e.Op {
	case core.OpCast:
		return pr.cast(e, args[0])
	case core.OpLazy:
		s := pr.escaper.escapeCells(pr.cur.State, args[0])
		return s.Yield(term.NewData(term.Suspension, args[0]))
	case core.OpForce:
		return pr.force(e, args[0])
	case core.OpStop:
		pr.cutPaths++
		return nil
	case core.OpAny:
		return pr.control.Return(pr.Fresh(e.Type, term.Unmodelled("a value that the Stdlib model leaves open")))
	case core.OpWideOfInt, core.OpIntOfWide, core.OpRetype:
		return pr.wideConversion(e.Op, args[0])
	case core.OpIntOfFloat:
		return pr.control.Return(pr.Fresh(core.Int, term.FloatingPoint))
	case core.OpFloatOfInt:
		return pr.floatOfInt(args[0])
	}
	return pr.floatArithmetic(e.Op, args)
}

func (pr *primitives) cast(e *core.Prim, v term.Value) state.Outcomes {
	switch from := term.TypeOf(v); {
	case term.IsInteger(e.Type) || term.IsInteger(from):
		s := pr.cur.State
		if from.Is(core.CharDecl) {
			s = pr.AssumeChar(s, v)
		}
		return s.Yield(pr.NumberOf(pr.IdentityOf(v)))
	case pr.HasLength(e.Type) || pr.HasLength(from):
		var d facts.Draft
		return pr.sized(pr.cur.State, e.Type, pr.CauseOf(v), pr.LengthOf(v, &d), &d)
	}
	return pr.control.Return(pr.Fresh(e.Type, cmp.Or(pr.CauseOf(v), term.Unmodelled("a cast"))))
}

// force runs the suspended function again, at any earlier time. That allows all
// that remembering its first result does.
func (pr *primitives) force(e *core.Prim, v term.Value) state.Outcomes {
	lazy, ok := v.(*term.Data)
	if !ok || lazy.Ctor != term.Suspension {
		return pr.escaper.unknownCall(cmp.Or(pr.CauseOf(v), term.LazyValue), e.Type, v)
	}
	s := pr.cur.State
	s.Mem.Heap = pr.Havoc()
	pr.raiser.mayRaiseFrom(s, &origins{unknown: term.LazyValue})
	// A later force raises the same exception again, outside the handlers of this one.
	around := pr.handled
	pr.handled = unhandled
	returned, raised := pr.raiser.catching(s, func() state.Outcomes { return pr.caller.apply(lazy.Fields[0], []term.Value{term.Unit}, e.Type) })
	pr.handled = around
	pr.escaper.escapeAll(term.LazyValue, raised)
	for i, o := range returned {
		returned[i].State = pr.escaper.escapeCells(o.State, o.Value)
		returned[i].Mem.Heap = pr.Havoc()
	}
	return returned
}

// Opaque implements [interp.Domain].
func (pr *primitives) Opaque(e *core.Opaque, parts []term.Value) state.Outcomes {
	if e.Inert {
		return pr.escaper.escape(pr.cur.State, term.Unmodelled(e.Cause), parts...).Yield(pr.Fresh(e.Type, term.Unmodelled(e.Cause)))
	}
	return pr.escaper.unknownCall(term.Unmodelled(e.Cause), e.Type, parts...)
}

func (pr *primitives) arithmetic(op core.Op, x, y term.Value) state.Outcomes {
	a, b := pr.IdentityOf(x), pr.IdentityOf(y)
	switch {
	case a.IsConstant() && b.IsConstant():
		if n, ok := arith.Compute(op, a.Const, b.Const); ok {
			return pr.control.Return(term.Constant(term.Wrap(n)))
		}
	case op == core.OpAdd:
		return pr.control.Return(pr.NumberOf(a.Add(b)))
	case op == core.OpSub:
		return pr.control.Return(pr.NumberOf(a.Sub(b)))
	case op == core.OpMul && a.IsConstant():
		return pr.control.Return(pr.NumberOf(b.Scale(a.Const)))
	case op == core.OpMul && b.IsConstant():
		return pr.control.Return(pr.NumberOf(a.Scale(b.Const)))
	}
	var outs state.Outcomes
	for _, path := range pr.cur.Disjuncts {
		for i, r := range pr.arith.Nonlinear(path.Facts, op, a, b) {
			pr.Spend(8)
			if r.Facts == nil {
				continue
			}
			next := state.Disjunct{Facts: r.Facts, Label: path.Label.Then(int64(i))}
			if last, v := len(outs)-1, pr.NumberOf(r.Expr); last >= 0 && term.Same(outs[last].Value, v) {
				outs[last].Disjuncts = append(outs[last].Disjuncts, next)
			} else {
				outs = append(outs, state.Outcome{State: state.State{Disjuncts: []state.Disjunct{next}, Mem: pr.cur.Mem, Cause: pr.cur.Cause}, Value: v})
			}
		}
	}
	return outs
}
