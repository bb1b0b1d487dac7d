package lower

import (
	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/stdlib"
	"ocheck/internal/memo"
)

// labelled gives a module such as ListLabels. Its values are those of base, List, whose
// parameters are in the same order; only their types differ.
func labelled(path string, base *scope.Module) *scope.Module {
	if f := base.Functor; f != nil {
		relabelled := *f
		relabelled.Result = labelled(path, f.Result)
		return &scope.Module{Functor: &relabelled}
	}
	entry := func(key scope.Key, e scope.Entry) scope.Entry {
		switch {
		case e.Value != nil:
			v := *e.Value
			v.Type, e.Value = withLabels(v.Type, stdlib.Labels(path, key.Name)), &v
		case e.Module != nil && key.Space == scope.Modules:
			e.Module = labelled(path+"."+key.Name, e.Module)
		case e.Module != nil && key.Name == "S":
			e.Module = labelled(path+".Make", e.Module)
		}
		return e
	}
	m := base.Map(entry, func(included *scope.Module) *scope.Module { return labelled(path, included) })
	if base.Find != nil {
		var found memo.Map[scope.Key, scope.Entry]
		m.Find = func(key scope.Key) (scope.Entry, bool) {
			e, ok := base.Find(key)
			if !ok {
				return e, false
			}
			return found.Get(key, func() scope.Entry { return entry(key, e) }), true
		}
	}
	return m
}

// withLabels is the function type t with labels on its first parameters.
func withLabels(t *core.Type, labels []stdlib.Label) *core.Type {
	head := t.Expand()
	if len(labels) == 0 || head.Kind != core.TypeArrow {
		return t
	}
	label := head.Label
	if labels[0].Name != "" {
		label.Name = labels[0].Name
	}
	return core.Arrow(label, withLabels(head.Args[0], labels[0].Inner), withLabels(head.Args[1], labels[1:]))
}
