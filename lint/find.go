package lint

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"ocheck/lint/internal/discover"
)

// find lists the units that paths stand for.
func (s *session) find(paths []string) (discover.Result, error) {
	excluded, err := s.exclusion(paths)
	if err != nil {
		return discover.Result{}, err
	}
	if s.options.Hook {
		paths = s.reached(paths)
	}
	return s.search(paths, excluded), nil
}

// search lists the units in paths that are not excluded. A walk leaves out what dune does not build or lint.
func (s *session) search(paths []string, excluded func(path string) bool) discover.Result {
	return discover.Find(s.dir, paths, discover.Filter{Excluded: excluded, LeftOut: s.project(nil).LeavesOut})
}

// exclusion tells of an absolute path whether the configuration or the options exclude it.
func (s *session) exclusion(paths []string) (func(path string) bool, error) {
	if len(s.options.Exclude) == 0 {
		return s.config.Excluded, nil
	}
	var names, anchored []string // patterns with no inner slash, and with one
	for _, pattern := range s.options.Exclude {
		glob := strings.TrimSuffix(filepath.ToSlash(pattern), "/")
		switch {
		case glob == "" || !doublestar.ValidatePattern(glob):
			return nil, fmt.Errorf("--exclude: %q is not a valid pattern", pattern)
		case strings.Contains(glob, "/"):
			anchored = append(anchored, s.anchor(glob))
		default:
			names = append(names, "**/"+glob)
		}
	}
	// A name counts below the working folder or, for what is outside it, below the named folder.
	roots := []string{s.dir}
	for _, path := range paths {
		roots = append(roots, s.folderOf(path))
	}
	return func(path string) bool {
		if s.config.Excluded(path) || matchesAny(anchored, s.rel(path)) {
			return true
		}
		for _, root := range roots {
			if rel, ok := below(root, path); ok {
				return rel != "." && matchesAny(names, rel)
			}
		}
		return false
	}, nil
}

// anchor makes glob start from the working folder. One that opens with a slash is
// an absolute path if it leads somewhere, and else starts there already, as in the configuration.
func (s *session) anchor(glob string) string {
	if base, rest := doublestar.SplitPattern(glob); filepath.IsAbs(base) && filepath.Dir(base) != base {
		if base, err := filepath.EvalSymlinks(base); err == nil {
			glob = filepath.Join(s.rel(base), rest)
		}
	}
	return strings.TrimPrefix(filepath.ToSlash(filepath.Clean(glob)), "/")
}

// matchesAny reports whether one of globs matches path or a folder above it.
func matchesAny(globs []string, path string) bool {
	path = filepath.ToSlash(path)
	return slices.ContainsFunc(globs, func(glob string) bool {
		return doublestar.MatchUnvalidated(glob, path) || doublestar.MatchUnvalidated(glob+"/**", path)
	})
}

// reached drops from paths the source files in the working folder that a search
// of it leaves out. The search enters only the folders that lead to them.
func (s *session) reached(paths []string) []string {
	units, wanted := map[string]string{}, map[string]bool{}
	for _, path := range paths {
		abs := filepath.Join(s.folderOf(path), filepath.Base(path))
		info, err := os.Stat(s.abs(path))
		if _, inside := below(s.dir, abs); err != nil || info.IsDir() || !inside || filepath.Ext(unitOf(abs)) != ".ml" {
			continue
		}
		units[path] = unitOf(abs)
		wanted[unitOf(abs)], wanted[unitOf(abs)+"i"] = true, true
		for folder := filepath.Dir(abs); !wanted[folder]; folder = filepath.Dir(folder) {
			wanted[folder] = true
		}
	}
	found := map[string]bool{}
	for _, file := range s.search([]string{"."}, func(path string) bool { return !wanted[path] }).Files {
		found[unitOf(s.abs(file.Path))] = true
	}
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return units[path] != "" && !found[units[path]] })
}

// unitOf gives an .ml and its .mli one name: that of the .ml.
func unitOf(path string) string {
	if strings.HasSuffix(path, ".mli") {
		return strings.TrimSuffix(path, "i")
	}
	return path
}
