package trust

import (
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"ocheck/analyses/concrete"
	policy "ocheck/analyses/effort"
	"ocheck/analyses/judge"
	"ocheck/analyses/value"
	"ocheck/analyses/witness"
	"ocheck/frontend/core"
	"ocheck/testkit/admit"
	"ocheck/testkit/randprog"
)

// callsPerSummary is how many calls try to contradict a function's summaries.
const callsPerSummary = 6

// examination holds a program's summaries, at every depth, to its runs.
type examination struct {
	file   *core.File
	seed   uint64
	values *value.Analyzer
	// calls counts those that were held to a finished summary, and failures the
	// failing checks that the deepest analysis was asked to prove.
	calls, failures int64
}

func examine(p *randprog.Program) *examination {
	unit, s := setUp(p)
	return &examination{
		file: unit.File, seed: p.Seed,
		values: value.New(value.Options{Intervals: s.Intervals, MaxCases: s.MaxCases, Effort: s.Effort}),
	}
}

// fault describes the first contradiction, or is empty.
func (e *examination) fault() string {
	program := concrete.NewLoader(orders[e.seed%2]).Load(e.file)
	for _, def := range e.file.Defs {
		if _, isFun := def.Body.(*core.Fun); isFun && program.Ending == concrete.Returned && !strings.Contains(def.Name, ".") {
			if found := e.brokenSummary(program, def); found != "" {
				return found
			}
		}
	}
	// A judge with no budget for witnesses climbs to the top, even for a check that fails.
	prover := judge.New(e.values, witness.New(), 0)
	for check, input := range failuresIn(e.file, e.seed) {
		e.failures++
		if prover.Decide(check).Outcome == judge.Holds {
			line, column := position(e.file, check)
			return fmt.Sprintf("%s at %d:%d holds at some depth, but fails for %s", check.Rule, line, column, input)
		}
	}
	if faults := e.values.Faults(); len(faults) > 0 {
		return faults[0].Message + "\n" + faults[0].Stack
	}
	return ""
}

func (e *examination) brokenSummary(program *concrete.Program, def *core.Def) string {
	for _, call := range randprog.CallsOf(def, e.seed, callsPerSummary) {
		run := program.Start(randprog.Fuel)
		out := call.Run(run)
		o := admit.Observation{Def: def, Args: call.Args, Outcome: out, Run: run, Failed: admit.Failures(run, run.Failure(out))}
		for depth := range policy.Depths {
			switch admitted, abandoned := admit.Admits(e.values, o, depth); {
			case !admitted:
				return fmt.Sprintf("at depth %d, the summary rules out that %s ends in %s with %d checks failed", depth, call, run.Show(out.Value), len(o.Failed))
			case abandoned == "":
				e.calls++
			}
		}
	}
	return ""
}

func TestSummariesAdmitEveryRun(t *testing.T) {
	var calls, failures atomic.Int64
	tried := inBatches(1, func(batch []*randprog.Program) int {
		e := examine(batch[0])
		found := e.fault()
		calls.Add(e.calls)
		failures.Add(e.failures)
		if found == "" {
			return 0
		}
		report(t, batch[0], func(p *randprog.Program) string { return examine(p).fault() })
		return 1
	})
	t.Logf("%d programs, %d calls held to a summary, %d failing checks held to every depth", tried, calls.Load(), failures.Load())
	if tried >= batchSize && (calls.Load() < 10*tried || failures.Load() < tried/2) {
		t.Error("too few runs were examined for the test to mean much")
	}
}
