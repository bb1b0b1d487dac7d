package state

import (
	"ocheck/analyses/effort"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Gather returns what holds in f of every member of v of one kind, said of the
// node member, and whether anything does.
func (sp *Space) Gather(f *facts.Facts, fam *term.Family, member *term.Node, v term.Value) (*facts.Facts, bool) {
	kind := member.Step
	switch v := v.(type) {
	case *term.Node:
		own := sp.Child(v, kind)
		if holds, known := f.Member(own.Variable(term.Identity)); known {
			holds = sp.Rename(holds, own, member).Within(f)
			if opened, known := sp.gatherLeaf(f, fam, member, v); known {
				holds = holds.Meet(opened)
			}
			return holds, true
		}
		return sp.gatherLeaf(f, fam, member, v)
	case *term.Data:
		var all *facts.Facts
		for i, field := range v.Fields {
			if term.SameCtor(v.Ctor, kind.Ctor) && v.Ctor.Decl == kind.Ctor.Decl && i == kind.Index {
				all = sp.joinMembers(all, sp.describeMember(f, fam, member, field))
			}
			if fam.Recurs(v.Ctor, i) {
				holds, known := sp.Gather(f, fam, member, field)
				if !known {
					return nil, false
				}
				all = sp.joinMembers(all, holds)
			}
		}
		return all, true
	}
	return nil, false
}

// gatherLeaf finds the members of a node whose constructor is known to be a leaf.
func (sp *Space) gatherLeaf(f *facts.Facts, fam *term.Family, member, n *term.Node) (*facts.Facts, bool) {
	decl := n.Type.Expand().Decl
	if sp.CollectionOf(decl) == nil {
		return nil, false
	}
	set, _ := f.Tag(n.Variable(term.Tag))
	if f.Numeric().Entails(numeric.Le(n.Expr(term.Length), term.Zero)) {
		set = set.Intersect(fam.Leaves(decl))
	}
	kind := member.Step
	set = set.Intersect(term.TagsOf(decl))
	switch {
	case !fam.Leaves(decl).Includes(set):
		return nil, false
	case kind.Ctor.Decl != decl || !set.Has(int64(kind.Ctor.Index)):
		return nil, true
	}
	return sp.describeMember(f, fam, member, sp.FieldOf(n, kind.Ctor, kind.Index)), true
}

// Project forgets the variables for which keep is false, and the members of which nothing is left to say.
func (sp *Space) Project(f *facts.Facts, keep func(numeric.Var) bool) *facts.Facts {
	return f.Project(keep).Prune(func(member, v numeric.Var) bool { return sp.NodeOf(v).Under(sp.NodeOf(member)) })
}

// FoldLists adds to f what it knows of all the elements of each list among nodes
// that is empty, or whose head and tail it knows apart.
func (sp *Space) FoldLists(f *facts.Facts, nodes []*term.Node) *facts.Facts {
	fam := sp.FamilyOf(core.ListDecl)
	for _, n := range nodes {
		if f == nil || !sp.Plan.Members || !n.Type.Is(core.ListDecl) {
			continue
		}
		var parts term.Value = term.NewData(core.Nil)
		if set, _ := f.Tag(n.Variable(term.Tag)); !set.Has(int64(core.Nil.Index)) {
			parts = term.NewData(core.Cons, sp.FieldOf(n, core.Cons, 0), sp.FieldOf(n, core.Cons, 1))
		} else if set.Has(int64(core.Cons.Index)) {
			continue
		}
		member := sp.Child(n, term.Step{Kind: term.ToMember, Ctor: core.Cons})
		if holds, known := sp.Gather(f, fam, member, parts); known {
			f = f.ForEach(facts.Member{Var: member.Variable(term.Identity), Holds: holds})
		}
	}
	return f
}

// describeMember says that member is v. Of a recursive field only the tag is kept.
func (sp *Space) describeMember(f *facts.Facts, fam *term.Family, member *term.Node, v term.Value) *facts.Facts {
	around := facts.Of(f.Numeric())
	if !fam.Recurs(member.Step.Ctor, member.Step.Index) {
		d := description{space: sp, known: f, parts: sp.Plan.Parts}
		d.add(member, v)
		return d.draft.Onto(around)
	}
	set := facts.Every
	switch v := v.(type) {
	case *term.Data:
		set = facts.One(int64(v.Ctor.Index))
	case *term.Node:
		set, _ = f.Tag(v.Variable(term.Tag))
	}
	return sp.Top.Restrict(member.Variable(term.Tag), set)
}

func (sp *Space) joinMembers(f, g *facts.Facts) *facts.Facts {
	if f == nil || g == nil {
		return f.Join(g)
	}
	return sp.Join(f, g)
}

// expand adds to f what its members say of the fields of n, which ctor built.
// This is the expand of §4.1 of the paper.
func (sp *Space) expand(f *facts.Facts, fam *term.Family, n *term.Node, ctor *core.Ctor) *facts.Facts {
	known := f
	fam.Members(func(kind term.Step) {
		member := sp.Child(n, kind)
		holds, ok := known.Member(member.Variable(term.Identity))
		if !ok || f == nil {
			return
		}
		if kind.Ctor == ctor {
			f = f.Meet(sp.Rename(holds, member, sp.FieldOf(n, ctor, kind.Index)))
		}
		for i := range ctor.Fields {
			if fam.Recurs(ctor, i) {
				inner := sp.Child(sp.FieldOf(n, ctor, i), kind)
				f = f.ForEach(facts.Member{Var: inner.Variable(term.Identity), Holds: sp.Rename(holds, member, inner)})
			}
		}
	})
	return f
}

// Rename says of to what f says of from.
func (sp *Space) Rename(f *facts.Facts, from, to *term.Node) *facts.Facts {
	t := sp.Translate(sp.Arena, nil)
	t.known[from] = to
	t.Keep = func(n *term.Node) bool { return !n.Under(from) }
	return t.Facts(f)
}

// CollectionOf returns the family whose members a value of decl holds. A variant that
// does not recur is a collection of at most one member for each field, which keeps
// what is known of one constructor's fields through a join with another.
func (sp *Space) CollectionOf(decl *core.TypeDecl) *term.Family {
	if f := sp.FamilyOf(decl); f != nil {
		return f
	}
	if decl == nil || decl.Kind != core.DeclVariant || decl.GADT || len(decl.Ctors) < 2 || len(decl.Ctors) > effort.MaxCtors ||
		term.IsEnum(decl) || decl.HasMutable() {
		return nil
	}
	if !sp.Plan.TracksFields(decl) {
		return nil
	}
	return &term.Family{Ctors: decl.Ctors}
}

// AssumeMember adds to s that n is one of the elements of list.
func (sp *Space) AssumeMember(s State, n *term.Node, list term.Value) State {
	member := sp.Child(sp.Fresh(core.Named(core.ListDecl, n.Type), term.Modelled), term.Step{Kind: term.ToMember, Ctor: core.Cons})
	return sp.Refine(s, func(f *facts.Facts) *facts.Facts {
		if holds, known := sp.Gather(f, sp.FamilyOf(core.ListDecl), member, list); known {
			return f.Meet(sp.Rename(holds, member, n))
		}
		return f
	})
}
