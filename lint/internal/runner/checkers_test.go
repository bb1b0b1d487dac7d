package runner

import (
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"ocheck/frontend"
	"ocheck/lint/internal/config"
	"ocheck/lint/internal/project"
	"ocheck/rules"
	"ocheck/testkit/oracle"
)

func TestANewCheckerRepeatsWorkAndVerdicts(t *testing.T) {
	const users = 6
	dir, settings := t.TempDir(), config.Default().Settings
	oracle.Write(t, dir, oracle.File{Name: "base.ml", Text: "let rec count n = if n <= 0 then 0 else 1 + count (n - 1)"})
	for i := range users {
		oracle.Write(t, dir, oracle.File{Name: fmt.Sprintf("m%d.ml", i), Text: "let f x = assert (Base.count x >= 0)"})
	}
	judge := func(limit int) (findings []rules.Finding, analysed int) {
		loader := frontend.NewLoader(project.New(dir, 1<<20), frontend.Options{Rules: settings.Rules})
		c := &checkers{settings: settings, limit: limit}
		for i := range users {
			unit, err := loader.Load(fmt.Sprintf("m%d.ml", i))
			if err != nil {
				t.Fatal(err)
			}
			var own []rules.Finding
			for _, job := range c.plan(unit) {
				found, _ := job()
				own = append(own, found...)
			}
			findings = append(findings, rules.Gather(own)...)
		}
		costs := c.costs()
		return findings, costs[slices.IndexFunc(costs, func(cost rules.Cost) bool { return cost.Function == "count" })].Analysed
	}
	want, once := judge(jobsPerChecker)
	got, each := judge(1)
	if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(rules.Finding{})); diff != "" || len(got) != users {
		t.Errorf("%d findings, and they differ by:\n%s", len(got), diff)
	}
	if once == 0 || each != users*once {
		t.Errorf("count was analysed %d times by one checker, and %d times by %d", once, each, users)
	}
}
