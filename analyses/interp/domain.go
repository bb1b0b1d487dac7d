// Package interp is the one traversal of the core calculus. Running a program,
// and each analysis of it, is an instance with its own [Domain] (Graf, Peyton
// Jones and Keidel, "Abstracting Denotational Interpreters", §4.2).
//
// The interpreter settles scoping, pattern matching, guards, handlers and where
// checks are judged. A domain settles what values are, and what a call does: it
// may run the callee with [Interpreter.Enter], or apply a summary.
package interp

import "ocheck/frontend/core"

// Domain gives meaning to the primitive steps of evaluation.
//
// V is a value. D is what came of a computation that has been run from the
// domain's current state: it returned, raised, or was rejected by a pattern or
// guard, or, in an abstract domain, some of each.
//
// A domain may call a continuation any number of times, one after the other, but
// only before the method that received it returns. A slice of values that it is
// given is its own to keep.
type Domain[V, D any] interface {
	// Return is the computation that gives v.
	Return(v V) D
	// Bind continues with next wherever d returned, and passes the rest of d on.
	Bind(d D, next func(V) D) D
	// Handle is Bind with a second continuation for what d raised.
	Handle(d D, returned, raised func(V) D) D
	// Operands evaluates n operands, whose order OCaml leaves unspecified, and
	// continues with their values.
	Operands(n int, operand func(i int) D, next func([]V) D) D

	// Choose runs first, and second wherever first was rejected.
	Choose(first, second func() D) D
	// Reject gives up on the innermost alternative of Choose.
	Reject() D
	// Test runs next where v passes t, and rejects elsewhere.
	Test(v V, t Test, next func() D) D
	// Blame says that check fails on this path. Then it runs raise, which raises.
	Blame(check *core.Check, raise func() D) D
	Raise(exception V) D

	Const(lit core.Literal) V
	Global(e *core.Global) D
	// Closure makes a function value, given one value for each of fun.Captures.
	Closure(fun *core.Fun, captured []V) V
	Apply(e *core.Apply, fun V, args []V) D
	// Construct builds data at site, which may be nil.
	Construct(site core.Expr, ctor *core.Ctor, fields []V) V
	// Field reads field i of v, which ctor built. Mutable fields are read here too.
	Field(v V, ctor *core.Ctor, i int) V
	Set(e *core.Set, record, value V) D
	// Prim runs any primitive but core.OpRaise.
	Prim(e *core.Prim, args []V) D
	Opaque(e *core.Opaque, parts []V) D
	// Exact reports whether to run a core.Model's exact code and not its contract.
	Exact() bool
}

// UpdateWatcher is a [Domain] that wants to see each record update before it is built.
type UpdateWatcher[V any] interface {
	// Updated is given the old record and all the fields of the new one.
	Updated(e *core.Update, base V, fields []V)
}

// FailureWatcher is a [Domain] that wants to see what a check was given, just
// before it is blamed.
type FailureWatcher[V any] interface {
	// Failing is given an assert's variables by slot, a match's subject, or a call's arguments.
	Failing(check *core.Check, given []V)
}

// Tracer is a [Domain] that follows a single path, and wants to know where on it it is.
type Tracer[V, D any] interface {
	// Requiring runs test, which tells whether a call meets its callee's requirement.
	Requiring(test func() D) D
	// Evaluated is given what came of e's value, with the variables by slot, and
	// returns what is to come of it instead.
	Evaluated(e *core.Let, vars []V, d D) D
}

// Merger is a [Domain] that merges the paths of a computation before it goes on,
// and is spared work by knowing what comes next.
type Merger[V, D any] interface {
	// Branch continues with then where cond gave true, and with otherwise where it gave false.
	Branch(cond D, then, otherwise func() D) D
	// Try stands for Handle. It runs body, which handlers guard, and continues with
	// returned or with raised, which tries the handlers.
	Try(handlers []core.Clause, body func() D, returned, raised func(V) D) D
	// Inspect runs next, which reads fields of v, a value that ctor built. Site is a
	// core.Get or a core.Update, or nil for a pattern of a confined record.
	Inspect(site core.Expr, v V, ctor *core.Ctor, next func() D) D
	// RaiseAt stands for Raise where the code at site raises exception. Raise itself
	// is left for an exception that no handler took.
	RaiseAt(site core.Span, exception V) D
}

// TestKind tells the forms of [Test] apart.
type TestKind uint8

// The tests that conditions and patterns come down to.
const (
	IsCtor    TestKind = iota // built by Ctor
	IsLiteral                 // equal to Literal
	InRange                   // a character from Lo to Hi
	HasLength                 // an array of Lo elements
)

// Test is a question about the outermost layer of a value.
type Test struct {
	Kind    TestKind
	Ctor    *core.Ctor
	Literal core.Literal
	Lo, Hi  int64
}

// Order is an order in which to evaluate operands.
type Order uint8

// The two orders. ocamlc mostly takes the first.
const (
	RightToLeft Order = iota
	LeftToRight
)
