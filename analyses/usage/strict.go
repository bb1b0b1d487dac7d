package usage

import (
	"maps"
	"slices"

	"ocheck/frontend/core"
)

// Strict tells of each parameter of fun whether every call that returns uses it.
//
// This is the lower bound that goes with [Analyzer.Of]. It is a backward analysis:
// whether an expression uses a variable depends on whether its own value is used.
//
//	let first x _ = x
//	let f x y = first x y + 1   (* strict in x, since the result of first is used *)
//
// A recursive function starts as one that never returns, and so uses everything,
// and loses variables until nothing changes. That is sound by induction on the
// depth of the calls that do return.
func Strict(fun *core.Fun) []bool {
	s := strictness{summaries: map[question]uses{}, locals: map[*core.Var]*core.Fun{}, steps: strictBudget}
	var found uses
	for s.changed = true; s.changed && s.steps > 0; {
		s.changed, s.visited = false, map[question]bool{}
		found = s.summary(question{fun, true})
	}
	strict := make([]bool, len(fun.Params))
	for i, p := range fun.Params {
		strict[i] = s.steps > 0 && found.vars[p]
	}
	return strict
}

// strictBudget bounds the nodes that one question visits.
const strictBudget = 200_000

// uses holds the variables that every evaluation which returns has used.
type uses struct {
	vars map[*core.Var]bool // never changed once it is made
	// stuck says that no evaluation returns.
	stuck bool
}

func (u uses) has(v *core.Var) bool { return u.stuck || u.vars[v] }

// and is what two evaluations use, of which both happen.
func (u uses) and(v uses) uses {
	switch {
	case u.stuck || v.stuck:
		return uses{stuck: true}
	case len(u.vars) == 0:
		return v
	case len(v.vars) == 0:
		return u
	}
	both := maps.Clone(u.vars)
	maps.Copy(both, v.vars)
	return uses{vars: both}
}

// or is what two evaluations use, of which either may happen.
func (u uses) or(v uses) uses {
	if u.stuck {
		return v
	}
	return u.only(v.has)
}

func (u uses) only(keep func(*core.Var) bool) uses {
	kept := maps.Clone(u.vars)
	maps.DeleteFunc(kept, func(v *core.Var, _ bool) bool { return !keep(v) })
	return uses{vars: kept, stuck: u.stuck}
}

// question asks what a call of fun uses, if its result is used or if it may not be.
type question struct {
	fun    *core.Fun
	needed bool
}

type strictness struct {
	summaries map[question]uses
	visited   map[question]bool // in this round
	locals    map[*core.Var]*core.Fun
	changed   bool
	steps     int // left
}

// summary has only the function's parameters and captures, as its other variables belong to one call.
func (s *strictness) summary(q question) uses {
	old, known := s.summaries[q]
	if !known {
		old = uses{stuck: true}
		s.summaries[q] = old
	}
	if s.visited[q] {
		return old
	}
	s.visited[q] = true
	now := old.or(s.expr(q.fun.Body, q.needed).only(func(v *core.Var) bool {
		return slices.Contains(q.fun.Params, v) || isCaptured(q.fun, v)
	}))
	s.changed = s.changed || now.stuck != old.stuck || len(now.vars) != len(old.vars)
	s.summaries[q] = now
	return now
}

func isCaptured(fun *core.Fun, v *core.Var) bool {
	return slices.ContainsFunc(fun.Captures, func(c core.Capture) bool { return c.Var == v })
}

// expr finds what e uses. Needed says that its value is sure to be used.
func (s *strictness) expr(e core.Expr, needed bool) uses {
	if s.steps--; s.steps <= 0 {
		return uses{}
	}
	switch e := e.(type) {
	case *core.Local:
		if needed {
			return uses{vars: map[*core.Var]bool{e.Var: true}}
		}
	case *core.Let:
		if fun, ok := e.Value.(*core.Fun); ok && e.Var != nil {
			s.locals[e.Var] = fun
		}
		rest := s.expr(e.Body, needed)
		return s.expr(e.Value, rest.has(e.Var)).and(rest)
	case *core.LetRec:
		for i, v := range e.Vars {
			s.locals[v] = e.Funs[i]
		}
		return s.expr(e.Body, needed)
	case *core.If:
		return s.expr(e.Cond, true).and(s.expr(e.Then, needed).or(s.expr(e.Else, needed)))
	case *core.Match:
		return s.match(e, needed)
	case *core.Apply:
		return s.apply(e, needed)
	case *core.Construct:
		return s.all(e.Args, false)
	case *core.Update:
		return s.expr(e.Base, true).and(s.all(e.Args, false))
	case *core.Get:
		return s.expr(e.Of, true)
	case *core.Set:
		return s.expr(e.Of, true).and(s.expr(e.Value, false))
	case *core.Prim:
		return s.prim(e)
	case *core.Assert:
		cond, constant := e.Cond.(*core.Construct)
		return s.expr(e.Cond, true).and(uses{stuck: constant && cond.Ctor == core.False})
	case *core.Model:
		return s.expr(e.Exact, needed)
	case *core.Opaque:
		return s.all(e.Parts, false)
	}
	return uses{}
}

func (s *strictness) all(es []core.Expr, needed bool) (all uses) {
	for _, e := range es {
		if e != nil {
			all = all.and(s.expr(e, needed))
		}
	}
	return all
}

func (s *strictness) prim(e *core.Prim) uses {
	switch last := len(e.Args) - 1; e.Op {
	case core.OpRaise, core.OpStop:
		return uses{stuck: true}
	case core.OpArray, core.OpLazy:
		return s.all(e.Args, false)
	case core.OpArrayMake, core.OpStore:
		return s.all(e.Args[:last], true).and(s.expr(e.Args[last], false))
	}
	return s.all(e.Args, true)
}

// match counts nothing of the subject on the way to a handler, since it may raise at any point.
func (s *strictness) match(m *core.Match, needed bool) uses {
	var returned uses
	if len(m.Clauses) == 0 {
		returned = s.expr(m.Subject, needed)
	} else {
		returned = uses{stuck: true}
		named := true // each clause uses the whole subject by a name
		for _, c := range m.Clauses {
			body := s.expr(c.Body, needed)
			bind, ok := c.Pattern.(*core.PatBind)
			returned, named = returned.or(body), named && ok && body.has(bind.Var)
		}
		returned = returned.and(s.subject(m.Subject, m.Clauses[0].Pattern, named))
	}
	for _, c := range m.Handlers {
		returned = returned.or(s.expr(c.Body, needed))
	}
	return returned
}

// subject finds what e uses when it is matched against first, the pattern that is always tried.
func (s *strictness) subject(e core.Expr, first core.Pattern, needed bool) uses {
	switch p := first.(type) {
	case *core.PatBind:
		return s.subject(e, p.Inner, needed)
	case *core.PatCtor:
		tuple, ok := e.(*core.Construct)
		if !ok || tuple.Ctor != p.Ctor {
			return s.expr(e, true)
		}
		// Which component is tested first is the compiler's choice, so one is sure to be only if it is alone.
		tested := 0
		for _, arg := range p.Args {
			if !acceptsAll(arg) {
				tested++
			}
		}
		var all uses
		for i, arg := range tuple.Args {
			if tested == 1 {
				all = all.and(s.subject(arg, p.Args[i], false))
			} else {
				all = all.and(s.expr(arg, false))
			}
		}
		return all
	case *core.PatConst, *core.PatRange, *core.PatArray, *core.PatLazy:
		needed = true
	}
	return s.expr(e, needed)
}

func acceptsAll(p core.Pattern) bool {
	_, wildcard := p.(*core.PatAny)
	bind, ok := p.(*core.PatBind)
	return wildcard || ok && bind.Inner == nil
}

func (s *strictness) apply(e *core.Apply, needed bool) uses {
	var fun *core.Fun
	switch f := e.Fun.(type) {
	case *core.Fun:
		fun = f
	case *core.Local:
		fun = s.locals[f.Var]
	case *core.Global:
		fun, _ = f.Def.Body.(*core.Fun)
	}
	called := s.expr(e.Fun, true)
	if fun == nil || len(e.Args) < len(fun.Params) {
		return called.and(s.all(e.Args, false))
	}
	body := s.summary(question{fun, needed || len(e.Args) > len(fun.Params)})
	all := called.and(body.only(func(v *core.Var) bool { return isCaptured(fun, v) }))
	for i, arg := range e.Args {
		all = all.and(s.expr(arg, i < len(fun.Params) && body.has(fun.Params[i])))
	}
	return all
}
