// Package report writes what a run found, in each output format. Whatever came
// from source files or their names is escaped, so that no control character
// reaches a terminal raw.
package report

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"

	"ocheck/internal/suggest"
	"ocheck/rules"
	"ocheck/sarif"
)

// Format is an output format.
type Format string

// The formats.
const (
	Text   Format = "text"
	JSON   Format = "json"
	SARIF  Format = "sarif"
	GitHub Format = "github"
	OCaml  Format = "ocaml"
)

// Formats lists the formats, the default first.
var Formats = []Format{Text, JSON, SARIF, GitHub, OCaml}

// Style tells how to write a report.
type Style struct {
	Format Format
	// All lists every check, and not only the findings. JSON always does.
	All    bool
	Colour bool
	// Quiet leaves out the totals.
	Quiet bool
}

// Suppression tells why a finding is not shown and does not fail the run.
type Suppression string

// The reasons. A finding that is shown has none.
const (
	InSource   Suppression = "source"
	InBaseline Suppression = "baseline"
	InRevision Suppression = "since"
)

// Check is a check with what the configuration makes of it.
type Check struct {
	rules.Finding
	Level       sarif.Level
	Suppression Suppression
}

// Active reports whether c is a finding that nothing suppresses.
func (c *Check) Active() bool { return c.Level != sarif.None && c.Suppression == "" }

// Report is all that a run has to say.
type Report struct {
	Version  string
	Dir      string // the working folder
	Rules    []sarif.Rule
	Files    int
	Checks   []Check // in the order of output
	Problems []sarif.Problem
	Elapsed  time.Duration
}

// Render returns the report in the given style, and a remark for the user if some of it had to be left out.
func (r *Report) Render(style Style) (output []byte, remark string, err error) {
	var out bytes.Buffer
	switch style.Format {
	case Text:
		r.text(&out, style)
	case JSON:
		err = r.json(&out)
	case SARIF:
		remark, err = r.sarif(&out, style)
	case GitHub:
		r.github(&out, style)
	case OCaml:
		r.ocaml(&out, style)
	default:
		err = suggest.Unknown("format", string(style.Format), Formats)
	}
	return out.Bytes(), remark, err
}

func (r *Report) shown(style Style) []Check {
	return slices.DeleteFunc(slices.Clone(r.Checks), func(c Check) bool { return !style.All && !c.Active() })
}

// label is the word that opens a check's line.
func (c *Check) label() string {
	switch {
	case c.Suppression == InSource:
		return "ignored"
	case c.Suppression == InBaseline:
		return "baseline"
	case c.Suppression == InRevision:
		return "not new"
	case c.Excuse != "":
		return "excused (" + string(c.Excuse) + ")"
	case c.Level == sarif.None:
		return string(c.Verdict)
	}
	return string(c.Level)
}

// details are the lines that follow a check's message.
func (c *Check) details() []string {
	lines := slices.Clone(c.Notes)
	for _, step := range c.Related {
		lines = append(lines, position(step.Place)+": "+step.Message)
	}
	return append(lines, c.calls()...)
}

// maxCalls is the most steps of a trace that are worth reading.
const maxCalls = 8

// calls leaves out a trace of one step, which would only repeat the finding.
func (c *Check) calls() []string {
	if len(c.Trace) < 2 {
		return nil
	}
	var lines []string
	for _, step := range c.Trace {
		lines = append(lines, position(step.Place)+": "+step.Message)
	}
	if extra := len(lines) - maxCalls; extra > 1 {
		lines = slices.Replace(lines, maxCalls/2, maxCalls/2+extra, fmt.Sprintf("... %d more calls", extra))
	}
	return lines
}

func position(p rules.Place) string { return fmt.Sprintf("%s:%d:%d", p.Path, p.Line, p.Column) }

var verdictOrder = []rules.Verdict{rules.Proved, rules.Fails, rules.Unproved, rules.Opaque, rules.Assumed, rules.Advice}

// totals is the last line of a report.
func (r *Report) totals() string {
	verdicts, suppressed, excused := map[rules.Verdict]int{}, map[Suppression]int{}, 0
	for i := range r.Checks {
		switch c := &r.Checks[i]; {
		case c.Suppression != "":
			suppressed[c.Suppression]++
		case c.Excuse != "":
			excused++
		default:
			verdicts[c.Verdict]++
		}
	}
	var parts []string
	add := func(count int, what string) {
		if count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", count, what))
		}
	}
	for _, verdict := range verdictOrder {
		add(verdicts[verdict], string(verdict))
	}
	add(excused, "excused")
	add(suppressed[InSource], "ignored")
	add(suppressed[InBaseline], "in the baseline")
	add(suppressed[InRevision], "not new")
	line := Count(r.Files, "file") + ", " + Count(len(r.Checks), "check")
	if len(parts) > 0 {
		line += ": " + strings.Join(parts, ", ")
	}
	return fmt.Sprintf("%s (%.2f s)", line, r.Elapsed.Seconds())
}

// Count returns "1 file" or "2 files".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
