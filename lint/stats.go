package lint

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"ocheck/internal/printable"
	"ocheck/lint/internal/report"
	"ocheck/rules"
)

// The numbers of functions that Stats lists.
const (
	slowest    = 10
	mostReused = 5
)

// Stats tells where the run's time went: by phase, and by function.
func (r *Report) Stats() string {
	var out strings.Builder
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', tabwriter.AlignRight)
	s := r.stats
	for _, phase := range []struct {
		name string
		time time.Duration
	}{
		{"find files", r.searched},
		{"read cache", s.CacheRead},
		{"parse (all workers)", s.Parse},
		{"lower (all workers)", s.Lower},
		{"judge (all workers)", s.Judge},
		{"write cache", s.CacheWrite},
		{"start to end", r.report.Elapsed},
	} {
		fmt.Fprintf(table, "%.3f s\t  %s\n", phase.time.Seconds(), phase.name)
	}
	analysed, local, reused := 0, 0, 0
	for _, cost := range s.Costs {
		analysed += cost.Analysed
		local += cost.Local
		reused += cost.Reused
	}
	fmt.Fprintf(table, "\nfiles: %d checked, %d from the cache\n", r.report.Files-s.Cached, s.Cached)
	fmt.Fprintf(table, "summaries of %s: %d analysed, %d reused\n", report.Count(len(s.Costs), "function"), analysed, reused)
	fmt.Fprintf(table, "local functions: %d analysed\n", local)
	listCosts(table, "slowest functions", s.Costs, slowest)
	shared := slices.DeleteFunc(slices.Clone(s.Costs), func(cost rules.Cost) bool { return cost.Reused == 0 })
	slices.SortStableFunc(shared, func(a, b rules.Cost) int { return cmp.Compare(b.Reused, a.Reused) })
	listCosts(table, "most reused functions", shared, mostReused)
	_ = table.Flush() // A strings.Builder takes all that it is given.
	return out.String()
}

func listCosts(table io.Writer, heading string, costs []rules.Cost, limit int) {
	if len(costs) > 0 {
		fmt.Fprintf(table, "\ntime\tanalysed\treused\t  %s\n", heading)
	}
	for _, cost := range costs[:min(len(costs), limit)] {
		fmt.Fprintf(table, "%.3f s\t%d\t%d\t  %s\n", cost.Time.Seconds(), cost.Analysed, cost.Reused, printable.Line(cost.Path+": "+cost.Function))
	}
}
