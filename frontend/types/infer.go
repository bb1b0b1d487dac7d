// Package types is the machinery of Algorithm J, made tolerant of code that it
// cannot see.
//
// It has two ways of not knowing. A vague variable is one fixed type that later
// uses may reveal, as the result of a foreign function is. [core.Unknown] is
// never revealed, because it may be another type in each branch of a match on a
// GADT; whatever is unified with it becomes unknown too.
//
// Only variables that are not generic are ever changed, so files can share
// their generalised types without locks.
package types

import "ocheck/frontend/core"

// maxSteps bounds each operation, since sharing can make a type exponentially large.
const maxSteps = 20_000

// Inference is the state of inference for one file.
type Inference struct {
	// Level is the number of enclosing let bindings.
	Level int32
	// Conflicts counts the unifications that failed. The program is taken to be
	// well typed, so each shows that some type inferred nearby is false.
	Conflicts int

	steps  int
	copies []copied
}

type copied struct{ from, to *core.Type }

// Fresh returns a new variable.
func (in *Inference) Fresh() *core.Type { return &core.Type{Level: in.Level} }

// Vague returns a new variable for a type that the compiler may know more of.
func (in *Inference) Vague() *core.Type { return &core.Type{Level: in.Level, Vague: true} }

// Instance returns the type d applied to new variables.
func (in *Inference) Instance(d *core.TypeDecl) *core.Type {
	args := make([]*core.Type, len(d.Params))
	for i := range args {
		args[i] = in.Fresh()
	}
	return core.Named(d, args...)
}

func isFlexible(t *core.Type) bool { return t.Kind == core.TypeVar && t.Level != core.Generic }

// Unify makes two types equal, or counts a conflict.
func (in *Inference) Unify(a, b *core.Type) {
	in.steps = maxSteps
	in.unify(a, b)
}

func (in *Inference) unify(a, b *core.Type) {
	a, b = a.Resolve(), b.Resolve()
	in.steps--
	switch {
	case a == b:
	case in.steps < 0:
		in.Conflicts++
	case isFlexible(a) && isFlexible(b):
		if a.Rank < b.Rank {
			a, b = b, a
		}
		a.Rank = max(a.Rank, b.Rank+1)
		a.Level = min(a.Level, b.Level)
		a.Vague = a.Vague || b.Vague
		a.Built = a.Built.Union(b.Built)
		b.Link = a
	case isFlexible(b):
		in.link(b, a)
	case isFlexible(a):
		in.link(a, b)
	case a.Kind == core.TypeVar:
		in.variables(b, forget)
	case b.Kind == core.TypeVar:
		in.variables(a, forget)
	case a.Decl == b.Decl && a.Label == b.Label && (!isAlias(a) || a.Expand() == core.Unknown):
		for i := range a.Args {
			in.unify(a.Args[i], b.Args[i])
		}
	case isAlias(a) || isAlias(b):
		in.unify(in.unfold(a), in.unfold(b))
	default:
		in.Conflicts++
	}
}

func isAlias(t *core.Type) bool { return t.Kind == core.TypeNamed && t.Decl.Kind == core.DeclAlias }

// unfold expands t. The arguments of an alias for an unknown type are lost to sight.
func (in *Inference) unfold(t *core.Type) *core.Type {
	expanded := t.Expand()
	if expanded == core.Unknown {
		in.variables(t, blur)
	}
	return expanded
}

func (in *Inference) link(v, t *core.Type) {
	cyclic := false
	in.variables(t, func(u *core.Type) {
		cyclic = cyclic || u == v
		u.Level, u.Vague = min(u.Level, v.Level), u.Vague || v.Vague
	})
	switch {
	case cyclic && t.Expand() == v:
	case cyclic || in.steps < 0:
		forget(v)
	default:
		if rest := t.RestOfRow(); isFlexible(rest) {
			rest.Built = rest.Built.Union(v.Built)
		}
		v.Link = t
	}
}

func forget(v *core.Type) { v.Link = core.Unknown }

func blur(v *core.Type) { v.Vague = true }

// variables visits those variables of t that may still change.
func (in *Inference) variables(t *core.Type, visit func(*core.Type)) {
	t = t.Resolve()
	if isFlexible(t) {
		visit(t)
	}
	for _, arg := range t.Args {
		in.steps--
		if in.steps < 0 {
			return
		}
		in.variables(arg, visit)
	}
}

// Blur records that t has met something unknown.
func (in *Inference) Blur(t *core.Type) {
	in.steps = maxSteps
	in.variables(t, blur)
}

// AddTag records that an expression of type t builds tag.
func (in *Inference) AddTag(t *core.Type, tag *core.Ctor) {
	if t = t.RestOfRow(); isFlexible(t) {
		t.Vague, t.Built = true, t.Built.With(tag)
	}
}

// IsVague reports whether the compiler may know a head of t that inference does not.
func IsVague(t *core.Type) bool {
	t = t.Expand()
	return t.Kind == core.TypeVar && t.Vague
}
