package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/interp"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// maxExits bounds the exits of a relation that differ in their constructors.
const maxExits = 10

// relation ties some formals to values. It is the disjunctive summary of §5 of the
// paper, and only ever grows.
type relation struct {
	exits   []*exit
	readers []*partition
	version int // counts its growths
}

// exit holds the values of a relation that have one skeleton.
type exit struct {
	key string
	// template is the skeleton, with a result, or a part of a formal, at each leaf.
	template term.Value
	results  []*term.Node
	rows     []row // by the path that led to them
	raised   bool
	writes   state.Writes
	cause    term.Cause
	changed  bool // since the readers of its relation were last told
}

func (r *relation) readBy(p *partition) {
	if p != nil && !slices.Contains(r.readers, p) {
		r.readers = append(r.readers, p)
	}
}

// invalidate marks all that depends on r to be evaluated again.
func (r *relation) invalidate() {
	readers := r.readers
	r.readers = nil
	for _, p := range readers {
		p.dirty = true
		if !p.active {
			p.invalidate()
		}
	}
}

// delayWidening lets the rows grow by joins again, as they are about to for a new reason.
func (r *relation) delayWidening() {
	for _, e := range r.exits {
		for i := range e.rows {
			e.rows[i].growths = min(e.rows[i].growths, 1)
		}
	}
}

// skeleton takes a value apart into what an exit keeps exactly, and the leaves.
type skeleton struct {
	task   *task
	coarse bool
	key    term.Key
}

// keeps reports whether the outermost layer of v belongs to the skeleton.
func (s *skeleton) keeps(v term.Value, depth int) bool {
	const maxCtors = 4
	switch v := v.(type) {
	case *term.Node:
		return !s.coarse && v.Root.Origin == term.Formal && v.InRelations() && !term.IsInteger(v.Type) && !v.Member
	case *term.Data:
		few := v.Ctor.Decl != nil && len(v.Ctor.Decl.Ctors) <= maxCtors && s.task.FamilyOf(v.Ctor.Decl) == nil
		return v.Tracked() || depth <= 1 && v.Ctor.Decl == core.Tuple(len(v.Fields)).Decl || v == term.Unit ||
			!s.coarse && (few && depth <= 2 || v.Ctor.Sole() && few && depth <= 3)
	}
	return v.Tracked()
}

// visit returns v with each leaf replaced by what leaf gives for it.
func (s *skeleton) visit(v term.Value, depth int, leaf func(term.Value) term.Value) term.Value {
	if !s.keeps(v, depth) {
		s.key.Mark('_')
		return leaf(v)
	}
	if n, ok := v.(*term.Node); ok {
		s.key.Number('n', n.ID)
		return n
	}
	s.task.WriteOutermost(&s.key, v)
	return term.MapParts(v, func(_ int, part term.Value) term.Value { return s.visit(part, depth+1, leaf) })
}

// skeletonKey returns the key of v's skeleton.
func (sv *solver) skeletonKey(v term.Value, coarse bool) string {
	s := &skeleton{task: sv.task, coarse: coarse}
	s.visit(v, 0, func(leaf term.Value) term.Value { return leaf })
	return string(s.key)
}

// exitFor finds or makes the exit of r for v. Once r has many, new ones keep less.
func (sv *solver) exitFor(r *relation, v term.Value, raised bool) *exit {
	coarse := len(r.exits) >= maxExits && r.find(sv.skeletonKey(v, false), raised) == nil
	return sv.exitWith(r, v, raised, coarse)
}

func (r *relation) find(key string, raised bool) *exit {
	for _, e := range r.exits {
		if e.key == key && e.raised == raised {
			return e
		}
	}
	return nil
}

func (sv *solver) exitWith(r *relation, v term.Value, raised, coarse bool) *exit {
	key := sv.skeletonKey(v, coarse)
	if e := r.find(key, raised); e != nil {
		return e
	}
	e := &exit{key: key, raised: raised}
	e.template = (&skeleton{task: sv.task, coarse: coarse}).visit(v, 0, func(leaf term.Value) term.Value {
		e.results = append(e.results, sv.Fresh(term.TypeOf(leaf), term.Modelled))
		return e.results[len(e.results)-1]
	})
	r.exits = append(r.exits, e)
	return e
}

// leavesAt adds to found the parts of v that stand where the template of an exit has its results.
func leavesAt(template, v term.Value, found []term.Value) []term.Value {
	if n, ok := template.(*term.Node); ok && n.Origin == term.Local && n.Parent == nil {
		return append(found, v)
	}
	for i, part := range term.PartsOf(template) {
		found = leavesAt(part, term.PartsOf(v)[i], found)
	}
	return found
}

// extend adds o to its exit e of r, which ties formals to values.
func (sv *solver) extend(r *relation, e *exit, o state.Outcome, formals []*term.Node, inst *instance) {
	leaves := leavesAt(e.template, o.Value, nil)
	for i, result := range e.results {
		result.Cause = cmp.Or(result.Cause, sv.CauseOf(leaves[i]))
		if typ := term.CommonType(result.Type, term.TypeOf(leaves[i])); !term.SameType(typ, result.Type, term.MaxTypeDepth) {
			result.Type, e.changed = typ, true
		}
	}
	keep := func(v numeric.Var) bool {
		n := sv.NodeOf(v)
		return n.InRelations() && (slices.Contains(e.results, n.Root) || !n.Member && n.Root.Origin == term.Global ||
			(!n.Member || e.isTest()) && slices.Contains(formals, n.Root))
	}
	for _, a := range o.Disjuncts {
		f := a.Facts
		if e.isTest() {
			f = sv.FoldLists(f, formals)
		}
		for i, result := range e.results {
			f = sv.Describe(f, result, leaves[i])
		}
		f = sv.Project(f, keep)
		if f == nil || slices.ContainsFunc(e.rows, func(r row) bool { return r.Facts.Includes(f) }) {
			continue
		}
		sv.Charge(f)
		e.changed = true
		i := slices.IndexFunc(e.rows, func(r row) bool { return r.Label == a.Label })
		switch {
		case i >= 0:
			sv.joinOrWiden(&e.rows[i], f, inst, e.results)
		case len(e.rows) < sv.Plan.Rows:
			e.rows = append(e.rows, row{Disjunct: state.Disjunct{Facts: f, Label: a.Label}})
		default:
			sv.joinOrWiden(&e.rows[len(e.rows)-1], f, inst, e.results)
		}
	}
	if e.changed {
		e.changed = false
		r.version++
		r.invalidate()
	}
}

// isTest reports whether e gives a boolean, and so may tell of the members of its arguments.
func (e *exit) isTest() bool {
	parts := term.PartsOf(e.template)
	return !e.raised && len(parts) > 0 && (parts[0] == term.Value(term.True) || parts[0] == term.Value(term.False))
}

func (e *exit) disjuncts() []state.Disjunct {
	disjuncts := make([]state.Disjunct, len(e.rows))
	for i, r := range e.rows {
		disjuncts[i] = r.Disjunct
	}
	return disjuncts
}

// applyExit takes s through one exit of a relation whose formals are known.
func (sv *solver) applyExit(s state.State, e *exit, known map[*term.Node]term.Value, labelled bool) (state.State, term.Value) {
	t := sv.translate(sv.Arena, known)
	s = t.Conjoin(s, e.disjuncts(), labelled)
	s.Cause = cmp.Or(e.cause, s.Cause)
	return s, t.Value(e.template)
}

// splitBooleans splits each outcome that is an unknown boolean into true and false.
func (sv *solver) splitBooleans(outs state.Outcomes) state.Outcomes {
	var split state.Outcomes
	for _, o := range outs {
		if n, ok := o.Value.(*term.Node); ok && n.Type.Is(core.BoolDecl) {
			yes, no := sv.Split(o.State, n, interp.Test{Ctor: core.True})
			split = slices.Concat(split, yes.Yield(term.True), no.Yield(term.False))
		} else {
			split = append(split, o)
		}
	}
	return split
}
