package core

// Pattern is a pointer to one of the pattern types in this file.
type Pattern interface{ pattern() }

// PatAny matches everything.
type PatAny struct{}

// PatBind matches what Inner does and names it. A plain variable has a nil Inner.
type PatBind struct {
	Var   *Var
	Inner Pattern
}

// PatConst matches one literal.
type PatConst struct{ Literal }

// PatRange matches the characters from Lo to Hi.
type PatRange struct{ Lo, Hi int64 }

// PatCtor matches a variant, record or tuple. It has a pattern for each field.
type PatCtor struct {
	Ctor *Ctor
	Args []Pattern
	// Type is that of the value, and Meanings are the known constructors that a foreign one
	// may be. They serve only to find the gaps of a match, and may be nil.
	Type     *Type
	Meanings []*Ctor
}

// PatArray matches an array of exactly these elements.
type PatArray struct{ Elems []Pattern }

// PatLazy forces a lazy value and matches the result.
type PatLazy struct{ Inner Pattern }

// PatOr matches what the first of Alts to match does. Each binds all of Vars.
type PatOr struct {
	Alts []Pattern
	Vars []*Var
}

// PatOpaque hands the value to unknown code and matches each of Parts against an
// unknown value, as for a record of an unknown type.
type PatOpaque struct {
	Cause string
	Parts []Pattern
	// Fields names each of Parts, if the value is a record.
	Fields []string
	// Refutable says that it may refuse a value even if all of Parts match.
	Refutable bool
}

func (*PatAny) pattern()    {}
func (*PatBind) pattern()   {}
func (*PatConst) pattern()  {}
func (*PatRange) pattern()  {}
func (*PatCtor) pattern()   {}
func (*PatArray) pattern()  {}
func (*PatLazy) pattern()   {}
func (*PatOr) pattern()     {}
func (*PatOpaque) pattern() {}

// WalkPattern calls visit on p and every pattern inside it, outermost first.
func WalkPattern(p Pattern, visit func(Pattern)) {
	if p == nil {
		return
	}
	visit(p)
	var inner []Pattern
	switch p := p.(type) {
	case *PatBind:
		WalkPattern(p.Inner, visit)
	case *PatLazy:
		WalkPattern(p.Inner, visit)
	case *PatCtor:
		inner = p.Args
	case *PatArray:
		inner = p.Elems
	case *PatOr:
		inner = p.Alts
	case *PatOpaque:
		inner = p.Parts
	}
	for _, q := range inner {
		WalkPattern(q, visit)
	}
}
