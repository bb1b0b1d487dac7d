package input

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/stdlib"
)

// maxTypeSize bounds a walk over a type, which sharing can make exponentially long.
const maxTypeSize = 500

// Head resolves t and unfolds the aliases that a caller can see through.
// A polymorphic variant type is a variant of the tags that it surely has.
func Head(t *core.Type) *core.Type {
	for range maxTypeSize {
		t = t.Resolve()
		if t.Kind != core.TypeNamed || t.Decl.Kind != core.DeclAlias || t.Decl.Sealed {
			return t
		}
		if row := t.Decl.Row; row != nil && len(row.Variant.Ctors) > 0 {
			return core.Named(&row.Variant)
		}
		t = t.Decl.Alias.Substitute(t.Decl.Params, t.Args)
	}
	return core.Unknown
}

// Signature lists the arrows of a function type, outermost first.
func Signature(t *core.Type) (arrows []*core.Type, result *core.Type) {
	for t = Head(t); t.Kind == core.TypeArrow && len(arrows) < maxTypeSize; t = Head(t.Args[1]) {
		arrows = append(arrows, t)
	}
	return arrows, t
}

// isFree reports whether a caller may choose what the variable t stands for.
func isFree(t *core.Type) bool { return t.Kind == core.TypeVar && t.Level == core.Generic && !t.Vague }

// Instance is a choice of types for free variables.
type Instance struct {
	bound map[*core.Type]*core.Type
	// Rest is the type of those that are not bound.
	Rest *core.Type
	// Defaulted says that Rest was needed.
	Defaulted bool
	visited   int
}

// Ground applies the choice to t. No value is ever made of a variable that remains.
func (in *Instance) Ground(t *core.Type) *core.Type {
	t = t.Resolve()
	in.visited++
	if in.visited > maxTypeSize {
		return core.Unknown
	}
	switch {
	case in.bound[t] != nil:
		return in.bound[t]
	case isFree(t):
		in.Defaulted = true
		return in.Rest
	case len(t.Args) == 0:
		return t
	}
	out := &core.Type{Kind: t.Kind, Decl: t.Decl, Label: t.Label, Args: make([]*core.Type, len(t.Args))}
	for i, arg := range t.Args {
		out.Args[i] = in.Ground(arg)
	}
	return out
}

// match extends the choice so that pattern becomes t. With no map, it binds nothing.
func (in *Instance) match(pattern, t *core.Type) bool {
	pattern, t = Head(pattern), Head(t)
	in.visited++
	if in.visited > maxTypeSize || t.Kind == core.TypeVar {
		return false
	}
	if isFree(pattern) && in.bound != nil {
		if in.bound[pattern] == nil {
			in.bound[pattern] = t
		}
		return SameType(in.bound[pattern], t)
	}
	return pattern.Kind == t.Kind && pattern.Decl == t.Decl && pattern.Label == t.Label &&
		slices.EqualFunc(pattern.Args, t.Args, in.match)
}

// SameType reports whether a and b are known to be one type.
func SameType(a, b *core.Type) bool { return new(Instance).match(a, b) }

// specialise returns the instance of scheme in which its part pattern is t.
func specialise(scheme, pattern, t *core.Type) (*core.Type, bool) {
	in := Instance{bound: map[*core.Type]*core.Type{}, Rest: core.Int}
	if !in.match(pattern, t) {
		return nil, false
	}
	return in.Ground(scheme), true
}

// IsOwn reports whether decl is declared in a source file, and not by the language or by Stdlib.
func IsOwn(decl *core.TypeDecl) bool { return decl != nil && decl.File != nil && !decl.File.Model }

// IsOpen reports whether a caller may build and take apart the values of decl.
func IsOpen(decl *core.TypeDecl) bool {
	isModel := decl.File != nil && decl.File.Model
	return !decl.Sealed && !decl.GADT && len(decl.Ctors) > 0 && decl.Kind != core.DeclOpen &&
		(!isModel || decl.Kind == core.DeclVariant || isRealRecord(decl))
}

// isRealRecord tells a model of a record, as Lexing.position, from a record that models an abstract type.
func isRealRecord(decl *core.TypeDecl) bool {
	module := strings.TrimSuffix(decl.File.Module+"."+decl.Prefix, ".")
	return !slices.ContainsFunc(decl.Ctors[0].Fields, func(f core.Field) bool {
		return stdlib.Find(module, scope.Key{Space: scope.Fields, Name: f.Name}) != stdlib.Always
	})
}

// HoldsState reports whether a value of type t may hold something that can be written.
func HoldsState(t *core.Type, seen map[*core.TypeDecl]bool) bool {
	t = t.Expand()
	switch {
	case t.Kind != core.TypeNamed:
		return t.Kind == core.TypeArrow
	case t.Decl == core.ArrayDecl || t.Decl == core.BytesDecl || t.Decl.HasMutable():
		return true
	case seen[t.Decl] && t.Decl.File != nil:
		return false
	}
	inside := slices.Clone(t.Args)
	if !seen[t.Decl] {
		seen[t.Decl] = true
		for _, c := range t.Decl.Ctors {
			for _, f := range c.Fields {
				inside = append(inside, f.Type)
			}
		}
	}
	return slices.ContainsFunc(inside, func(u *core.Type) bool { return HoldsState(u, seen) })
}
