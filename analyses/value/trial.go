package value

import (
	"ocheck/analyses/effort"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Trial is one call answered by a summary. It lets a test hold the summary to a real run.
type Trial struct {
	// Space is where the states of the outcomes live.
	Space            *state.Space
	Returned, Raised state.Outcomes
}

// Try applies the summary of the function def at depth to the arguments that args
// makes, hands the outcomes to inspect, and returns the risks of the call. If
// these say that the analysis was abandoned, inspect may not have run to its end.
func (a *Analyzer) Try(def *core.Def, depth effort.Depth, args func(*term.Arena) []term.Value, inspect func(Trial)) Risks {
	fun, _ := def.Body.(*core.Fun)
	var nodes *term.Arena
	var s *summary
	found := a.run(def, depth, func(tk *task) {
		nodes = tk.Arena
		given := args(nodes)
		if depth == effort.Generic {
			s = a.summaryFor(def, fun, tk.caller.instanceTypes(fun, given))
		} else {
			s = a.summaries.Get(summaryKey{def: def, depth: depth}, func() *summary { return a.summarise(def, depth, paramTypes(fun)) })
		}
		if s.risks.abandoned == "" {
			returned, raised := tk.raiser.catching(tk.Start(), func() state.Outcomes { return tk.caller.instantiate(def, s, given) })
			inspect(Trial{Space: tk.Space, Returned: returned, Raised: raised})
		}
	})
	if found.abandoned == "" {
		found.abandoned = s.risks.abandoned
	}
	return publish(def, nodes, found)
}
