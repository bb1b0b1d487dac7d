package trust

import (
	"flag"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"ocheck/analyses/concrete"
	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/rules"
	"ocheck/testkit/admit"
	"ocheck/testkit/oracle"
	"ocheck/testkit/randprog"
)

var (
	effort        = flag.Int("effort", 100, "scales the checker's budgets, in percent")
	callsPerEntry = flag.Int("calls", 24, "how many calls of each entry point try the proofs, in each order of evaluation")
)

// judged is a program with its verdicts.
type judged struct {
	file     *core.File
	seed     uint64
	findings []rules.Finding
	// internalError tells of a panic that the analysis recovered from.
	internalError string
}

// setUp lowers p, and chooses its settings. Of eight programs, one has intervals
// and one has summaries of a single case.
func setUp(p *randprog.Program) (*frontend.Unit, rules.Settings) {
	settings := rules.Settings{Rules: randprog.Rules(), Effort: *effort}
	switch p.Seed % 8 {
	case 0:
		settings.Intervals = true
	case 1:
		settings.MaxCases = 1
	}
	return lower(p.Source()), settings
}

func verdictsOf(p *randprog.Program) judged {
	unit, settings := setUp(p)
	j, checker := judged{file: unit.File, seed: p.Seed}, rules.NewChecker(settings)
	for _, job := range checker.Plan(unit) {
		findings, faults := job()
		j.findings = append(j.findings, findings...)
		for _, err := range faults {
			j.internalError = err.Error()
		}
	}
	return j
}

// isAbout reports whether f is the finding of check, which is in file.
func isAbout(f rules.Finding, file *core.File, check *core.Check) bool {
	line, column := position(file, check)
	endLine, endColumn := position(file, &core.Check{Span: core.Span{Start: check.End}})
	at := f.Place
	return f.Rule == check.Rule && at.Line == line && at.Column == column && at.EndLine == endLine && at.EndColumn == endColumn
}

func show(f rules.Finding) string {
	return fmt.Sprintf("%s at %d:%d", f.Rule, f.Place.Line, f.Place.Column)
}

// failuresIn yields each check of file that some run from an entry point fails,
// caught or not, with the first input that does it.
func failuresIn(file *core.File, seed uint64) iter.Seq2[*core.Check, fmt.Stringer] {
	return func(yield func(*core.Check, fmt.Stringer) bool) {
		seen := map[*core.Check]bool{}
		blame := func(run *concrete.Run, escaped *concrete.Failure, input fmt.Stringer) bool {
			for _, check := range admit.Failures(run, escaped) {
				if check.Def.File == file && !seen[check] && !yield(check, input) {
					return false
				}
				seen[check] = true
			}
			return true
		}
		for _, order := range orders {
			program := concrete.NewLoader(order).Load(file)
			if !blame(program.Loading, program.Failure, randprog.Call{Entry: core.Entry{Name: "()"}}) {
				return
			}
			if program.Ending != concrete.Returned {
				continue
			}
			for _, call := range randprog.Calls(file, seed, *callsPerEntry) {
				run := program.Start(randprog.Fuel)
				if !blame(run, run.Failure(call.Run(run)), call) {
					return
				}
			}
		}
	}
}

// brokenProof looks for a run in which a proved check fails.
func (j judged) brokenProof() string {
	for check, input := range failuresIn(j.file, j.seed) {
		for _, f := range j.findings {
			if f.Verdict == rules.Proved && isAbout(f, j.file, check) {
				return fmt.Sprintf("%s is proved, but fails for %s", show(f), input)
			}
		}
	}
	return ""
}

// witnessFuel is above what the search gives to one run.
const witnessFuel = 5_000_000

// replay evaluates the text of each witness after the program's last line. It
// returns the witnesses as experiments, or the first that does not fail at its check.
func (j judged) replay() (s subject, fault string) {
	s.source = string(j.file.Text)
	var failing []rules.Finding
	var thunks strings.Builder
	for _, f := range j.findings {
		if f.Verdict == rules.Fails {
			failing = append(failing, f)
			fmt.Fprintf(&thunks, "let witness () = %s\n", f.Witness)
		}
	}
	if len(failing) == 0 {
		return s, ""
	}
	file := lower(s.source + thunks.String()).File
	program := concrete.Load(file)
	for i, f := range failing {
		run, failure := program.Start(witnessFuel), program.Failure
		var out concrete.Outcome
		if program.Ending == concrete.Returned {
			out = run.Call(file.Defs[len(file.Defs)-len(failing)+i], concrete.Unit())
			failure = run.Failure(out)
		}
		if !blames(failure, file, f) {
			return s, fmt.Sprintf("%s does not fail for its witness %s", show(f), f.Witness)
		}
		if program.Ending == concrete.Returned {
			outcome, _ := describe(file, run, out, failure)
			s.experiments = append(s.experiments, experiment{f.Witness, outcome})
		} else if f.Rule == core.RuleAssert || f.Rule == core.RuleMatch {
			s.experiments = append(s.experiments, experiment{f.Witness, describeFailure(file, failure)})
		}
	}
	return s, ""
}

func blames(failure *concrete.Failure, file *core.File, f rules.Finding) bool {
	for ; failure != nil; failure = failure.Cause {
		if failure.Check.Def.File == file && isAbout(f, file, failure.Check) {
			return true
		}
	}
	return false
}

// fault describes the first thing wrong with the verdicts, or is empty.
func (j judged) fault() string {
	for _, check := range j.file.Checks {
		if !slices.ContainsFunc(j.findings, func(f rules.Finding) bool { return isAbout(f, j.file, check) }) {
			line, column := position(j.file, check)
			return fmt.Sprintf("%s at %d:%d has no verdict", check.Rule, line, column)
		}
	}
	if j.internalError != "" {
		return j.internalError
	}
	if found := j.brokenProof(); found != "" {
		return found
	}
	_, found := j.replay()
	return found
}

func TestVerdictsHoldOfEveryRun(t *testing.T) {
	var lock sync.Mutex
	verdicts := map[rules.Verdict]int{}
	tried := inBatches(1, func(batch []*randprog.Program) int {
		j := verdictsOf(batch[0])
		lock.Lock()
		for _, f := range j.findings {
			verdicts[f.Verdict]++
		}
		lock.Unlock()
		if j.fault() == "" {
			return 0
		}
		report(t, batch[0], func(p *randprog.Program) string { return verdictsOf(p).fault() })
		return 1
	})
	checks := 0
	for n := range maps.Values(verdicts) {
		checks += n
	}
	t.Logf("%d programs, %d checks, %d proved (all verdicts: %v)", tried, checks, verdicts[rules.Proved], verdicts)
	if tried >= batchSize && (verdicts[rules.Proved] < checks/5 || verdicts[rules.Fails] < checks/20) {
		t.Error("too few checks were proved or refuted for the test to mean much")
	}
}

func TestWitnessesFailUnderOcamlc(t *testing.T) {
	oracle.Need(t, "ocamlc")
	var witnesses atomic.Int64
	tried := inBatches(batchSize, func(batch []*randprog.Program) int {
		faults, experiments := holdToOcamlc(t, batch, func(p *randprog.Program) subject {
			s, _ := verdictsOf(p).replay()
			return s
		})
		witnesses.Add(int64(experiments))
		return faults
	})
	t.Logf("%d programs, %d witnesses replayed", tried, witnesses.Load())
	if tried >= batchSize && witnesses.Load() < tried/5 {
		t.Error("too few witnesses were found for the test to mean much")
	}
}
