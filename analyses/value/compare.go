package value

import (
	"cmp"

	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// comparer holds the transfer functions of the polymorphic comparisons.
type comparer struct{ *task }

// ordering is a state split by how two values compare.
type ordering struct{ less, equal, greater state.State }

func (cm *comparer) comparison(e *core.Prim, a, b term.Value) state.Outcomes {
	s := cm.cur.State
	typ := term.Sharper(term.Sharper(e.Type.Resolve(), term.TypeOf(a)), term.TypeOf(b))
	cause := cm.CauseOf(a, b)
	if term.IsInteger(typ) {
		if typ.Is(core.CharDecl) {
			s = cm.AssumeChar(cm.AssumeChar(s, a), b)
		}
		return cm.compareIntegers(s, e.Op, cm.IdentityOf(a).Sub(cm.IdentityOf(b)), cause)
	}
	switch {
	case e.Op == core.OpSame: // which tells two boxes with one number apart
	case term.IsWide(typ):
		return cm.compareIntegers(s, e.Op, difference(cm.Unboxed(a), cm.Unboxed(b)), cause)
	case term.IsFloat(typ):
		return cm.compareFloats(s, e.Op, a, b, cause)
	}
	ordered := term.IsOrdered(typ)
	switch {
	case e.Op == core.OpSame:
		yes, no := cm.identical(s, a, b, typ)
		return cm.control.yieldBool(yes, no, cause)
	case e.Op == core.OpEq || e.Op == core.OpNe:
		q := equation{task: cm.task, sizes: true, cause: cause}
		yes, no := q.split(s, a, b, typ)
		if e.Op == core.OpNe {
			yes, no = no, yes
		}
		return cm.control.yieldBool(yes, no, q.cause)
	case ordered:
		return cm.ordered(e.Op, cm.rank(s, a, b, typ), cause)
	}
	cm.raiser.mayRaise(s)
	cause = cmp.Or(cause, term.AnyComparison)
	if e.Op != core.OpCompare {
		return cm.control.yieldBool(s, s, cause)
	}
	sign := cm.Fresh(core.Int, cause)
	return cm.Assume(s, numeric.Le(numeric.Constant(-1), sign.Expr(term.Identity)), numeric.Le(sign.Expr(term.Identity), term.One)).Yield(sign)
}

func (cm *comparer) compareIntegers(s state.State, op core.Op, difference numeric.Expr, cause term.Cause) state.Outcomes {
	cm.solver.noteThreshold(difference)
	split := func(c, opposite numeric.Constraint) state.Outcomes {
		yes := cm.Assume(s, c)
		if !yes.Reachable() {
			return s.Yield(term.False)
		}
		return cm.control.yieldBool(yes, cm.Assume(s, opposite), cause)
	}
	switch op {
	case core.OpLt:
		return split(numeric.Lt(difference, term.Zero), numeric.Le(term.Zero, difference))
	case core.OpLe:
		return split(numeric.Le(difference, term.Zero), numeric.Lt(term.Zero, difference))
	case core.OpGt:
		return split(numeric.Lt(term.Zero, difference), numeric.Le(difference, term.Zero))
	case core.OpGe:
		return split(numeric.Le(term.Zero, difference), numeric.Lt(difference, term.Zero))
	case core.OpCompare:
		return cm.ordered(op, cm.sign(s, difference), cause)
	}
	equal, unequal := cm.TestRange(s, difference, 0, 0)
	if op == core.OpNe {
		return cm.control.yieldBool(unequal, equal, cause)
	}
	return cm.control.yieldBool(equal, unequal, cause)
}

func (cm *comparer) sign(s state.State, e numeric.Expr) ordering {
	return ordering{cm.Assume(s, numeric.Lt(e, term.Zero)), cm.Assume(s, numeric.Eq(e, term.Zero)), cm.Assume(s, numeric.Lt(term.Zero, e))}
}

// ordered answers compare, <, <=, > or >= in a total order.
func (cm *comparer) ordered(op core.Op, o ordering, cause term.Cause) state.Outcomes {
	switch op {
	case core.OpLt:
		return cm.control.yieldBool(o.less, o.equal.Or(o.greater), cause)
	case core.OpLe:
		return cm.control.yieldBool(o.less.Or(o.equal), o.greater, cause)
	case core.OpGt:
		return cm.control.yieldBool(o.greater, o.less.Or(o.equal), cause)
	case core.OpGe:
		return cm.control.yieldBool(o.equal.Or(o.greater), o.less, cause)
	}
	var outs state.Outcomes
	for i, s := range []state.State{o.less, o.equal, o.greater} {
		s.Cause = cmp.Or(cause, s.Cause)
		outs = append(outs, s.OnBranch(int64(i)).Yield(term.Constant(int64(i-1)))...)
	}
	return outs
}

// rank splits s by the order of two values of an ordered type. It says nothing
// of sizes, because compare finds a cyclic list equal to its own tail.
func (cm *comparer) rank(s state.State, a, b term.Value, typ *core.Type) ordering {
	q := equation{task: cm.task}
	equal, unequal := q.split(s, a, b, typ)
	x, xIsNode := a.(*term.Node)
	y, yIsNode := b.(*term.Node)
	if xIsNode && yIsNode {
		o := cm.sign(s, x.Expr(term.Identity).Sub(y.Expr(term.Identity)))
		return ordering{o.less, equal, o.greater}
	}
	o := ordering{unequal, equal, unequal}
	left, leftIsText := a.(term.Text)
	if right, ok := b.(term.Text); ok && leftIsText {
		if left < right {
			o.greater = state.State{}
		} else {
			o.less = state.State{}
		}
	}
	return o
}

// identical splits s by physical equality.
func (cm *comparer) identical(s state.State, a, b term.Value, typ *core.Type) (yes, no state.State) {
	if isConstantCtor(a) || isConstantCtor(b) || term.IsEnum(typ.Expand().Decl) {
		q := equation{task: cm.task}
		return q.split(s, a, b, typ)
	}
	x, xIsCell := a.(*term.Cell)
	y, yIsCell := b.(*term.Cell)
	switch {
	case xIsCell && yIsCell && x == y:
		return s, state.State{}
	case xIsCell && yIsCell && (s.Mem.Find(x) >= 0 || s.Mem.Find(y) >= 0):
		return state.State{}, s
	}
	return s, s
}

func isConstantCtor(v term.Value) bool {
	d, ok := v.(*term.Data)
	return ok && len(d.Fields) == 0
}

// equation splits states by structural equality.
type equation struct {
	task  *task
	sizes bool // equal values are finite, and so have equal sizes
	cause term.Cause
}

func (q *equation) split(s state.State, a, b term.Value, typ *core.Type) (equal, unequal state.State) {
	tk := q.task
	if !s.Reachable() {
		return s, s
	}
	typ = term.Sharper(term.Sharper(typ, term.TypeOf(a)), term.TypeOf(b))
	if term.IsInteger(typ) {
		return tk.TestRange(s, tk.IdentityOf(a).Sub(tk.IdentityOf(b)), 0, 0)
	}
	if term.IsWide(typ) {
		return tk.TestRange(s, difference(tk.Unboxed(a), tk.Unboxed(b)), 0, 0)
	}
	if term.IsFloat(typ) || term.IsFloat(term.TypeOf(a)) || term.IsFloat(term.TypeOf(b)) {
		return tk.TestFloats(s, a, b)
	}
	if _, isNode := a.(*term.Node); isNode {
		a, b = b, a
	}
	switch a := a.(type) {
	case term.Text:
		return tk.TestText(s, b, a)
	case *term.Data:
		if a.Ctor != term.Suspension && !a.Tracked() && !b.Tracked() && a.Size() <= tk.Plan.Parts {
			return q.fields(s, a, b, typ)
		}
	case *term.Node:
		if b, ok := b.(*term.Node); ok && term.IsOrdered(typ) {
			return q.nodes(s, a, b, typ)
		}
	}
	if !term.IsOrdered(typ) {
		tk.raiser.mayRaise(s)
		q.cause = cmp.Or(q.cause, term.AnyComparison)
	}
	return s, s
}

func (q *equation) fields(s state.State, a *term.Data, b term.Value, typ *core.Type) (equal, unequal state.State) {
	tk := q.task
	if a.Ctor.Kind == core.CtorForeign || a.Ctor.Kind == core.CtorGenerative {
		tk.raiser.mayRaise(s)
		q.cause = cmp.Or(q.cause, term.ForeignCause(a.Ctor))
		return s, s
	}
	equal, unequal = tk.TestCtor(s, b, a.Ctor)
	for i := 0; i < len(a.Fields) && equal.Reachable(); i++ {
		var refused state.State
		equal, refused = q.split(equal, a.Fields[i], tk.builder.Field(b, a.Ctor, i), a.Ctor.FieldType(typ, i))
		unequal = unequal.Or(refused)
	}
	return equal, unequal
}

func (q *equation) nodes(s state.State, a, b *term.Node, typ *core.Type) (equal, unequal state.State) {
	tk := q.task
	decl := typ.Expand().Decl
	if a == b || decl == core.UnitDecl {
		return s, state.State{}
	}
	if term.IsEnum(decl) && len(decl.Ctors) <= tk.Plan.Cases {
		for _, ctor := range decl.Ctors {
			left, _ := tk.TestNode(s, a, ctor)
			both, only := tk.TestNode(left, b, ctor)
			equal, unequal = equal.Or(both), unequal.Or(only)
		}
		return equal, unequal
	}
	equal, unequal = tk.TestRange(s, a.Expr(term.Identity).Sub(b.Expr(term.Identity)), 0, 0)
	equal = tk.Refine(equal, func(f *facts.Facts) *facts.Facts {
		var d facts.Draft
		left, _ := f.Tag(a.Variable(term.Tag))
		right, _ := f.Tag(b.Variable(term.Tag))
		d.Restrict(a.Variable(term.Tag), right)
		d.Restrict(b.Variable(term.Tag), left)
		if q.sizes && tk.HasLength(typ) {
			d.Assume(numeric.Eq(tk.LengthOf(a, &d), tk.LengthOf(b, &d)))
		}
		return d.Onto(f)
	})
	return equal, unequal
}
