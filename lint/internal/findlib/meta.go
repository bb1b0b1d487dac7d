// Package findlib reads what an installed OCaml library says of itself: its META
// file, and the flags that its compiled files record. It opens no file.
package findlib

import (
	"path"
	"regexp"
	"strings"
)

// Library is a package of a META file, or one of its subpackages.
type Library struct {
	// Name is dotted, as "lwt.unix".
	Name string
	// Dir is absolute, or relative to the META's folder, or after a "+" to the standard library's.
	Dir      string
	Requires []string
}

// token matches a comment, a string, a name or a sign.
var token = regexp.MustCompile(`#[^\n]*|"(?s:[^"\\]|\\.)*"|[\w.-]+|\+=|[=(),]`)

// Parse reads the META file of the package called name. It passes over what it does not understand.
func Parse(name string, data []byte) []Library {
	if len(data) == 0 {
		return nil
	}
	var tokens []string
	for _, found := range token.FindAllString(string(data), -1) {
		if found[0] != '#' {
			tokens = append(tokens, found)
		}
	}
	libraries, parents := []Library{{Name: name}}, []int{0}
	for current := 0; len(tokens) > 0; {
		switch {
		case tokens[0] == ")":
			current, tokens = parents[current], tokens[1:]
		case tokens[0] == "package" && len(tokens) > 2 && tokens[2] == "(":
			libraries = append(libraries, Library{Name: libraries[current].Name + "." + strings.Trim(tokens[1], `"`)})
			parents = append(parents, current)
			current, tokens = len(libraries)-1, tokens[3:]
		default:
			tokens = libraries[current].assign(tokens)
		}
	}
	for i := range libraries {
		dir := strings.Replace(libraries[i].Dir, "^", "+", 1)
		if i > 0 && !strings.HasPrefix(dir, "+") && !path.IsAbs(dir) {
			dir = path.Join(libraries[parents[i]].Dir, dir)
		}
		libraries[i].Dir = dir
	}
	return libraries
}

// assign reads `name(predicates) = "value"`, and returns the tokens after it. It takes
// no value that depends on a predicate which must hold, such as `requires(toploop)`.
func (l *Library) assign(tokens []string) []string {
	name, applies := tokens[0], true
	for i, word := range tokens[1:] {
		switch {
		case word[0] == '"':
			value := strings.Trim(word, `"`)
			if applies && name == "directory" {
				l.Dir = value
			}
			if applies && name == "requires" {
				l.Requires = append(l.Requires, strings.Fields(strings.ReplaceAll(value, ",", " "))...)
			}
			return tokens[i+2:]
		case !strings.ContainsAny(word[:1], "(),+=-"):
			applies = false
		}
	}
	return nil
}
