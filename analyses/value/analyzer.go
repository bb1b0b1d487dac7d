package value

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"time"

	"ocheck/analyses/effort"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
	"ocheck/internal/memo"
)

// Options are the user's settings. The zero Options are the defaults.
type Options struct {
	// Intervals puts intervals in the place of polyhedra.
	Intervals bool
	// MaxCases limits the disjuncts of a summary.
	MaxCases int
	// Effort scales the step budgets, in percent.
	Effort int
	// Kept, if set, lists equalities between a part of a function's result, on the
	// left, and a part of an argument, that another analysis has found.
	Kept func(*core.Def) []core.Equality
	// Done, once it is closed, makes every analysis give up at once. The analyzer
	// remembers those answers too, so it is of no more use.
	Done <-chan struct{}
}

// Analyzer answers questions about definitions, and remembers their summaries.
// Any number of goroutines may use it.
type Analyzer struct {
	options Options
	policy  *effort.Policy
	symbols term.Symbols

	summaries   memo.Map[summaryKey, *summary]
	higherOrder memo.Map[higherOrderKey, *higherOrderSummary]
	results     memo.Map[summaryKey, *Result]
	entries     memo.Map[entryKey, Risks]
	sealed      memo.Map[*core.File, *sealedInvariants]
	raises      memo.Map[*core.Def, *Raises]
	invariants  memo.Map[subject, *invariant]
	locals      memo.Map[*core.Fun, Risks]

	// What a look at the code tells.
	checked    memo.Map[*core.Def, map[*core.Fun]bool]
	raisedBy   memo.Map[*core.Def, []*core.Ctor]
	fieldsRead memo.Map[*core.Fun, []fieldRead]
	tables     memo.Map[*core.Def, []term.Value]
	sites      memo.Map[*core.Def, *sites]
	confined   memo.Map[*core.Def, bool]
	makers     memo.Map[*core.File, map[*core.Ctor][]*core.Def]

	costs  costs
	faults faults
}

// New returns an analyzer.
func New(o Options) *Analyzer {
	return &Analyzer{options: o, policy: effort.New(effort.Options{Intervals: o.Intervals, MaxCases: o.MaxCases, Percent: o.Effort})}
}

// Policy is what decides how hard a tries.
func (a *Analyzer) Policy() *effort.Policy { return a.policy }

// run performs a task about def, and returns what may go wrong in it. If the
// task panics or runs out of steps, the risks say so.
func (a *Analyzer) run(def *core.Def, depth effort.Depth, body func(*task)) risks {
	plan := a.policy.Plan(def, depth)
	if _, isFun := def.Body.(*core.Fun); isFun && depth == effort.Exhaustive {
		plan = a.policy.After(plan, a.Analyse(def, effort.Specialised).Use.Steps)
	}
	return a.runWith(def, plan, body)
}

// runOrFallBack is run, but tries again with a coarser plan if the generic one runs out of steps.
func (a *Analyzer) runOrFallBack(def *core.Def, depth effort.Depth, body func(*task)) risks {
	found := a.run(def, depth, body)
	if depth == effort.Generic && found.exhausted && a.policy.FallsBack(def) {
		return a.runWith(def, a.policy.FallbackPlan(def), body)
	}
	return found
}

func (a *Analyzer) runWith(def *core.Def, plan effort.Plan, body func(*task)) (found risks) {
	began := time.Now()
	defer func() {
		a.costs.add(def, time.Since(began))
		name := "`" + cmp.Or(def.Name, "_") + "`"
		switch problem := recover().(type) {
		case nil:
		case effort.Exhausted:
			found = risks{abandoned: "more steps than the budget of " + name + " allows", exhausted: true}
		case effort.Cancelled:
			found = risks{abandoned: "an analysis that was cancelled"}
		default:
			found = risks{abandoned: fmt.Sprintf("an internal error in the analysis of %s: %v", name, problem)}
			a.faults.add(Fault{Def: def, Message: found.abandoned, Stack: string(debug.Stack())})
		}
	}()
	tk := newTask(a, def, plan)
	body(tk)
	tk.escaper.callEscaped()
	found = tk.log.found
	found.steps = tk.Spent()
	return found
}
