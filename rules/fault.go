package rules

import (
	"fmt"
	"slices"
	"strings"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/internal/fault"
)

// results collects what one job returns.
type results struct {
	findings []Finding
	faults   []error
}

// guard adds the findings of work on def. It reports false, and adds a fault, if work panics.
func (r *results) guard(def *core.Def, work func() []Finding) bool {
	err := fault.Guard(func() { r.findings = append(r.findings, work()...) })
	if err != nil {
		r.faults = append(r.faults, fmt.Errorf("in %s: %w", describeDef(def, def.File), err))
	}
	return err == nil
}

// judge adds the finding of one check. A panic leaves the check opaque, so that it does not vanish.
func (r *results) judge(def *core.Def, rule core.Rule, at core.Span, decide func() []Finding) {
	if !r.guard(def, decide) {
		r.findings = append(r.findings, Finding{
			Place: placeOf(def.File, at), Rule: rule, Verdict: Opaque, Function: def.Name,
			Message: "check is not decided, because of a bug in ocheck",
		})
	}
}

// describeDef names def in a message about file.
func describeDef(def *core.Def, file *core.File) string {
	if def.Name == "" {
		return fmt.Sprintf("the item at line %d", placeOf(def.File, def.Span).Line)
	}
	return "`" + def.NameIn(file) + "`"
}

// valueFaults lists the internal errors that the value analysis has met in file, or in
// what it uses. Summaries are shared, so one may weaken the verdicts of a job that did not meet it.
func (c *Checker) valueFaults(file *core.File) []error {
	met := c.values.Faults()
	if len(met) == 0 {
		return nil
	}
	used := map[*core.Def]bool{}
	for queue := slices.Clone(file.Defs); len(queue) > 0; queue = queue[1:] {
		if def := queue[0]; !used[def] {
			used[def] = true
			queue = append(queue, def.Uses...)
		}
	}
	var faults []error
	for _, f := range met {
		if used[f.Def] {
			faults = append(faults, fmt.Errorf("in %s: internal error (a bug in ocheck): %s", describeDef(f.Def, file), f.Message))
		}
	}
	return faults
}

// loweringFaults lists the items that the frontend failed to read.
func loweringFaults(unit *frontend.Unit) []error {
	const maxOpening = 40
	var faults []error
	for _, f := range unit.Faults {
		at := placeOf(unit.File, f.Span)
		opening, _, _ := strings.Cut(string(unit.File.Text[f.Start:min(f.End, f.Start+maxOpening)]), "\n")
		opening, _, _ = strings.Cut(opening, " =")
		message, _, _ := strings.Cut(f.Message, "\n")
		faults = append(faults, fmt.Errorf("in `%s` at line %d: internal error (a bug in ocheck): %s", opening, at.Line, message))
	}
	return faults
}
