package lint

import (
	"cmp"
	"slices"
	"time"

	"ocheck/lint/internal/config"
	"ocheck/lint/internal/discover"
	"ocheck/lint/internal/report"
	"ocheck/lint/internal/runner"
	"ocheck/rules"
	"ocheck/sarif"
)

type (
	// Format is an output format: one of [Formats].
	Format = report.Format
	// Style tells how to write a report: in which Format, whether to list All checks
	// and not only the findings, whether in Colour, and whether to be Quiet about the totals.
	Style = report.Style
)

// The formats that [Summarise] has too.
const (
	Text = report.Text
	JSON = report.JSON
)

// Formats lists the output formats, the default first.
func Formats() []Format { return slices.Clone(report.Formats) }

// Report is the outcome of [Check].
type Report struct {
	report   report.Report
	config   *config.Config
	remarks  []string
	unread   string // the remark on unread modules
	searched time.Duration
	stats    runner.Stats
}

func newReport(dir string, cfg *config.Config, found discover.Result, results map[string]runner.Result) *Report {
	r := report.Report{Version: Version(), Dir: dir}
	for _, rule := range rules.All() {
		r.Rules = append(r.Rules, sarif.Rule{Rule: rule, Level: cfg.Worst(rule)})
	}
	for _, err := range found.Errors {
		r.Problems = append(r.Problems, sarif.Problem{Path: err.Path, Message: err.Err.Error()})
	}
	for _, file := range found.Files {
		result := results[file.Path]
		r.Problems = append(r.Problems, result.Problems...)
		if len(result.Problems) == 0 || len(result.Findings) > 0 {
			r.Files++
		}
		for _, f := range result.Findings {
			c := report.Check{Finding: f, Level: cfg.Level(&f)}
			if cfg.IsStrict(f.Rule) {
				c.Excuse = ""
			}
			if f.Suppressed && c.Active() {
				c.Suppression = report.InSource
			}
			r.Checks = append(r.Checks, c)
		}
	}
	slices.SortStableFunc(r.Checks, func(a, b report.Check) int {
		p, q := &a.Place, &b.Place
		return cmp.Or(cmp.Compare(p.Path, q.Path), cmp.Compare(p.Line, q.Line), cmp.Compare(p.Column, q.Column), cmp.Compare(a.Rule, b.Rule))
	})
	return &Report{report: r, config: cfg}
}

// Render returns the report in the given style, and remarks that belong beside it and not in it.
func (r *Report) Render(style Style) (output []byte, remarks []string, err error) {
	output, remark, err := r.report.Render(style)
	remarks = slices.Clone(r.remarks)
	if remark != "" {
		remarks = append(remarks, remark)
	}
	// A build tool shows all that a rule prints, so there a clean run stays silent.
	if r.unread != "" && style.Format != report.OCaml {
		remarks = append(remarks, r.unread)
	}
	return output, remarks, err
}

// Failed reports whether a finding is at the fail-on level.
func (r *Report) Failed() bool {
	return slices.ContainsFunc(r.report.Checks, func(c report.Check) bool { return c.Active() && r.config.Fails(c.Level) })
}

// Problems tells, a line each, what kept the run from doing all of its job.
func (r *Report) Problems() []string {
	var lines []string
	for _, p := range r.report.Problems {
		if p.Path != "" {
			p.Message = p.Path + ": " + p.Message
		}
		lines = append(lines, p.Message)
	}
	return lines
}

// Files is the number of files that were checked. An .ml and its .mli count as one.
func (r *Report) Files() int { return r.report.Files }
