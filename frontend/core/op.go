package core

// Op is a primitive operation. None checks its arguments: the Stdlib models test
// for a zero divisor or a bad index first, and raise what OCaml does.
type Op uint8

// The primitives.
const (
	// Arithmetic is on int, or in a model on int64, where it wraps. Prim.Type tells which.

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

	OpWideOfInt // int to int64
	OpIntOfWide // int64 to int, which keeps the low 63 bits
	OpRetype    // among int32, int64 and nativeint, of a number that both can hold

	// What follows stands only on the exact side of a [Model], so only real runs meet it.

	OpArguments // the command line, a string array
	OpReadByte  // the next byte of the standard input, or -1 at its end
	OpGetenv    // a variable's name, to a string option
	OpDraw      // a positive bound, to a random integer from 0 to just below it
	OpReseed    // makes later draws unknown, as repeating them would not change them

	// OpBefore52 tells whether the compiler is older than OCaml 5.2. A witness must fail with either answer.
	OpBefore52

	// OpWrites counts the run's writes to all but bytes, so that a model can tell whether a callback has an effect.
	OpWrites
	OpFrozen // whether a value holds no function and nothing mutable
	OpFormat // a format of Printf's and its arguments, to the text

	OpFloatSqrt
	OpFloatFloor
	OpFloatRem
	OpFloatParse   // a string, to a float option
	OpFloatBits    // a float, to the int64 that represents it
	OpFloatOfBits  // and back
	OpSingleBits   // a float, to the int32 that represents it in single precision
	OpSingleOfBits // and back
	OpFloatOfWide
	OpWideOfFloat
	OpWideParse // a number of bits and a string, to an int64 option
)

// opNames are for printing.
var opNames = map[Op]string{
	OpAdd: "+", OpSub: "-", OpMul: "*", OpDiv: "/", OpMod: "mod", OpLand: "land", OpLor: "lor", OpLxor: "lxor",
	OpLsl: "lsl", OpLsr: "lsr", OpAsr: "asr", OpEq: "=", OpNe: "<>", OpLt: "<", OpLe: "<=", OpGt: ">", OpGe: ">=",
	OpCompare: "compare", OpSame: "==", OpFloatAdd: "+.", OpFloatSub: "-.", OpFloatMul: "*.", OpFloatDiv: "/.",
	OpFloatOfInt: "float", OpIntOfFloat: "truncate", OpCast: "cast", OpArray: "array", OpArrayMake: "array-make",
	OpBytesMake: "bytes-make", OpLength: "length", OpIndex: "index", OpCharAt: "char-at", OpStore: "store",
	OpConcat: "^", OpLazy: "lazy", OpForce: "force", OpRaise: "raise", OpStop: "stop", OpAny: "any", OpBefore52: "before-5.2",
	OpFormat: "format",
}

// OnInt64 computes an arithmetic operation on int64. It has no result for a zero divisor or a shift out of range.
func (op Op) OnInt64(a, b int64) (n int64, ok bool) {
	if (op == OpDiv || op == OpMod) && b == 0 || op >= OpLsl && (b < 0 || b >= 64) {
		return 0, false
	}
	switch op {
	case OpAdd:
		return a + b, true
	case OpSub:
		return a - b, true
	case OpMul:
		return a * b, true
	case OpDiv:
		return a / b, true
	case OpMod:
		return a % b, true
	case OpLand:
		return a & b, true
	case OpLor:
		return a | b, true
	case OpLxor:
		return a ^ b, true
	case OpLsl:
		return a << b, true
	case OpLsr:
		return int64(uint64(a) >> b), true
	}
	return a >> b, true
}

// IsArithmetic reports whether op computes an integer from two integers.
func (op Op) IsArithmetic() bool { return op <= OpAsr }

// IsComparison reports whether Prim.Type is the type of op's operands.
func (op Op) IsComparison() bool { return OpEq <= op && op <= OpSame }

// IsInput reports whether op reads what the program is given from outside.
func (op Op) IsInput() bool { return OpArguments <= op && op <= OpReseed }
