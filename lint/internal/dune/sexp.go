package dune

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// maxDepth bounds the nesting of lists, and so the recursion of all that reads them.
const maxDepth = 200

// sexp is an atom or a list. Dune treats a quoted string as an atom nearly everywhere.
type sexp struct {
	atom   string
	items  []sexp
	isList bool
}

func list(items ...sexp) sexp { return sexp{items: items, isList: true} }

// head is the atom that opens a list, or empty.
func (s sexp) head() string {
	if len(s.items) == 0 {
		return ""
	}
	return s.items[0].atom
}

// args is what follows the head.
func (s sexp) args() []sexp {
	if len(s.items) == 0 {
		return nil
	}
	return s.items[1:]
}

// sub returns the list in s whose head is name, or the zero sexp.
func (s sexp) sub(name string) sexp {
	for _, item := range s.items {
		if item.head() == name {
			return item
		}
	}
	return sexp{}
}

func (s sexp) has(name string) bool { return s.sub(name).isList }

// field returns the arguments of the list in s whose head is name.
func (s sexp) field(name string) ([]sexp, bool) {
	found := s.sub(name)
	return found.args(), found.isList
}

// words returns all the atoms in s, at any depth.
func (s sexp) words() []string {
	if !s.isList {
		return []string{s.atom}
	}
	var words []string
	for _, item := range s.items {
		words = append(words, item.words()...)
	}
	return words
}

// atoms returns the atoms of the field called name.
func (s sexp) atoms(name string) []string {
	args, _ := s.field(name)
	return atomsOf(args)
}

// first returns the first atom of the field called name, or empty.
func (s sexp) first(name string) string {
	if atoms := s.atoms(name); len(atoms) > 0 {
		return atoms[0]
	}
	return ""
}

func atomsOf(items []sexp) []string {
	var atoms []string
	for _, item := range items {
		if !item.isList {
			atoms = append(atoms, item.atom)
		}
	}
	return atoms
}

type reader struct {
	text string
	at   int
	// jbuild says that comments and variables are as jbuilder spelled them.
	jbuild bool
}

func readAll(text string, jbuild bool) ([]sexp, error) {
	r := reader{text: strings.TrimPrefix(text, "\ufeff"), jbuild: jbuild}
	if jbuild {
		r.text = strings.ReplaceAll(r.text, "${", "%{")
	}
	items, err := r.items(0)
	if err == nil && r.at < len(r.text) {
		err = errors.New("unmatched )")
	}
	if err != nil {
		return nil, fmt.Errorf("line %d: %w", 1+strings.Count(r.text[:r.at], "\n"), err)
	}
	return items, nil
}

// items reads up to a closing parenthesis or the end of the text.
func (r *reader) items(depth int) ([]sexp, error) {
	var items []sexp
	for r.skipBlanks(); r.at < len(r.text) && r.text[r.at] != ')'; r.skipBlanks() {
		commented := r.jbuild && r.skip("#;")
		if r.skipBlanks(); r.at == len(r.text) {
			break
		}
		item, err := r.item(depth)
		if err != nil {
			return nil, err
		}
		if !commented {
			items = append(items, item)
		}
	}
	return items, nil
}

func (r *reader) item(depth int) (sexp, error) {
	switch r.text[r.at] {
	case '(':
		return r.list(depth + 1)
	case '"':
		return r.quoted()
	}
	start := r.at
	for r.at < len(r.text) && strings.IndexByte(" \t\r\n\f();\"", r.text[r.at]) < 0 {
		r.at++
	}
	return sexp{atom: r.text[start:r.at]}, nil
}

func (r *reader) list(depth int) (sexp, error) {
	if depth > maxDepth {
		return sexp{}, errors.New("lists are nested too deeply")
	}
	r.at++
	items, err := r.items(depth)
	if err != nil {
		return sexp{}, err
	}
	if r.at == len(r.text) {
		return sexp{}, errors.New("unclosed (")
	}
	r.at++
	return list(items...), nil
}

func (r *reader) quoted() (sexp, error) {
	r.at++
	start := r.at
	if rest := r.text[start:]; strings.HasPrefix(rest, `\|`) || strings.HasPrefix(rest, `\>`) {
		r.skipLine()
		return sexp{atom: r.text[start+2 : r.at]}, nil
	}
	for ; r.at < len(r.text); r.at++ {
		switch r.text[r.at] {
		case '\\':
			r.at++
		case '"':
			r.at++
			return sexp{atom: unescape(r.text[start : r.at-1])}, nil
		}
	}
	r.at = start
	return sexp{}, errors.New("unclosed string")
}

func (r *reader) skipBlanks() {
	for r.at < len(r.text) {
		switch r.text[r.at] {
		case ';':
			r.skipLine()
		case ' ', '\t', '\r', '\n', '\f':
			r.at++
		default:
			if !r.jbuild || !r.skip("#|") {
				return
			}
			for r.at < len(r.text) && !r.skip("|#") {
				r.at++
			}
		}
	}
}

// skip passes over prefix, if it comes next.
func (r *reader) skip(prefix string) bool {
	found := strings.HasPrefix(r.text[r.at:], prefix)
	if found {
		r.at += len(prefix)
	}
	return found
}

func (r *reader) skipLine() {
	for r.at < len(r.text) && r.text[r.at] != '\n' {
		r.at++
	}
}

var escape = regexp.MustCompile(`(?s)\\(?:\r?\n[ \t]*|\d{3}|x[[:xdigit:]]{2}|.)`)

func unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(found string) string {
		if found[1] == '\n' || found[1] == '\r' {
			return ""
		}
		if code, err := strconv.ParseUint(found[1:], 10, 8); err == nil {
			return string([]byte{byte(code)})
		}
		if char, err := strconv.Unquote(`"` + found + `"`); err == nil {
			return char
		}
		return found[1:]
	})
}
