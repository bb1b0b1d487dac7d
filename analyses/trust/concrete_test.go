package trust

import (
	"sync/atomic"
	"testing"

	"ocheck/analyses/concrete"
	"ocheck/analyses/interp"
	"ocheck/frontend/core"
	"ocheck/testkit/oracle"
	"ocheck/testkit/randprog"
)

// batchSize is the number of programs in one run of ocamlc.
const batchSize = 50

var orders = []interp.Order{interp.RightToLeft, interp.LeftToRight}

// experimentsIn runs some calls of file's entry points. An outcome is empty if it is not known.
func experimentsIn(file *core.File, seed uint64, order interp.Order) []experiment {
	program := concrete.NewLoader(order).Load(file)
	var experiments []experiment
	for _, call := range randprog.Calls(file, seed, 4) {
		e := experiment{expr: call.String()}
		if program.Ending == concrete.Returned && loadedWhole(file, program) {
			run := program.Start(randprog.Fuel)
			out := call.Run(run)
			if outcome, known := describe(file, run, out, run.Failure(out)); known {
				e.outcome = outcome
			}
		}
		experiments = append(experiments, e)
	}
	return experiments
}

// loadedWhole reports whether the interpreter saw each top-level item to its end. It
// takes one that it cannot follow to return, which a random one need not do.
func loadedWhole(file *core.File, program *concrete.Program) bool {
	run := program.Start(randprog.Fuel)
	for _, def := range file.Defs {
		if run.Global(def).Kind() == concrete.KindUnknown {
			return false
		}
	}
	return true
}

// callsOf keeps the calls whose outcome is the same in either order of
// evaluation, since OCaml does not promise one.
func callsOf(p *randprog.Program) subject {
	s := subject{source: p.Source()}
	file := lower(s.source).File
	mirrored := experimentsIn(file, p.Seed, orders[1])
	for i, e := range experimentsIn(file, p.Seed, orders[0]) {
		if e.outcome != "" && e == mirrored[i] {
			s.experiments = append(s.experiments, e)
		}
	}
	return s
}

func TestConcreteAgreesWithOcamlc(t *testing.T) {
	oracle.Need(t, "ocamlc")
	var calls atomic.Int64
	tried := inBatches(batchSize, func(batch []*randprog.Program) int {
		faults, experiments := holdToOcamlc(t, batch, callsOf)
		calls.Add(int64(experiments))
		return faults
	})
	t.Logf("%d programs, %d calls compared", tried, calls.Load())
	if tried >= batchSize && calls.Load() < 4*tried {
		t.Error("too few calls came to an end for the test to mean much")
	}
}
