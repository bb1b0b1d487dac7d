package lower

import (
	"slices"

	"ocheck/frontend/core"
)

// ruledOut returns a clause that ends the run at the constructors which no value of type t has,
// if t is a GADT with any. The compiler often cannot tell, as a signature hides what the indices are:
//
//	type _ path = Name : Name.t path | Root : Path.t path
//	let name : Name.t path -> unit = function Name -> () | _ -> assert false
func ruledOut(t *core.Type, at core.Span) []core.Clause {
	if t = t.Expand(); t.Decl == nil || !t.Decl.GADT {
		return nil
	}
	either := &core.PatOr{}
	for _, c := range t.Decl.Ctors {
		if differ(t.Args, c.Indices, maxIndexDepth) {
			either.Alts = append(either.Alts, &core.PatCtor{Ctor: c, Args: wildcards(len(c.Fields)), Type: t})
		}
	}
	if either.Alts == nil {
		return nil
	}
	return []core.Clause{{Pattern: either, Body: prim(at, core.OpStop, core.Unknown)}}
}

const maxIndexDepth = 4

// differ reports whether some type of as is surely not its counterpart in bs.
func differ(as, bs []*core.Type, depth int) bool {
	for i := 0; depth > 0 && i < min(len(as), len(bs)); i++ {
		switch a, b := as[i].Expand(), bs[i].Expand(); {
		case a.Kind != core.TypeNamed || b.Kind != core.TypeNamed:
		case a.Decl == b.Decl:
			// Only the parameters of a predefined type are sure to matter.
			if a.Decl.File == nil && differ(a.Args, b.Args, depth-1) {
				return true
			}
		case looksUnlike(a.Decl, b.Decl):
			return true
		}
	}
	return false
}

// looksUnlike reports whether two declarations show different types. That they are two is
// not enough: a functor's applications and a signature's uses each have their own.
func looksUnlike(a, b *core.TypeDecl) bool {
	isShown := func(d *core.TypeDecl) bool { return d.File == nil || len(d.Ctors) > 0 && !d.File.Model }
	if !isShown(a) || !isShown(b) {
		return false
	}
	return a.File == nil && b.File == nil || !slices.EqualFunc(a.Ctors, b.Ctors, func(x, y *core.Ctor) bool {
		return x.Name == y.Name && slices.EqualFunc(x.Fields, y.Fields, func(f, g core.Field) bool { return f.Name == g.Name })
	})
}
