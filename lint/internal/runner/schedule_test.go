package runner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"ocheck/lint/internal/discover"
	"ocheck/rules"
)

func tasksOf(size int64, paths ...string) []*task {
	var tasks []*task
	for _, path := range paths {
		tasks = append(tasks, &task{File: discover.File{Path: path, Size: size}})
	}
	return tasks
}

// misbehaving does to each file what its name says.
var misbehaving = stages{
	parse: func(path string) {
		if path == "parse-panics" {
			panic("in parse")
		}
	},
	plan: func(path string) ([]rules.Job, []string, error) {
		switch path {
		case "plan-panics":
			panic("in plan")
		case "refused":
			return nil, nil, errors.New("refused: too deep")
		case "empty":
			return nil, nil, nil
		}
		var jobs []rules.Job
		for i := range 3 {
			jobs = append(jobs, func() ([]rules.Finding, []error) {
				if path == "job-panics" && i == 1 {
					panic("in job")
				}
				return []rules.Finding{{Message: fmt.Sprint(i)}}, nil
			})
		}
		return jobs, nil, nil
	},
	finished: func(int) {},
}

func TestAPanicCostsOnlyItsOwnStep(t *testing.T) {
	want := []string{
		"parse-panics: ; internal error in parse", "good: 012", "plan-panics: ; internal error in plan",
		"refused: ; too deep", "empty: ", "job-panics: 02; some checks are missing: internal error in job",
	}
	for workers := 1; workers <= 8; workers++ {
		tasks := tasksOf(window/2, "parse-panics", "good", "plan-panics", "refused", "empty", "job-panics")
		schedule(t.Context(), tasks, workers, misbehaving)
		var got []string
		for _, task := range tasks {
			result, line := task.result(), task.Path+": "
			for _, f := range result.Findings {
				line += f.Message
			}
			for _, p := range result.Problems {
				before, rest, _ := strings.Cut(p.Message, "at schedule_test.go:")
				_, after, _ := strings.Cut(rest, "ocheck): ")
				line += "; " + before + after
			}
			got = append(got, line)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%d workers: got %q", workers, got)
		}
	}
}

func TestWorkersShareOneFile(t *testing.T) {
	meeting := make(chan bool)
	st, tasks := misbehaving, tasksOf(1, "one")
	st.plan = func(string) ([]rules.Job, []string, error) {
		// Neither job can end unless the other is running.
		return []rules.Job{
			func() ([]rules.Finding, []error) { meeting <- true; return nil, nil },
			func() ([]rules.Finding, []error) { <-meeting; return nil, nil },
		}, nil, nil
	}
	schedule(t.Context(), tasks, 2, st)
	if tasks[0].ended != 2 {
		t.Errorf("%d jobs ended", tasks[0].ended)
	}
}

func TestNothingStartsAfterCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var started atomic.Int32
	st := misbehaving
	st.parse = func(string) { started.Add(1); cancel() }
	schedule(ctx, tasksOf(1, slices.Repeat([]string{"good"}, 100)...), 4, st)
	if started.Load() > 4 {
		t.Errorf("%d files were started", started.Load())
	}
}
