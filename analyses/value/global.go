package value

import (
	"ocheck/analyses/effort"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Global implements [interp.Domain].
func (cl *caller) Global(e *core.Global) state.Outcomes {
	def := e.Def
	if fun, ok := def.Body.(*core.Fun); ok {
		return cl.control.Return(term.NewClosure(fun, nil))
	}
	if opaque, ok := def.Body.(*core.Opaque); ok && len(opaque.Parts) == 0 {
		return cl.control.Return(cl.GlobalNode(def, term.WholeValue, def.Type, term.Unmodelled(opaque.Cause)))
	}
	if k, ok := def.Body.(*core.Const); ok {
		return cl.control.Return(cl.builder.Const(k.Literal))
	}
	cause := term.Shortcut("the value `" + def.Name + "`")
	if !def.Component.Recursive && cl.Plan.Reaches(def) {
		depth := min(cl.Plan.Depth, effort.Specialised)
		if cl.keeper.inferring != nil {
			// A deeper load may need the very invariant that is being inferred.
			depth = effort.Generic
		}
		loaded := cl.analyzer.load(def, depth)
		if !loaded.risks.none() {
			// What it holds may have escaped while it was loaded.
			cl.log.escapeDef(def, cause)
		}
		if len(loaded.returns) == 1 {
			t := cl.translate(loaded.arena, nil)
			// Each depth numbers the parts in its own way, and a shared summary may bring in another's.
			t.Fresh = func(n *term.Node) *term.Node {
				if loaded.returns[0].Value == term.Value(n) {
					return cl.GlobalNode(def, term.WholeValue, n.Type, n.Cause)
				}
				return cl.GlobalNode(def, n.ID*int(effort.Depths)+int(depth), n.Type, n.Cause)
			}
			if s := t.Conjoin(cl.cur.State, loaded.returns[0].Disjuncts, true); s.Reachable() {
				return s.Yield(t.Value(loaded.returns[0].Value))
			}
		}
	}
	cl.log.escapeDef(def, cause)
	return cl.control.Return(cl.GlobalNode(def, term.WholeValue, def.Type, cause))
}
