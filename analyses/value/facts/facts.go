// Package facts is what the value analysis knows on one path: a numeric relation,
// a set of possible tags for each constructed value or string, and what holds of
// every member of a collection. It speaks of variables only, and knows nothing of OCaml.
//
// Members stand for the summarised fields of Valnet, Monat and Miné (§4.1). Each
// has facts of its own, read as "for every member", so that what is known of the
// members of an empty collection says nothing about other variables.
package facts

import (
	"cmp"
	"slices"

	"ocheck/analyses/numeric"
)

// maxTagged bounds the variables that have a tag set, so that an update takes constant time.
const maxTagged = 64

// maxTestedRanges bounds a tag set, so that a match on thousands of tags or strings takes linear time.
const maxTestedRanges = 256

// Facts is a conjunction. It never changes. A nil *Facts is false.
type Facts struct {
	num     numeric.Domain
	tags    []Tagged // sorted by Var
	members []Member // sorted by Var
}

// Tagged says that the tag Var is one of Set.
type Tagged struct {
	Var numeric.Var
	Set Set
}

// Member says that Holds is true of each member of a collection, for which Var
// stands there. With a nil Holds the collection is empty.
type Member struct {
	Var   numeric.Var
	Holds *Facts
}

// Of returns the facts that say just what num does.
func Of(num numeric.Domain) *Facts { return &Facts{num: num} }

// Numeric is the numeric relation.
func (f *Facts) Numeric() numeric.Domain { return f.num }

// Tags lists the tags of which something is known. The caller must not change it.
func (f *Facts) Tags() []Tagged { return f.tags }

// Members lists the collections of which something is known. The caller must not change it.
func (f *Facts) Members() []Member { return f.members }

func (f *Facts) findTag(v numeric.Var) (int, bool) {
	return slices.BinarySearchFunc(f.tags, v, func(t Tagged, v numeric.Var) int { return cmp.Compare(t.Var, v) })
}

func (f *Facts) findMember(v numeric.Var) (int, bool) {
	return slices.BinarySearchFunc(f.members, v, func(m Member, v numeric.Var) int { return cmp.Compare(m.Var, v) })
}

// Tag returns the possible values of the tag v, and whether anything is known of it.
func (f *Facts) Tag(v numeric.Var) (Set, bool) {
	if i, ok := f.findTag(v); ok {
		return f.tags[i].Set, true
	}
	return Every, false
}

// Member returns what holds of each member v, and whether anything is known of them.
func (f *Facts) Member(v numeric.Var) (*Facts, bool) {
	if i, ok := f.findMember(v); ok {
		return f.members[i].Holds, true
	}
	return nil, false
}

func (f *Facts) withNumeric(num numeric.Domain) *Facts {
	switch {
	case num == f.num:
		return f
	case num.IsEmpty():
		return nil
	}
	return &Facts{num: num, tags: f.tags, members: f.members}
}

// Assume adds numeric constraints.
func (f *Facts) Assume(cs ...numeric.Constraint) *Facts {
	if f == nil || len(cs) == 0 {
		return f
	}
	return f.withNumeric(f.num.Assume(cs...))
}

// Restrict adds that the tag v is one of set.
func (f *Facts) Restrict(v numeric.Var, set Set) *Facts {
	return f.restrictAll([]Tagged{{Var: v, Set: set}})
}

// restrictAll copies the tags of f once at most.
func (f *Facts) restrictAll(more []Tagged) *Facts {
	if f == nil {
		return nil
	}
	out := f
	for n, t := range more {
		i, known := out.findTag(t.Var)
		old := Every
		if known {
			old = out.tags[i].Set
		}
		if t.Set.Includes(old) {
			continue
		}
		t.Set = t.Set.Intersect(old)
		if len(t.Set) == 0 {
			return nil
		}
		if len(t.Set) > maxTestedRanges {
			continue
		}
		if out == f {
			out = &Facts{num: f.num, tags: append(make([]Tagged, 0, len(f.tags)+len(more)-n), f.tags...), members: f.members}
		}
		if known {
			out.tags[i] = t
		} else {
			out.tags = slices.Insert(out.tags, i, t)
		}
		if len(out.tags) > maxTagged {
			// The lowest variables are inputs and the highest are in use, so forget one between.
			out.tags = slices.Delete(out.tags, maxTagged/2, maxTagged/2+1)
		}
	}
	return out
}

// ForEach adds what holds of each member of a collection.
func (f *Facts) ForEach(m Member) *Facts {
	if f == nil {
		return nil
	}
	i, known := f.findMember(m.Var)
	rest := f.members[i:]
	if known {
		if m.Holds.Includes(rest[0].Holds) {
			return f
		}
		m.Holds = rest[0].Holds.Meet(m.Holds)
		rest = rest[1:]
	}
	return &Facts{num: f.num, tags: f.tags, members: slices.Concat(f.members[:i], []Member{m}, rest)}
}

// Within strengthens what holds of a member by the numeric relation around it.
func (f *Facts) Within(around *Facts) *Facts {
	if f == nil || len(f.num.Constraints()) == 0 {
		// Nothing ties the member to a number.
		return f
	}
	return f.withNumeric(f.num.Meet(around.num))
}

// Project forgets every variable for which keep is false.
func (f *Facts) Project(keep func(numeric.Var) bool) *Facts {
	if f == nil {
		return nil
	}
	out := Facts{num: f.num.Project(keep), tags: f.tags}
	if drop := func(t Tagged) bool { return !keep(t.Var) }; slices.ContainsFunc(f.tags, drop) {
		var buffer [maxTagged]Tagged
		out.tags = append([]Tagged(nil), slices.DeleteFunc(append(buffer[:0], f.tags...), drop)...)
	}
	for _, m := range f.members {
		if keep(m.Var) {
			if out.num != f.num {
				m.Holds = m.Holds.Within(f)
			}
			out.members = append(out.members, Member{Var: m.Var, Holds: m.Holds.Project(keep)})
		}
	}
	if out.num.IsEmpty() {
		return nil
	}
	if out.num == f.num && len(out.tags) == len(f.tags) && len(f.members) == 0 {
		return f
	}
	return &Facts{num: out.num, tags: out.tags, members: out.members}
}

// Mentions calls visit on each variable of f, maybe more than once.
func (f *Facts) Mentions(visit func(numeric.Var)) {
	if f == nil {
		return
	}
	for _, c := range f.num.Constraints() {
		for _, t := range c.Expr.Terms {
			visit(t.Var)
		}
	}
	for _, t := range f.tags {
		visit(t.Var)
	}
	for _, m := range f.members {
		visit(m.Var)
		m.Holds.Mentions(visit)
	}
}

// IsTrue reports whether f says nothing.
func (f *Facts) IsTrue() bool {
	return f != nil && len(f.tags) == 0 && len(f.members) == 0 && f.num.Size() == 0
}

// Prune forgets the collections, but the empty ones, whose facts mention no
// variable for which about is true: nothing is known of their members.
func (f *Facts) Prune(about func(member, v numeric.Var) bool) *Facts {
	if f == nil || len(f.members) == 0 {
		return f
	}
	members := slices.DeleteFunc(slices.Clone(f.members), func(m Member) bool {
		telling := m.Holds == nil
		m.Holds.Mentions(func(v numeric.Var) { telling = telling || about(m.Var, v) })
		return !telling
	})
	return &Facts{num: f.num, tags: f.tags, members: members}
}
