package input

import (
	"slices"

	"ocheck/frontend/core"
)

// Named makes the name of entry, at the type t.
func (m *Maker) Named(entry core.Entry, t *core.Type) *Term {
	helper := !entry.Def.Entered || entry.Def.File != m.File
	return m.New(Term{Kind: Named, Type: t, Def: entry.Def, Name: entry.Name, Helper: helper})
}

// Calls lists the simplest ways to run the code of an entry point, with up to depth
// calls in a row. One that has no name, as in a functor, can only be sketched.
func (m *Maker) Calls(entry core.Entry, choice *Instance, depth int) []*Term {
	named := Term{Kind: Named, Def: entry.Def, Name: entry.Name}
	if !CanCall(entry) {
		if !m.Sketches || entry.Def.Name == "" || entry.Kind == core.EntryEscaped && isUsed(entry.Def) {
			return nil
		}
		named.Name, named.Sketch = entry.Def.Name, true
	}
	named.Type = tagged(entry, choice)
	return m.Uses(m.New(named), depth)
}

// isUsed reports whether another definition of its file mentions def. All of a functor's body counts
// as escaped, though a signature may hide its helpers. What nothing uses is surely there for outsiders.
func isUsed(def *core.Def) bool {
	return slices.ContainsFunc(def.UsedBy, func(user *core.Def) bool { return user.Component != def.Component })
}

func (m *Maker) pick(t *Term, path []core.Step) *Term {
	for _, step := range path {
		t = m.New(Term{Kind: Pick, Type: Head(step.Ctor.FieldType(t.Type, step.Index)), Ctor: step.Ctor, N: int64(step.Index)}, t)
	}
	return t
}

// Apply applies fun to as many as limit arguments, stopping at the first that
// cannot be made. The first argument that has the type of given is given, unless that is nil.
func (m *Maker) Apply(fun *Term, limit int, given *Term) *Term {
	arrows, _ := Signature(fun.Type)
	parts, result := []*Term{fun}, fun.Type
	for _, arrow := range arrows[:min(limit, len(arrows))] {
		var arg *Term
		if given != nil && SameType(arrow.Args[0], given.Type) {
			arg, given = given, nil
		} else {
			arg = m.Any(arrow.Args[0])
		}
		if arg == nil {
			break
		}
		parts = append(parts, arg)
		result = Head(arrow.Args[1])
	}
	switch {
	case given != nil:
		return nil
	case len(parts) == 1:
		return fun
	}
	return m.New(Term{Kind: Apply, Type: result}, parts...)
}

// saturate is Apply with every argument.
func (m *Maker) saturate(fun, given *Term) *Term {
	if call := m.Apply(fun, maxTypeSize, given); call != nil && Head(call.Type).Kind != core.TypeArrow {
		return call
	}
	return nil
}

// Produce gets a value of type t from p, by a call that takes given unless that is nil.
func (m *Maker) Produce(p Producer, t *core.Type, given *Term) *Term {
	scheme, ok := specialise(p.entry.Type, p.gives, t)
	if !ok {
		return nil
	}
	call := m.saturate(m.Named(p.entry, scheme), given)
	if call == nil {
		return nil
	}
	made := m.pick(call, p.path)
	made.Produced = true
	return made
}

// Consume calls entry on t, if it takes such an argument.
func (m *Maker) Consume(entry core.Entry, t *Term) *Term {
	arrows, _ := Signature(entry.Type)
	for _, arrow := range arrows {
		if Head(arrow.Args[0]).Decl != Head(t.Type).Decl {
			continue
		}
		if scheme, ok := specialise(entry.Type, arrow.Args[0], t.Type); ok {
			return m.saturate(m.Named(entry, scheme), t)
		}
	}
	return nil
}

// Uses lists the ways to run the code in t: to call or force it, or what it
// holds, and then again what that returns, up to depth times.
func (m *Maker) Uses(t *Term, depth int) []*Term {
	var uses []*Term
	m.parts(t.Type, nil, func(part *core.Type, path []core.Step) {
		var use *Term
		switch {
		case part.Kind == core.TypeArrow:
			use = m.Call(m.pick(t, path))
		case part.Decl == core.LazyDecl:
			use = m.New(Term{Kind: Force, Type: Head(part.Args[0])}, m.pick(t, path))
		}
		if use == nil {
			return
		}
		uses = append(uses, use)
		if depth > 1 && use.Type.Kind != core.TypeArrow {
			uses = append(uses, m.Uses(use, depth-1)...)
		}
	})
	return uses
}

// Call applies fun to all the arguments that can be made. A closure that fun
// returns is a term of its own, so that it can be called more than once.
func (m *Maker) Call(fun *Term) *Term {
	call := fun
	if fun.Kind == Named {
		if code, ok := fun.Def.Body.(*core.Fun); ok {
			call = m.Apply(fun, len(code.Params), nil)
			if len(call.Parts) <= len(code.Params) {
				return nil
			}
		}
	}
	call = m.Apply(call, maxTypeSize, nil)
	if call == fun {
		return nil
	}
	return call
}
