// Package runner takes a list of units to their findings, as fast as it can.
//
// Units whose results are in the cache are done at once. Each of the others goes
// through three stages: it is parsed; it is lowered, after the units that it
// imports; and it is judged, as a list of jobs. A fixed number of workers take
// whichever stage has work (see schedule.go). Every job writes to a slot of its
// own and the slots are read in order, so timing never shows in a result. A
// panic costs only the file or the job in which it happened. Jobs share their
// summaries, up to a bound on memory (see checkers.go).
package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"

	"ocheck/frontend"
	"ocheck/internal/fault"
	"ocheck/lint/internal/cache"
	"ocheck/lint/internal/discover"
	"ocheck/rules"
	"ocheck/sarif"
)

// Options tell how to run.
type Options struct {
	Project  cache.Project
	Settings rules.Settings
	Entries  []string
	Workers  int
	// CacheDir is empty for a run without a cache.
	CacheDir string
	// Progress, if set, is called from any goroutine with the number of files that are done.
	Progress func(done, total int)
}

// Result is what came of one unit.
type Result struct {
	Findings []rules.Finding
	// Entries are those of Options.Entries that the unit defines.
	Entries []string
	// Unread lists the modules for whose sake checks are undecided.
	Unread []Unread
	// Problems tell why the findings are not all that there should be.
	Problems []sarif.Problem
}

// Stats tell where the time went. Parse, Lower and Judge are summed over the workers.
type Stats struct {
	Cached                                     int
	CacheRead, Parse, Lower, Judge, CacheWrite time.Duration
	Costs                                      []rules.Cost
}

// Run returns the result of each file, by path, or an error if ctx ends first.
func Run(ctx context.Context, files []discover.File, o Options) (map[string]Result, Stats, error) {
	var results map[string]Result
	var stats Stats
	if err := await(ctx, func() { results, stats = run(ctx, files, o) }); err != nil {
		return nil, Stats{}, err
	}
	return results, stats, nil
}

// patience is how long a cancelled run is waited for. The analyses stop well within
// it. Parsing and lowering stop between files, and a huge one may take longer.
const patience = time.Second

// await runs work, which must stop soon after ctx ends.
func await(ctx context.Context, work func()) error {
	done := make(chan error, 1)
	go func() { done <- fault.Guard(work) }()
	select {
	case err := <-done:
		return cmp.Or(ctx.Err(), err)
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return cmp.Or(ctx.Err(), err)
	case <-time.After(patience):
		return ctx.Err()
	}
}

func run(ctx context.Context, files []discover.File, o Options) (map[string]Result, Stats) {
	var stats Stats
	seen := &view{Project: o.Project, ctx: ctx}
	var project frontend.Project = seen
	results := map[string]Result{}

	start := time.Now()
	store := openCache(seen, o)
	if store != nil {
		paths := make([]string, len(files))
		for i, file := range files {
			paths[i] = file.Path
		}
		project, results = store, store.Get(paths)
	}
	stats.Cached, stats.CacheRead = len(results), time.Since(start)

	var tasks []*task
	for _, file := range files {
		if _, ok := results[file.Path]; !ok {
			tasks = append(tasks, &task{File: file})
		}
	}
	if len(tasks) == 0 {
		return results, stats
	}
	progress := func(count int) {
		if o.Progress != nil {
			o.Progress(stats.Cached+count, len(files))
		}
	}
	progress(0)
	// The largest go first, so that the run does not end with one worker on a long file.
	slices.SortStableFunc(tasks, func(a, b *task) int { return cmp.Compare(b.Size, a.Size) })
	options := frontend.Options{Rules: o.Settings.Rules, Entries: o.Entries, Judged: map[string]bool{}}
	for _, t := range tasks {
		options.Judged[t.Path] = true
	}
	if store != nil {
		options.Parse = store.Parse
	}
	loader := frontend.NewLoader(project, options)
	if store != nil {
		// The loader keeps a unit's error for whoever needs the unit.
		preload(ctx, tasks, store.LastImports(), o.Workers, func(path string) { _, _ = loader.Load(path) })
	}
	judges := &checkers{settings: o.Settings, done: ctx.Done(), limit: jobsPerChecker}
	stats.Judge = schedule(ctx, tasks, o.Workers, stages{
		parse: loader.Prefetch,
		plan: func(path string) ([]rules.Job, []string, error) {
			unit, err := loader.Load(path)
			if err != nil {
				return nil, nil, err
			}
			return judges.plan(unit), namedEntries(unit, o.Entries), nil
		},
		finished: progress,
	})
	if ctx.Err() != nil {
		return nil, stats
	}
	timing := loader.Timing()
	stats.Parse = timing.Parse
	stats.Lower = timing.Lower
	stats.Costs = judges.costs()

	sound := map[string]Result{}
	for _, t := range tasks {
		result := t.result()
		if len(result.Findings) > 0 {
			unit, _ := loader.Load(t.Path)
			result.Unread = blame(unit, result.Findings)
		}
		results[t.Path] = result
		if len(result.Problems) == 0 {
			sound[t.Path] = result
		}
	}
	start = time.Now()
	if store != nil && ctx.Err() == nil {
		store.Put(sound, func(path string) ([]string, bool) { return importsOf(loader, path) })
		stats.CacheWrite = time.Since(start)
	}
	return results, stats
}

func openCache(project cache.Project, o Options) *cache.Cache[Result] {
	if o.CacheDir == "" {
		return nil
	}
	// Maps are printed in the order of their keys.
	store, err := cache.Open[Result](o.CacheDir, fmt.Sprintf("%#v %q", o.Settings, o.Entries), project, o.Workers)
	if err != nil {
		return nil
	}
	return store
}

// importsOf takes a unit that was refused to have no imports: its source alone decides that.
func importsOf(loader *frontend.Loader, path string) (imports []string, ok bool) {
	err := fault.Guard(func() {
		if unit, err := loader.Load(path); err == nil {
			imports = unit.Imports
		}
	})
	return imports, err == nil
}

// problem names the file at fault once, which for an unreadable interface is not the unit's own.
func problem(path string, err error) sarif.Problem {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return sarif.Problem{Path: pathError.Path, Message: pathError.Err.Error()}
	}
	if message, ok := strings.CutPrefix(err.Error(), path+"i: "); ok {
		return sarif.Problem{Path: path + "i", Message: message}
	}
	return sarif.Problem{Path: path, Message: strings.TrimPrefix(err.Error(), path+": ")}
}
