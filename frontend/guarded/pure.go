package guarded

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/types"
)

// purity tells which code writes nothing and, until something is written, gives the same answer each time. It may raise.
type purity struct {
	exprs     map[core.Expr]bool
	functions map[*core.Var]*core.Fun // the local ones that have been met
	// visiting has the functions whose bodies are being looked at, and assumed says that one of them has been taken to be pure.
	visiting map[*core.Fun]bool
	assumed  bool
	budget   int
}

// maxVisited bounds the nodes of other definitions that are looked at for one definition.
const maxVisited = 5000

func newPurity() *purity {
	return &purity{exprs: map[core.Expr]bool{}, functions: map[*core.Var]*core.Fun{}, visiting: map[*core.Fun]bool{}, budget: maxVisited}
}

// changeable are the modules whose answers depend on more than the heap.
var changeable = []string{"Random", "Sys", "Unix", "Str", "Atomic", "Weak", "Obj", "Lazy", "Printexc", "Bigarray"}

// isRepeatable reports whether e is pure, and is small enough to be compared with another expression.
func (p *purity) isRepeatable(e core.Expr) bool {
	size := 0
	var count func(core.Expr)
	count = func(e core.Expr) {
		if size++; size <= maxCompared {
			core.Children(e, count)
		}
	}
	count(e)
	return size <= maxCompared && p.isPure(e)
}

func (p *purity) isPure(e core.Expr) bool {
	if pure, known := p.exprs[e]; known {
		return pure
	}
	if len(p.visiting) > 0 {
		if p.budget--; p.budget < 0 {
			return false
		}
	}
	pure := p.isPureItself(e)
	switch e := e.(type) {
	case *core.Fun: // making it does nothing
	case *core.Model:
		pure = pure && p.isPure(e.Contract)
	default:
		core.Children(e, func(part core.Expr) { pure = pure && p.isPure(part) })
	}
	if !pure || !p.assumed {
		p.exprs[e] = pure
	}
	return pure
}

func (p *purity) isPureItself(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Set:
		return false
	case *core.Prim:
		return e.Op != core.OpStore && e.Op != core.OpForce
	case *core.Opaque:
		return e.Inert
	case *core.Model: // a call of the system, or a read of the program's input
		call, isCall := e.Exact.(*core.Opaque)
		return !isCall || call.Inert
	case *core.Match:
		return !slices.ContainsFunc(e.Clauses, func(c core.Clause) bool { return forces(c.Pattern) })
	case *core.Apply:
		return p.isPureCall(e)
	}
	return true
}

// forces reports whether matching may run code.
func forces(pattern core.Pattern) bool {
	switch pattern := pattern.(type) {
	case *core.PatBind:
		return forces(pattern.Inner)
	case *core.PatCtor:
		return slices.ContainsFunc(pattern.Args, forces)
	case *core.PatArray:
		return slices.ContainsFunc(pattern.Elems, forces)
	case *core.PatOr:
		return slices.ContainsFunc(pattern.Alts, forces)
	case *core.PatLazy, *core.PatOpaque:
		return true
	}
	return false
}

// isPureCall looks at the callee. A model may call the functions that it is given, so each of those must be pure.
func (p *purity) isPureCall(call *core.Apply) bool {
	if local, ok := call.Fun.(*core.Local); ok && p.isModelParameter(local.Var) {
		return true
	}
	fun, model := p.function(call.Fun)
	if fun == nil || len(call.Args) > len(fun.Params) {
		return false
	}
	for i, arg := range call.Args {
		if n := arity(fun.Params[i].Type); model && n > 0 && !p.isPureFunction(arg, n) {
			return false
		}
	}
	return p.isPureBody(fun, model)
}

func arity(t *core.Type) int {
	arrows, _ := types.Arrows(t)
	return len(arrows)
}

// isPureFunction reports whether applying e to n arguments is pure. Of a function that e returns, nothing is known.
func (p *purity) isPureFunction(e core.Expr, n int) bool {
	switch e := e.(type) {
	case *core.Local:
		if p.isModelParameter(e.Var) {
			return n <= arity(e.Var.Type)
		}
	case *core.Apply: // with some of its arguments
		fun, _ := p.function(e.Fun)
		return fun != nil && len(e.Args)+n <= len(fun.Params) && isFirstOrder(fun.Params[len(e.Args):]) && p.isPureCall(e)
	}
	fun, model := p.function(e)
	return fun != nil && n <= len(fun.Params) && (!model || isFirstOrder(fun.Params)) && p.isPureBody(fun, model)
}

// isFirstOrder reports whether none of params is a function.
func isFirstOrder(params []*core.Var) bool {
	return !slices.ContainsFunc(params, func(v *core.Var) bool { return v.Type.Expand().Kind == core.TypeArrow })
}

// isModelParameter reports whether v is a function that a model was given, which its caller has answered for.
func (p *purity) isModelParameter(v *core.Var) bool {
	for fun, model := range p.visiting {
		if model && slices.Contains(fun.Params, v) && v.Type.Expand().Kind == core.TypeArrow {
			return true
		}
	}
	return false
}

// function gives the code that e is known to be, and whether that is a model's.
func (p *purity) function(e core.Expr) (fun *core.Fun, model bool) {
	switch e := e.(type) {
	case *core.Fun:
		return e, false
	case *core.Local:
		return p.functions[e.Var], false
	case *core.Global:
		def := e.Def
		def.Complete()
		if def.File.Model && slices.Contains(changeable, def.File.Module) {
			return nil, false
		}
		if alias, ok := def.Body.(*core.Global); ok && alias.Def != def {
			return p.function(alias)
		}
		fun, _ = def.Body.(*core.Fun)
		return fun, def.File.Model
	}
	return nil, false
}

func (p *purity) isPureBody(fun *core.Fun, model bool) bool {
	if _, ok := p.visiting[fun]; ok {
		p.assumed = true
		return true
	}
	p.visiting[fun] = model
	pure := p.isPure(fun.Body)
	delete(p.visiting, fun)
	if len(p.visiting) == 0 {
		p.assumed = false
		p.exprs[fun.Body] = pure
	}
	return pure
}
