package lint

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"ocheck/lint/internal/config"
	"ocheck/lint/internal/overlay"
	"ocheck/lint/internal/project"
	"ocheck/lint/internal/runner"
)

// session is what the steps of one call share.
type session struct {
	dir     string // where relative paths start: absolute, and without links
	config  *config.Config
	options Options
	disk    *project.Project // made when it is first needed
}

// newSession starts from the working folder.
func newSession(paths []string, o Options) (*session, error) {
	dir, err := os.Getwd()
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot find the working folder: %w", err)
	}
	s := &session{dir: dir, options: o}
	return s, s.configure(s.rel(s.findConfig(paths)))
}

// findConfig returns the working folder's configuration file, or else the one that all paths share.
func (s *session) findConfig(paths []string) string {
	if file := config.Find(s.dir); file != "" {
		return file
	}
	var files []string
	for _, path := range paths {
		files = append(files, config.Find(s.abs(path)))
	}
	if files = slices.Compact(files); len(files) == 1 {
		return files[0]
	}
	return ""
}

// configure lays the options over the configuration file that they name, or else over nearest, which may be empty.
func (s *session) configure(nearest string) (err error) {
	o := s.options
	s.config = config.Default()
	if file := cmp.Or(o.Config, nearest); file != "" {
		if s.config, err = config.Load(file); err != nil {
			return err
		}
	}
	return s.config.Apply(config.Overrides{
		Enable: o.Enable, Disable: o.Disable, Strict: o.Strict, Entries: o.Entries,
		Domain: o.Domain, MaxCases: o.MaxCases, FailOn: o.FailOn, Baseline: o.Baseline,
	})
}

// runOptions tells the runner to read the project from files, which is nil for the disk as it is.
func (s *session) runOptions(files *overlay.FS) runner.Options {
	return runner.Options{
		Project:  s.project(files),
		Settings: s.config.Settings,
		Entries:  s.config.Entries,
		Workers:  cmp.Or(max(s.options.Jobs, 0), runtime.GOMAXPROCS(0)),
		CacheDir: s.options.CacheDir,
		Progress: s.options.Progress,
	}
}

// project returns the project as files have it. The steps share the one for nil, the disk as it is.
func (s *session) project(files *overlay.FS) *project.Project {
	if files == nil && s.disk != nil {
		return s.disk
	}
	p := project.New(s.dir, int64(s.config.MaxFileBytes)).Over(files).WithLibraries(project.FromEnvironment(s.config.LibraryPath))
	if files == nil {
		s.disk = p
	}
	return p
}

func (s *session) abs(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(s.dir, path)
}

func (s *session) rel(path string) string {
	if rel, err := filepath.Rel(s.dir, path); err == nil {
		return rel
	}
	return path
}

// folderOf returns path if it is a folder, and else the folder that it is in: absolute, and without links.
func (s *session) folderOf(path string) string {
	path = s.abs(path)
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		path = filepath.Dir(path)
	}
	return withoutLinks(path)
}

// withoutLinks resolves the links in as much of an absolute path as exists.
func withoutLinks(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(withoutLinks(parent), filepath.Base(path))
	}
	return path
}

// below returns path as seen from folder, if it is in it or is it.
func below(folder, path string) (string, bool) {
	rel, err := filepath.Rel(folder, path)
	return rel, err == nil && filepath.IsLocal(rel)
}
