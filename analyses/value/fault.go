package value

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"ocheck/frontend/core"
)

// Fault is an internal error in the analysis of one definition. That analysis
// counts as abandoned, so nothing is proved from it.
type Fault struct {
	Def     *core.Def
	Message string // names the definition
	Stack   string
}

type faults struct {
	mu    sync.Mutex
	byDef map[*core.Def]Fault
}

// add keeps the least message for each definition, so that scheduling does not choose.
func (f *faults) add(fault Fault) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.byDef == nil {
		f.byDef = map[*core.Def]Fault{}
	}
	if old, ok := f.byDef[fault.Def]; !ok || fault.Message < old.Message {
		f.byDef[fault.Def] = fault
	}
}

// Faults lists the internal errors so far, one for each definition, by file and
// place. A verdict does not show one that another depth made up for.
func (a *Analyzer) Faults() []Fault {
	a.faults.mu.Lock()
	defer a.faults.mu.Unlock()
	return slices.SortedFunc(maps.Values(a.faults.byDef), func(x, y Fault) int {
		return cmp.Or(cmp.Compare(x.Def.File.Path, y.Def.File.Path), cmp.Compare(x.Def.Index, y.Def.Index))
	})
}
