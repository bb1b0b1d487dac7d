package runner

import (
	"cmp"
	"slices"
	"sync"

	"ocheck/frontend"
	"ocheck/rules"
)

// jobsPerChecker is about the jobs of sixty thousand lines. Files share few summaries, and cheap ones.
const jobsPerChecker = 512

// checkers bounds the memory that summaries take. A checker remembers all that it
// has computed, so after a number of jobs a new one takes over, and the old one is
// let go when its last job ends. No verdict depends on what a checker remembers.
type checkers struct {
	settings rules.Settings
	done     <-chan struct{}
	limit    int

	mutex   sync.Mutex
	current *busyChecker
	spent   []rules.Cost // by the checkers that were let go
}

// busyChecker is one checker, with the count of its jobs.
type busyChecker struct {
	*rules.Checker
	planned, ended int
}

func (c *checkers) plan(unit *frontend.Unit) []rules.Job {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.current == nil {
		c.current = &busyChecker{Checker: rules.NewCheckerUntil(c.done, c.settings)}
	}
	checker := c.current
	jobs := checker.Plan(unit)
	checker.planned += len(jobs)
	if checker.planned >= c.limit {
		c.current = nil
	}
	for i, job := range jobs {
		jobs[i] = func() ([]rules.Finding, []error) {
			defer c.end(checker)
			return job()
		}
	}
	return jobs
}

func (c *checkers) end(checker *busyChecker) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	checker.ended++
	if checker.ended == checker.planned && checker != c.current {
		c.spent = append(c.spent, checker.Costs()...)
	}
}

// costs adds up, once all jobs have ended, what the checkers spent on each function. The slowest is first.
func (c *checkers) costs() []rules.Cost {
	all := c.spent
	if c.current != nil {
		all = append(all, c.current.Costs()...)
	}
	var sums []rules.Cost
	type function struct{ path, name string }
	index := map[function]int{}
	for _, cost := range all {
		name := function{cost.Path, cost.Function}
		i, seen := index[name]
		if !seen {
			i = len(sums)
			index[name] = i
			sums = append(sums, rules.Cost{Path: cost.Path, Function: cost.Function})
		}
		sums[i].Analysed += cost.Analysed
		sums[i].Local += cost.Local
		sums[i].Reused += cost.Reused
		sums[i].Time += cost.Time
	}
	slices.SortStableFunc(sums, func(a, b rules.Cost) int { return cmp.Compare(b.Time, a.Time) })
	return sums
}
