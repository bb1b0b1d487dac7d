package state

import (
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// IdentityOf is the integer that v is, or that stands for v in comparisons.
func (sp *Space) IdentityOf(v term.Value) numeric.Expr {
	switch v := v.(type) {
	case *term.Number:
		return v.Expr
	case *term.Node:
		return v.Expr(term.Identity)
	}
	return sp.Fresh(nil, term.Modelled).Expr(term.Identity)
}

// LengthOf is v's length or size. It adds to d that no part's is negative.
func (sp *Space) LengthOf(v term.Value, d *facts.Draft) numeric.Expr {
	switch v := v.(type) {
	case term.Text:
		return numeric.Constant(int64(len(v)))
	case *term.Node:
		d.Assume(numeric.Le(term.Zero, v.Expr(term.Length)))
		return v.Expr(term.Length)
	case *term.Data:
		if fam := sp.FamilyOf(v.Ctor.Decl); fam != nil {
			return sp.sizeOf(fam, v.Ctor, func(i int) term.Value { return v.Fields[i] }, d)
		}
	}
	return sp.LengthOf(sp.Fresh(nil, term.Modelled), d)
}

// sizeOf is the length of a value that ctor built from these fields.
func (sp *Space) sizeOf(fam *term.Family, ctor *core.Ctor, field func(int) term.Value, d *facts.Draft) numeric.Expr {
	if fam.IsLeaf(ctor) {
		return term.Zero
	}
	size := term.One
	for i := range ctor.Fields {
		if fam.Recurs(ctor, i) {
			size = size.Add(sp.LengthOf(field(i), d))
		}
	}
	return size
}

// Restrict adds to d that v's tag is in set.
func (sp *Space) Restrict(v term.Value, set facts.Set, d *facts.Draft) {
	var ctor *core.Ctor
	switch v := v.(type) {
	case *term.Node:
		sp.restrictNode(v, v.Type.Expand().Decl, set, d)
	case *term.Number:
		if v.Char && !set.Has(v.Const) {
			d.Refute()
		}
	case term.Text:
		if !set.Has(sp.TagOfText(v)) {
			d.Refute()
		}
	case *term.Data:
		ctor = v.Ctor
	case *term.Cell:
		ctor = v.Ctor
	}
	if ctor != nil {
		if tag, ok := sp.TagOf(ctor); ok && !set.Has(tag) {
			d.Refute()
		}
	}
}

// restrictNode adds to d that n's tag is in set, and what that says of its size.
func (sp *Space) restrictNode(n *term.Node, decl *core.TypeDecl, set facts.Set, d *facts.Draft) {
	set = set.Intersect(term.TagsOf(decl))
	if len(set) == 0 {
		d.Refute()
		return
	}
	d.Restrict(n.Variable(term.Tag), set)
	if fam := sp.FamilyOf(decl); fam != nil && !n.Member {
		if leaves := fam.Leaves(decl); leaves.Includes(set) {
			d.Assume(numeric.Eq(n.Expr(term.Length), term.Zero))
		} else if len(leaves.Intersect(set)) == 0 {
			d.Assume(numeric.Le(term.One, n.Expr(term.Length)))
		}
	}
}
