package trust

import (
	"flag"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"testing"

	"github.com/sourcegraph/conc/pool"

	"ocheck/frontend"
	"ocheck/testkit/randprog"
)

var (
	programs  = flag.Int("programs", 50, "how many random programs each test tries")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first program; the others follow it")
)

// maxReports ends a run that keeps finding faults, since shrinking each takes long.
var maxReports = flag.Int("reports", 5, "how many faults end a run")

// inBatches calls try, on all cores, with the programs in batches of the given
// size. It returns how many programs it handed out.
func inBatches(size int, try func([]*randprog.Program) (faults int)) int64 {
	defer debug.SetGCPercent(debug.SetGCPercent(800))
	var faults, tried atomic.Int64
	workers := pool.New().WithMaxGoroutines(runtime.GOMAXPROCS(0))
	for start := 0; start < *programs && faults.Load() < int64(*maxReports); start += size {
		workers.Go(func() {
			batch := make([]*randprog.Program, min(size, *programs-start))
			for i := range batch {
				batch[i] = randprog.Generate(*firstSeed + uint64(start+i))
			}
			faults.Add(int64(try(batch)))
			tried.Add(int64(len(batch)))
		})
	}
	workers.Wait()
	return tried.Load()
}

// report shrinks p while find still finds a fault in it, and fails the test with that fault.
func report(t *testing.T, p *randprog.Program, find func(*randprog.Program) string) {
	p.Shrink(func(p *randprog.Program) bool { return find(p) != "" })
	t.Errorf("seed %d: %s\n%s", p.Seed, find(p), p.Source())
}

// lower panics if source is refused, since every program is valid.
func lower(source string) *frontend.Unit {
	unit, err := randprog.Lower(source)
	if err != nil {
		panic(err)
	}
	for _, e := range unit.Errors {
		panic(e.Message + " in\n" + source)
	}
	return unit
}
