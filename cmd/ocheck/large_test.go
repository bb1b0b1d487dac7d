package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"ocheck/testkit/oracle"
)

func repeat(count int, line func(i int) string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(line(i))
	}
	return text.String()
}

// generatedParser has 25 lines for each state, all in one recursive group.
func generatedParser(states int) string {
	const tokens = 21
	return "type token =" + repeat(tokens, func(j int) string { return fmt.Sprintf(" | T%d of int", j) }) +
		"\nlet rec start tokens = state0 [0] tokens\n" +
		repeat(states, func(i int) string {
			return fmt.Sprintf("and state%d stack tokens =\n  match tokens with\n", i) +
				repeat(tokens, func(j int) string {
					return fmt.Sprintf("  | T%d v :: rest -> state%d (v :: stack) rest\n", j, (7*i+13*j+1)%states)
				}) + "  | [] -> match stack with v :: _ -> v\n  | [] -> assert false\n"
		})
}

// TestLargeFiles ends each file with an assert that fails, to show that all of it was read.
func TestLargeFiles(t *testing.T) {
	for name, c := range map[string]struct {
		text   string
		status int
		want   string
	}{
		"a parser of 100,000 lines": {generatedParser(4000), statusFindings, "`last 7`(?s:.*) 4001 checks"},
		"a list of 50,000 elements": {"let l = [" + strings.Repeat("1;\n", 50_000) + "]\nlet () = assert (l <> [])\n", statusFindings, "1 proved, 1 fails"},
		"brackets past the limit":   {"let x = " + strings.Repeat("(", 20_000), statusTrouble, `^ocheck: a.ml: line 1: brackets nest deeper than the limit`},
		// Its body is evaluated once for each round of its fixpoint.
		"one summary for 1,000 calls": {
			"let rec count n = if n <= 0 then 0 else 1 + count (n - 1)\n" +
				repeat(1000, func(i int) string { return fmt.Sprintf("let use%d x = assert (count (x + %[1]d) >= 0)\n", i) }),
			statusFindings, `1000 proved(?s:.*)most reused functions\n.* s +[1-9] +999 +a.ml: count\n`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			oracle.Write(t, dir, oracle.File{Name: "a.ml", Text: c.text + "let last x = assert (x <> 7)\n"})
			r := oracle.Shell{Dir: dir, Timeout: 8 * time.Minute}.Run(t, "ocheck", "--no-cache", "--stats")
			if out := r.Output(); r.Status != c.status || !regexp.MustCompile(c.want).MatchString(out) {
				t.Errorf("status %d, want %d and a match for %s, in:\n%s", r.Status, c.status, c.want, out[max(0, len(out)-2000):])
			}
		})
	}
}
