package cover

import (
	"slices"

	"ocheck/frontend/core"
)

// family is the sort of head that a column holds.
type family uint8

const (
	noHeads   family = iota
	declared         // constructors of one declared type
	chars            // 256 of them
	sole             // one, as for lazy values
	unbounded        // numbers, strings, arrays and exceptions: there is always another
	open             // only the compiler knows if there is another
)

// key identifies a head.
type key struct {
	ctor    *core.Ctor
	name    string
	literal core.Literal
	arity   int
}

// group is the rows that have one head, its arguments in its place.
type group struct {
	arity int
	build func(args []core.Pattern) core.Pattern
	rows  []row
}

// headed is a row whose first cell was taken off.
type headed struct {
	first *shape
	row   row
}

// column is a matrix split by its first column.
type column struct {
	family  family
	decl    *core.TypeDecl
	heads   []headed
	records []headed // patterns for a record of unknown type
	groups  []*group
	byKey   map[key]*group
	rest    []row // those that take any head: the default matrix
	holes   []core.Pattern
	work    int
}

func newColumn(rows []row) *column {
	c := &column{byKey: map[key]*group{}}
	for _, r := range rows {
		c.add(r.pop())
	}
	if c.heads == nil && c.records != nil {
		c.groupRecords(c.records)
		return c
	}
	for _, h := range c.records {
		c.rest = append(c.rest, h.row)
	}
	if c.family == chars {
		c.groupChars()
		return c
	}
	for _, h := range c.heads {
		k := c.key(h.first)
		g := c.byKey[k]
		if g == nil {
			g = &group{arity: k.arity, build: builder(h.first.head)}
			c.byKey[k] = g
			c.groups = append(c.groups, g)
		}
		g.rows = append(g.rows, h.row.pushAll(h.first.args))
		c.work += 1 + k.arity
	}
	return c
}

func (c *column) add(first *shape, r row) {
	if first == nil {
		c.rest = append(c.rest, r)
		return
	}
	if _, ok := first.head.(*core.PatOr); ok {
		for _, alt := range first.args {
			c.add(alt, r)
		}
		return
	}
	if fieldsOf(first) != nil {
		c.records = append(c.records, headed{first, r})
		return
	}
	c.heads = append(c.heads, headed{first, r})
	// Heads can disagree where one type has two declarations, or a GADT refines the column's type.
	switch f, decl := classify(first.head); {
	case c.family == noHeads || decl == core.ExnDecl:
		c.family, c.decl = f, decl
	case c.decl != core.ExnDecl && (f != c.family || decl != c.decl):
		c.family = open
	}
}

func classify(head core.Pattern) (family, *core.TypeDecl) {
	if _, _, ok := charRange(head); ok {
		return chars, nil
	}
	switch p := head.(type) {
	case *core.PatLazy:
		return sole, nil
	case *core.PatCtor:
		switch p.Ctor.Kind {
		case core.CtorDeclared:
			return declared, p.Ctor.Decl
		case core.CtorException, core.CtorGenerative:
			return unbounded, core.ExnDecl
		default:
			return open, nil
		}
	default:
		return unbounded, nil
	}
}

func (c *column) key(s *shape) key {
	k := key{arity: len(s.args)}
	switch p := s.head.(type) {
	case *core.PatConst:
		k.literal = p.Literal
	case *core.PatRange:
		k.literal = core.Literal{Kind: core.LitChar, Int: p.Lo}
	case *core.PatCtor:
		if c.family == open && p.Ctor.Name != "" {
			k.name = p.Ctor.Name // within one type a name is one constructor, however it was reached
		} else {
			k.ctor = p.Ctor
		}
	}
	return k
}

func builder(head core.Pattern) func([]core.Pattern) core.Pattern {
	return func(args []core.Pattern) core.Pattern {
		switch p := head.(type) {
		case *core.PatCtor:
			return &core.PatCtor{Ctor: p.Ctor, Args: args}
		case *core.PatArray:
			return &core.PatArray{Elems: args}
		case *core.PatLazy:
			return &core.PatAny{} // testing a gap must not force anything
		default:
			return head
		}
	}
}

func charRange(head core.Pattern) (lo, hi int64, ok bool) {
	switch p := head.(type) {
	case *core.PatRange:
		return min(p.Lo, p.Hi), max(p.Lo, p.Hi), true
	case *core.PatConst:
		return p.Int, p.Int, p.Kind == core.LitChar
	default:
		return 0, 0, false
	}
}

// groupChars cuts the characters into ranges that no head tells apart.
func (c *column) groupChars() {
	cuts := []int64{0, 256}
	for _, h := range c.heads {
		lo, hi, _ := charRange(h.first.head)
		cuts = append(cuts, lo, hi+1)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	rows := make([][]row, len(cuts)-1)
	for _, h := range c.heads {
		lo, hi, _ := charRange(h.first.head)
		for i, _ := slices.BinarySearch(cuts, lo); cuts[i] <= hi; i++ {
			rows[i] = append(rows[i], h.row)
			c.work++
		}
	}
	for i := range rows {
		if part := (&core.PatRange{Lo: cuts[i], Hi: cuts[i+1] - 1}); rows[i] == nil {
			c.holes = append(c.holes, part)
		} else {
			c.groups = append(c.groups, &group{build: builder(part), rows: rows[i]})
		}
	}
}

// specialise returns the rows that take g's head.
func (c *column) specialise(g *group) []row {
	rows := g.rows
	for _, r := range c.rest {
		for range g.arity {
			r = r.push(nil)
		}
		rows = append(rows, r)
	}
	return rows
}

func anything([]core.Pattern) core.Pattern { return &core.PatAny{} }

// others stands for the values that have none of a column's heads.
type others struct {
	build   func([]core.Pattern) core.Pattern // nil if there are none
	exist   bool                              // some are known to
	lacks   string                            // one of their constructors, if it is known
	guessed bool                              // the heads are tags, and nothing is known of their type
}

func (c *column) others() others {
	switch c.family {
	case noHeads, unbounded:
		return others{build: anything, exist: true}
	case open:
		return c.openOthers()
	case declared:
		var present []*core.Ctor
		for k := range c.byKey {
			present = append(present, k.ctor)
		}
		var unsure bool
		if c.holes, unsure = absent(c.decl, present, c.first().Type); unsure && len(c.holes) == 0 {
			return others{build: anything, exist: c.admitsAbsent()}
		}
	case chars, sole:
	}
	if len(c.holes) == 0 {
		return others{}
	}
	o := others{build: builder(&core.PatOr{Alts: c.holes}), exist: true}
	if c.family == declared {
		o.lacks = lacking(c.holes, c.first().Type)
	}
	return o
}

// lacking names the first constructor among holes that plainly builds values of type t, if there is one.
func lacking(holes []core.Pattern, t *core.Type) string {
	for _, hole := range holes {
		if p, ok := hole.(*core.PatCtor); ok && !mayBeRuledOut(p.Ctor, t) {
			return p.Ctor.Name
		}
	}
	return ""
}

// mayBeRuledOut reports whether ctor holds a parameter of its type t of which ocheck knows nothing. An
// empty type there is the usual way to rule a constructor out, though not in a list or an option:
//
//	let Ok x = (Lib.run () : (int, Lib.never) result)
func mayBeRuledOut(ctor *core.Ctor, t *core.Type) bool {
	for i, f := range ctor.Fields {
		if ctor.Decl.File != nil && slices.Contains(ctor.Decl.Params, f.Type.Resolve()) &&
			(!t.Is(ctor.Decl) || ctor.FieldType(t, i).Expand().Vague) {
			return true
		}
	}
	return false
}

// absent gives a pattern for each constructor of d that builds values of type t and is not present.
// It reports whether it left one out that the type checker may rule out. That cannot
// happen to a GADT's constructor with the result type of one that is present.
func absent(d *core.TypeDecl, present []*core.Ctor, t *core.Type) (holes []core.Pattern, unsure bool) {
	named, results := make(map[*core.Ctor]bool, len(present)), map[string]bool{"": true}
	for _, ctor := range present {
		named[ctor], results[ctor.Result] = true, true
	}
	for _, ctor := range d.Ctors {
		switch {
		case named[ctor]:
		case hasField(ctor, t, isEmpty):
		case !results[ctor.Result] || hasField(ctor, t, isGADT):
			unsure = true
		default:
			holes = append(holes, anyOf(ctor))
		}
	}
	return holes, unsure
}

// anyOf matches all that ctor builds.
func anyOf(ctor *core.Ctor) core.Pattern {
	return &core.PatCtor{Ctor: ctor, Args: slices.Repeat([]core.Pattern{&core.PatAny{}}, len(ctor.Fields))}
}

// first is the first head of a column of constructors.
func (c *column) first() *core.PatCtor {
	p, _ := c.heads[0].first.head.(*core.PatCtor)
	return p
}

// hasField reports whether ctor, in a value of type t, has a field whose type passes test.
func hasField(ctor *core.Ctor, t *core.Type, test func(*core.TypeDecl) bool) bool {
	for i := range ctor.Fields {
		if d := ctor.FieldType(t, i).Expand().Decl; d != nil && test(d) {
			return true
		}
	}
	return false
}

func isEmpty(d *core.TypeDecl) bool { return d.Kind == core.DeclVariant && len(d.Ctors) == 0 }

func isGADT(d *core.TypeDecl) bool { return d.GADT }
