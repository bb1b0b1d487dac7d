package dune

import (
	"errors"
	"regexp"
	"strings"
)

// ErrScript is the error for a dune file that is a program, which prints the stanzas.
var ErrScript = errors.New("it is an OCaml script, and ocheck runs none")

func isScript(text string) bool { return strings.HasPrefix(text, "(* -*- tuareg -*- *)") }

var (
	stringLiteral = regexp.MustCompile(`(?s)\{\|.*?\|\}|"(?:[^"\\]|\\.)*"`)
	conversion    = regexp.MustCompile(`%%|%[sSda]`)
)

// readScript finds the stanzas that a script holds in string literals, and returns them with
// the rest of its text. What printf would fill in, as in `(flags %s)`, becomes a variable.
// The script may print any of them or none, so each is conditional.
func readScript(text string, jbuild bool) (stanzas []sexp, rest string) {
	rest = stringLiteral.ReplaceAllStringFunc(text, func(literal string) string {
		content := strings.TrimSuffix(strings.TrimPrefix(literal, "{|"), "|}")
		if literal[0] == '"' {
			content = unescape(literal[1 : len(literal)-1])
		}
		content = conversion.ReplaceAllStringFunc(content, func(found string) string {
			if found == "%%" {
				return "%"
			}
			return "%{script}"
		})
		items, err := readAll(content, jbuild)
		if err != nil || !hasModules(items) {
			return literal
		}
		for _, item := range items {
			stanzas = append(stanzas, madeConditional(item, jbuild))
		}
		return ""
	})
	return stanzas, rest
}

func hasModules(stanzas []sexp) bool {
	for _, stanza := range stanzas {
		if _, ok := stanzaKinds[stanza.head()]; ok {
			return true
		}
	}
	return false
}

func madeConditional(stanza sexp, jbuild bool) sexp {
	if _, ok := stanzaKinds[stanza.head()]; !ok {
		return stanza
	}
	if jbuild {
		stanza = fromJbuild(stanza)
	}
	return list(append(stanza.items, list(sexp{atom: "optional"}))...)
}
