package value

import (
	"slices"

	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// sealedHead returns the sealed type that t is, if callers get its values from exports alone.
func sealedHead(t *core.Type) *core.TypeDecl { return asSealed(t).Decl }

// asSealed unfolds aliases until t is such a sealed type with its arguments. If it is none, it is unknown.
func asSealed(t *core.Type) *core.Type {
	const maxAliases = 24
	for range maxAliases {
		t = t.Resolve()
		if t.Kind != core.TypeNamed {
			break
		}
		d := t.Decl
		if d.Sealed && !d.Leaks && d.File != nil {
			return t
		}
		if d.Kind != core.DeclAlias {
			break
		}
		t = d.Alias.Substitute(d.Params, t.Args)
	}
	return core.Unknown
}

// signatureOf splits the type of an entry point into its parameters and its result.
func signatureOf(t *core.Type) (params []*core.Type, result *core.Type) {
	for t = t.Resolve(); sealedHead(t) == nil && t.Expand().Kind == core.TypeArrow; t = t.Expand().Args[1].Resolve() {
		params = append(params, t.Expand().Args[0])
	}
	return params, t
}

// handedOut lists the sealed types of file whose values a caller may get from a
// value of type t: one that they hold, if positive is set, or that they supply, if not.
func handedOut(file *core.File, t *core.Type, positive bool) []*core.TypeDecl {
	type place struct {
		decl     *core.TypeDecl
		positive bool
	}
	var found []*core.TypeDecl
	met := map[place]bool{}
	var visit func(t *core.Type, positive bool)
	visit = func(t *core.Type, positive bool) {
		t = t.Resolve()
		if t.Kind == core.TypeArrow {
			visit(t.Args[0], !positive)
			visit(t.Args[1], positive)
		}
		if t.Kind != core.TypeNamed {
			return
		}
		d, inner := t.Decl, t.Args
		if !met[place{d, positive}] {
			met[place{d, positive}] = true
			inner = visibleParts(d, t.Args)
			if positive && d.Sealed && d.File == file {
				found = append(found, d)
			}
		}
		for _, part := range inner {
			visit(part, positive)
			if !flowsOneWay(d) {
				visit(part, !positive)
			}
		}
	}
	visit(t, positive)
	return found
}

// visibleParts lists the types of what a caller can take out of a value of type d applied to args.
func visibleParts(d *core.TypeDecl, args []*core.Type) []*core.Type {
	parts := slices.Clone(args)
	if d.Sealed && !d.Private && !d.Leaks {
		return parts
	}
	if d.Alias != nil {
		parts = append(parts, d.Alias)
	}
	for _, c := range d.Ctors {
		for _, field := range c.Fields {
			parts = append(parts, field.Type)
		}
	}
	return parts
}

// flowsOneWay reports whether the parts of a value of type d only ever go from
// who made it to who holds it, as they do not through a mutable field or a function.
func flowsOneWay(d *core.TypeDecl) bool {
	if len(d.Params) == 0 {
		return !d.HasMutable()
	}
	args := make([]*core.Type, len(d.Params))
	for i := range args {
		args[i] = core.Int
	}
	return term.IsOrdered(core.Named(d, args...))
}
