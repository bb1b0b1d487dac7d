package state

import (
	"ocheck/analyses/interp"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Split splits s into where v passes t and where it does not.
func (sp *Space) Split(s State, v term.Value, t interp.Test) (passed, refused State) {
	switch t.Kind {
	case interp.IsCtor:
		passed, refused = sp.TestCtor(s, v, t.Ctor)
	case interp.IsLiteral:
		passed, refused = sp.testLiteral(s, v, t.Literal)
	case interp.InRange:
		passed, refused = sp.testChars(s, v, t.Lo, t.Hi)
	case interp.HasLength:
		var d facts.Draft
		length := sp.LengthOf(v, &d)
		passed, refused = sp.TestRange(sp.Add(s, &d), length, t.Lo, t.Lo)
	}
	if !passed.Reachable() || !refused.Reachable() {
		return passed, refused
	}
	cause := term.Modelled
	if !v.Tracked() {
		cause = sp.CauseOf(v)
	}
	if t.Kind == interp.IsCtor && cause == term.Modelled {
		if _, known := sp.TagOf(t.Ctor); !known {
			cause = term.ForeignCause(t.Ctor)
		} else if t.Ctor.Decl != nil && t.Ctor.Decl.GADT {
			cause = term.GADTIndex
		}
	}
	return Fork(passed, refused, cause)
}

// AssumeChar adds to s that v is a character's code.
func (sp *Space) AssumeChar(s State, v term.Value) State {
	code := sp.IdentityOf(v)
	return sp.Assume(s, numeric.Le(term.Zero, code), numeric.Le(code, numeric.Constant(term.MaxChar)))
}

// testChars splits s by whether v is a character from lo to hi. A character's
// code is its tag too, because a set keeps the gaps that a join of intervals fills.
func (sp *Space) testChars(s State, v term.Value, lo, hi int64) (inside, outside State) {
	inside, outside = sp.TestRange(sp.AssumeChar(s, v), sp.IdentityOf(v), lo, hi)
	var yes, no facts.Draft
	sp.Restrict(v, facts.Span(lo, hi), &yes)
	sp.Restrict(v, facts.Span(lo, hi).Complement().Intersect(facts.Span(0, term.MaxChar)), &no)
	return sp.Add(inside, &yes), sp.Add(outside, &no)
}

// TestRange splits s by whether e lies from lo to hi.
func (sp *Space) TestRange(s State, e numeric.Expr, lo, hi int64) (inside, outside State) {
	low, high := numeric.Constant(lo), numeric.Constant(hi)
	if sp.OnTest != nil {
		sp.OnTest(e.Sub(low))
	}
	if lo == hi {
		inside = sp.Assume(s, numeric.Eq(e, low))
	} else {
		inside = sp.Assume(s, numeric.Le(low, e), numeric.Le(e, high))
	}
	if !inside.Reachable() {
		return inside, s
	}
	return inside, sp.Assume(s, numeric.Lt(e, low)).Or(sp.Assume(s, numeric.Lt(high, e)).OnBranch(4))
}

func (sp *Space) testLiteral(s State, v term.Value, lit core.Literal) (passed, refused State) {
	switch lit.Kind {
	case core.LitChar:
		return sp.testChars(s, v, lit.Int, lit.Int)
	case core.LitInt:
		return sp.TestRange(s, sp.IdentityOf(v), lit.Int, lit.Int)
	case core.LitString:
		return sp.TestText(s, v, term.Text(lit.Text))
	case core.LitBoxed:
		return sp.TestRange(s, sp.Unboxed(v).Sub(numeric.Constant(lit.Int)), 0, 0)
	}
	return sp.TestFloats(s, v, sp.BoxedLiteral(lit))
}

// TestText splits s by whether v is the string t.
func (sp *Space) TestText(s State, v term.Value, t term.Text) (passed, refused State) {
	var yes, no facts.Draft
	tag := facts.One(sp.TagOfText(t))
	sp.Restrict(v, tag, &yes)
	yes.Assume(numeric.Eq(sp.LengthOf(v, &yes), sp.LengthOf(t, &yes)))
	sp.Restrict(v, tag.Complement(), &no)
	if t == "" {
		no.Assume(numeric.Le(term.One, sp.LengthOf(v, &no)))
	}
	return sp.Add(s, &yes), sp.Add(s, &no)
}

// TestCtor splits s by whether ctor built v. If that cannot be told, both parts are s.
func (sp *Space) TestCtor(s State, v term.Value, ctor *core.Ctor) (passed, refused State) {
	var built *core.Ctor
	switch v := v.(type) {
	case *term.Node:
		return sp.TestNode(s, v, ctor)
	case *term.Data:
		built = v.Ctor
	case *term.Cell:
		built = v.Ctor
	}
	switch {
	case built != nil && term.SameCtor(built, ctor):
		return s, State{}
	case built != nil && sp.DistinctCtors(built, ctor):
		return State{}, s
	}
	return s, s
}

// TestNode is [Space.TestCtor] for a node.
func (sp *Space) TestNode(s State, n *term.Node, ctor *core.Ctor) (passed, refused State) {
	if ctor.Kind == core.CtorForeign {
		return sp.TestNode(s, sp.Child(n, term.Step{Kind: term.ToMatches, Ctor: ctor}), core.True)
	}
	tag, known := sp.TagOf(ctor)
	if !known {
		return s, s
	}
	fam := sp.FamilyOf(ctor.Decl)
	if ctor.Sole() && fam == nil {
		return s, State{}
	}
	var yes, no facts.Draft
	sp.restrictNode(n, ctor.Decl, facts.One(tag), &yes)
	if fam != nil {
		size := sp.sizeOf(fam, ctor, func(i int) term.Value { return sp.FieldOf(n, ctor, i) }, &yes)
		yes.Assume(numeric.Eq(n.Expr(term.Length), size))
	}
	passed = sp.Add(s, &yes)
	if sp.Plan.Members && sp.CollectionOf(ctor.Decl) != nil {
		passed = sp.Refine(passed, func(f *facts.Facts) *facts.Facts { return sp.expand(f, sp.CollectionOf(ctor.Decl), n, ctor) })
	}
	others := facts.One(tag).Complement()
	if fam == nil || len(ctor.Decl.Ctors) == 2 {
		sp.restrictNode(n, ctor.Decl, others, &no)
		return passed, sp.Add(s, &no)
	}
	// What the remaining constructors say of the size depends on which remain.
	return passed, sp.Refine(s, func(f *facts.Facts) *facts.Facts {
		var d facts.Draft
		remaining, _ := f.Tag(n.Variable(term.Tag))
		sp.restrictNode(n, ctor.Decl, remaining.Intersect(others), &d)
		return d.Onto(f)
	})
}
