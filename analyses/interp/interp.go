package interp

import (
	"fmt"
	"slices"

	"ocheck/frontend/core"
)

// Interpreter evaluates the core calculus in one domain.
type Interpreter[V, D any] struct {
	d          Domain[V, D]
	merger     Merger[V, D]     // d, if it is one
	tracer     Tracer[V, D]     // likewise
	sequential Sequential[V, D] // likewise
}

// New returns the interpreter for d.
func New[V, D any](d Domain[V, D]) *Interpreter[V, D] {
	merger, _ := d.(Merger[V, D])
	tracer, _ := d.(Tracer[V, D])
	sequential, _ := d.(Sequential[V, D])
	return &Interpreter[V, D]{d: d, sequential: sequential, merger: merger, tracer: tracer}
}

// env holds the variables of one activation by slot. The paths through a body
// can share it: they run one after the other, and each writes a slot before it
// reads it.
type env[V any] []V

// Load evaluates the body of a top-level definition.
func (in *Interpreter[V, D]) Load(def *core.Def) D {
	return in.eval(def.Body, make(env[V], def.Slots))
}

// Enter evaluates the body of a closure that has all its arguments.
func (in *Interpreter[V, D]) Enter(c Closure[V]) D {
	vars := make(env[V], c.Fun.Slots)
	for i, capture := range c.Fun.Captures {
		vars[capture.To] = c.Captured[i]
	}
	for _, s := range c.Fun.Siblings {
		vars[s.Slot] = in.d.Closure(s.Fun, c.Captured)
	}
	for i, p := range c.Fun.Params {
		vars[p.Slot] = c.Args[i]
	}
	return in.eval(c.Fun.Body, vars)
}

func (in *Interpreter[V, D]) eval(e core.Expr, vars env[V]) D {
	if in.sequential != nil {
		if out, done := in.direct(e, vars); done {
			return out
		}
	}
	d := in.d
	switch e := e.(type) {
	case *core.Const, *core.Local, *core.Fun:
		return d.Return(in.atom(e, vars))
	case *core.Global:
		return d.Global(e)
	case *core.Apply:
		return in.apply(e, vars)
	case *core.Let:
		return in.let(e, vars)
	case *core.LetRec:
		for i, f := range e.Funs {
			vars[e.Vars[i].Slot] = in.atom(f, vars)
		}
		return in.eval(e.Body, vars)
	case *core.If:
		return in.branch(in.eval(e.Cond, vars), in.later(e.Then, vars), in.later(e.Else, vars))
	case *core.Match:
		return in.match(e, vars)
	case *core.Construct:
		return in.operands(e.Args, vars, func(vs []V) D { return d.Return(d.Construct(e, e.Ctor, vs)) })
	case *core.Update:
		return in.update(e, vars)
	case *core.Get:
		return d.Bind(in.eval(e.Of, vars), func(v V) D { return in.get(e, v) })
	case *core.Set:
		return in.operands([]core.Expr{e.Of, e.Value}, vars, func(vs []V) D { return d.Set(e, vs[0], vs[1]) })
	case *core.Prim:
		return in.prim(e, vars)
	case *core.Assert:
		return in.branch(in.eval(e.Cond, vars), in.unit, func() D { return in.fail(e.Span, e.Check, core.AssertFailure, vars...) })
	case *core.Model:
		if d.Exact() {
			return in.eval(e.Exact, vars)
		}
		return in.eval(e.Contract, vars)
	case *core.Opaque:
		return in.operands(e.Parts, vars, func(vs []V) D { return d.Opaque(e, vs) })
	}
	panic(fmt.Sprintf("interp: unknown expression %T", e))
}

func (in *Interpreter[V, D]) later(e core.Expr, vars env[V]) func() D {
	return func() D { return in.eval(e, vars) }
}

func (in *Interpreter[V, D]) unit() D { return in.d.Return(in.d.Construct(nil, core.UnitCtor, nil)) }

// isAtom reports whether e has a value at once, whatever ran before it.
func isAtom(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Const, *core.Local, *core.Fun:
		return true
	case *core.Construct:
		return len(e.Args) == 0
	}
	return false
}

func (in *Interpreter[V, D]) atom(e core.Expr, vars env[V]) V {
	switch e := e.(type) {
	case *core.Const:
		return in.d.Const(e.Literal)
	case *core.Local:
		return vars[e.Slot]
	case *core.Construct:
		return in.d.Construct(e, e.Ctor, nil)
	case *core.Fun:
		captured := make([]V, len(e.Captures))
		for i, c := range e.Captures {
			captured[i] = vars[c.From]
		}
		return in.d.Closure(e, captured)
	}
	panic(fmt.Sprintf("interp: %T is no atom", e))
}

// operands evaluates es. The domain is asked for an order only where there is a choice.
func (in *Interpreter[V, D]) operands(es []core.Expr, vars env[V], next func([]V) D) D {
	var active []core.Expr
	for _, e := range es {
		if !isAtom(e) {
			active = append(active, e)
		}
	}
	finish := func(computed ...V) D {
		values := make([]V, len(es))
		for i, e := range es {
			if isAtom(e) {
				values[i] = in.atom(e, vars)
			} else {
				values[i] = computed[0]
				computed = computed[1:]
			}
		}
		return next(values)
	}
	switch len(active) {
	case 0:
		return finish()
	case 1:
		return in.d.Bind(in.eval(active[0], vars), func(v V) D { return finish(v) })
	}
	return in.d.Operands(len(active),
		func(i int) D { return in.eval(active[i], vars) },
		func(vs []V) D { return finish(vs...) })
}

func (in *Interpreter[V, D]) let(e *core.Let, vars env[V]) D {
	value := in.eval(e.Value, vars)
	if in.tracer != nil {
		value = in.tracer.Evaluated(e, vars, value)
	}
	return in.d.Bind(value, func(v V) D {
		if e.Var != nil {
			vars[e.Var.Slot] = v
		}
		return in.eval(e.Body, vars)
	})
}

func (in *Interpreter[V, D]) branch(cond D, then, otherwise func() D) D {
	if in.merger != nil {
		return in.merger.Branch(cond, then, otherwise)
	}
	return in.d.Bind(cond, func(v V) D {
		return in.d.Choose(func() D { return in.d.Test(v, Test{Ctor: core.True}, then) }, otherwise)
	})
}

func (in *Interpreter[V, D]) prim(e *core.Prim, vars env[V]) D {
	return in.operands(e.Args, vars, func(vs []V) D { return in.operate(e, vs) })
}

func (in *Interpreter[V, D]) operate(e *core.Prim, args []V) D {
	if e.Op == core.OpRaise {
		return in.raise(e.Span, args[0])
	}
	return in.d.Prim(e, args)
}

func (in *Interpreter[V, D]) get(e *core.Get, v V) D {
	if in.merger == nil {
		return in.d.Return(in.d.Field(v, e.Ctor, e.Index))
	}
	return in.merger.Inspect(e, v, e.Ctor, func() D { return in.d.Return(in.d.Field(v, e.Ctor, e.Index)) })
}

// inspect runs next, which reads fields of v.
func (in *Interpreter[V, D]) inspect(site core.Expr, v V, ctor *core.Ctor, next func() D) D {
	if in.merger == nil {
		return next()
	}
	return in.merger.Inspect(site, v, ctor, next)
}

func (in *Interpreter[V, D]) raise(site core.Span, exception V) D {
	if in.merger != nil {
		return in.merger.RaiseAt(site, exception)
	}
	return in.d.Raise(exception)
}

func (in *Interpreter[V, D]) apply(e *core.Apply, vars env[V]) D {
	global, ok := e.Fun.(*core.Global)
	if !ok {
		all := append([]core.Expr{e.Fun}, e.Args...)
		return in.operands(all, vars, func(vs []V) D { return in.d.Apply(e, vs[0], vs[1:]) })
	}
	return in.operands(e.Args, vars, func(args []V) D {
		call := func() D {
			return in.d.Bind(in.d.Global(global), func(f V) D { return in.d.Apply(e, f, args) })
		}
		if e.Check == nil || global.Def.Requires == nil {
			return call()
		}
		return in.branch(in.meets(global.Def.Requires.Test, args), call, func() D { return in.blame(e.Check, args, call) })
	})
}

// meets evaluates a requirement's test on the arguments of a call.
func (in *Interpreter[V, D]) meets(test *core.Fun, args []V) D {
	c := Closure[V]{Fun: test, Args: args[:len(test.Params)]}
	if in.tracer != nil {
		return in.tracer.Requiring(func() D { return in.Enter(c) })
	}
	return in.Enter(c)
}

func (in *Interpreter[V, D]) update(e *core.Update, vars env[V]) D {
	build := func(base V, fields []V) D {
		if w, ok := in.d.(UpdateWatcher[V]); ok {
			w.Updated(e, base, fields)
		}
		return in.d.Return(in.d.Construct(e, e.Ctor, fields))
	}
	if racesWithCopy(e) {
		// Reading a field to copy it is an operand like the new fields.
		return in.d.Bind(in.eval(e.Base, vars), func(base V) D {
			return in.d.Operands(len(e.Args), func(i int) D {
				if e.Args[i] == nil {
					return in.d.Return(in.d.Field(base, e.Ctor, i))
				}
				return in.eval(e.Args[i], vars)
			}, func(fields []V) D { return build(base, fields) })
		})
	}
	written := slices.DeleteFunc(append([]core.Expr{e.Base}, e.Args...), func(a core.Expr) bool { return a == nil })
	return in.operands(written, vars, func(vs []V) D {
		base, given := vs[0], vs[1:]
		return in.inspect(e, base, e.Ctor, func() D {
			fields := make([]V, len(e.Args))
			for i, a := range e.Args {
				if a == nil {
					fields[i] = in.d.Field(base, e.Ctor, i)
				} else {
					fields[i] = given[0]
					given = given[1:]
				}
			}
			return build(base, fields)
		})
	})
}

// location stands for the file, line and column that a failure carries.
var location = &core.Prim{Op: core.OpAny, Type: core.AssertFailure.Fields[0].Type}

// fail raises Assert_failure or Match_failure on behalf of check, which may be nil.
func (in *Interpreter[V, D]) fail(site core.Span, check *core.Check, exception *core.Ctor, given ...V) D {
	raise := func() D {
		return in.d.Bind(in.d.Prim(location, nil), func(where V) D {
			return in.raise(site, in.d.Construct(nil, exception, []V{where}))
		})
	}
	if check == nil {
		return raise()
	}
	return in.blame(check, given, raise)
}

func (in *Interpreter[V, D]) blame(check *core.Check, given []V, raise func() D) D {
	if w, ok := in.d.(FailureWatcher[V]); ok {
		w.Failing(check, given)
	}
	return in.d.Blame(check, raise)
}
