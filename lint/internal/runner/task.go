package runner

import (
	"fmt"
	"slices"
	"strings"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/lint/internal/discover"
	"ocheck/rules"
	"ocheck/sarif"
)

// task is one unit on its way through the stages.
type task struct {
	discover.File
	entries []string
	err     error // why there are no jobs
	jobs    []job
	// started and ended count jobs, under the scheduler's lock.
	started, ended int
}

type job struct {
	run      rules.Job
	findings []rules.Finding
	faults   []error
	err      error // why there are no findings
}

func (t *task) result() Result {
	result := Result{Entries: t.entries}
	if t.err != nil {
		result.Problems = append(result.Problems, problem(t.Path, t.err))
	}
	for _, j := range t.jobs {
		result.Findings = append(result.Findings, j.findings...)
		for _, err := range j.faults {
			result.Problems = append(result.Problems, problem(t.Path, err))
		}
		if j.err != nil {
			result.Problems = append(result.Problems, problem(t.Path, fmt.Errorf("some checks are missing: %w", j.err)))
		}
	}
	result.Findings = rules.Gather(result.Findings)
	slices.SortStableFunc(result.Problems, func(a, b sarif.Problem) int { return strings.Compare(a.Message, b.Message) })
	result.Problems = slices.Compact(result.Problems)
	return result
}

// namedEntries returns those of names that are entry points of unit.
func namedEntries(unit *frontend.Unit, names []string) []string {
	if unit.File == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return !slices.ContainsFunc(unit.File.Entries, func(e core.Entry) bool {
			return e.Kind == core.EntryNamed && (name == e.Def.Name || name == unit.File.Module+"."+e.Def.Name)
		})
	})
}
