package core

import "sync"

// Generic is the Level of a type variable that has been generalised.
const Generic = 1<<31 - 1

// Unknown stands for a type of which nothing is known. It is never linked.
var Unknown = &Type{Level: Generic, Vague: true}

// Rigid stands for a locally abstract or existential type. It is an alias for [Unknown]
// that tells one thing: a match on a GADT with this index may meet any constructor.
var Rigid = Named(&TypeDecl{Name: "_", Kind: DeclAlias, Alias: Unknown})

// The predefined types.
var (
	IntDecl       = declare("int", DeclAbstract, 0)
	CharDecl      = declare("char", DeclAbstract, 0)
	StringDecl    = declare("string", DeclAbstract, 0)
	BytesDecl     = declare("bytes", DeclAbstract, 0)
	FloatDecl     = declare("float", DeclAbstract, 0)
	Int32Decl     = declare("int32", DeclAbstract, 0)
	Int64Decl     = declare("int64", DeclAbstract, 0)
	NativeintDecl = declare("nativeint", DeclAbstract, 0)
	ArrayDecl     = declare("array", DeclAbstract, 1)
	LazyDecl      = declare("lazy_t", DeclAbstract, 1)
	ExnDecl       = declare("exn", DeclOpen, 0)
	UnitDecl      = declare("unit", DeclVariant, 0)
	BoolDecl      = declare("bool", DeclVariant, 0)
	ListDecl      = declare("list", DeclVariant, 1)
	OptionDecl    = declare("option", DeclVariant, 1)
	RefDecl       = declare("ref", DeclRecord, 1)
)

// The commonest types.
var (
	Int    = Named(IntDecl)
	Char   = Named(CharDecl)
	String = Named(StringDecl)
	Float  = Named(FloatDecl)
	Bool   = Named(BoolDecl)
	Unit   = Named(UnitDecl)
	Exn    = Named(ExnDecl)
)

// The predefined constructors.
var (
	UnitCtor = addCtor(UnitDecl, 0, "()")
	False    = addCtor(BoolDecl, 0, "false")
	True     = addCtor(BoolDecl, 1, "true")
	Nil      = addCtor(ListDecl, 0, "[]")
	Cons     = addCtor(ListDecl, 1, "::", Field{Type: ListDecl.Params[0]}, Field{Type: Named(ListDecl, ListDecl.Params...)})
	None     = addCtor(OptionDecl, 0, "None")
	Some     = addCtor(OptionDecl, 1, "Some", Field{Type: OptionDecl.Params[0]})
	Ref      = addCtor(RefDecl, 0, "", Field{Name: "contents", Type: RefDecl.Params[0], Mutable: true})
)

// The exceptions that the language itself raises.
var (
	AssertFailure   = exception("Assert_failure", Field{Type: TupleType(String, Int, Int)})
	MatchFailure    = exception("Match_failure", Field{Type: TupleType(String, Int, Int)})
	InvalidArgument = exception("Invalid_argument", Field{Type: String})
	StackOverflow   = exception("Stack_overflow")
	OutOfMemory     = exception("Out_of_memory")
)

func declare(name string, kind DeclKind, arity int) *TypeDecl {
	d := &TypeDecl{Name: name, Kind: kind}
	for range arity {
		d.Params = append(d.Params, &Type{Level: Generic})
	}
	return d
}

// addCtor takes the index because Go does not promise to run these in source order.
func addCtor(d *TypeDecl, index int, name string, fields ...Field) *Ctor {
	for len(d.Ctors) <= index {
		d.Ctors = append(d.Ctors, nil)
	}
	d.Ctors[index] = &Ctor{Name: name, Index: index, Decl: d, Fields: fields}
	return d.Ctors[index]
}

func exception(name string, fields ...Field) *Ctor {
	return &Ctor{Name: name, Kind: CtorException, Decl: ExnDecl, Fields: fields}
}

var tuples sync.Map // arity to *Ctor

// Tuple is the constructor of tuples with n components.
func Tuple(n int) *Ctor {
	known, ok := tuples.Load(n)
	if !ok {
		d := declare("*", DeclTuple, n)
		fields := make([]Field, n)
		for i := range fields {
			fields[i].Type = d.Params[i]
		}
		known, _ = tuples.LoadOrStore(n, addCtor(d, 0, "", fields...))
	}
	c, _ := known.(*Ctor)
	return c
}

// TupleType is the type of tuples with these components.
func TupleType(parts ...*Type) *Type { return Named(Tuple(len(parts)).Decl, parts...) }

// Truth is the constructor that stands for b.
func Truth(b bool) *Ctor {
	if b {
		return True
	}
	return False
}
