package core

import "slices"

// TypeKind tells the forms of [Type] apart.
type TypeKind uint8

// The forms of a type.
const (
	// TypeVar is a type variable, or a type that ocheck does not know. Either
	// way it may stand for any type at all, floats and functions included.
	TypeVar TypeKind = iota
	// TypeArrow is Args[0] -> Args[1].
	TypeArrow
	// TypeNamed is Decl applied to Args. Tuples are named types too.
	TypeNamed
)

// Type is an OCaml type. Inference links variables in place, so look at a type
// only through [Type.Resolve] or [Type.Expand].
type Type struct {
	Kind TypeKind
	Rank uint8 // bounds the chains of links that end at a variable
	// Vague says that a variable met something unknown, so that it may stand for
	// one particular type and not for any.
	Vague bool
	Level int32 // inference's let-depth of a variable
	Link  *Type // what a variable was unified with
	Decl  *TypeDecl
	Args  []*Type
	Label Label // of an arrow's argument
	// Built holds the tags that expressions build at this type, which is a vague variable.
	Built *TagSet
}

// Label is an argument's label. The zero Label is none. An optional argument
// has an option type and is passed as an option.
type Label struct {
	Name     string
	Optional bool
}

// DeclKind tells what a [TypeDecl] declares.
type DeclKind uint8

// The kinds of declaration.
const (
	DeclAbstract DeclKind = iota // built in, or declared with no definition
	DeclAlias
	DeclVariant
	DeclRecord
	DeclTuple
	DeclOpen // exn and other extensible types
)

// TypeDecl is a declared type. There is one for each declaration in an
// implementation, and an interface's types are aliases that lead to that one.
type TypeDecl struct {
	Name   string
	Kind   DeclKind
	Params []*Type
	Alias  *Type   // DeclAlias: the right-hand side, over Params
	Ctors  []*Ctor // a variant's constructors; the only one of a record or tuple
	Row    *Row    // of a polymorphic variant type
	File   *File   // nil for predefined types
	// Prefix qualifies the type's constructors and fields inside File, as "M.N.".
	Prefix string
	// Sealed says that a signature makes the type abstract or private: callers get
	// its values from exported functions only. A signature's own name for a type
	// is an alias for the implementation's.
	Sealed bool
	// Private says that callers can look inside the values of a sealed type.
	Private bool
	// Leaks says that callers may get values of a sealed type by another way than
	// the types of File.Exports show: an exception, a functor, an external.
	Leaks bool
	// Confined says that it is a record of which each value is built, and each field
	// written, by a node of File.Defs or a copy of one.
	Confined bool
	// GADT says that some constructor has a result type of its own.
	GADT bool
}

// CtorKind tells what is known of a constructor and its siblings.
type CtorKind uint8

// The kinds of constructor.
const (
	// CtorDeclared is one of Decl.Ctors, and there are no others.
	CtorDeclared CtorKind = iota
	// CtorException differs from every other CtorException.
	CtorException
	// CtorGenerative is an exception that is made anew each time its declaration
	// runs (let exception, a functor's body), so it may not even match itself.
	CtorGenerative
	// CtorPolymorphic is a polymorphic variant's tag. Equal names are equal tags.
	CtorPolymorphic
	// CtorForeign comes from outside. It matches itself and may be a second name
	// for any other. It has one field, its whole argument, or none.
	CtorForeign
)

// Ctor builds a variant, a record or a tuple. An inline record's fields are the
// constructor's own.
type Ctor struct {
	Name   string // empty for a record or a tuple
	Kind   CtorKind
	Index  int       // position in Decl.Ctors
	Decl   *TypeDecl // nil for polymorphic and foreign constructors
	Fields []Field
	// File declares an exception, which Prefix qualifies there, as "M.N.". Both are zero for other constructors and predefined exceptions.
	File   *File
	Prefix string
	// Result is a GADT constructor's result type as written, without blanks, and Indices are the arguments of that type.
	Result  string
	Indices []*Type
}

// Field is one argument of a constructor.
type Field struct {
	Name    string // empty unless the field is a record's
	Type    *Type  // over Decl.Params
	Mutable bool
}

// Named returns the type d applied to args.
func Named(d *TypeDecl, args ...*Type) *Type { return &Type{Kind: TypeNamed, Decl: d, Args: args} }

// Arrow returns the type of functions from arg to result.
func Arrow(label Label, arg, result *Type) *Type {
	return &Type{Kind: TypeArrow, Label: label, Args: []*Type{arg, result}}
}

// Resolve follows the links that unification left. A nil type is [Unknown].
func (t *Type) Resolve() *Type {
	if t == nil {
		return Unknown
	}
	for t.Link != nil {
		t = t.Link
	}
	return t
}

// maxAliases bounds the unfolding of aliases, which ill-formed source can make cyclic.
const maxAliases = 64

// Expand resolves t and unfolds the aliases at its head, sealed ones too.
func (t *Type) Expand() *Type {
	for range maxAliases {
		t = t.Resolve()
		if t.Kind != TypeNamed || t.Decl.Kind != DeclAlias {
			return t
		}
		t = t.Decl.Alias.Substitute(t.Decl.Params, t.Args)
	}
	return Unknown
}

// Is reports whether t is the type that d declares, whatever its arguments.
func (t *Type) Is(d *TypeDecl) bool { return t.Expand().Decl == d }

// Substitute replaces each of params in t by the matching one of args.
func (t *Type) Substitute(params, args []*Type) *Type {
	t = t.Resolve()
	if len(params) == 0 {
		return t
	}
	if t.Kind == TypeVar {
		for i, p := range params {
			if p == t && i < len(args) {
				return args[i]
			}
		}
		return t
	}
	if len(t.Args) == 0 {
		return t
	}
	out := &Type{Kind: t.Kind, Decl: t.Decl, Label: t.Label, Args: make([]*Type, len(t.Args))}
	for i, a := range t.Args {
		out.Args[i] = a.Substitute(params, args)
	}
	return out
}

// FieldType is the type of field i in a value of type owner built by c.
func (c *Ctor) FieldType(owner *Type, i int) *Type {
	owner = owner.Expand()
	if c.Decl != nil && owner.Decl == c.Decl {
		return c.Fields[i].Type.Substitute(c.Decl.Params, owner.Args)
	}
	return c.Fields[i].Type.Resolve()
}

// Sole reports whether every value of c's type is built by c.
func (c *Ctor) Sole() bool { return c.Kind == CtorDeclared && len(c.Decl.Ctors) == 1 }

// HasMutable reports whether some field of c is mutable.
func (c *Ctor) HasMutable() bool {
	return slices.ContainsFunc(c.Fields, func(f Field) bool { return f.Mutable })
}

// HasMutable reports whether some constructor of d has a mutable field.
func (d *TypeDecl) HasMutable() bool { return slices.ContainsFunc(d.Ctors, (*Ctor).HasMutable) }
