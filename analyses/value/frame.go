package value

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/interp"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Equal tries to prove that eq holds whenever def has been given arity arguments and has returned.
func (a *Analyzer) Equal(def *core.Def, arity int, eq core.Equality) bool {
	if slices.ContainsFunc(slices.Concat(eq.Left.Steps, eq.Right.Steps), func(s core.Step) bool { return s.Ctor.HasMutable() }) {
		return false
	}
	holds := false
	found := a.run(def, effort.Specialised, func(tk *task) {
		types, t := make([]*core.Type, arity), def.Type.Expand()
		for i := 0; i < arity && t.Kind == core.TypeArrow; i++ {
			types[i] = t.Args[0]
			t = t.Args[1].Expand()
		}
		args := term.Values(tk.inputs(types))
		returned, _ := tk.raiser.catching(tk.Start(), func() state.Outcomes { return tk.caller.callDef(def, args, t) })
		holds = !slices.ContainsFunc(returned, func(o state.Outcome) bool { return !tk.satisfies(o, args, eq) })
	})
	return holds && found.abandoned == ""
}

func (tk *task) satisfies(o state.Outcome, args []term.Value, eq core.Equality) bool {
	s, left, _ := tk.follow(o.State, rootOf(eq.Left, o.Value, args), eq.Left.Steps)
	if !s.Reachable() {
		return true
	}
	s, right, always := tk.follow(s, rootOf(eq.Right, o.Value, args), eq.Right.Steps)
	return always && !slices.ContainsFunc(s.Disjuncts, func(a state.Disjunct) bool { return !tk.indistinguishable(a.Facts, left, right) })
}

func rootOf(path core.Path, result term.Value, args []term.Value) term.Value {
	if path.Root == core.Result {
		return result
	}
	return args[path.Root]
}

// follow returns the part of v at the end of steps, the part of s in which it exists, and whether that is everywhere.
func (tk *task) follow(s state.State, v term.Value, steps []core.Step) (state.State, term.Value, bool) {
	always := true
	for _, step := range steps {
		passed, refused := tk.control.split(s, v, interp.Test{Ctor: step.Ctor})
		s, always = passed, always && !refused.Reachable()
		if !s.Reachable() {
			break
		}
		v = tk.builder.Field(v, step.Ctor, step.Index)
	}
	return s, v, always
}

func (tk *task) indistinguishable(f *facts.Facts, a, b term.Value) bool {
	if term.Same(a, b) {
		return true
	}
	if _, ok := b.(*term.Data); ok {
		a, b = b, a
	}
	d, ok := a.(*term.Data)
	if !ok {
		return hasIdentity(a) && hasIdentity(b) && f.Numeric().Entails(numeric.Eq(tk.IdentityOf(a), tk.IdentityOf(b)))
	}
	if _, refused := tk.TestCtor(state.State{Disjuncts: []state.Disjunct{{Facts: f}}}, b, d.Ctor); refused.Reachable() {
		return false
	}
	for i, field := range d.Fields {
		if !tk.indistinguishable(f, field, tk.builder.Field(b, d.Ctor, i)) {
			return false
		}
	}
	return true
}

func hasIdentity(v term.Value) bool {
	switch v.(type) {
	case *term.Node, *term.Number:
		return true
	}
	return false
}

func returnsRecord(def *core.Def) bool {
	_, result := signatureOf(def.Type)
	decl := result.Expand().Decl
	return decl != nil && (decl.Kind == core.DeclRecord || decl.Kind == core.DeclTuple)
}
