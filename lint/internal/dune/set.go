package dune

import (
	"slices"
	"strings"
)

// Set is an expression of dune's ordered set language, such as `:standard \ a b`.
// The zero Set stands for a field that was left out, and means :standard.
type Set struct {
	items []sexp
	given bool
}

func setOf(stanza sexp, field string) Set {
	items, given := stanza.field(field)
	return Set{items, given}
}

// Reader returns the text of a file that a field names, relative to the field's folder.
// If only a build can make the file, it returns all the text that goes into making it, and false.
type Reader func(name string) (text string, exact bool)

// Eval lists the elements, each passed through normal. It is not exact if only
// a build can tell some of them; those are left out.
func (s Set) Eval(standard []string, normal func(string) string, read Reader) (elements []string, exact bool) {
	exact = true
	e := evaluator{standard: standard, normal: normal, read: read, guess: func(string) []string {
		exact = false
		return nil
	}}
	elements = e.set(s)
	return elements, exact
}

type evaluator struct {
	standard []string
	normal   func(string) string
	read     Reader
	// guess stands in for elements that the build makes out of text.
	guess    func(text string) []string
	included bool // an included file may include no other
}

func (e *evaluator) set(s Set) []string {
	if !s.given {
		return e.standard
	}
	return e.list(s.items)
}

func (e *evaluator) list(items []sexp) []string {
	var elements []string
	for i, item := range items {
		switch {
		case item.atom == `\`:
			return without(elements, e.list(items[i+1:]))
		case item.atom == ":standard":
			elements = append(elements, e.standard...)
		case item.head() == ":include" && len(item.args()) == 1:
			elements = append(elements, e.include(item.args()[0].atom)...)
		case item.isList:
			elements = append(elements, e.list(item.items)...)
		case hasVariable(item.atom):
			elements = append(elements, e.variable(item.atom)...)
		default:
			elements = append(elements, e.normal(item.atom))
		}
	}
	return elements
}

func (e *evaluator) include(name string) []string {
	text, exact := e.read(name)
	items, err := readAll(text, false)
	if !exact || err != nil || e.included {
		return e.guess(text)
	}
	e.included = true
	defer func() { e.included = false }()
	return e.list(items)
}

// variable expands an atom that has a variable. Only `%{read-lines:file}` and its kin can be told.
func (e *evaluator) variable(atom string) []string {
	before, inner, _ := strings.Cut(atom, "%{read")
	form, name, ok := strings.Cut(inner, ":")
	if !ok {
		return e.guess(atom)
	}
	name, after, _ := strings.Cut(name, "}")
	text, exact := e.read(name)
	if !exact || before+after != "" || form == "-strings" {
		return e.guess(atom + " " + text)
	}
	if form == "" {
		return []string{e.normal(text)}
	}
	var elements []string
	for line := range strings.Lines(text) {
		elements = append(elements, e.normal(strings.TrimRight(line, "\r\n")))
	}
	return elements
}

func without(elements, unwanted []string) []string {
	drop := make(map[string]bool, len(unwanted))
	for _, element := range unwanted {
		drop[element] = true
	}
	return slices.DeleteFunc(elements, func(element string) bool { return drop[element] })
}

func hasVariable(atom string) bool { return strings.Contains(atom, "%{") }
