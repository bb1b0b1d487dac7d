package witness

import (
	"slices"
	"strings"

	"ocheck/analyses/concrete"
	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/render"
	"ocheck/frontend/core"
)

// describe tells how the trial t came to let e escape.
func (f *finder) describe(t *trial, e concrete.Escape, path *trace, repeats int) Witness {
	w := Witness{Expr: render.Input(f.Vocabulary, t.in, repeats), Input: t.in, Exception: e.Exception.Ctor()}
	w.examined, w.raiser = path.examined(t), t.raiser
	run, tested := t.program.Loading, path.tested
	if named := t.in.Entry(); named != nil {
		run = t.Run
		w.Entry, _ = f.entryOf(named)
	}
	assumptions := e.Assumptions
	if len(assumptions) == 0 && !t.in.Sketch {
		assumptions = t.program.Assumed()
	}
	for _, a := range assumptions {
		w.Assuming = appendNew(w.Assuming, a.Callees...)
	}
	if e.Failure == nil {
		return w
	}
	w.Calls = callsOf(e.Failure)
	if f.Check == nil {
		return w
	}
	given := e.Given
	if e.Check != f.Check {
		given = e.Calls[slices.IndexFunc(e.Calls, f.isChecked)].Args
		w.Origin, w.OriginOperands = e.Check, operands(run, t.in, e.Check, e.Given, tested)
	} else if e.Cause != nil {
		w.Origin, w.OriginOperands = e.Cause.Check, operands(run, t.in, e.Cause.Check, e.Cause.Given, tested)
	}
	w.Subject, w.Operands = subject(run, f.Check, given), operands(run, t.in, f.Check, given, tested)
	if m, ok := f.Check.Node.(*core.Match); ok && len(given) > 0 {
		w.Refusals = refusals(run, m, given[0])
	}
	return w
}

// callsOf lists the calls in the source that were under way, each once.
func callsOf(f *concrete.Failure) (calls []Call) {
	seen := map[*core.Apply]bool{}
	for _, call := range f.Calls {
		local, _ := call.Apply.Fun.(*core.Local)
		isLoop := local != nil && local.Var.Name == ""
		if !call.File.Model && !isLoop && !seen[call.Apply] {
			seen[call.Apply] = true
			calls = append(calls, Call{File: call.File, Span: call.Apply.Span, Apply: call.Apply, Callee: callee(call.Apply, call.File)})
		}
	}
	return calls
}

func subject(run *concrete.Run, check *core.Check, given []concrete.Value) string {
	if len(given) == 0 {
		return ""
	}
	switch node := check.Node.(type) {
	case *core.Assert:
		return variables(run, node.Cond, given)
	case *core.Match:
		if given[0].Ctor() != core.UnitCtor {
			return run.Show(given[0])
		}
	case *core.Apply:
		return application(run, node, check.Def.File, given)
	}
	return ""
}

func operands(run *concrete.Run, in *input.Input, check *core.Check, given []concrete.Value, tested map[numeric.Var]bool) []Operand {
	if _, isAssert := check.Node.(*core.Assert); isAssert {
		return nil
	}
	all := make([]Operand, len(given))
	for i, v := range given {
		o := Operand{Text: run.Show(v), Kind: v.Kind(), Number: int64(v.Len()), Input: in.Index[v.Input()].Term, Tested: tested[v.Input()]}
		if k := v.Kind(); k == concrete.KindInt || k == concrete.KindChar || k == concrete.KindBoxed {
			o.Number = v.Int()
		}
		o.Parameter = slices.ContainsFunc(in.Arguments(), func(arg *input.Term) bool {
			return arg == o.Input || arg.Ctor == core.Some && arg.Kind == input.Data && arg.Parts[0] == o.Input
		})
		all[i] = o
	}
	return all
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
