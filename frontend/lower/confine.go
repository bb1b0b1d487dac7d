package lower

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/cover"
)

// confinement decides whether a local exception is only a jump: each time it is
// made it is raised, and a handler of the same activation stops it. No value of
// it then meets a pattern of another activation, so it is as good as a global one.
type confinement struct {
	exception *core.Ctor
	// loops are the local recursive functions, which are taken to raise it.
	loops  map[*core.Var]*core.Fun
	broken bool
}

// confine makes a local exception an ordinary one if its scope allows.
func confine(exception *core.Ctor, scope core.Expr) {
	markWritten(exception, scope)
	c := confinement{exception: exception, loops: map[*core.Var]*core.Fun{}}
	c.visit(scope, false)
	if !c.broken {
		exception.Kind = core.CtorException
	}
}

// visit looks at e, around which a handler stops the exception if caught is set.
func (c *confinement) visit(e core.Expr, caught bool) {
	inside := func(child core.Expr) { c.visit(child, caught) }
	switch e := e.(type) {
	case *core.Construct:
		c.broken = c.broken || e.Ctor == c.exception
	case *core.Local:
		c.broken = c.broken || c.loops[e.Var] != nil
	case *core.Fun:
		caught = false
	case *core.Prim:
		if e.Op == core.OpRaise && caught && isBuiltBy(e.Args[0], c.exception) {
			core.Children(e.Args[0], inside)
			return
		}
	case *core.LetRec:
		for i, v := range e.Vars {
			c.loops[v] = e.Funs[i]
		}
		for _, f := range e.Funs {
			c.visit(f.Body, true)
		}
		inside(e.Body)
		return
	case *core.Apply:
		c.call(e, caught)
		return
	case *core.Match:
		core.Children(e, func(child core.Expr) {
			if child == e.Subject {
				c.visit(child, c.stops(e.Handlers, caught))
			} else {
				inside(child)
			}
		})
		return
	}
	core.Children(e, inside)
}

func isBuiltBy(e core.Expr, c *core.Ctor) bool {
	made, ok := e.(*core.Construct)
	return ok && made.Ctor == c
}

func (c *confinement) call(e *core.Apply, caught bool) {
	if f, ok := e.Fun.(*core.Local); !ok || !caught || c.loops[f.Var] == nil || len(e.Args) < len(c.loops[f.Var].Params) {
		c.visit(e.Fun, caught)
	}
	for i, arg := range e.Args {
		if callback, ok := arg.(*core.Fun); ok && i == 0 && isIteration(e) {
			arg = callback.Body
		}
		c.visit(arg, caught)
	}
}

// isIteration reports whether e is a full call of List.iter or its like, which run their first argument at once and keep nothing.
func isIteration(e *core.Apply) bool {
	f, ok := e.Fun.(*core.Global)
	if !ok || !f.Def.File.Model || !strings.HasPrefix(f.Def.Name, "iter") || e.Type.Expand().Decl != core.UnitDecl {
		return false
	}
	return !slices.Contains([]string{"Seq", "Either"}, f.Def.File.Module) // these call other functions too
}

// stops reports whether the exception goes no further than these handlers or, if caught is set, one around them.
func (c *confinement) stops(handlers []core.Clause, caught bool) bool {
	for _, h := range handlers {
		p, ok := h.Pattern.(*core.PatCtor)
		switch {
		case !ok && h.Pattern != core.Pattern(wildcard):
			return false // it may name the exception
		case h.Guard != nil:
		case !ok || p.Ctor == c.exception && !slices.ContainsFunc(p.Args, isRefutable):
			return true
		}
	}
	return caught
}

func isRefutable(p core.Pattern) bool { return !cover.Clauses([]core.Clause{{Pattern: p}}).Total }
