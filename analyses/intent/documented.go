package intent

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"ocheck/frontend/core"
)

// warnsOf reports whether def's name or comment tells its callers that it may raise this exception.
func warnsOf(def *core.Def, exception string) bool {
	words := strings.FieldsFunc(strings.ToLower(def.Name), func(r rune) bool { return !unicode.IsLetter(r) })
	// A name that starts with exn, as `exn_to_string` does, is about exceptions and raises none.
	if len(words) > 1 && (words[len(words)-1] == "exn" || slices.Contains(words, "unsafe") || slices.Contains(words, "unchecked")) {
		return true
	}
	if name := shortName(def); exception == core.AssertFailure.Name && (strings.HasPrefix(name, "assert") ||
		strings.HasPrefix(name, "check_") || strings.HasPrefix(name, "ensure_") || strings.Contains(name, "invariant")) {
		return true
	}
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
