package core

// Span is a range of byte offsets in File.Text, End excluded.
type Span struct{ Start, End int32 }

// Pos returns s, so that a node that embeds a Span tells where it stands.
func (s Span) Pos() Span { return s }

// Expr is an expression: a pointer to one of the node types in this file. No
// node is shared between two places.
type Expr interface {
	Pos() Span
	expr()
}

// Var is a local variable. Each has one binding place, or one in each
// alternative of an or-pattern.
type Var struct {
	Span
	Name string // empty if the frontend made the variable up
	Type *Type
	Slot int32 // in the activation that binds it; set by [Finish]
}

// LitKind tells the types of literal apart.
type LitKind uint8

// The kinds of literal.
const (
	LitInt LitKind = iota
	LitChar
	LitString
	LitFloat
	LitBoxed // int32, int64 or nativeint
)

// Literal is a constant that is not a constructor.
type Literal struct {
	Kind LitKind
	Int  int64  // LitInt, LitChar, LitBoxed
	Text string // LitString: the bytes; LitFloat, LitBoxed: the source text
}

// Const is a literal.
type Const struct {
	Span
	Literal
}

// Local reads a local variable.
type Local struct {
	Span
	Var  *Var
	Slot int32 // in the activation that reads it; set by [Finish]
}

// Global reads a top-level definition, of this file or another.
type Global struct {
	Span
	Def *Def
}

// Fun is a function. Nothing happens until it has all of Params, which is never empty.
type Fun struct {
	Span
	Params []*Var
	Body   Expr

	// The rest is set by [Finish].
	Def      *Def      // the top-level definition that holds it
	Captures []Capture // what a closure holds; the same variables for all of one LetRec
	Siblings []Sibling // the functions of its LetRec that it mentions, maybe itself
	Cyclic   bool      // its Siblings may lead back to it
	Slots    int32     // the size of an activation
	Size     int32     // nodes in Body
}

// Capture is a variable that a closure copies from slot From of the activation
// that makes it to slot To of its own.
type Capture struct {
	Var      *Var
	From, To int32
}

// Sibling is a function of the same LetRec. It is rebuilt in Slot from the
// shared captures on each call, so closures are never cyclic.
type Sibling struct {
	Fun  *Fun
	Slot int32
}

// Apply calls Fun, with too few arguments, just enough or too many.
type Apply struct {
	Span
	Fun  Expr
	Args []Expr
	Type *Type // of the result
	// Check, if set, is judged at this call. Fun is then a [*Global], and there
	// are enough Args for its Def.Requires, if it has one.
	Check *Check
}

// Let evaluates Value, then Body. With a nil Var it is `Value; Body`.
type Let struct {
	Span
	Var         *Var
	Value, Body Expr
}

// LetRec binds each of Vars to the matching one of Funs, in all of them and in Body.
type LetRec struct {
	Span
	Vars []*Var
	Funs []*Fun
	Body Expr
}

// If is a conditional; && and || are lowered to it.
type If struct {
	Span
	Cond, Then, Else Expr
}

// Clause is one case of a match or a handler.
type Clause struct {
	Pattern Pattern
	Guard   Expr // may be nil
	Body    Expr
}

// Match takes the first of Clauses that accepts Subject, or, if evaluating
// Subject raised, the first of Handlers that accepts the exception.
// `try e with h` is a Match with no Clauses, which passes e's value on.
type Match struct {
	Span
	Subject  Expr
	Clauses  []Clause
	Handlers []Clause
	// Check is nil if the unguarded clauses cover everything, or are taken to.
	Check *Check
	// Gaps, if set, narrows Check to the values that match one of these patterns.
	// Whether any other value can fall through, only the compiler knows.
	Gaps []Pattern
	// Total says that the unguarded clauses are known, not just taken, to cover everything.
	Total bool
}

// Construct builds a variant, record or tuple. Each mutable field is a new location.
type Construct struct {
	Span
	Ctor *Ctor
	Args []Expr // one for each field
}

// Update is { Base with ... }. Args is nil at each field that is copied.
type Update struct {
	Span
	Ctor *Ctor
	Base Expr
	Args []Expr
}

// Get reads a field of a value that is known to be built by Ctor.
type Get struct {
	Span
	Of    Expr
	Ctor  *Ctor
	Index int
	// Written says that Of, if it is a variable that a Let binds, has been written since.
	Written bool
}

// Set writes a mutable field and returns unit.
type Set struct {
	Span
	Of    Expr
	Ctor  *Ctor
	Index int
	Value Expr
}

// Prim applies a primitive to exactly its arguments.
type Prim struct {
	Span
	Op   Op
	Args []Expr
	Type *Type // of the operands for a comparison, else of the result
}

// Assert raises Assert_failure unless Cond holds.
type Assert struct {
	Span
	Cond  Expr
	Check *Check // nil if the rule is off
}

// Model is code in two forms, as a Stdlib function's body is: Exact to be run, and Contract,
// which allows all that Exact can do and is cheaper to analyse.
type Model struct {
	Span
	Exact, Contract Expr
}

// Opaque stands for whatever is not modelled. It evaluates Parts, hands their
// values to unknown code, and returns any value. A sub-expression that the real
// construct may skip, delay or repeat is wrapped in a [Fun].
type Opaque struct {
	Span
	Cause string // for messages: "the unknown value Lwt.bind", "an object"
	Parts []Expr
	Type  *Type
	// Inert says that the construct itself neither raises nor writes, as when it
	// names an unknown value or reads a field of an unknown record.
	Inert bool
}

func (*Const) expr()     {}
func (*Local) expr()     {}
func (*Global) expr()    {}
func (*Fun) expr()       {}
func (*Apply) expr()     {}
func (*Let) expr()       {}
func (*LetRec) expr()    {}
func (*If) expr()        {}
func (*Match) expr()     {}
func (*Construct) expr() {}
func (*Update) expr()    {}
func (*Get) expr()       {}
func (*Set) expr()       {}
func (*Prim) expr()      {}
func (*Assert) expr()    {}
func (*Model) expr()     {}
func (*Opaque) expr()    {}
