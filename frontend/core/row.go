package core

import (
	"maps"
	"slices"
)

// Row is a polymorphic variant type as it is written. Its declaration is an alias
// for [Unknown], so no proof rests on it: it shows the gaps of a match, the types
// of the tags' arguments, and the values that a caller may pass.
type Row struct {
	// Variant declares the tags that the type surely has, each with the type of its argument.
	Variant TypeDecl
	// Exact says that it has no others.
	Exact bool
	// ByName holds those, and those that `[< ... ]` merely allows.
	ByName map[string]*Ctor
}

// NewRow returns a row of no tags.
func NewRow(exact bool) *Row {
	return &Row{Variant: TypeDecl{Kind: DeclVariant}, Exact: exact, ByName: map[string]*Ctor{}}
}

// Add gives r a tag, unless it has one of that name. If it is not sure, r merely allows it.
func (r *Row) Add(name string, fields []Field, sure bool) {
	if r.ByName[name] != nil {
		return
	}
	c := &Ctor{Name: name, Kind: CtorPolymorphic, Fields: fields}
	if r.ByName[name] = c; sure {
		c.Decl, c.Index = &r.Variant, len(r.Variant.Ctors)
		r.Variant.Ctors = append(r.Variant.Ctors, c)
	}
}

// Type declares the type that r is, in file. One that is not exact takes a variable, which gathers its other tags.
func (r *Row) Type(file *File, rest ...*Type) *Type {
	d := &TypeDecl{Name: "_", Kind: DeclAlias, Alias: Unknown, File: file, Row: r}
	for range rest {
		d.Params = append(d.Params, &Type{Level: Generic})
	}
	return Named(d, rest...)
}

// RestOfRow is the variable that gathers the tags of t which are not written, or else t, resolved.
func (t *Type) RestOfRow() *Type {
	if t = t.Resolve(); t.Decl != nil && t.Decl.Row != nil && len(t.Args) > 0 {
		return t.Args[0].Resolve()
	}
	return t
}

// MapRow returns the type t, whose declaration has a Row, with f applied to the type of each tag's argument.
func MapRow(t *Type, f func(*Type) *Type) *Type {
	old, changed := t.Decl.Row, false
	row := NewRow(old.Exact)
	add := func(c *Ctor) {
		fields := slices.Clone(c.Fields)
		for i, field := range c.Fields {
			fields[i].Type = f(field.Type)
			changed = changed || fields[i].Type != field.Type.Resolve()
		}
		row.Add(c.Name, fields, c.Decl != nil)
	}
	for _, c := range old.Variant.Ctors {
		add(c)
	}
	for _, name := range slices.Sorted(maps.Keys(old.ByName)) {
		if row.ByName[name] == nil {
			add(old.ByName[name])
		}
	}
	if !changed {
		return t
	}
	return row.Type(t.Decl.File, t.Args...)
}

// Row returns the polymorphic variant type that t is, unless a signature hides it, or else nil.
func (t *Type) Row() *Row {
	for range maxAliases {
		t = t.Resolve()
		if t.Kind != TypeNamed || t.Decl.Kind != DeclAlias || t.Decl.Sealed {
			return nil
		}
		if t.Decl.Row != nil {
			return t.Decl.Row
		}
		t = t.Decl.Alias.Substitute(t.Decl.Params, t.Args)
	}
	return nil
}

// TagSet is an immutable set of tags with union in constant time. The nil set is empty.
type TagSet struct {
	tag         *Ctor
	left, right *TagSet
}

// With returns s and one more tag.
func (s *TagSet) With(tag *Ctor) *TagSet { return &TagSet{tag: tag, left: s} }

// Union returns the tags of both sets.
func (s *TagSet) Union(other *TagSet) *TagSet {
	switch {
	case s == nil || s == other:
		return other
	case other == nil:
		return s
	}
	return &TagSet{left: s, right: other}
}

// maxTagNodes bounds how much of a set is read for one match.
const maxTagNodes = 10_000

// KnownTags lists, maybe with repeats, tags that the type t is known to have:
// those that are written in it, and those that expressions of that type build.
func (t *Type) KnownTags() []*Ctor {
	var tags []*Ctor
	if row := t.Row(); row != nil {
		tags = slices.Clip(row.Variant.Ctors)
	}
	met := map[*TagSet]bool{nil: true}
	for queue := []*TagSet{t.RestOfRow().Expand().Built}; len(queue) > 0 && len(met) < maxTagNodes; queue = queue[1:] {
		if s := queue[0]; !met[s] {
			met[s] = true
			queue = append(queue, s.left, s.right)
			if s.tag != nil {
				tags = append(tags, s.tag)
			}
		}
	}
	return tags
}
