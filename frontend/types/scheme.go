package types

import (
	"slices"

	"ocheck/frontend/core"
)

// Generalize makes generic the variables of t that belong to a let binding that has just been left.
func (in *Inference) Generalize(t *core.Type) {
	in.steps = maxSteps
	in.variables(t, func(v *core.Type) {
		if v.Level > in.Level {
			v.Level = core.Generic
		}
	})
}

// Restrict applies the relaxed value restriction to the type of a computation:
// it keeps from [Inference.Generalize] each variable that may be written to.
func (in *Inference) Restrict(t *core.Type) {
	in.steps = maxSteps
	in.restrict(t)
}

func (in *Inference) restrict(t *core.Type) {
	keep := func(v *core.Type) { v.Level = min(v.Level, in.Level) }
	t = t.Resolve()
	in.steps--
	switch {
	case in.steps < 0:
	case t.Kind == core.TypeArrow:
		in.variables(t.Args[0], keep)
		in.restrict(t.Args[1])
	case isCovariant(t.Decl):
		for _, arg := range t.Args {
			in.restrict(arg)
		}
	case t.Kind == core.TypeNamed || t.Vague:
		in.variables(t, keep)
	}
}

func isCovariant(d *core.TypeDecl) bool {
	return d != nil && (d == core.ListDecl || d == core.OptionDecl || d == core.LazyDecl || d.Kind == core.DeclTuple)
}

// Freeze makes t safe to share with other files. A variable that could not be
// generalised stands for one type that nobody has revealed.
func (in *Inference) Freeze(t *core.Type) {
	in.steps = maxSteps
	in.variables(t, func(v *core.Type) { v.Level, v.Vague = core.Generic, true })
}

// Instantiate copies t with new variables for its generic ones.
func (in *Inference) Instantiate(t *core.Type) *core.Type {
	// The compiler mostly generalises the type of a name that holds a tag, so that no use adds tags to another.
	if v := t.Resolve(); v.Built != nil {
		return &core.Type{Level: in.Level, Vague: true, Built: v.Built}
	}
	in.steps, in.copies = maxSteps/4, in.copies[:0]
	t = in.instantiate(t)
	if in.steps < 0 {
		return core.Unknown
	}
	return t
}

func (in *Inference) instantiate(t *core.Type) *core.Type {
	t = t.Resolve()
	in.steps--
	if in.steps < 0 || t == core.Unknown {
		return core.Unknown
	}
	if t.Kind == core.TypeVar && t.Level == core.Generic {
		for _, c := range in.copies {
			if c.from == t {
				return c.to
			}
		}
		v := &core.Type{Level: in.Level, Vague: t.Vague, Built: t.Built}
		in.copies = append(in.copies, copied{t, v})
		return v
	}
	out := t
	for i, arg := range t.Args {
		if instance := in.instantiate(arg); instance != arg.Resolve() {
			if out == t {
				out = &core.Type{Kind: t.Kind, Decl: t.Decl, Label: t.Label, Args: slices.Clone(t.Args)}
			}
			out.Args[i] = instance
		}
	}
	return out
}

// maxArity bounds the arrows that are followed, which an alias can make endless.
const maxArity = 1000

// Arrows lists the arrows of a function type, outermost first, and gives its expanded result.
func Arrows(t *core.Type) (arrows []*core.Type, result *core.Type) {
	for t = t.Expand(); t.Kind == core.TypeArrow && len(arrows) < maxArity; t = t.Args[1].Expand() {
		arrows = append(arrows, t)
	}
	return arrows, t
}

// Skeleton keeps nothing of t but the labels of its arguments.
func Skeleton(t *core.Type) *core.Type {
	arrows, _ := Arrows(t)
	skeleton := core.Unknown
	for _, arrow := range slices.Backward(arrows) {
		skeleton = core.Arrow(arrow.Label, core.Unknown, skeleton)
	}
	return skeleton
}

// Mentions visits the declarations that t names, without unfolding any.
func Mentions(t *core.Type, visit func(*core.TypeDecl)) {
	steps := maxSteps
	var walk func(*core.Type)
	walk = func(t *core.Type) {
		t = t.Resolve()
		if t.Decl != nil {
			visit(t.Decl)
		}
		for _, arg := range t.Args {
			steps--
			if steps > 0 {
				walk(arg)
			}
		}
	}
	walk(t)
}
