package revision_test

import (
	"fmt"
	"strings"
	"testing"

	"ocheck/lint/internal/report"
	"ocheck/lint/internal/revision"
	"ocheck/rules"
)

// checks reads "FILE FUNCTION VERDICT LEVEL MESSAGE CODE", for each of the checks that semicolons part.
func checks(text string) []report.Check {
	var list []report.Check
	for one := range strings.SplitSeq(text, ";") {
		f := strings.SplitN(strings.TrimSpace(one), " ", 6)
		list = append(list, report.Check{
			Finding: rules.Finding{Place: rules.Place{Path: f[0], Source: f[5]}, Rule: "assert", Function: f[1], Verdict: rules.Verdict(f[2]), Message: f[4]},
			Level:   rules.Level(f[3]),
		})
	}
	return list
}

func TestMatch(t *testing.T) {
	for _, c := range []struct{ name, before, now, old string }{
		{"spaces", "a f fails error f0 assert (x>0)", "a f fails error f0 assert (x > 0)", "[true]"},
		{"another witness", "a f fails error f0 assert x", "a f fails error f1 assert x", "[true]"},
		{"another line and witness", "a f fails error f0 assert x", "a f fails error f1 assert y", "[false]"},
		{"a copy above", "a f fails error f0 assert x", "a f fails error f1 assert x; a f fails error f0 assert x", "[false true]"},
		{"a copied file", "b f fails error f0 assert x", "a f fails error f0 assert x; b f fails error f0 assert x", "[false true]"},
		{"a renamed function", "a f fails error f0 let f x = assert x", "a g fails error g0 let g x = assert x", "[true]"},
		{"mended here, broken there", "a f fails error f0 assert x; a g proved none - assert x", "a f proved none - assert x; a g fails error g0 assert x", "[false false]"},
		{"now certain", "a f unproved warning - assert x", "a f fails warning f0 assert x", "[false]"},
		{"now uncertain", "a f fails error f0 assert x", "a f unproved warning - assert x", "[true]"},
		{"a higher level", "a f fails warning f0 assert x", "a f fails error f0 assert x", "[false]"},
		{"no longer excused", "a f fails none f0 assert x", "a f fails warning f0 assert x", "[false]"},
	} {
		if got := fmt.Sprint(revision.Match(checks(c.before), checks(c.now))); got != c.old {
			t.Errorf("%s: old is %s, want %s", c.name, got, c.old)
		}
	}
}
