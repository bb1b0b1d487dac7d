package lower

import (
	"maps"

	"ocheck/frontend/core"
)

// markWritten finds, in the scope of a local exception, the reads of a reference that
// come after a write to it because they are in a handler of that exception:
//
//	let exception Stop in
//	try iter (fun x -> found := Some x; raise Stop) box with Stop -> !found
//
// Each raise must follow a write at once. A handler takes only the exception of its
// own activation, so both mean one reference unless a function of the scope makes it.
func markWritten(exception *core.Ctor, scope core.Expr) {
	written := writtenBeforeRaising(exception, scope)
	core.Walk(scope, func(e core.Expr) {
		if fun, ok := e.(*core.Fun); ok && len(written) > 0 {
			core.Walk(fun, func(e core.Expr) {
				if let, ok := e.(*core.Let); ok {
					delete(written, let.Var)
				}
			})
		}
	})
	core.Walk(scope, func(e core.Expr) {
		match, ok := e.(*core.Match)
		if !ok || len(written) == 0 {
			return
		}
		for _, h := range match.Handlers {
			if p, ok := h.Pattern.(*core.PatCtor); ok && p.Ctor == exception {
				core.Walk(h.Body, func(e core.Expr) {
					if get, ok := e.(*core.Get); ok && written[variableOf(get.Of)] {
						get.Written = true
					}
				})
			}
		}
	})
}

// writtenBeforeRaising returns the references that are written just before each place that builds exception.
func writtenBeforeRaising(exception *core.Ctor, scope core.Expr) map[*core.Var]bool {
	var common map[*core.Var]bool
	var visit func(e core.Expr, written map[*core.Var]bool)
	visit = func(e core.Expr, written map[*core.Var]bool) {
		switch e := e.(type) {
		case *core.Let:
			visit(e.Value, written)
			if set, ok := e.Value.(*core.Set); ok && set.Ctor == core.Ref && variableOf(set.Of) != nil {
				written = maps.Clone(written)
				written[variableOf(set.Of)] = true
			}
			visit(e.Body, written)
			return
		case *core.Construct:
			if e.Ctor == exception && common == nil {
				common = maps.Clone(written)
			} else if e.Ctor == exception {
				maps.DeleteFunc(common, func(v *core.Var, _ bool) bool { return !written[v] })
			}
		}
		if hidesCode(e) {
			common = map[*core.Var]bool{}
		}
		core.Children(e, func(child core.Expr) { visit(child, written) })
	}
	visit(scope, map[*core.Var]bool{})
	return common
}

func variableOf(e core.Expr) *core.Var {
	if local, ok := e.(*core.Local); ok {
		return local.Var
	}
	return nil
}

// hidesCode reports whether e may stand for code that names a local exception out of sight.
func hidesCode(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Opaque:
		return len(e.Parts) > 0 || !e.Inert
	case *core.Global:
		return e.Def.Copy
	}
	return false
}
