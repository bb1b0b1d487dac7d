package runner

import (
	"context"
	"sync"
	"time"

	"github.com/sourcegraph/conc"

	"ocheck/internal/fault"
	"ocheck/rules"
)

// window bounds, in bytes of source, how far parsing runs ahead of lowering.
// Syntax trees are large, and are dropped once they are lowered.
const window = 4 << 20

// maxPlanned bounds how many files lowering runs ahead of judging. What is lowered
// stays in memory, so the later that happens, the less each collection has to mark.
const maxPlanned = 16

// stages is the work to be scheduled.
type stages struct {
	parse func(path string)
	// plan lowers a unit, and returns its jobs and its named entry points.
	plan     func(path string) ([]rules.Job, []string, error)
	finished func(count int)
}

// scheduler hands out steps so that workers seldom wait for one another. Two
// that lower at once soon need the same import, so only half of them may. Two
// that judge one file soon need the same summary, so each keeps to a file of its
// own for as long as there are enough.
type scheduler struct {
	stages
	mutex   sync.Mutex
	changed *sync.Cond

	unparsed, parsed []*task
	planned, shared  []*task // with jobs to start: by no worker yet, and by some
	ahead            int64   // bytes parsed and not lowered
	lowerers         int     // how many more workers may lower
	total, done      int
	judging          time.Duration
}

// schedule takes all tasks through the stages, and returns the time spent on jobs.
func schedule(ctx context.Context, tasks []*task, workers int, st stages) time.Duration {
	s := &scheduler{stages: st, unparsed: tasks, total: len(tasks), lowerers: (workers + 1) / 2}
	s.changed = sync.NewCond(&s.mutex)
	var group conc.WaitGroup
	for range workers {
		group.Go(func() { s.work(ctx) })
	}
	group.Wait()
	return s.judging
}

// work holds the lock except while it waits or is in [scheduler.unlocked].
func (s *scheduler) work(ctx context.Context) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	var own *task
	for s.done < s.total && ctx.Err() == nil {
		switch {
		case len(s.parsed) > 0 && s.lowerers > 0 && len(s.planned) < maxPlanned:
			s.lower(shift(&s.parsed))
		case len(s.unparsed) > 0 && s.ahead < window:
			s.parseNext()
		case own != nil && own.started < len(own.jobs):
			s.judge(own)
		case len(s.planned) > 0:
			own = shift(&s.planned)
			s.shared = append(s.shared, own)
		case len(s.shared) > 0:
			own = s.shared[0]
			if own.started == len(own.jobs) {
				shift(&s.shared)
			}
		default:
			s.changed.Wait()
		}
	}
}

func shift(queue *[]*task) *task {
	first := (*queue)[0]
	*queue = (*queue)[1:]
	return first
}

// unlocked runs one step, and wakes the idle workers to see what came of it.
func (s *scheduler) unlocked(step func()) error {
	s.mutex.Unlock()
	err := fault.Guard(step)
	s.mutex.Lock()
	s.changed.Broadcast()
	return err
}

func (s *scheduler) parseNext() {
	t := shift(&s.unparsed)
	s.ahead += t.Size
	t.err = s.unlocked(func() { s.parse(t.Path) })
	if t.err != nil {
		s.ahead -= t.Size
		s.finish()
		return
	}
	s.parsed = append(s.parsed, t)
}

func (s *scheduler) lower(t *task) {
	s.lowerers--
	var jobs []rules.Job
	if err := s.unlocked(func() { jobs, t.entries, t.err = s.plan(t.Path) }); err != nil {
		t.err = err
	}
	s.lowerers++
	s.ahead -= t.Size
	if len(jobs) == 0 {
		s.finish()
		return
	}
	t.jobs = make([]job, len(jobs))
	for i, run := range jobs {
		t.jobs[i].run = run
	}
	s.planned = append(s.planned, t)
}

func (s *scheduler) judge(t *task) {
	j := &t.jobs[t.started]
	t.started++
	start := time.Now()
	j.err = s.unlocked(func() { j.findings, j.faults = j.run() })
	j.run = nil
	s.judging += time.Since(start)
	t.ended++
	if t.ended == len(t.jobs) {
		s.finish()
	}
}

func (s *scheduler) finish() {
	s.done++
	s.finished(s.done)
}
