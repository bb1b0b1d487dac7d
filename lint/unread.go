package lint

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"ocheck/lint/internal/report"
	"ocheck/lint/internal/runner"
)

// mostUnread is how many unread modules a run names.
const mostUnread = 3

// describeUnread says in one line which unread modules left the most checks undecided, and how to mend that. It may be empty.
func describeUnread(results map[string]runner.Result) string {
	checks, total := map[runner.Unread]int{}, 0
	for _, result := range results {
		for _, u := range result.Unread {
			checks[runner.Unread{Module: u.Module, Built: u.Built}] += u.Checks
			total += u.Checks
		}
	}
	if total == 0 {
		return ""
	}
	worst := slices.SortedFunc(maps.Keys(checks), func(a, b runner.Unread) int {
		return cmp.Or(cmp.Compare(checks[b], checks[a]), cmp.Compare(fmt.Sprint(a), fmt.Sprint(b)))
	})
	var counts, absent, built, advice []string
	for _, u := range worst[:min(len(worst), mostUnread)] {
		counts = append(counts, fmt.Sprintf("%s (%d)", u.Module, checks[u]))
		if u.Built {
			built = append(built, u.Module)
		} else {
			absent = append(absent, u.Module)
		}
	}
	if len(worst) > mostUnread {
		counts = append(counts, fmt.Sprintf("and %d more", len(worst)-mostUnread))
	}
	if len(absent) > 0 {
		advice = append(advice, "install "+strings.Join(absent, ", ")+" and run `eval $(opam env)`, or set library-path in .ocheck.toml")
	}
	if len(built) > 0 {
		advice = append(advice, "write an .mli for "+strings.Join(built, ", ")+", which the build makes")
	}
	return fmt.Sprintf("unread modules left %s undecided: %s; %s", report.Count(total, "check"), strings.Join(counts, ", "), strings.Join(advice, "; "))
}
