// Package lint is ocheck as a library: it finds OCaml files, reads the
// configuration, has the files checked and writes the results. Paths are
// relative to the process's working folder.
package lint

import (
	"context"
	"slices"
	"time"

	"ocheck/lint/internal/runner"
	"ocheck/sarif"
)

// Check checks the files and folders at paths. An error says that it could not
// start or was stopped; a file that cannot be checked is one of the report's problems.
func Check(ctx context.Context, paths []string, o Options) (*Report, error) {
	start := time.Now()
	s, err := newSession(paths, o)
	if err != nil {
		return nil, err
	}
	accepted, err := openBaseline(s.config.Baseline, o.WriteBaseline, s.dir)
	if err != nil {
		return nil, err
	}
	earlier, err := s.openRevision(ctx, paths)
	if err != nil {
		return nil, err
	}
	found, err := s.find(paths)
	if err != nil {
		return nil, err
	}
	searched := time.Since(start)
	results, stats, err := runner.Run(ctx, found.Files, s.runOptions(nil))
	if err != nil {
		return nil, err
	}
	defined := entriesIn(results)
	if o.Hook {
		if err := s.addEntryFiles(ctx, &found, results, defined); err != nil {
			return nil, err
		}
	}
	s.dropCallbackAdvice(results)
	r := newReport(s.dir, s.config, found, results)
	r.searched, r.stats, r.unread = searched, stats, describeUnread(results)
	r.remarks = slices.Concat(r.remarks, found.Remarks, s.project(nil).Remarks())
	if len(r.report.Problems) == 0 {
		if err := s.checkEntries(paths, defined); err != nil {
			return nil, err
		}
	}
	if accepted != nil {
		if err := r.applyBaseline(accepted, o.WriteBaseline, results); err != nil {
			r.report.Problems = append(r.report.Problems, sarif.Problem{Message: err.Error()})
		}
	}
	if earlier != nil {
		if err := s.hideEarlier(ctx, r, earlier, results); err != nil {
			return nil, err
		}
	}
	r.report.Elapsed = time.Since(start)
	return r, nil
}
