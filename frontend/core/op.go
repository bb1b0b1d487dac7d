package core

// Op is a primitive operation. None checks its arguments: the Stdlib models test
// for a zero divisor or a bad index first, and raise what OCaml does.
type Op uint8

// The primitives.
const (
	OpAdd Op = iota
	OpSub
	OpMul
	OpDiv // truncates toward zero
	OpMod // has the sign of the dividend
	OpLand
	OpLor
	OpLxor
	OpLsl
	OpLsr
	OpAsr

	// Comparisons are polymorphic. The structural ones raise Invalid_argument on functions.

	OpEq
	OpNe
	OpLt
	OpLe
	OpGt
	OpGe
	OpCompare // -1, 0 or 1
	OpSame    // ==

	OpFloatAdd
	OpFloatSub
	OpFloatMul
	OpFloatDiv
	OpFloatOfInt
	OpIntOfFloat

	OpCast // char to int, int to char, and bytes to string or back, sharing the contents

	OpArray     // [| args |]
	OpArrayMake // length, element
	OpBytesMake // length, char
	OpLength    // of an array, string or bytes
	OpIndex     // array or bytes, index
	OpCharAt    // string, index
	OpStore     // array or bytes, index, element
	OpConcat    // two strings

	OpLazy  // from a function of unit
	OpForce // runs that function at most once, and remembers its value or exception

	OpRaise
	// OpStop ends the run, as exit does. A contract uses it to rule a path out.
	OpStop
	// OpAny returns any value of its type and does nothing else. It has no arguments.
	OpAny

	// What follows stands only on the exact side of a [Model], so only real runs meet it.

	OpArguments // the command line, a string array
	OpReadByte  // the next byte of the standard input, or -1 at its end
	OpGetenv    // a variable's name, to a string option
	OpDraw      // a positive bound, to a random integer from 0 to just below it
	OpReseed    // makes later draws unknown, as repeating them would not change them

	// OpBefore52 tells whether the compiler is older than OCaml 5.2. A witness must fail with either answer.
	OpBefore52
)

// IsArithmetic reports whether op computes an integer from two integers.
func (op Op) IsArithmetic() bool { return op <= OpAsr }

// IsComparison reports whether Prim.Type is the type of op's operands.
func (op Op) IsComparison() bool { return OpEq <= op && op <= OpSame }

// IsInput reports whether op reads what the program is given from outside.
func (op Op) IsInput() bool { return OpArguments <= op && op <= OpReseed }
