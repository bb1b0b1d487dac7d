package value

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/value/explain"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Contract is what a function does, in OCaml's terms. Each case may happen, and nothing else.
type Contract struct {
	Params []string
	Cases  []explain.Case
	// OnIntegers says that the cases are those of a call at which every type
	// variable is int, because the function compares values of such a type.
	OnIntegers bool
	// Abandoned says why there are no cases, if the analysis did not finish.
	Abandoned string
}

// Contract infers what def does once it has all the arguments that its type shows.
func (a *Analyzer) Contract(def *core.Def) Contract {
	c := Contract{OnIntegers: comparesAnyType(def)}
	types := argumentTypes(def)
	for i := range types {
		c.Params = append(c.Params, explain.ParamName(def, i))
		if c.OnIntegers {
			types[i] = onIntegers(types[i], term.MaxTypeDepth)
		}
	}
	c.Abandoned = a.describe(def, func(tk *task) { c.Cases = tk.summariser.casesOf(types) })
	if c.Abandoned != "" {
		c.Cases = nil
	}
	return c
}

// argumentTypes lists the types of all the arguments that def's type shows.
func argumentTypes(def *core.Def) []*core.Type {
	types, _ := signatureOf(def.Type)
	if fun, ok := def.Body.(*core.Fun); ok && len(types) < len(fun.Params) {
		return paramTypes(fun)
	}
	return types
}

// describe runs a task whose outcomes are shown to the user, at the greatest depth
// at which it finishes. It says why if there is none.
func (a *Analyzer) describe(def *core.Def, body func(*task)) (abandoned string) {
	for _, depth := range []effort.Depth{effort.Specialised, effort.Generic} {
		abandoned = a.run(def, depth, func(tk *task) {
			tk.raiser.detailed = true
			body(tk)
		}).abandoned
		if abandoned == "" {
			break
		}
	}
	return abandoned
}

func comparesAnyType(def *core.Def) bool {
	found := false
	core.Walk(def.Body, func(e core.Expr) {
		if p, ok := e.(*core.Prim); ok && p.Op.IsComparison() && p.Op != core.OpSame {
			found = found || term.IsUnknown(p.Type) && !p.Type.Expand().Vague
		}
	})
	return found
}

func onIntegers(t *core.Type, depth int) *core.Type {
	t = t.Expand()
	if t.Kind == core.TypeVar && !t.Vague {
		return core.Int
	}
	if t.Kind != core.TypeNamed || depth == 0 {
		return t
	}
	args := make([]*core.Type, len(t.Args))
	for i, arg := range t.Args {
		args[i] = onIntegers(arg, depth-1)
	}
	return core.Named(t.Decl, args...)
}

// callWithAll calls the task's definition with inputs of these types.
func (su *summariser) callWithAll(types []*core.Type) (returned, raised state.Outcomes, from origins) {
	inputs := su.inputs(types)
	return su.raiser.tracing(su.Start(), func() state.Outcomes {
		outs := su.caller.callDef(su.root, term.Values(inputs), nil)
		if len(outs) > su.Plan.Cases {
			return su.merger.merge(outs, su.Plan.Cases)
		}
		return outs
	})
}

func (su *summariser) casesOf(types []*core.Type) []explain.Case {
	returned, raised, from := su.callWithAll(types)
	_, result := signatureOf(su.root.Type)
	var cases []explain.Case
	add := func(c explain.Case) {
		if !slices.Contains(cases, c) {
			cases = append(cases, c)
		}
	}
	for _, o := range slices.Backward(returned) {
		o.State, _ = su.escaper.moveToHeap(o.State, o.Value)
		for _, a := range su.Absorb(o.Disjuncts) {
			add(explain.Returning(su.root, su.Space, a.Facts, o.Mem.Resolve(o.Value), result))
		}
	}
	raises := su.raisesOf(raised, from)
	for _, r := range raises.Known {
		add(explain.Case{When: raises.Conditions[r.Ctor], Then: "raises " + r.Ctor.Name})
	}
	if raises.OfArgument {
		add(explain.Case{Then: "raises what a function argument does"})
	}
	if raises.Unknown != term.Modelled {
		add(explain.Case{Then: "raises an unknown exception"})
	}
	return cases
}
