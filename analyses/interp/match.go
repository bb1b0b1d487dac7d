package interp

import (
	"fmt"

	"ocheck/frontend/core"
)

// The primitives that patterns stand for.
var (
	stop  = &core.Prim{Op: core.OpStop}
	force = &core.Prim{Op: core.OpForce}
	index = &core.Prim{Op: core.OpIndex}
)

func (in *Interpreter[V, D]) match(e *core.Match, vars env[V]) D {
	returned := func(v V) D {
		if len(e.Clauses) == 0 {
			return in.d.Return(v)
		}
		return in.clauses(e.Clauses, v, vars, func() D { return in.fallThrough(e, v, vars) })
	}
	if len(e.Handlers) == 0 {
		return in.d.Bind(in.eval(e.Subject, vars), returned)
	}
	raised := func(exception V) D {
		return in.clauses(e.Handlers, exception, vars, func() D { return in.d.Raise(exception) })
	}
	if in.merger != nil {
		return in.merger.Try(e.Handlers, func() D { return in.guarded(e, vars) }, returned, raised)
	}
	return in.d.Handle(in.guarded(e, vars), returned, raised)
}

// guarded evaluates what e's handlers guard. A handler that names an exception
// of the runtime expects it, though no expression raises it.
func (in *Interpreter[V, D]) guarded(e *core.Match, vars env[V]) D {
	expected := false
	for _, c := range e.Handlers {
		core.WalkPattern(c.Pattern, func(p core.Pattern) {
			if p, ok := p.(*core.PatCtor); ok {
				expected = expected || p.Ctor == core.StackOverflow || p.Ctor == core.OutOfMemory
			}
		})
	}
	if !expected || in.d.Exact() {
		return in.eval(e.Subject, vars)
	}
	return in.d.Bind(in.d.Opaque(&core.Opaque{Cause: "running out of stack or memory"}, nil),
		func(V) D { return in.eval(e.Subject, vars) })
}

func (in *Interpreter[V, D]) clauses(cs []core.Clause, v V, vars env[V], otherwise func() D) D {
	fresh := len(cs)
	if in.merger != nil || in.d.Exact() {
		fresh = firstStale(cs)
	}
	return in.clausesFrom(cs, fresh, v, vars, otherwise)
}

// clausesFrom tries cs in turn. Past the first fresh of them, nothing is known of the mutable fields that they read.
func (in *Interpreter[V, D]) clausesFrom(cs []core.Clause, fresh int, v V, vars env[V], otherwise func() D) D {
	if len(cs) == 0 {
		return otherwise()
	}
	c := &cs[0]
	body := in.later(c.Body, vars)
	accept := body
	if c.Guard != nil {
		accept = func() D { return in.guard(in.eval(c.Guard, vars), body) }
	}
	try := func() D { return in.pattern(c.Pattern, v, vars, accept) }
	if fresh <= 0 && readsMutable(c.Pattern) {
		blur := func(next func() D) D { return in.d.Bind(in.d.Opaque(staleRead, []V{v}), func(V) D { return next() }) }
		try = func() D {
			return blur(func() D { return in.pattern(c.Pattern, v, vars, func() D { return blur(accept) }) })
		}
	}
	return in.d.Choose(try, func() D { return in.clausesFrom(cs[1:], fresh-1, v, vars, otherwise) })
}

// guard runs next where cond gave true, and rejects elsewhere.
func (in *Interpreter[V, D]) guard(cond D, next func() D) D {
	if in.merger != nil {
		return in.merger.Branch(cond, next, in.d.Reject)
	}
	return in.d.Bind(cond, func(v V) D { return in.d.Test(v, Test{Ctor: core.True}, next) })
}

// fallThrough is reached by a value that no clause took.
func (in *Interpreter[V, D]) fallThrough(e *core.Match, v V, vars env[V]) D {
	if e.Total {
		return in.d.Prim(stop, nil)
	}
	if len(e.Gaps) == 0 {
		return in.fail(e.Span, e.Check, core.MatchFailure, v)
	}
	var from func(gaps []core.Pattern) D
	from = func(gaps []core.Pattern) D {
		if len(gaps) == 0 {
			return in.fail(e.Span, nil, core.MatchFailure)
		}
		blame := func() D { return in.fail(e.Span, e.Check, core.MatchFailure, v) }
		return in.d.Choose(
			func() D { return in.pattern(gaps[0], v, vars, blame) },
			func() D { return from(gaps[1:]) })
	}
	return from(e.Gaps)
}

// pattern runs next, with p's variables bound, where v matches p, and rejects elsewhere.
func (in *Interpreter[V, D]) pattern(p core.Pattern, v V, vars env[V], next func() D) D {
	d := in.d
	switch p := p.(type) {
	case nil, *core.PatAny:
		return next()
	case *core.PatBind:
		vars[p.Var.Slot] = v
		return in.pattern(p.Inner, v, vars, next)
	case *core.PatConst:
		return d.Test(v, Test{Kind: IsLiteral, Literal: p.Literal}, next)
	case *core.PatRange:
		return d.Test(v, Test{Kind: InRange, Lo: p.Lo, Hi: p.Hi}, next)
	case *core.PatCtor:
		fields := func() D { return in.fields(p, 0, v, vars, next) }
		if in.merger != nil && p.Ctor.Decl != nil && p.Ctor.Decl.Confined {
			return d.Test(v, Test{Ctor: p.Ctor}, func() D { return in.merger.Inspect(nil, v, p.Ctor, fields) })
		}
		return d.Test(v, Test{Ctor: p.Ctor}, fields)
	case *core.PatArray:
		element := func(i int) D { return d.Prim(index, []V{v, d.Const(core.Literal{Int: int64(i)})}) }
		return d.Test(v, Test{Kind: HasLength, Lo: int64(len(p.Elems))},
			func() D { return in.parts(p.Elems, 0, element, vars, next) })
	case *core.PatLazy:
		return d.Bind(d.Prim(force, []V{v}), func(forced V) D { return in.pattern(p.Inner, forced, vars, next) })
	case *core.PatOr:
		return in.orPattern(p, v, vars, next)
	case *core.PatOpaque:
		return in.opaquePattern(p, v, vars, next)
	}
	panic(fmt.Sprintf("interp: unknown pattern %T", p))
}

// fields matches the fields of v from the i-th on. One under a wildcard is not read.
func (in *Interpreter[V, D]) fields(p *core.PatCtor, i int, v V, vars env[V], next func() D) D {
	for ; i < len(p.Args); i++ {
		switch arg := p.Args[i].(type) {
		case *core.PatAny:
			continue
		case *core.PatBind:
			if arg.Inner == nil {
				vars[arg.Var.Slot] = in.d.Field(v, p.Ctor, i)
				continue
			}
		}
		rest := i + 1
		return in.pattern(p.Args[i], in.d.Field(v, p.Ctor, i), vars, func() D { return in.fields(p, rest, v, vars, next) })
	}
	return next()
}

func (in *Interpreter[V, D]) parts(ps []core.Pattern, i int, part func(int) D, vars env[V], next func() D) D {
	if i == len(ps) {
		return next()
	}
	return in.d.Bind(part(i), func(v V) D {
		return in.pattern(ps[i], v, vars, func() D { return in.parts(ps, i+1, part, vars, next) })
	})
}

// orPattern settles on an alternative before it goes on, so that a guard that
// fails does not try the others. The bindings travel as one tuple, which lets an
// abstract domain join the alternatives.
func (in *Interpreter[V, D]) orPattern(p *core.PatOr, v V, vars env[V], next func() D) D {
	tuple := core.Tuple(len(p.Vars))
	pack := func() D {
		bound := make([]V, len(p.Vars))
		for i, x := range p.Vars {
			bound[i] = vars[x.Slot]
		}
		return in.d.Return(in.d.Construct(nil, tuple, bound))
	}
	var from func(alts []core.Pattern) D
	from = func(alts []core.Pattern) D {
		first := func() D { return in.pattern(alts[0], v, vars, pack) }
		if len(alts) == 1 {
			return first()
		}
		return in.d.Choose(first, func() D { return from(alts[1:]) })
	}
	return in.d.Bind(from(p.Alts), func(bound V) D {
		for i, x := range p.Vars {
			vars[x.Slot] = in.d.Field(bound, tuple, i)
		}
		return next()
	})
}

func (in *Interpreter[V, D]) opaquePattern(p *core.PatOpaque, v V, vars env[V], next func() D) D {
	part := func(int) D { return in.d.Opaque(&core.Opaque{Cause: p.Cause, Inert: true}, []V{v}) }
	matchParts := func() D { return in.parts(p.Parts, 0, part, vars, next) }
	if !p.Refutable {
		return matchParts()
	}
	return in.guard(part(0), matchParts)
}
