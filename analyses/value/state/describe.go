package state

import (
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// description says that some nodes are some values.
type description struct {
	space *Space
	known *facts.Facts
	draft facts.Draft
	parts int // that may still be described
}

// Describe adds to f that target, of which f says nothing, is v. This is the
// fold of §4.1 of the paper. What is tracked in v must have escaped.
func (sp *Space) Describe(f *facts.Facts, target *term.Node, v term.Value) *facts.Facts {
	if f == nil {
		return nil
	}
	d := description{space: sp, known: f, parts: sp.Plan.Parts}
	d.add(target, v)
	sp.Spend(d.draft.Size())
	return d.draft.Onto(f)
}

func (d *description) add(target *term.Node, v term.Value) {
	switch v := v.(type) {
	case *term.Number:
		d.draft.Assume(numeric.Eq(target.Expr(term.Identity), v.Expr))
		if v.Char {
			d.draft.Restrict(target.Variable(term.Tag), facts.One(v.Const))
		}
	case term.Text:
		d.draft.Restrict(target.Variable(term.Tag), facts.One(d.space.TagOfText(v)))
		d.length(target, v)
	case *term.Data:
		d.data(target, v)
	case *term.Node:
		d.copy(target, v)
	case *term.Cell:
		d.copy(target, v.Node)
	}
}

func (d *description) length(target *term.Node, v term.Value) {
	if !target.Member || target.Step.Kind != term.ToMember || !d.space.Recurs(target.Step) {
		d.draft.Assume(numeric.Eq(target.Expr(term.Length), d.space.LengthOf(v, &d.draft)))
	}
}

func (d *description) tag(target *term.Node, ctor *core.Ctor) {
	if tag, ok := d.space.TagOf(ctor); ok && !ctor.Sole() {
		d.draft.Restrict(target.Variable(term.Tag), facts.One(tag))
	} else if ctor.Kind == core.CtorForeign {
		d.add(d.space.Child(target, term.Step{Kind: term.ToMatches, Ctor: ctor}), term.True)
	}
}

func (d *description) data(target *term.Node, v *term.Data) {
	d.tag(target, v.Ctor)
	fam := d.space.FamilyOf(v.Ctor.Decl)
	if fam != nil {
		d.length(target, v)
	}
	d.members(v.Ctor.Decl, target, v)
	for i, field := range v.Fields {
		if !fam.Recurs(v.Ctor, i) {
			d.part(target, term.Step{Ctor: v.Ctor, Index: i}, field)
		}
	}
}

func (d *description) part(target *term.Node, s term.Step, v term.Value) {
	switch v.(type) {
	case *term.Closure, *term.TableFun, *term.Relation:
		return
	}
	if d.parts > 0 && target.Depth < term.MaxPathDepth && s.Ctor.Kind != core.CtorGenerative && v != term.Value(term.Unit) {
		d.parts--
		d.add(d.space.Child(target, s), v)
	}
}

func (d *description) copy(target, source *term.Node) {
	decl := source.Type.Expand().Decl
	wanted := term.IsInteger(source.Type) || d.space.Plan.Identities && !target.InVariant
	untypedInput := decl == nil && source.Root.Origin != term.Local
	if wanted || untypedInput || d.known.Numeric().Constrains(source.Variable(term.Identity)) {
		d.draft.Assume(numeric.Eq(target.Expr(term.Identity), source.Expr(term.Identity)))
	}
	if d.space.HasLength(source.Type) || d.known.Numeric().Constrains(source.Variable(term.Length)) {
		d.length(target, source)
	}
	if set, known := d.known.Tag(source.Variable(term.Tag)); known {
		d.draft.Restrict(target.Variable(term.Tag), set)
	}
	d.members(decl, target, source)
	if d.space.Plan.Members && decl != nil && len(decl.Ctors) == 1 && decl.Kind != core.DeclVariant {
		for i, field := range decl.Ctors[0].Fields {
			if !field.Mutable {
				d.space.FieldOf(source, decl.Ctors[0], i)
			}
		}
	}
	for _, child := range source.Children {
		if child.Step.Kind != term.ToMember && child.Recursion == source.Recursion {
			d.part(target, child.Step, child)
		}
	}
}

func (d *description) members(decl *core.TypeDecl, target *term.Node, v term.Value) {
	if !d.space.Plan.Members || target.Depth >= term.MaxPathDepth || target.Member && target.Parent.Member {
		return
	}
	fam := d.space.CollectionOf(decl)
	if fam == nil {
		return
	}
	fam.Members(func(kind term.Step) {
		member := d.space.Child(target, kind)
		if holds, known := d.space.Gather(d.known, fam, member, v); known {
			d.draft.ForEach(member.Variable(term.Identity), holds)
		}
	})
}

// Equate adds to s that target is v.
func (sp *Space) Equate(s State, target *term.Node, v term.Value) State {
	return sp.Refine(s, func(f *facts.Facts) *facts.Facts { return sp.Describe(f, target, v) })
}

// DescribeCell adds to f that the node of c, which joins the heap h, has these fields.
func (sp *Space) DescribeCell(f *facts.Facts, h Heap, c *term.Cell, fields []term.Value) *facts.Facts {
	d := description{space: sp, known: f, parts: sp.Plan.Parts}
	d.tag(c.Node, c.Ctor)
	for i, field := range c.Ctor.Fields {
		to := term.Step{Ctor: c.Ctor, Index: i}
		if field.Mutable {
			to = h.step(Location{c.Node, c.Ctor, i})
		}
		d.part(c.Node, to, fields[i])
	}
	return d.draft.Onto(f)
}
