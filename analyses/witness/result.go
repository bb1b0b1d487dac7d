package witness

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// Witness is an input on which a check fails. A counterexample has the same form.
type Witness struct {
	// Expr compiles after the file's last line as `let _ = Expr`, and raises there.
	// In a counterexample it may hold _ for a value that plays no part, and names that are not in scope.
	Expr string
	// Environment is what the program has to be started with.
	Environment Environment
	// Assuming, in a counterexample, names the calls that are taken to return.
	Assuming []string

	// Entry is what Expr calls. Its Def is nil if loading the file is enough.
	Entry core.Entry
	// Input is Expr as a tree.
	Input *input.Input
	// Calls lead from the entry point to the failure, outermost first.
	Calls []Call
	// Exception is the one that escapes.
	Exception *core.Ctor

	// Subject is what the check was given, in OCaml's syntax: for a match the value
	// that no clause took, for a call the call with its arguments' values, and
	// for an assert its variables, as "x = 1, y = 2". It may be empty.
	Subject string
	// Operands are the arguments of a checked call, or the subject of a match.
	Operands []Operand
	// Refusals are the clauses of a match whose pattern fits the subject, and whose guard was false.
	Refusals []core.Clause
	// Origin is the check that failed inside a checked call into another file, or
	// nil. OriginOperands are what that one was given.
	Origin         *core.Check
	OriginOperands []Operand

	examined map[numeric.Var]bool // the terms on which the path to the failure depends
	raiser   *input.Term          // the call of Input from which the exception escapes, or nil
}

// Call is one call on the way to a failure.
type Call struct {
	File   *core.File
	Span   core.Span
	Apply  *core.Apply
	Callee string // empty if the function has no name
}

// Operand is a value that a failing check was given.
type Operand struct {
	Text string // in OCaml's syntax
	Kind concrete.Kind
	// Number is an integer, or the length of a string, bytes or array.
	Number int64
	// Input is the term of the witness that this value is, unchanged. It is nil if the program made the value.
	Input *input.Term
	// Parameter says that Input is a whole argument of the entry point.
	Parameter bool
	// Tested says that the program looked at Input on the way: it compared the number or the
	// length, or matched on the constructor. What partial Stdlib functions test does not count.
	Tested bool
}

// Environment holds the parts of a program's surroundings that a failure needs.
type Environment struct {
	// Args, if HasArgs, are all the arguments after the program's name.
	Args    []string
	HasArgs bool
	// Stdin, if HasStdin, is all of the standard input.
	Stdin    string
	HasStdin bool
	Env      []Variable
}

// Variable is an environment variable that has a value, or must not be set.
type Variable struct {
	Name, Value string
	Unset       bool
}

// Arguments lists what the entry point is given, and then what each function that it returns is.
func (w *Witness) Arguments() []*input.Term {
	if w.Input == nil {
		return nil
	}
	return w.Input.Arguments()
}

// PlaysPart reports whether the run looked at t, a term of w.Input, or at any part of it.
func (w *Witness) PlaysPart(t *input.Term) bool {
	return t.Contains(func(u *input.Term) bool { return w.examined[u.ID] })
}

// Unfair reports whether a function argument answers the same question in two ways.
func (w *Witness) Unfair() bool {
	return w.Input != nil && slices.ContainsFunc(w.Input.Nodes, func(t *input.Term) bool { return t.Kind == input.Turns })
}

// Raised lists the exceptions that function arguments raise.
func (w *Witness) Raised() []*core.Ctor {
	return w.constructors(func(t *input.Term) *core.Ctor {
		if t.Kind == input.Raise {
			return t.Parts[0].Ctor
		}
		return nil
	})
}

// Built lists the records and constructors of the project's own types that the witness writes by hand.
func (w *Witness) Built() []*core.Ctor {
	return w.constructors(func(t *input.Term) *core.Ctor {
		if t.Kind == input.Data && input.IsOwn(t.Ctor.Decl) {
			return t.Ctor
		}
		return nil
	})
}

func (w *Witness) constructors(of func(*input.Term) *core.Ctor) (ctors []*core.Ctor) {
	if w.Input == nil {
		return nil
	}
	for _, t := range w.Input.Nodes {
		if c := of(t); c != nil {
			ctors = appendNew(ctors, c)
		}
	}
	return ctors
}
