package functor

import (
	"slices"

	"ocheck/frontend/core"
)

// An application inside a function may depend on that function's variables, and makes its
// state anew each time. Such values are locals. A copy takes the locals that come before it
// as its first parameters, so that it is still a top-level function:
//
//	let f w = let module W = Make (struct let width = w end) in W.fit 3    (* calls  W.fit w 3 *)

// SetLocal has the variable v stand for generic.
func (a *Application) SetLocal(generic *core.Def, v *core.Var) {
	if a.localOf == nil {
		a.localOf, a.given = map[*core.Def]int{}, map[*core.Def]int{}
	}
	a.localOf[generic] = len(a.locals)
	a.locals = append(a.locals, v)
}

// SetAlias has generic stand for whatever target does.
func (a *Application) SetAlias(generic, target *core.Def) {
	if i, ok := a.localOf[target]; ok {
		a.localOf[generic] = i
	} else {
		a.SetDef(generic, a.Def(target))
	}
}

// Local returns the variable that stands for generic, or nil.
func (a *Application) Local(generic *core.Def) *core.Var {
	if i, ok := a.localOf[generic]; ok {
		return a.locals[i]
	}
	return nil
}

// HasLocals reports whether a variable stands for anything.
func (a *Application) HasLocals() bool { return len(a.locals) > 0 }

// Given lists the variables that a copy takes before its own parameters.
func (a *Application) Given(def *core.Def) []*core.Var { return slices.Clip(a.locals[:a.given[def]]) }

// takeLocals has a new copy take all the locals so far.
func (a *Application) takeLocals(def *core.Def) {
	if !a.HasLocals() {
		return
	}
	a.given[def] = len(a.locals)
	for _, v := range slices.Backward(a.locals) {
		def.Type = core.Arrow(core.Label{}, v.Type, def.Type)
	}
}

// parameters makes the variables by which one function receives the locals that def takes.
func (a *Application) parameters(def *core.Def) []*core.Var {
	var params []*core.Var
	for _, v := range a.Given(def) {
		params = append(params, &core.Var{Span: def.Span, Name: v.Name, Type: v.Type})
	}
	return params
}

// mention is [Application.Global] inside a function that has the locals as params.
func (a *Application) mention(e *core.Global, params []*core.Var) core.Expr {
	if i, ok := a.localOf[e.Def]; ok {
		return &core.Local{Span: e.Span, Var: params[i]}
	}
	f, given := a.Global(e), params[:a.given[a.Def(e.Def)]]
	if len(given) == 0 {
		return f
	}
	call := &core.Apply{Span: e.Span, Fun: f, Type: a.Type(e.Def.Type)}
	for _, v := range given {
		call.Args = append(call.Args, &core.Local{Span: e.Span, Var: v})
	}
	return call
}
