// Package explain writes what the value analysis knows in OCaml's terms: the
// conditions of failures, and the cases of contracts.
//
// What cannot be said of a function's parameters and of top-level values is left
// out. A text is therefore true wherever its facts are, and may be weaker.
package explain

import (
	"strings"

	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Case says that where When holds, or anywhere if it is empty, Then may be the outcome.
type Case struct{ When, Then string }

// Condition writes a disjunction of facts about the parameters of def. It is ""
// if nothing can be said.
func Condition(def *core.Def, nodes *term.Arena, disjuncts []state.Disjunct) string {
	return newPrinter(def, nodes).condition(disjuncts)
}

// Shorten cuts a long condition at an operator and ends it in "...". It returns "" if there is none to cut at.
func Shorten(condition string) string {
	const maxLength = 160
	if len(condition) <= maxLength {
		return condition
	}
	for _, operator := range []string{" || ", " && "} {
		if cut := strings.LastIndex(condition[:maxLength], operator); cut > 0 {
			return condition[:cut] + operator + "..."
		}
	}
	return ""
}

// Returning is the case in which def returns v, of type typ, under the facts f.
func Returning(def *core.Def, space *state.Space, f *facts.Facts, v term.Value, typ *core.Type) Case {
	p := newPrinter(def, space.Arena)
	when := p.condition([]state.Disjunct{{Facts: f}})
	var said []string
	if written := p.value(v); written != "" {
		said = append(said, "result = "+written)
	} else {
		result := space.Fresh(term.Sharper(term.TypeOf(v), typ), term.Modelled)
		p.names[result] = "result"
		f = p.nameable(space.Describe(f, result, v))
		if f != nil {
			said = p.conjuncts(f, func(n *term.Node) bool { return n.Root == result })
		}
	}
	if len(said) == 0 {
		return Case{When: when, Then: "returns"}
	}
	return Case{When: when, Then: strings.Join(said, " && ")}
}
