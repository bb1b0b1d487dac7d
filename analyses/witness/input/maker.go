package input

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/numeric"
	"ocheck/frontend/core"
)

// Maker makes the terms that can be written after one file's last line.
// Wherever it cannot, it returns nil.
type Maker struct {
	*Vocabulary
	// Sketches allows terms that cannot be written.
	Sketches bool
	// Idiomatic gets values of a file's own types from its functions, if it has any that make them.
	Idiomatic bool

	budget *int
	lastID numeric.Var

	open       []*core.Type // the types whose simplest value is being made
	cuts       int          // how often that has met one of them again
	impossible map[*core.TypeDecl]bool
}

// NewMaker returns a maker that charges its work to budget.
func NewMaker(words *Vocabulary, budget *int) *Maker {
	return &Maker{Vocabulary: words, budget: budget, impossible: map[*core.TypeDecl]bool{}}
}

// maxNesting bounds the depth of the simplest value of a type.
const maxNesting = 12

// PlainChar is the character that a witness shows where any would do.
const PlainChar = 'a'

// New makes a term, unless one of its parts is missing.
func (m *Maker) New(t Term, parts ...*Term) *Term {
	if slices.Contains(parts, nil) {
		return nil
	}
	*m.budget--
	m.lastID++
	t.ID, t.Parts = m.lastID, parts
	return &t
}

// Adopt makes sure that no new term has the identity of one in in, which another maker may have made.
func (m *Maker) Adopt(in *Input) {
	for _, t := range in.Nodes {
		m.lastID = max(m.lastID, t.ID)
	}
}

// Copy returns a term that reads as t does and shares nothing with it.
func (m *Maker) Copy(t *Term) *Term {
	return t.rewrite(func(u *Term) *Term { return m.New(*u, u.Parts...) })
}

// CopyUnshared is Copy for a term of in, but the parts that in shares stay the same values.
func (m *Maker) CopyUnshared(in *Input, t *Term) *Term {
	parts := slices.Clone(t.Parts)
	for i, part := range parts {
		if !in.Index[part.ID].shared {
			parts[i] = m.CopyUnshared(in, part)
		}
	}
	return m.New(*t, parts...)
}

// Simplest makes the smallest value of type t that comes to hand.
func (m *Maker) Simplest(t *core.Type) *Term {
	t = Head(t)
	*m.budget--
	if *m.budget < 0 || t.Kind == core.TypeVar {
		return nil
	}
	if t.Kind == core.TypeArrow {
		return m.lambda(t)
	}
	switch t.Decl {
	case core.IntDecl:
		return m.New(Term{Kind: Int, Type: t})
	case core.CharDecl:
		return m.New(Term{Kind: Char, Type: t, N: PlainChar})
	case core.FloatDecl:
		return m.New(Term{Kind: Float, Type: t})
	case core.Int32Decl, core.Int64Decl, core.NativeintDecl:
		return m.New(Term{Kind: Boxed, Type: t})
	case core.StringDecl, core.BytesDecl, core.ArrayDecl:
		return m.New(Term{Kind: Sequence, Type: t})
	case core.ExnDecl:
		return m.data(t, core.InvalidArgument)
	}
	if made := m.stock(t); made != nil {
		return made
	}
	return m.nested(t)
}

// mustProduce reports whether the values of decl are got from functions, and not built.
func (m *Maker) mustProduce(decl *core.TypeDecl) bool {
	return decl.Sealed || !IsOpen(decl) && decl.Kind != core.DeclOpen ||
		m.Idiomatic && IsOwn(decl) && slices.ContainsFunc(decl.Ctors, hasFields) && len(m.ProducersOf(decl)) > 0
}

func hasFields(c *core.Ctor) bool { return len(c.Fields) > 0 }

// nested is Simplest for a type that may lead back to itself.
func (m *Maker) nested(t *core.Type) *Term {
	if m.impossible[t.Decl] {
		return nil
	}
	for _, c := range m.Constructors(t.Decl) {
		if len(c.Fields) == 0 && !m.mustProduce(t.Decl) {
			return m.data(t, c)
		}
	}
	if len(m.open) >= maxNesting || slices.ContainsFunc(m.open, func(u *core.Type) bool { return u == t || SameType(u, t) }) {
		m.cuts++
		return nil
	}
	cuts := m.cuts
	m.open = append(m.open, t)
	made := m.firstOf(t)
	m.open = m.open[:len(m.open)-1]
	if made == nil && len(t.Args) == 0 && *m.budget >= 0 && (m.cuts == cuts || len(m.open) == 0) {
		m.impossible[t.Decl] = true
	}
	return made
}

func (m *Maker) firstOf(t *core.Type) *Term {
	if t.Decl == core.LazyDecl {
		return m.New(Term{Kind: Lazy, Type: t}, m.Simplest(t.Args[0]))
	}
	for _, c := range m.Constructors(t.Decl) {
		if made := m.data(t, c); made != nil {
			return made
		}
	}
	if !m.mustProduce(t.Decl) {
		return nil
	}
	// What a call makes is exact only if all of its arguments are.
	defer func(allowed bool) { m.Sketches = allowed }(m.Sketches)
	m.Sketches = false
	for _, p := range m.ProducersOf(t.Decl) {
		if made := m.Produce(p, t, nil); made != nil {
			return made
		}
	}
	return nil
}

// data makes the simplest value of type t that c builds.
func (m *Maker) data(t *core.Type, c *core.Ctor) *Term {
	if !m.canWrite(c) || m.mustProduce(c.Decl) {
		return nil
	}
	fields := make([]*Term, len(c.Fields))
	for i := range fields {
		fields[i] = m.Simplest(c.FieldType(t, i))
		if fields[i] == nil {
			return nil
		}
	}
	return m.New(Term{Kind: Data, Type: t, Ctor: c}, fields...)
}

// lambda makes a constant function, or one that raises if no result can be made.
func (m *Maker) lambda(t *core.Type) *Term {
	arrows, result := Signature(t)
	body := m.Simplest(result)
	if body == nil {
		body = m.Raise(result)
	}
	return m.New(Term{Kind: Lambda, Type: t, N: int64(len(arrows))}, body)
}

// Raise makes an expression of type t that raises.
func (m *Maker) Raise(t *core.Type) *Term {
	return m.New(Term{Kind: Raise, Type: t}, m.Simplest(core.Exn))
}

// resize returns the sequence t with n elements.
func (m *Maker) resize(t *Term, n int) *Term {
	parts := slices.Clone(t.Parts[:min(n, len(t.Parts))])
	element := core.Char
	if t.Type.Decl == core.ArrayDecl {
		element = t.Type.Args[0]
	}
	for len(parts) < n {
		part := m.Any(element)
		if part == nil {
			return t
		}
		parts = append(parts, part)
	}
	return t.WithParts(parts...)
}

// Spell returns the string or bytes t with the given contents.
func (m *Maker) Spell(t *Term, text string) *Term {
	parts := make([]*Term, len(text))
	for i := range parts {
		parts[i] = m.New(Term{Kind: Char, Type: core.Char, N: int64(text[i])})
	}
	return t.WithParts(parts...)
}

// Splice returns the string or bytes t with text in the place of the characters from one position up to another.
func (m *Maker) Splice(t *Term, from, to int, text string) *Term {
	return t.WithParts(slices.Concat(t.Parts[:from], m.Spell(t, text).Parts, t.Parts[to:])...)
}

// MaxLength bounds the sequences and chains in a witness.
const MaxLength = 2000

// Assign gives variables of root new values.
func (m *Maker) Assign(root *Term, values map[numeric.Var]int64) *Term {
	return root.rewrite(func(t *Term) *Term {
		n, given := values[t.ID]
		switch old, ok := t.Number(); {
		case !ok || !given || n == old:
			return t
		case t.Kind == Sequence:
			return m.resize(t, int(min(max(n, 0), MaxLength)))
		case t.Kind == Char:
			return t.WithNumber(int64(byte(n)))
		}
		return t.WithNumber(concrete.Clamp(n))
	})
}

// Chain returns k values built by c, one inside the other, around t.
func (m *Maker) Chain(t *Term, c *core.Ctor, k int64) *Term {
	link := m.Build(t.Type, c)
	if link == nil {
		return nil
	}
	inner := slices.IndexFunc(link.Parts, func(part *Term) bool { return SameType(part.Type, t.Type) })
	if inner < 0 {
		return nil
	}
	t = m.Copy(t)
	for range k {
		next := m.Copy(link)
		next.Parts[inner] = t
		t = next
	}
	return t
}
