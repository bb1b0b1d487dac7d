package state

import (
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Translation carries values and facts from where they were found to where they
// are used: from a summary to a call, say. A root that it is told nothing of
// stands for some new value.
type Translation struct {
	space  *Space
	Source *term.Arena
	known  map[*term.Node]term.Value
	// Keep, if set, tells the nodes that stand for themselves.
	Keep func(*term.Node) bool
	// Fresh makes the node for a value that has no counterpart.
	Fresh func(*term.Node) *term.Node
	// Read, if set, gives a mutable field as it is where the source's entry epoch begins.
	Read  func(owner *term.Node, ctor *core.Ctor, i int) term.Value
	ranks map[*term.Node]numeric.Expr
}

// Translate starts a translation from source. Known, which may be nil, gives some of its roots.
func (sp *Space) Translate(source *term.Arena, known map[*term.Node]term.Value) *Translation {
	if known == nil {
		known = map[*term.Node]term.Value{}
	}
	return &Translation{space: sp, Source: source, known: known, Fresh: func(n *term.Node) *term.Node { return sp.Fresh(n.Type, n.Cause) }}
}

// Pair makes each of roots stand for the matching one of values.
func Pair(roots []*term.Node, values []term.Value) map[*term.Node]term.Value {
	known := make(map[*term.Node]term.Value, 2*len(roots))
	for i, n := range roots {
		known[n] = values[i]
	}
	return known
}

// Node returns what n stands for, the same each time.
func (t *Translation) Node(n *term.Node) term.Value {
	if t.Keep != nil && t.Keep(n) {
		return n
	}
	v, ok := t.known[n]
	if !ok {
		v = t.counterpart(n)
		t.known[n] = v
	}
	return v
}

func (t *Translation) counterpart(n *term.Node) term.Value {
	sp := t.space
	switch {
	case n.Parent == nil && n.Origin == term.Global:
		return sp.GlobalNode(n.Def, n.Index, n.Type, n.Cause)
	case n.Parent == nil || n.Step.Epoch != term.EntryEpoch:
		return t.Fresh(n)
	}
	switch owner := t.Node(n.Parent).(type) {
	case *term.Node:
		if n.Step.Kind == term.ToMutable {
			return t.read(n, owner)
		}
		return sp.Child(owner, n.Step)
	case *term.Data:
		switch {
		case !term.SameCtor(owner.Ctor, n.Step.Ctor):
		case n.Step.Kind == term.ToField:
			return owner.Fields[n.Step.Index]
		case n.Step.Kind == term.ToMatches:
			return term.True
		}
	}
	return t.Fresh(n)
}

func (t *Translation) read(n, owner *term.Node) term.Value {
	if t.Read == nil {
		return t.Fresh(n)
	}
	return t.Read(owner, n.Step.Ctor, n.Step.Index)
}

// Value translates v.
func (t *Translation) Value(v term.Value) term.Value {
	switch v := v.(type) {
	case *term.Node:
		return t.Node(v)
	case *term.Number:
		if v.IsConstant() {
			return v
		}
		// That a length in v is not negative is among the facts that go with v.
		return t.space.NumberOf(t.expr(v.Expr, new(facts.Draft)))
	case *term.Data:
		if len(v.Fields) == 0 {
			// Not v itself, which another task may be reading.
			return term.Build(v.Ctor)
		}
	}
	return term.MapParts(v, func(_ int, part term.Value) term.Value { return t.Value(part) })
}

func (t *Translation) expr(e numeric.Expr, d *facts.Draft) numeric.Expr {
	return e.Substitute(func(v numeric.Var) numeric.Expr {
		n := t.Source.NodeOf(v)
		target := t.Node(n)
		if term.MeasureOf(v) == term.Length {
			if _, isNode := target.(*term.Node); !isNode && !t.space.HasLength(term.TypeOf(target)) {
				target = t.space.Fresh(nil, term.Modelled)
			}
			return t.space.LengthOf(target, d)
		}
		return t.rank(n, target)
	})
}

// rank is the identity of target, the same each time even if it is made up.
func (t *Translation) rank(n *term.Node, target term.Value) numeric.Expr {
	switch target.(type) {
	case *term.Node, *term.Number:
		return t.space.IdentityOf(target)
	}
	if _, ok := t.ranks[n]; !ok {
		if t.ranks == nil {
			t.ranks = map[*term.Node]numeric.Expr{}
		}
		t.ranks[n] = t.space.IdentityOf(target)
	}
	return t.ranks[n]
}

// draft translates f, ready to be added to the facts of any path.
func (t *Translation) draft(f *facts.Facts) *facts.Draft {
	d := new(facts.Draft)
	if f == nil {
		d.Refute()
		return d
	}
	d.Reserve(f)
	for _, tagged := range f.Tags() {
		t.space.Restrict(t.Node(t.Source.NodeOf(tagged.Var)), tagged.Set, d)
	}
	for _, c := range f.Numeric().Constraints() {
		c.Expr = t.expr(c.Expr, d)
		d.Assume(c)
	}
	for _, member := range f.Members() {
		if target, ok := t.Node(t.Source.NodeOf(member.Var)).(*term.Node); ok && target.Step.Kind == term.ToMember {
			d.ForEach(target.Variable(term.Identity), t.Facts(member.Holds))
		}
	}
	t.space.Spend(1 + d.Size())
	return d
}

// Facts translates f.
func (t *Translation) Facts(f *facts.Facts) *facts.Facts { return t.draft(f).Onto(t.space.Top) }

// Conjoin adds to each disjunct of s each of rows, which it translates.
func (t *Translation) Conjoin(s State, rows []Disjunct, labelled bool) State {
	if len(rows) == 1 {
		return t.space.Add(s, t.draft(rows[0].Facts))
	}
	drafts := make([]*facts.Draft, len(rows))
	for i, row := range rows {
		drafts[i] = t.draft(row.Facts)
	}
	var disjuncts []Disjunct
	for _, a := range s.Disjuncts {
		for i, d := range drafts {
			t.space.Spend(1 + d.Size())
			if f := d.Onto(a.Facts); f != nil && labelled {
				disjuncts = append(disjuncts, Disjunct{f, a.Label.Then(int64(rows[i].Label))})
			} else if f != nil {
				disjuncts = append(disjuncts, Disjunct{f, a.Label})
			}
		}
	}
	s.Disjuncts = disjuncts
	return s
}
