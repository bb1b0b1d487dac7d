package lower

import (
	"ocheck/frontend/core"
	"ocheck/frontend/types"
)

// compareFields finds the fields that a signature and the implementation spell with
// different sealed types. Callers can read or write values of those, and no export's type shows it.
//
//	type id = int
//	type user = { id : int }    (* shown as  { id : id } *)
func (s *sealing) compareFields(shown shownType) {
	for i, spec := range shown.ctors[:min(len(shown.ctors), len(shown.impl.Ctors))] {
		fields := shown.impl.Ctors[i].Fields
		for j, f := range spec.Fields[:min(len(spec.Fields), len(fields))] {
			if budget := maxCopied; sameSeals(f.Type, fields[j].Type, &budget) {
				continue
			}
			for _, t := range []*core.Type{f.Type, fields[j].Type} {
				for d := range sealedIn(t) {
					if s.owns(d) {
						s.leak(core.Named(d))
						s.forbid(shown)
					}
				}
			}
		}
	}
}

// forbid keeps witnesses from building a type with fields that a caller could not give.
func (s *sealing) forbid(shown shownType) {
	d := shown.spec
	if s.owns(shown.impl) {
		d = shown.impl
	}
	d.Sealed = true
	s.leak(core.Named(d))
}

// sameSeals reports whether two spellings of one type have the same sealed types in the same places.
func sameSeals(a, b *core.Type, budget *int) bool {
	a, b = unfoldUnsealed(a), unfoldUnsealed(b)
	*budget--
	if *budget < 0 || a.Kind != b.Kind || a.Decl != b.Decl || len(a.Args) != len(b.Args) {
		return false
	}
	for i := range a.Args {
		if !sameSeals(a.Args[i], b.Args[i], budget) {
			return false
		}
	}
	return true
}

// unfoldUnsealed unfolds the aliases at the head of t, down to one that is sealed.
func unfoldUnsealed(t *core.Type) *core.Type {
	const maxAliases = 64
	for range maxAliases {
		if t = t.Resolve(); t.Decl == nil || t.Decl.Kind != core.DeclAlias || t.Decl.Sealed {
			break
		}
		t = t.Decl.Alias.Substitute(t.Decl.Params, t.Args)
	}
	return t.Resolve()
}

// sealedIn finds the sealed types that t mentions, through aliases.
func sealedIn(t *core.Type) map[*core.TypeDecl]bool {
	sealed, seen := map[*core.TypeDecl]bool{}, map[*core.TypeDecl]bool{}
	var visit func(*core.TypeDecl)
	visit = func(d *core.TypeDecl) {
		if d.Sealed {
			sealed[d] = true
		} else if !seen[d] {
			seen[d] = true
			types.Mentions(d.Alias, visit)
		}
	}
	types.Mentions(t, visit)
	return sealed
}
