package value

import (
	"math"
	"slices"

	"ocheck/frontend/core"
)

// handled tells what the handlers around the current code do with the exception of
// a partial operation. One that they swallow is no failure:
//
//	let find h k = try Hashtbl.find h k with Not_found -> 0
type handled struct {
	// swallowed has the bit of each exception that a handler takes and drops.
	swallowed uint64
	// leaks says that any other may be raised again outside the handlers of the task's callers.
	leaks bool
}

// unhandled is for code that may run at any later time, or whose exception is kept.
var unhandled = handled{leaks: true}

// otherExceptions is the bit of the exceptions that have none of their own. Only a catch-all sets it.
const otherExceptions uint64 = 1 << 63

func (rl *riskLog) bitOf(ctor *core.Ctor) uint64 {
	i := slices.Index(rl.exceptions, ctor)
	if i < 0 {
		i = len(rl.exceptions)
		if ctor == nil || ctor.Kind != core.CtorException || i == 63 {
			return otherExceptions
		}
		rl.exceptions = append(rl.exceptions, ctor)
	}
	return 1 << i
}

// inside returns what is handled in code that handlers guard.
func (rl *riskLog) inside(handlers []core.Clause) handled {
	h := rl.handled
	for _, c := range slices.Backward(handlers) {
		surely, maybe := rl.matches(c.Pattern)
		switch {
		case keepsException(c):
			h = handled{swallowed: h.swallowed &^ maybe, leaks: true}
		case c.Guard == nil:
			h.swallowed |= surely
		}
	}
	return h
}

// matches returns the bits of the exceptions that p surely matches, and of those that it may.
func (rl *riskLog) matches(p core.Pattern) (surely, maybe uint64) {
	switch p := p.(type) {
	case nil, *core.PatAny:
		return math.MaxUint64, math.MaxUint64
	case *core.PatBind:
		return rl.matches(p.Inner)
	case *core.PatOr:
		for _, alt := range p.Alts {
			s, m := rl.matches(alt)
			surely, maybe = surely|s, maybe|m
		}
		return surely, maybe
	case *core.PatCtor:
		bit := rl.bitOf(p.Ctor)
		switch {
		case bit == otherExceptions:
		case slices.ContainsFunc(p.Args, isRefutable):
			return 0, bit | otherExceptions
		default:
			return bit, bit | otherExceptions
		}
	}
	return 0, math.MaxUint64
}

func isRefutable(p core.Pattern) bool {
	switch p := p.(type) {
	case nil, *core.PatAny:
		return false
	case *core.PatBind:
		return isRefutable(p.Inner)
	}
	return true
}

// keepsException reports whether c names the whole exception, and uses that name.
func keepsException(c core.Clause) bool {
	var names []*core.Var
	var visit func(core.Pattern)
	opaque := false
	visit = func(p core.Pattern) {
		switch p := p.(type) {
		case *core.PatBind:
			names = append(names, p.Var)
			visit(p.Inner)
		case *core.PatOr:
			for _, alt := range p.Alts {
				visit(alt)
			}
		case *core.PatOpaque:
			opaque = true
		}
	}
	visit(c.Pattern)
	used := opaque
	for _, e := range []core.Expr{c.Guard, c.Body} {
		if e != nil && len(names) > 0 {
			core.Walk(e, func(e core.Expr) {
				local, ok := e.(*core.Local)
				used = used || ok && slices.Contains(names, local.Var)
			})
		}
	}
	return used
}

// swallows reports whether a failure of check here is surely swallowed. An assertion
// or a match that fails is a failure whoever catches it.
func (rl *riskLog) swallows(check *core.Check) bool {
	call, ok := check.Node.(*core.Apply)
	if rl.handled.swallowed == 0 || !ok {
		return false
	}
	callee, _ := call.Fun.(*core.Global)
	if requires := callee.Def.Requires; requires == nil || requires.Rule == core.RulePrecondition {
		return false
	}
	raised := rl.analyzer.raisedBy.Get(callee.Def, func() []*core.Ctor { return raisedBy(callee.Def) })
	return !slices.ContainsFunc(raised, func(ctor *core.Ctor) bool { return rl.handled.swallowed&rl.bitOf(ctor) == 0 })
}

// raisedBy lists the exceptions that the code of a Stdlib model and of what it uses
// may raise. A nil one stands for any, and the list is never empty.
func raisedBy(def *core.Def) []*core.Ctor {
	var ctors []*core.Ctor
	for defs, i := []*core.Def{def}, 0; i < len(defs); i++ {
		core.Walk(defs[i].Body, func(e core.Expr) {
			p, ok := e.(*core.Prim)
			if !ok || p.Op != core.OpRaise {
				return
			}
			var ctor *core.Ctor
			if built, ok := p.Args[0].(*core.Construct); ok {
				ctor = built.Ctor
			}
			if !slices.Contains(ctors, ctor) {
				ctors = append(ctors, ctor)
			}
		})
		for _, used := range defs[i].Uses {
			if used.File.Model && !slices.Contains(defs, used) {
				defs = append(defs, used)
			}
		}
	}
	if len(ctors) == 0 {
		return []*core.Ctor{nil}
	}
	return ctors
}
