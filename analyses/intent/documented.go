package intent

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// isDocumented asks the entry point, which is what the exception escapes from. A
// function further in is enough if the entry point does not promise more than that one.
func (x *run) isDocumented() bool {
	if x.isProgram() {
		return false
	}
	if x.Input != nil && slices.ContainsFunc(x.Input.Nodes, func(t *input.Term) bool { return t.Kind == input.Named && isUnsafe(t.Def) }) {
		return true
	}
	// Where a function raises on purpose for some numbers, its comment speaks of those, and not of one that slips through.
	slips := x.demand != nil && !x.isCareless() && x.isRefusedInPart()
	warns := func(def *core.Def) bool {
		return nameWarns(def, x.exception()) || !slips && textWarns(def, x.exception())
	}
	return warns(x.Entry.Def) || !x.isText() && !x.isTotal() && slices.ContainsFunc(x.steps, func(s step) bool { return warns(s.def) })
}

// isRefusedInPart reports whether the run passed an `if c then raise e` on a number that the caller chose and the origin needs.
func (x *run) isRefusedInPart() bool {
	return slices.ContainsFunc(x.earlierTests(), func(t test) bool { return t.refuses && x.testsChosen(t) })
}

func wordsOf(def *core.Def) []string {
	return strings.FieldsFunc(strings.ToLower(def.Name), func(r rune) bool { return !unicode.IsLetter(r) })
}

func isUnsafe(def *core.Def) bool {
	words := wordsOf(def)
	return len(words) > 1 && (slices.Contains(words, "unsafe") || slices.Contains(words, "unchecked"))
}

// nameWarns reports whether def's name tells its callers that it may raise this exception.
func nameWarns(def *core.Def, exception string) bool {
	// A name that starts with exn, as `exn_to_string` does, is about exceptions and raises none.
	if words := wordsOf(def); isUnsafe(def) || len(words) > 1 && words[len(words)-1] == "exn" {
		return true
	}
	name := shortName(def)
	return exception == core.AssertFailure.Name && (strings.HasPrefix(name, "assert") ||
		strings.HasPrefix(name, "check_") || strings.HasPrefix(name, "ensure_") || strings.Contains(name, "invariant"))
}

// textWarns reports whether def's attribute or comment does.
func textWarns(def *core.Def, exception string) bool {
	if len(def.Raises) > 0 {
		return slices.ContainsFunc(def.Raises[0].Names, func(name string) bool { return strings.HasSuffix("."+name, "."+exception) })
	}
	if def.Doc == "" {
		return false
	}
	named := strings.FieldsFunc(def.Doc, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
	if slices.Contains(named, exception) {
		return true
	}
	// "Raises if the list is empty" names none, and so covers any.
	p := docPatterns()
	return p.warning.MatchString(def.Doc) && !p.exception.MatchString(def.Doc) && !p.promise.MatchString(def.Doc)
}

type patterns struct{ warning, exception, promise *regexp.Regexp }

var docPatterns = sync.OnceValue(func() patterns {
	return patterns{
		warning:   regexp.MustCompile(`(?i)\b(raises?|raising|throws?|fails? (if|when|unless|on)|preconditions?|must (not )?be|undefined|unspecified)\b`),
		exception: regexp.MustCompile(`\b[Rr]ais(es?|ing)\s+(the\s+)?(exception\s+)?(\[|\{!)?[A-Z]\w+`),
		promise:   regexp.MustCompile(`(?i)\b(never|not|n't|without|instead of|rather than)\s+(raises?|raising|throws?)\b`),
	}
})
