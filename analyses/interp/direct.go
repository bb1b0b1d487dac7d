package interp

import "ocheck/frontend/core"

// Sequential is a [Domain] in which a computation takes one path and has at most one value, as
// a real run does. The interpreter then evaluates the commonest forms without continuations,
// whose allocation would take a third of a run's time. It must mean the same either way.
type Sequential[V, D any] interface {
	// Await is Bind: it returns the value of d, or else how the computation ends.
	Await(d D) (v V, end D, returned bool)
	// IsTrue is the Test of a condition: it tells whether v is true, or else how the computation ends.
	IsTrue(v V) (holds bool, end D, known bool)
	// Order is that in which Operands evaluates.
	Order() Order
}

// direct evaluates e in a sequential domain. It reports false, having done nothing, for a form that it leaves to eval.
func (in *Interpreter[V, D]) direct(e core.Expr, vars env[V]) (_ D, done bool) {
	switch e := e.(type) {
	case *core.If:
		v, end, ok := in.sequential.Await(in.eval(e.Cond, vars))
		if !ok {
			return end, true
		}
		holds, end, known := in.sequential.IsTrue(v)
		switch {
		case !known:
			return end, true
		case holds:
			return in.eval(e.Then, vars), true
		}
		return in.eval(e.Else, vars), true
	case *core.Construct:
		fields, end, ok := in.values(e.Args, vars)
		if ok {
			end = in.d.Return(in.d.Construct(e, e.Ctor, fields))
		}
		return end, true
	case *core.Prim:
		args, end, ok := in.values(e.Args, vars)
		if ok {
			end = in.operate(e, args)
		}
		return end, true
	case *core.Apply:
		if global, ok := e.Fun.(*core.Global); ok && (e.Check == nil || global.Def.Requires == nil) {
			return in.directCall(e, global, vars), true
		}
	}
	var nothing D
	return nothing, false
}

func (in *Interpreter[V, D]) directCall(e *core.Apply, callee *core.Global, vars env[V]) D {
	args, end, ok := in.values(e.Args, vars)
	if !ok {
		return end
	}
	f, end, ok := in.sequential.Await(in.d.Global(callee))
	if !ok {
		return end
	}
	return in.d.Apply(e, f, args)
}

// values is [Interpreter.operands] in a sequential domain.
func (in *Interpreter[V, D]) values(es []core.Expr, vars env[V]) (values []V, end D, ok bool) {
	values = make([]V, len(es))
	backward := in.sequential.Order() == RightToLeft
	for i := range es {
		if backward {
			i = len(es) - 1 - i
		}
		if isAtom(es[i]) {
			continue
		}
		if values[i], end, ok = in.sequential.Await(in.eval(es[i], vars)); !ok {
			return nil, end, false
		}
	}
	for i, e := range es {
		if isAtom(e) {
			values[i] = in.atom(e, vars)
		}
	}
	return values, end, true
}
