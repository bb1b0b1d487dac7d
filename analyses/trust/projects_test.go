package trust

import (
	"encoding/json"
	"flag"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"ocheck/frontend/core"
	"ocheck/lint"
	"ocheck/rules"
	"ocheck/testkit/oracle"
	"ocheck/testkit/randproject"
)

var projects = flag.Int("projects", 200, "how many random projects are tried")

const projectsPerBatch = 100

// reported is a check of a JSON report.
type reported struct {
	randproject.Place
	Rule    core.Rule
	Verdict rules.Verdict
	Witness string
}

func (r reported) isClosed() bool { return r.Verdict == rules.Proved || r.Verdict == rules.Assumed }

// checkProjects runs ocheck once, on a folder for each project, and returns each one's checks.
func checkProjects(t *testing.T, batch []*randproject.Project) map[uint64][]reported {
	t.Helper()
	dir := t.TempDir()
	for _, p := range batch {
		oracle.Write(t, filepath.Join(dir, strconv.FormatUint(p.Seed, 10)), p.Files()...)
	}
	report, err := lint.Check(t.Context(), []string{dir}, lint.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, problem := range report.Problems() {
		t.Error(problem)
	}
	text, _, err := report.Render(lint.Style{Format: lint.JSON})
	if err != nil {
		t.Fatal(err)
	}
	var decoded struct{ Checks []reported }
	if err := json.Unmarshal(text, &decoded); err != nil {
		t.Fatal(err)
	}
	checks := map[uint64][]reported{}
	for _, check := range decoded.Checks {
		seed, err := strconv.ParseUint(path.Base(path.Dir(check.File)), 10, 64)
		if err != nil {
			t.Fatal(err)
		}
		check.File = path.Base(check.File)
		checks[seed] = append(checks[seed], check)
	}
	return checks
}

// rulesOf lists the rules whose checks stand where a failure of each kind is raised.
var rulesOf = map[string][]core.Rule{
	"assert": {core.RuleAssert}, "match": {core.RuleMatch},
	"operation": {core.RuleBounds, core.RuleDivision, core.RulePartialCall},
}

// contradiction says how a run's failure goes against the checks of p, or is empty.
func contradiction(p *randproject.Project, checks []reported, f randproject.Failure) string {
	there := slices.DeleteFunc(slices.Clone(checks), func(c reported) bool {
		return c.Place != f.Place || !slices.Contains(rulesOf[f.Kind], c.Rule)
	})
	stated := slices.ContainsFunc(there, func(c reported) bool { return c.Verdict == rules.Assumed })
	switch {
	case len(there) == 0:
		return "there is no check"
	case slices.ContainsFunc(there, func(c reported) bool { return !c.isClosed() }):
		return ""
	case stated && slices.Contains(f.Call.Own, f.Place):
		return "" // The client itself broke the precondition.
	case !stated && p.HasInterface(f.File):
		return "it is proved"
	}
	// A stated precondition, and a proof in a file with no interface, leave the blame to a use.
	blamed := func(c reported) bool {
		return c.Rule == core.RulePrecondition && c.Verdict != rules.Proved && slices.Contains(f.Call.Reach, c.Place)
	}
	if slices.ContainsFunc(checks, blamed) {
		return ""
	}
	return fmt.Sprintf("it is %s, and no `precondition` check on the way is open", there[0].Verdict)
}

// faultsOf lists what is wrong with the checks of a trial, given what its runs did.
func faultsOf(trial randproject.Trial, checks []reported, outcome randproject.Outcome) []string {
	var faults []string
	for _, f := range outcome.Failures {
		if why := contradiction(trial.Project, checks, f); why != "" {
			faults = append(faults, fmt.Sprintf("`%s` fails at %s:%d for n = %d, but %s", f.Call.Expr, f.File, f.Line, f.N, why))
		}
	}
	for i, check := range failing(checks) {
		if place, raised := outcome.Raised[i]; !raised || place != check.Place && check.Rule != core.RulePrecondition {
			faults = append(faults, fmt.Sprintf("the witness `%s` does not fail at %s:%d", check.Witness, check.File, check.Line))
		}
	}
	return faults
}

func failing(checks []reported) []reported {
	return slices.DeleteFunc(slices.Clone(checks), func(c reported) bool { return c.Verdict != rules.Fails })
}

// TestProjectsHoldUnderOcamlc has three properties: no run contradicts a proof, wherever
// a run fails there is a check, and each witness fails where it is said to.
func TestProjectsHoldUnderOcamlc(t *testing.T) {
	oracle.Need(t, "ocamlc")
	verdicts := map[rules.Verdict]int{}
	tried, failures, broken := 0, 0, 0
	for ; tried < *projects && broken < *maxReports; tried += projectsPerBatch {
		var batch []*randproject.Project
		for i := range min(projectsPerBatch, *projects-tried) {
			batch = append(batch, randproject.Generate(*firstSeed+uint64(tried+i)))
		}
		// A subtest removes its files as soon as it ends.
		t.Run(strconv.FormatUint(batch[0].Seed, 10), func(t *testing.T) {
			checks := checkProjects(t, batch)
			trials := make([]randproject.Trial, len(batch))
			for i, p := range batch {
				trials[i].Project = p
				for _, check := range checks[p.Seed] {
					verdicts[check.Verdict]++
				}
				for _, check := range failing(checks[p.Seed]) {
					trials[i].Witnesses = append(trials[i].Witnesses, randproject.Witness{File: check.File, Expr: check.Witness})
				}
			}
			for i, outcome := range randproject.Run(t, trials) {
				failures += len(outcome.Failures)
				if faults := faultsOf(trials[i], checks[batch[i].Seed], outcome); len(faults) > 0 {
					broken++
					t.Errorf("%s\n%s", faults[0], batch[i])
				}
			}
		})
	}
	tried = min(tried, *projects)
	t.Logf("%d projects, %d failures in runs, verdicts: %v", tried, failures, verdicts)
	if tried >= projectsPerBatch && min(verdicts[rules.Proved], verdicts[rules.Fails], failures) < tried/4 {
		t.Error("there were too few proofs, witnesses or failures for the test to mean much")
	}
}
