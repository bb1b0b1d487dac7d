// Package writes finds the locations that a call may write, of those that
// existed before it.
//
// It is a domain of the generic interpreter in which a value is the set of
// objects that it may be: a part of an argument as it was on entry, something
// made during the call, or anything at all. The heap is not ordered in time, so
// a field holds all that is ever stored in it, and a write is always put down to
// the path by which its target was reached: an alias of a listed path is not listed.
package writes

import (
	"errors"
	"slices"

	"ocheck/analyses/interp"
	"ocheck/frontend/core"
)

// Kind tells what a [Write] changes.
type Kind uint8

// The kinds of write.
const (
	// Field is a write to the mutable field at Path.
	Field Kind = iota
	// Inside is a write to something that Path leads to, such as an element of an array or a list.
	Inside
	// Unnamed is a write to something that no path from an argument is known to lead to.
	Unnamed
	// Call runs code that may write anything: the function at Path, if there is one.
	Call
)

// Write is one way in which a call may change what existed before it.
type Write struct {
	Kind Kind
	Path *core.Path // nil if there is none
	// Site is the write, or the call of the Stdlib function that does it, in File. Both may be nil.
	Site core.Expr
	File *core.File
	// Cause names what is not modelled, if that is why the write cannot be ruled out.
	Cause string
}

func (w Write) isListable() bool { return w.Kind == Field || w.Kind == Inside }

// Allowed reports whether one of paths leads to what w writes.
func (w Write) Allowed(paths []core.Path) bool {
	return w.isListable() && slices.ContainsFunc(paths, func(p core.Path) bool { return p.LeadsTo(*w.Path) })
}

// budget counts the steps of one analysis.
const budget = 500_000

// The reasons for which an analysis ends early.
var (
	errBudget = errors.New("the write analysis's step budget")
	errEnough = errors.New("the answer is known")
)

// Of lists what def may write when it is given arity arguments, whether it returns or raises.
func Of(def *core.Def, arity int) []Write {
	return analyse(def, arity, func(Write) bool { return false })
}

// Listed is like [Of], but fails at once if def may write something that no path leads to.
func Listed(def *core.Def, arity int) ([]Write, bool) {
	unlisted := func(w Write) bool { return !w.isListable() }
	found := analyse(def, arity, unlisted)
	return found, !slices.ContainsFunc(found, unlisted)
}

func analyse(def *core.Def, arity int, enough func(Write) bool) (found []Write) {
	m := &machine{
		heap: newHeap(), activations: map[activationKey]*activation{}, recorded: map[writeKey]bool{},
		steps: budget, enough: enough,
	}
	defer func() {
		r := recover()
		switch err, _ := r.(error); {
		case r == nil || errors.Is(err, errEnough):
			found = m.found
		case errors.Is(err, errBudget):
			found = []Write{{Kind: Call, Cause: err.Error()}}
		default:
			panic(r)
		}
	}()
	m.interp = interp.New[set, outcome](m)
	args := make([]set, arity)
	for i := range args {
		args[i] = set{m.place(core.Path{Root: i})}
	}
	for m.changed = true; m.changed; {
		m.changed = false
		m.round++
		m.call(nil, m.Global(&core.Global{Def: def}).value, args)
	}
	return m.found
}
