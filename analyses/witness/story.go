package witness

import (
	"slices"
	"strings"

	"ocheck/analyses/concrete"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/render"
	"ocheck/frontend/core"
)

// witness tells how expr comes to fail.
func (q *Query) witness(expr string, run *concrete.Run, f *concrete.Failure) Witness {
	w := Witness{Expr: expr}
	seen := map[*core.Apply]bool{}
	for _, call := range f.Calls {
		local, _ := call.Apply.Fun.(*core.Local)
		isLoop := local != nil && local.Var.Name == ""
		if !call.File.Model && !isLoop && !seen[call.Apply] {
			seen[call.Apply] = true
			w.Calls = append(w.Calls, Call{File: call.File, Span: call.Apply.Span, Apply: call.Apply, Callee: callee(call.Apply, call.File)})
		}
	}
	given := f.Given
	if f.Check != q.Check {
		given = f.Calls[slices.IndexFunc(f.Calls, q.isChecked)].Args
	}
	if len(given) == 0 {
		return w
	}
	switch node := q.Check.Node.(type) {
	case *core.Assert:
		w.Subject = variables(run, node.Cond, given)
	case *core.Match:
		if given[0].Ctor() != core.UnitCtor {
			w.Subject = run.Show(given[0])
		}
	case *core.Apply:
		w.Subject = application(run, node, q.Check.Def.File, given)
	}
	return w
}

func callee(call *core.Apply, from *core.File) string {
	switch fun := call.Fun.(type) {
	case *core.Local:
		return fun.Var.Name
	case *core.Global:
		return fun.Def.NameIn(from)
	}
	return ""
}

// variables shows those that cond takes from an activation.
func variables(run *concrete.Run, cond core.Expr, activation []concrete.Value) string {
	var shown []string
	show := func(v *core.Var, slot int32) {
		inside := cond.Pos().Start <= v.Start && v.Start < cond.Pos().End
		kind := activation[slot].Kind()
		if v.Name != "" && !inside && kind != concrete.KindFunction && kind != concrete.KindUnknown {
			shown = appendNew(shown, v.Name+" = "+run.Show(activation[slot]))
		}
	}
	var visit func(core.Expr)
	visit = func(e core.Expr) {
		switch e := e.(type) {
		case *core.Local:
			show(e.Var, e.Slot)
		case *core.Fun:
			for _, c := range e.Captures {
				show(c.Var, c.From)
			}
		default:
			core.Children(e, visit)
		}
	}
	visit(cond)
	return strings.Join(shown, ", ")
}

// application shows a call of a top-level function with the values of its arguments.
func application(run *concrete.Run, call *core.Apply, from *core.File, args []concrete.Value) string {
	name := callee(call, from)
	if render.IsOperator(name) {
		if len(args) == 2 {
			return run.ShowArgument(args[0]) + " " + name + " " + run.ShowArgument(args[1])
		}
		name = "( " + name + " )"
	}
	var arrows []*core.Type
	if global, ok := call.Fun.(*core.Global); ok {
		arrows, _ = input.Signature(global.Def.Type)
	}
	words := []string{name}
	for i, arg := range args {
		var label core.Label
		if i < len(arrows) {
			label = arrows[i].Label
		}
		if !label.Optional || arg.Ctor() != core.None {
			words = append(words, render.Labelled(label, run.ShowArgument(arg)))
		}
	}
	return strings.Join(words, " ")
}
