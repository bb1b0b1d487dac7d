package lint

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ocheck/lint/internal/discover"
	"ocheck/lint/internal/overlay"
	"ocheck/lint/internal/runner"
)

// entriesIn is the set of the named entry points that results define.
func entriesIn(results map[string]runner.Result) map[string]bool {
	defined := map[string]bool{}
	for _, result := range results {
		for _, name := range result.Entries {
			defined[name] = true
		}
	}
	return defined
}

// checkEntries refuses a name that no file has: with nothing to call it, every check would be
// proved. The configuration file's names may be in files that a run on part of its folder leaves out.
func (s *session) checkEntries(paths []string, defined map[string]bool) error {
	origin := "--entry"
	if len(s.options.Entries) == 0 {
		origin = "the configured entry"
		if !slices.ContainsFunc(paths, s.config.Within) {
			return nil
		}
	}
	var errs []error
	for _, name := range s.config.Entries {
		if !defined[name] {
			errs = append(errs, fmt.Errorf("%s %s: no checked file has a top-level value of that name", origin, name))
		}
	}
	return errors.Join(errs...)
}

// addEntryFiles looks for the entry points in the files that a commit leaves alone,
// and adds their names to defined. A changed function can fail only in a run from
// one of them, so each such file that uses a changed one joins found and results.
func (s *session) addEntryFiles(ctx context.Context, found *discover.Result, results map[string]runner.Result, defined map[string]bool) error {
	candidates, err := s.mayDefineEntries()
	if err != nil {
		return err
	}
	changed := map[string]bool{}
	for path := range results {
		changed[unitOf(s.abs(path))] = true
	}
	for _, file := range candidates {
		if changed[unitOf(s.abs(file.Path))] {
			continue
		}
		files := overlay.New(nil, nil)
		one, _, err := runner.Run(ctx, []discover.File{file}, s.runOptions(files))
		if err != nil {
			return err
		}
		result := one[file.Path]
		for _, name := range result.Entries {
			defined[name] = true
		}
		if len(result.Entries) > 0 && slices.ContainsFunc(files.Seen(), func(path string) bool { return changed[unitOf(path)] }) {
			found.Files, results[file.Path] = append(found.Files, file), result
		}
	}
	return nil
}

// mayDefineEntries lists the files under the working folder whose text looks as if it binds an entry point's name.
func (s *session) mayDefineEntries() ([]discover.File, error) {
	if len(s.config.Entries) == 0 {
		return nil, nil
	}
	var names []string
	for _, name := range s.config.Entries {
		names = append(names, regexp.QuoteMeta(name[strings.LastIndex(name, ".")+1:]))
	}
	binding, err := regexp.Compile(`\b(?:let|and|external)\b[^=]*?(?:` + strings.Join(names, "|") + `)\W`)
	if err != nil {
		return nil, fmt.Errorf("--entry: %w", err)
	}
	excluded, err := s.exclusion(nil)
	if err != nil {
		return nil, err
	}
	var disk *overlay.FS
	return slices.DeleteFunc(s.search([]string{"."}, excluded).Files, func(file discover.File) bool {
		text, err := disk.ReadFile(s.abs(file.Path), int64(s.config.MaxFileBytes))
		return err != nil || !binding.Match(text)
	}), nil
}
