package lint

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"ocheck/internal/repository"
	"ocheck/lint/internal/discover"
	"ocheck/lint/internal/report"
	"ocheck/lint/internal/revision"
	"ocheck/lint/internal/runner"
)

// openRevision returns nil if the options name none. The repository is the
// working folder's, unless the first path lies outside it.
func (s *session) openRevision(ctx context.Context, paths []string) (*revision.Revision, error) {
	if s.options.Since == "" {
		return nil, nil
	}
	dir := s.dir
	if len(paths) > 0 {
		if _, inside := below(repository.Top(dir), s.folderOf(paths[0])); !inside {
			dir = s.folderOf(paths[0])
		}
	}
	earlier, err := revision.Read(ctx, dir, s.options.Since)
	if err != nil {
		return nil, fmt.Errorf("--since %s: %w", s.options.Since, err)
	}
	return earlier, nil
}

// hideEarlier suppresses the findings of r that the revision has too.
func (s *session) hideEarlier(ctx context.Context, r *Report, earlier *revision.Revision, results map[string]runner.Result) error {
	checks := r.report.Checks
	if !slices.ContainsFunc(checks, func(c report.Check) bool { return c.Active() }) {
		return nil
	}
	found := discover.Result{Files: s.toCompare(checks, earlier, results)}
	old, _, err := runner.Run(ctx, found.Files, s.runOptions(earlier.Overlay()))
	if err != nil {
		return err
	}
	before := newReport(s.dir, s.config, found, old)
	for _, problem := range before.Problems() {
		r.remarks = append(r.remarks, fmt.Sprintf("at %s, %s; an old finding may be shown as new", s.options.Since, problem))
	}
	for i, isOld := range revision.Match(before.report.Checks, checks) {
		if isOld && checks[i].Active() {
			checks[i].Suppression = report.InRevision
		}
	}
	return nil
}

// toCompare lists the revision's units in which one of today's findings may have been: those
// that have a finding today, and those that code may have moved from. An edited file that
// this run left out is not among them, since its findings may still be where they were.
func (s *session) toCompare(checks []report.Check, earlier *revision.Revision, results map[string]runner.Result) []discover.File {
	checked, units := map[string]bool{}, map[string]bool{}
	for path := range results {
		checked[unitOf(s.abs(path))] = true
	}
	for i := range checks {
		if checks[i].Active() {
			units[unitOf(s.abs(checks[i].Place.Path))] = true
		}
	}
	for _, path := range earlier.Changed() {
		unit := unitOf(path)
		if _, gone := os.Lstat(path); filepath.Ext(unit) == ".ml" && (checked[unit] || gone != nil && path == unit) {
			units[unit] = true
		}
	}
	var files []discover.File
	for _, unit := range slices.Sorted(maps.Keys(units)) {
		if !earlier.Has(unit) {
			unit += "i"
		}
		if earlier.Has(unit) {
			files = append(files, discover.File{Path: s.rel(unit)})
		}
	}
	return files
}
