package term

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/value/facts"
	"ocheck/frontend/core"
)

// Family is a recursive variant type, with those that it is mutually recursive
// with. A nil *Family is that of every other type.
type Family struct {
	decls []*core.TypeDecl
	Ctors []*core.Ctor
}

// FamilyOf returns the family of decl, or nil if it does not recur or is too large to follow.
func (sy *Symbols) FamilyOf(decl *core.TypeDecl) *Family {
	if decl == nil || decl.Kind != core.DeclVariant || len(decl.Ctors) > effort.MaxCtors || decl == core.BoolDecl {
		return nil
	}
	return sy.families.Get(decl, func() *Family { return findFamily(decl) })
}

func findFamily(decl *core.TypeDecl) *Family {
	f := &Family{}
	for _, d := range reachable(decl) {
		if slices.Contains(reachable(d), decl) {
			f.decls = append(f.decls, d)
			f.Ctors = append(f.Ctors, d.Ctors...)
		}
	}
	if len(f.decls) == 0 || len(f.Ctors) > effort.MaxCtors {
		return nil
	}
	for _, c := range f.Ctors {
		if c.Decl.GADT || c.HasMutable() {
			return nil
		}
		for i, field := range c.Fields {
			// Members of a type whose parameters change on the way down would have no one type.
			if f.Recurs(c, i) && !sameParams(field.Type.Expand().Args, c.Decl.Params) {
				return nil
			}
		}
	}
	return f
}

func sameParams(args, params []*core.Type) bool {
	return slices.EqualFunc(args, params, func(a, p *core.Type) bool { return a.Resolve() == p.Resolve() })
}

// reachable lists the variant types that are fields of decl, or fields of those.
func reachable(decl *core.TypeDecl) []*core.TypeDecl {
	found := []*core.TypeDecl{decl}
	for i := 0; i < len(found); i++ {
		for _, c := range found[i].Ctors {
			for _, field := range c.Fields {
				d := field.Type.Expand().Decl
				if d != nil && d.Kind == core.DeclVariant && d.File == decl.File && !slices.Contains(found[1:], d) {
					found = append(found, d)
				}
			}
		}
	}
	return found[1:]
}

// Recurs reports whether field i of ctor is a value of the family.
func (f *Family) Recurs(ctor *core.Ctor, i int) bool {
	return f != nil && slices.Contains(f.decls, ctor.Fields[i].Type.Expand().Decl)
}

// IsLeaf reports whether ctor has no recursive field.
func (f *Family) IsLeaf(ctor *core.Ctor) bool {
	for i := range ctor.Fields {
		if f.Recurs(ctor, i) {
			return false
		}
	}
	return true
}

// Leaves is the set of the tags of decl that have no recursive field.
func (f *Family) Leaves(decl *core.TypeDecl) facts.Set {
	var set facts.Set
	for _, c := range decl.Ctors {
		if f.IsLeaf(c) {
			set = set.Union(facts.One(int64(c.Index)))
		}
	}
	return set
}

// Members calls visit on the step to each kind of member. The tails of a list
// are no kind, as its length tells all about their constructors.
func (f *Family) Members(visit func(Step)) {
	for _, c := range f.Ctors {
		for i := range c.Fields {
			if c != core.Cons || i == 0 {
				visit(Step{Kind: ToMember, Ctor: c, Index: i})
			}
		}
	}
}

// Recurs reports whether s goes to a recursive field.
func (sy *Symbols) Recurs(s Step) bool { return sy.FamilyOf(s.Ctor.Decl).Recurs(s.Ctor, s.Index) }
