package term

import (
	"slices"

	"ocheck/analyses/numeric/function"
	"ocheck/frontend/core"
)

// Relation is a pure function on integers of which only a value of the function domain is known.
// Its parts are the first of its inputs: what it captured, then its arguments so far.
type Relation struct {
	compound
	Function *function.Function
	Inputs   int
	Parts    []Value
}

// NewRelation returns f, which has this many inputs, with the first of them given.
func NewRelation(f *function.Function, inputs int, parts []Value) *Relation {
	return &Relation{compound: compoundOf(parts, true), Function: f, Inputs: inputs, Parts: parts}
}

// Missing counts the arguments that r still needs.
func (r *Relation) Missing() int { return r.Inputs - len(r.Parts) }

// MayHoldFunction reports whether a value of type t may be a function, or lead to one
// through immutable fields. A function in an array or a mutable field has escaped.
func MayHoldFunction(t *core.Type) bool { return holdsFunction(t, true) }

// ShowsFunction is [MayHoldFunction] for the functions that t itself tells of.
func ShowsFunction(t *core.Type) bool { return holdsFunction(t, false) }

// holdsFunction gives ifUnknown for a type variable, an abstract type and a type too large to read.
func holdsFunction(t *core.Type, ifUnknown bool) bool {
	const maxDecls = 16
	var seen []*core.TypeDecl
	left := 200 // nodes to look at, as sharing can make a type exponentially large
	var holds func(t *core.Type, params []*core.Type) bool
	holds = func(t *core.Type, params []*core.Type) bool {
		t, left = t.Expand(), left-1
		if t.Kind != core.TypeNamed || left < 0 {
			return t.Kind == core.TypeArrow || ifUnknown && !slices.Contains(params, t)
		}
		d := t.Decl
		switch d {
		case core.IntDecl, core.CharDecl, core.StringDecl, core.BytesDecl, core.FloatDecl, core.ArrayDecl:
			return false
		}
		if slices.ContainsFunc(t.Args, func(a *core.Type) bool { return holds(a, params) }) {
			return true
		}
		if slices.Contains(seen, d) {
			return false
		}
		seen = append(seen, d)
		if len(d.Ctors) == 0 || d.Kind == core.DeclOpen || d.GADT || len(seen) > maxDecls {
			return ifUnknown
		}
		return slices.ContainsFunc(d.Ctors, func(c *core.Ctor) bool {
			return slices.ContainsFunc(c.Fields, func(f core.Field) bool { return !f.Mutable && holds(f.Type, d.Params) })
		})
	}
	return holds(t, nil)
}

// NoteCall says that n is what the first of parts returned for the others, so that a contract can write it so.
func (a *Arena) NoteCall(n *Node, parts []Value) {
	if a.calls == nil {
		a.calls = map[*Node][]Value{}
	}
	a.calls[n] = parts
}

// CallOf returns what [Arena.NoteCall] was told of n, or nil.
func (a *Arena) CallOf(n *Node) []Value { return a.calls[n] }
