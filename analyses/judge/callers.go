package judge

import (
	"slices"

	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// Limits on the entry points from which one check is searched.
const (
	maxNearest = 4 // that are taken whatever their types
	maxEntries = 8 // with those that take text, where most real failures start
	maxCallers = 256
)

// entriesAbove lists a few entry points that lead to check: likeliest, and then the nearest.
// The last has no Def if a top-level effect leads there.
func entriesAbove(check *core.Check, likeliest *core.Def) []core.Entry {
	var defs []*core.Def
	if likeliest.Entered {
		defs = append(defs, likeliest)
	}
	loads := false
	for _, def := range callersOf(check) {
		_, isFun := def.Body.(*core.Fun)
		loads = loads || !isFun && !def.InFunctor
		if def.Entered && def != likeliest && (len(defs) < maxNearest || len(defs) < maxEntries && takesText(def)) {
			defs = append(defs, def)
		}
	}
	var entries []core.Entry
	for _, def := range defs {
		for _, e := range check.Def.File.Entries {
			if e.Def == def {
				entries = append(entries, e)
			}
		}
	}
	if loads {
		entries = append(entries, core.Entry{})
	}
	return entries
}

// callersOf lists the definitions that hold check or lead to it, the nearest first.
func callersOf(check *core.Check) []*core.Def {
	met := map[*core.Def]bool{check.Def: true}
	defs := append([]*core.Def{check.Def}, slices.Compact(slices.Clone(check.Copies))...)
	for i := 0; i < len(defs); i++ {
		for _, user := range defs[i].UsedBy {
			if !met[user] && len(met) < maxCallers {
				met[user] = true
				defs = append(defs, user)
			}
		}
	}
	return defs
}

func takesText(def *core.Def) bool {
	arrows, _ := input.Signature(def.Type)
	return slices.ContainsFunc(arrows, func(a *core.Type) bool { return a.Args[0].Is(core.StringDecl) || a.Args[0].Is(core.BytesDecl) })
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
