package dune

import (
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Predicate picks names by dune's predicate language, as in `:standard \ test*`. It is the
// union of its elements, one for each stanza. With none it is the standard choice.
type Predicate []sexp

func (p Predicate) or(other Predicate) Predicate { return slices.Concat(p, other) }

// Holds reports whether p picks name. Standard says whether :standard does.
func (p Predicate) Holds(name string, standard bool) bool {
	if len(p) == 0 {
		return standard
	}
	return holdsOfAny(p, name, standard)
}

func holdsOfAny(items []sexp, name string, standard bool) bool {
	found := false
	for i, item := range items {
		if item.atom == `\` {
			return found && !holdsOfAny(items[i+1:], name, standard)
		}
		found = found || holds(item, name, standard)
	}
	return found
}

func holds(s sexp, name string, standard bool) bool {
	switch {
	case s.atom == ":standard":
		return standard
	case !s.isList:
		return Matches(s.atom, name)
	case s.head() == "not":
		return !holdsOfAny(s.args(), name, standard)
	case s.head() == "and":
		return !slices.ContainsFunc(s.args(), func(arg sexp) bool { return !holds(arg, name, standard) })
	case s.head() == "or":
		return holdsOfAny(s.args(), name, standard)
	}
	return holdsOfAny(s.items, name, standard)
}

// Matches reports whether one of dune's globs matches the name of a file.
func Matches(glob, name string) bool {
	if strings.HasPrefix(name, ".") && strings.HasPrefix(glob, "*") && !strings.HasPrefix(glob, "**") {
		return false
	}
	ok, _ := doublestar.Match(glob, name)
	return ok
}
