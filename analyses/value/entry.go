package value

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// AnalyseEntry analyses an entry point for callers that get the values of sealed
// types from exports. It fails if that says no more than [Analyzer.Analyse].
func (a *Analyzer) AnalyseEntry(entry core.Entry, depth effort.Depth) (Risks, bool) {
	params, _ := signatureOf(entry.Type)
	if entry.Kind != core.EntryExported || !slices.ContainsFunc(params, func(t *core.Type) bool { return a.invariantOf(t) != nil }) {
		return Risks{}, false
	}
	risks := a.entries.Get(entryKey{entry, depth}, func() Risks {
		return a.use(entry.Def, depth, params, func(tk *task, inputs []*term.Node) state.Outcomes {
			s := tk.cur.State
			for _, n := range inputs {
				if known := a.invariantOf(n.Type); known != nil {
					s = tk.assumeInvariant(s, n, known.arena, known.byType[sealedHead(n.Type)])
				}
			}
			return tk.evalIn(s, func() state.Outcomes { return tk.caller.callDef(entry.Def, term.Values(inputs), nil) })
		})
	})
	return risks, true
}

type entryKey struct {
	entry core.Entry
	depth effort.Depth
}

// callDef applies def to args, of which there may be none.
func (cl *caller) callDef(def *core.Def, args []term.Value, typ *core.Type) state.Outcomes {
	var first state.Outcomes
	if fun, ok := def.Body.(*core.Fun); ok && def == cl.root && len(args) >= len(fun.Params) {
		first, args = cl.callRoot(args[:len(fun.Params)]), args[len(fun.Params):]
	} else {
		first = cl.Global(&core.Global{Def: def})
	}
	return cl.applyLater(first, args, typ)
}

// applyLater gives args to the functions in outs as a caller may, who can keep a
// partial application and complete it at any time, and more than once.
func (cl *caller) applyLater(outs state.Outcomes, args []term.Value, typ *core.Type) state.Outcomes {
	if len(args) == 0 {
		return outs
	}
	return cl.control.Bind(outs, func(f term.Value) state.Outcomes {
		n := 1
		if c, ok := f.(*term.Closure); ok {
			n = min(c.Missing(), len(args))
		}
		var result *core.Type
		if n == len(args) {
			result = typ
		}
		s := cl.escaper.escapeCells(cl.cur.State, f)
		s.Mem.Heap = cl.Havoc()
		return cl.evalIn(s, func() state.Outcomes {
			return cl.applyLater(cl.apply(s.Mem.Resolve(f), args[:n], result), args[n:], typ)
		})
	})
}

// callRoot calls the task's function.
func (cl *caller) callRoot(args []term.Value) state.Outcomes {
	fun, _ := cl.root.Body.(*core.Fun)
	c := term.NewClosure(fun, args)
	if cl.root.Component.Recursive && int(cl.root.Component.Size) <= cl.Plan.MaxFunction {
		return cl.solver.recurse(c)
	}
	return cl.enter(c)
}
