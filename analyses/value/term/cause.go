package term

import "ocheck/frontend/core"

// Cause names why a value is not known. The zero Cause is that it is an input, or follows from inputs.
type Cause struct {
	// What completes "it depends on".
	What string
	// Shortcut says that the analysis chose not to follow the value, and may at a greater depth.
	Shortcut bool
}

// Modelled is the zero Cause.
var Modelled Cause

func Unmodelled(what string) Cause { return Cause{What: what} }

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
	BuiltFunction  = Shortcut("a function that recursion builds")
	EitherOrder    = Shortcut("the order in which arguments are evaluated")
	OneOfSeveral   = Shortcut("one of several functions")
)

func MutableCause(ctor *core.Ctor, i int) Cause {
	if ctor == core.Ref {
		return Shortcut("the contents of a shared reference")
	}
	return Unmodelled("the mutable field " + ctor.Fields[i].Name)
}

func ForeignCause(ctor *core.Ctor) Cause { return Unmodelled("the unknown constructor " + ctor.Name) }

func TooLarge(def *core.Def) Cause {
	return Shortcut("`" + def.Name + "`, which is too large to follow here")
}
