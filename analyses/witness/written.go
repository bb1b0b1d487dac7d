package witness

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/frontend/core"
)

// maxLocations bounds the locations that are watched during one call.
const maxLocations = 200

// location is a mutable field or an element, as it was before the call.
type location struct {
	// path leads from root to the field, or to the array or bytes that has the element.
	path   core.Path
	global *core.Def // at the root, in the place of an argument
	root   concrete.Value
	cell
	before concrete.Value
}

// cell is one part of one value.
type cell struct {
	of    concrete.Value
	index int
}

func (c cell) isElement() bool {
	return c.of.Kind() == concrete.KindArray || c.of.Kind() == concrete.KindBytes
}

// locations lists those that a witness can read and that claim does not let def write.
func (f *frameRun) locations(def *core.Def, claim *core.Claim) []location {
	var all []location
	for i, arg := range f.args {
		all = f.gather(all, location{path: core.Path{Root: i}, root: arg, before: arg})
	}
	for _, used := range (&pool{defs: []*core.Def{def}}).nearby() {
		if _, ok := f.File.Scope.Name(used); ok && used.File == f.File && !isSigned(used) {
			all = f.gather(all, location{global: used, root: f.Global(used), before: f.Global(used)})
		}
	}
	allowed := map[cell]bool{}
	for _, l := range all {
		if l.global == nil && slices.ContainsFunc(claim.Paths, func(p core.Path) bool { return p.LeadsTo(l.path) }) {
			allowed[l.cell] = true
		}
	}
	return slices.DeleteFunc(all, func(l location) bool { return allowed[l.cell] })
}

// gather adds to all the locations inside what holder held.
func (f *frameRun) gather(all []location, holder location) []location {
	v := holder.before
	isSequence := cell{of: v}.isElement()
	if !isSequence && (!f.canOpen(v) || len(holder.path.Steps) == maxPathLength) {
		return all
	}
	for i := 0; i < v.Len() && len(all) < maxLocations; i++ {
		at := holder
		at.cell = cell{v, i}
		at.before = f.Part(v, i)
		if isSequence {
			all = append(all, at)
			continue
		}
		at.path = holder.path.Then(core.Step{Ctor: v.Ctor(), Index: i})
		if v.Ctor().Fields[i].Mutable {
			all = append(all, at)
		}
		all = f.gather(all, at)
	}
	return all
}

// written returns one of the locations that the call wrote and that now holds something else, or nil.
func (f *frameRun) written(locations []location) *breach {
	for _, l := range locations {
		place, ok := f.Written(l.of, l.index)
		if !ok {
			continue
		}
		now, has := f.at(l.root, l.path.Steps)
		if l.isElement() {
			if now != l.of {
				continue
			}
			now = f.Part(now, l.index)
		}
		if has == present && f.differ(now, l.before) {
			return &breach{left: l.path, right: l.path, global: l.global, cell: l.cell, place: place}
		}
	}
	return nil
}
