package cover

import (
	"slices"

	"ocheck/frontend/core"
)

// This file deals with the columns whose type ocheck does not know in full.

// openOthers is [column.others] for tags, and for constructors whose type is in doubt.
func (c *column) openOthers() others {
	named := map[string]bool{}
	var candidates []*core.TypeDecl
	closed := false // some head is known, and never as an exception
	for _, h := range c.heads {
		p, ok := h.first.head.(*core.PatCtor)
		if !ok {
			return others{build: anything}
		}
		named[p.Ctor.Name] = true
		known, extends := false, false
		for _, meaning := range append(slices.Clip(p.Meanings), p.Ctor) {
			if d := meaning.Decl; d != nil {
				known, extends = true, extends || d.Kind == core.DeclOpen
				if !slices.Contains(candidates, d) {
					candidates = append(candidates, d)
				}
			}
		}
		closed = closed || known && !extends
	}
	// In `(A, A) -> 0 | (B, B) -> 1` the second column has both, whichever the first has.
	first, elsewhere := c.first(), c.heads[0].first.at.loose
	other := slices.IndexFunc(elsewhere, func(name string) bool { return !named[name] })
	switch {
	case first.Ctor.Kind == core.CtorPolymorphic && other >= 0:
		return others{build: anything, exist: true, lacks: elsewhere[other]}
	case other >= 0: // unless the type is a GADT
		return others{build: anything, exist: true}
	case first.Ctor.Kind == core.CtorPolymorphic:
		return absentTags(first.Type, named)
	case first.Type.Expand().Decl != nil && first.Type.Expand().Decl.Kind == core.DeclOpen:
		return others{build: anything, exist: true}
	}
	return absentFromAny(candidates, named, closed)
}

// absentTags looks for a tag that t is known to have, and that is not named.
func absentTags(t *core.Type, named map[string]bool) others {
	known := t.KnownTags()
	for _, tag := range known {
		if !named[tag.Name] {
			return others{build: anything, exist: true, lacks: tag.Name}
		}
	}
	return others{build: anything, guessed: len(known) == 0}
}

// absentFromAny looks at each of the types that the compiler may have chosen. If one
// of them has a constructor that is not named, there may be a gap. If all do, it is plain.
// An extensible type counts unless closed is set.
func absentFromAny(candidates []*core.TypeDecl, named map[string]bool, closed bool) others {
	result, plain := others{build: anything}, true
	for _, d := range candidates {
		if d.Kind == core.DeclOpen && !closed {
			result.exist, plain = true, false
		}
		present := slices.DeleteFunc(slices.Clone(d.Ctors), func(c *core.Ctor) bool { return !named[c.Name] })
		if len(present) < len(named) {
			continue
		}
		holes, _ := absent(d, present, nil)
		plain = plain && holes != nil
		if holes != nil && !result.exist {
			result.exist, result.lacks = true, lacking(holes, nil)
		}
	}
	if !plain {
		result.lacks = ""
	}
	return result
}

// groupRecords lines up patterns for a record of unknown type by the names of their fields.
func (c *column) groupRecords(records []headed) {
	place := map[string]int{}
	for _, h := range records {
		for _, name := range fieldsOf(h.first) {
			if _, ok := place[name]; !ok {
				place[name] = len(place)
			}
		}
	}
	g := &group{arity: len(place), build: anything}
	for _, h := range records {
		args := make([]*shape, g.arity)
		for i, name := range fieldsOf(h.first) {
			args[place[name]] = h.first.args[i]
		}
		g.rows = append(g.rows, h.row.pushAll(args))
		c.work += 1 + g.arity
	}
	c.family, c.groups = sole, []*group{g}
}

// fieldsOf lists the fields that s names, if it is a pattern for a record of unknown type.
func fieldsOf(s *shape) []string {
	if p, ok := s.head.(*core.PatOpaque); ok {
		return p.Fields
	}
	return nil
}

// admitsAbsent reports whether the indices of the column's type, a GADT, are seen to admit a constructor that is no head.
func (c *column) admitsAbsent() bool {
	indices := c.first().Type.Expand().Args
	// Where no head says anything of the indices, the compiler leaves them free unless it knows more.
	free := !slices.ContainsFunc(indices, isKnown) && !slices.ContainsFunc(c.heads, func(h headed) bool {
		p, ok := h.first.head.(*core.PatCtor)
		return !ok || slices.ContainsFunc(p.Ctor.Indices, isKnown)
	})
	return slices.ContainsFunc(c.decl.Ctors, func(ctor *core.Ctor) bool {
		isHead := c.byKey[key{ctor: ctor, arity: len(ctor.Fields)}] != nil
		return !isHead && (free || admit(indices, ctor.Indices, maxIndexDepth)) && !hasField(ctor, c.first().Type, isGADT)
	})
}

func isKnown(t *core.Type) bool { return t.Resolve().Kind != core.TypeVar }

const maxIndexDepth = 8

// admit reports whether a constructor with the given indices is known to build values at those of a type.
func admit(ofType, ofCtor []*core.Type, depth int) bool {
	return depth > 0 && slices.EqualFunc(ofType, ofCtor, func(t, index *core.Type) bool {
		if t.Resolve().Decl == core.Rigid.Decl || index.Resolve() == core.Unknown {
			return true
		}
		t, index = t.Expand(), index.Expand()
		return t.Kind != core.TypeVar && t.Kind == index.Kind && t.Decl == index.Decl && admit(t.Args, index.Args, depth-1)
	})
}
