package term

import "ocheck/frontend/core"

// Cause names why a value is not known. The zero Cause is that it is an input, or follows from inputs.
type Cause struct {
	// What completes "it depends on".
	What string
	// Shortcut says that the analysis chose not to follow the value, and may at a greater depth.
	Shortcut bool
	// Oversize says that the shortcut was taken because of the size of some code.
	Oversize bool
}

// Modelled is the zero Cause.
var Modelled Cause

// Unmodelled is the cause for something that no depth follows.
func Unmodelled(what string) Cause { return Cause{What: what} }

// Shortcut is the cause for something that a greater depth may follow.
func Shortcut(what string) Cause { return Cause{What: what, Shortcut: true} }

// The causes that name nothing in particular.
var (
	AnyComparison    = Unmodelled("a comparison of values that may hold floats or functions")
	ArrayElement     = Unmodelled("an element of an array")
	FloatingPoint    = Unmodelled("floating-point or boxed arithmetic")
	ForeignFunction  = Unmodelled("the calls of a function that another file returns")
	GADTIndex        = Unmodelled("the types of a GADT")
	LazyValue        = Unmodelled("a lazy value")
	StoredFunction   = Unmodelled("a function in a mutable field")
	UnknownException = Unmodelled("an exception from unknown code")

	ArgumentResult = Shortcut("the result of a function argument")
	TrackedElement = Shortcut("an element of an array")
	BuiltFunction  = Shortcut("a function that recursion builds")
	EitherOrder    = Shortcut("the order in which arguments are evaluated")
	OneOfSeveral   = Shortcut("one of several functions")
)

// MutableCause is the cause for what a mutable field in the heap holds.
func MutableCause(ctor *core.Ctor, i int) Cause {
	if ctor == core.Ref {
		return Shortcut("the contents of a shared reference")
	}
	return Cause{What: "the mutable field " + ctor.Fields[i].Name, Shortcut: ctor.Decl != nil && ctor.Decl.Confined}
}

// ForeignCause is the cause for a constructor whose declaration is not known.
func ForeignCause(ctor *core.Ctor) Cause { return Unmodelled("the unknown constructor " + ctor.Name) }

// Oversized is the cause for a shortcut past code that is too large.
func Oversized(what string) Cause { return Cause{What: what, Shortcut: true, Oversize: true} }

// TooLarge is the cause for a call of def that is not followed.
func TooLarge(def *core.Def) Cause {
	return Oversized("`" + def.Name + "`, which is too large to follow here")
}
