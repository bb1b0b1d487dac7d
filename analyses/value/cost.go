package value

import (
	"sync"
	"time"

	"ocheck/frontend/core"
)

// Cost is the work spent on one definition.
type Cost struct {
	Def *core.Def
	// Analysed counts the evaluations of its body: for a summary, at a call, and in each round of a fixpoint.
	Analysed int
	Local    int           // the same, of the functions inside it
	Reused   int           // calls answered by a summary that was there
	Time     time.Duration // with that of the summaries it was first to need
}

type costs struct {
	mu    sync.Mutex
	byDef map[*core.Def]*Cost
}

func (c *costs) update(def *core.Def, change func(*Cost)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byDef[def] == nil {
		if c.byDef == nil {
			c.byDef = map[*core.Def]*Cost{}
		}
		c.byDef[def] = &Cost{Def: def}
	}
	change(c.byDef[def])
}

func (c *costs) add(def *core.Def, took time.Duration) {
	c.update(def, func(cost *Cost) { cost.Time += took })
}

// evaluate counts an evaluation of fun, which is in def, or of def itself if fun is nil.
func (c *costs) evaluate(def *core.Def, fun *core.Fun) {
	if def.File.Model {
		return
	}
	c.update(def, func(cost *Cost) {
		if fun == nil || def.Body == core.Expr(fun) {
			cost.Analysed++
		} else {
			cost.Local++
		}
	})
}

func (c *costs) reuse(def *core.Def) { c.update(def, func(cost *Cost) { cost.Reused++ }) }

// Costs lists the definitions that were analysed so far, in no order.
func (a *Analyzer) Costs() []Cost {
	a.costs.mu.Lock()
	defer a.costs.mu.Unlock()
	all := make([]Cost, 0, len(a.costs.byDef))
	for _, cost := range a.costs.byDef {
		all = append(all, *cost)
	}
	return all
}
