package judge

import (
	"slices"

	"ocheck/frontend/core"
)

// entriesAbove lists a few entry points that lead to check: likeliest, and then the nearest.
// The last has no Def if a top-level effect leads there.
func entriesAbove(check *core.Check, likeliest *core.Def) []core.Entry {
	const maxEntries, maxCallers = 8, 256
	def := check.Def
	defs := []*core.Def{likeliest}
	loads := false
	met := map[*core.Def]bool{def: true}
	queue := append([]*core.Def{def}, slices.Compact(slices.Clone(check.Copies))...)
	for ; len(queue) > 0 && len(defs) < maxEntries; queue = queue[1:] {
		_, isFun := queue[0].Body.(*core.Fun)
		loads = loads || !isFun && !queue[0].InFunctor
		if queue[0].Entered && queue[0] != likeliest {
			defs = append(defs, queue[0])
		}
		for _, user := range queue[0].UsedBy {
			if !met[user] && len(met) < maxCallers {
				met[user] = true
				queue = append(queue, user)
			}
		}
	}
	var entries []core.Entry
	for _, d := range defs {
		for _, e := range def.File.Entries {
			if e.Def == d {
				entries = append(entries, e)
			}
		}
	}
	if loads {
		entries = append(entries, core.Entry{})
	}
	return entries
}

// isLive reports whether a run may get to def, as far as mentions tell.
func (j *Judge) isLive(def *core.Def) bool {
	return j.live.Get(def.Component, func() bool {
		live := def.File.Partial
		for _, member := range def.Component.Defs {
			_, isFun := member.Body.(*core.Fun)
			live = live || !isFun || member.Entered
			for _, user := range member.UsedBy {
				live = live || user.Component != def.Component && j.isLive(user)
			}
		}
		return live
	})
}
