package syntax

import (
	"slices"
	"strconv"
	"strings"
)

// This file decides the conditions of cppo that have one value for every compiler
// from OCaml 4.13 on. Only an interface is read that way, as it has no checks to lose.

// version is a compiler's major, minor and patch numbers.
type version [3]int

// supported stands for the compilers from 4.13 on: each series at its start and past its end, and one far ahead.
var supported = func() (all []version) {
	for _, series := range [][2]int{{4, 13}, {4, 14}, {5, 0}, {5, 1}, {5, 2}, {5, 3}, {5, 4}, {5, 5}, {5, 99}, {99, 0}} {
		for _, patch := range []int{0, 1, 2, 3, 99} {
			all = append(all, version{series[0], series[1], patch})
		}
	}
	return all
}()

// settled returns the branch of c that every supported compiler takes, if there is one.
func settled(text []byte, tokens []token, c choice) (branch int, ok bool) {
	for i, at := range c.directives[:len(c.directives)-1] {
		var words []string
		for _, t := range tokens[at+1 : directiveEnd(tokens, at)] {
			words = append(words, string(text[t.start:t.end]))
		}
		switch directive := string(text[tokens[at].start:tokens[at].end]); {
		case strings.HasSuffix(directive, "else"):
			return i, true
		case !strings.HasSuffix(directive, "if"):
			return 0, false
		}
		if holds, known := holdsForAll(words); holds || !known {
			return i, known
		}
	}
	return len(c.directives) - 1, true
}

func holdsForAll(words []string) (holds, known bool) {
	for i, v := range supported {
		c := condition{words: words, compiler: v}
		here := c.disjunction()
		if c.unknown || len(c.words) > 0 || i > 0 && here != holds {
			return false, false
		}
		holds = here
	}
	return holds, true
}

// condition evaluates comparisons of OCAML_VERSION, OCAML_MAJOR and OCAML_MINOR with constants, joined by && and ||.
type condition struct {
	words    []string
	compiler version
	unknown  bool // something else was met
}

func (c *condition) next() (word string) {
	if len(c.words) > 0 {
		word, c.words = c.words[0], c.words[1:]
	}
	return word
}

func (c *condition) accept(word string) bool {
	found := len(c.words) > 0 && c.words[0] == word
	if found {
		c.next()
	}
	return found
}

func (c *condition) disjunction() bool {
	holds := c.conjunction()
	for c.accept("||") {
		holds = c.conjunction() || holds
	}
	return holds
}

func (c *condition) conjunction() bool {
	holds := c.comparison()
	for c.accept("&&") {
		holds = c.comparison() && holds
	}
	return holds
}

// orders tells, for each operator, whether it holds of a lesser, an equal and a greater value.
var orders = map[string][3]bool{
	"<": {true, false, false}, "<=": {true, true, false}, "=": {false, true, false},
	"<>": {true, false, true}, ">=": {false, true, true}, ">": {false, false, true},
}

func (c *condition) comparison() bool {
	if c.accept("(") {
		holds := c.disjunction()
		c.unknown = c.unknown || !c.accept(")")
		return holds
	}
	left := map[string][]int{"OCAML_VERSION": c.compiler[:], "OCAML_MAJOR": c.compiler[:1], "OCAML_MINOR": c.compiler[1:2]}[c.next()]
	order, isOrder := orders[c.next()]
	right := c.numbers()
	c.unknown = c.unknown || !isOrder || len(left) != len(right)
	return order[1+slices.Compare(left, right)]
}

// numbers reads a number, or a tuple of them.
func (c *condition) numbers() (all []int) {
	isTuple := c.accept("(")
	for more := true; more; more = isTuple && c.accept(",") {
		n, err := strconv.Atoi(c.next())
		all, c.unknown = append(all, n), c.unknown || err != nil
	}
	c.unknown = c.unknown || isTuple && !c.accept(")")
	return all
}
