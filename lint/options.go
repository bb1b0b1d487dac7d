package lint

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"ocheck/lint/internal/config"
)

type (
	// Domain is the numeric base of the value analysis: one of [Domains].
	Domain = config.Domain
	// Threshold is the least severe level at which a finding fails a run: one of [Thresholds].
	Threshold = config.Threshold
)

// Domains lists the numeric bases, the default first.
func Domains() []Domain { return slices.Clone(config.Domains) }

// Thresholds lists the thresholds, the default first.
func Thresholds() []Threshold { return slices.Clone(config.Thresholds) }

// Options tell how to run. The zero value is a run with the project's own settings and no cache.
// Each of the first fields, if it is set, goes over the key of that name in .ocheck.toml.
type Options struct {
	// Enable and Disable hold ids of rules, or "all". A rule that is in both is off.
	Enable, Disable []string
	// Strict shows every failure as an error and all that is unproved as a warning,
	// whatever its author meant. Enable does so for the rules that it names.
	Strict bool
	// Entries name the top-level values that take the place of the exported and unused ones as entry points.
	Entries []string
	Domain  Domain
	// MaxCases limits the cases in one function's summary.
	MaxCases int
	FailOn   Threshold
	// Baseline is the file of the findings that are accepted.
	Baseline string

	// Config is the configuration file. If it is empty, the nearest .ocheck.toml is.
	Config string
	// WriteBaseline, if set, is where the findings are recorded as accepted.
	WriteBaseline string
	// Jobs is the number of workers. Zero is one for each processor.
	Jobs int
	// CacheDir, if set, is where results are kept from one run to the next.
	CacheDir string
	// Progress, if set, is called from any goroutine with the number of files that are done.
	Progress func(done, total int)
}

// setUp returns the working folder, without links, and the settings.
func setUp(paths []string, o Options) (dir string, cfg *config.Config, err error) {
	if dir, err = os.Getwd(); err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err != nil {
		return "", nil, fmt.Errorf("cannot find the working folder: %w", err)
	}
	cfg = config.Default()
	if file := cmp.Or(o.Config, findConfig(dir, paths)); file != "" {
		if cfg, err = config.Load(file); err != nil {
			return "", nil, err
		}
	}
	return dir, cfg, cfg.Apply(config.Overrides{
		Enable: o.Enable, Disable: o.Disable, Strict: o.Strict, Entries: o.Entries,
		Domain: o.Domain, MaxCases: o.MaxCases, FailOn: o.FailOn, Baseline: o.Baseline,
	})
}

// findConfig returns the working folder's configuration file, or else the one that all paths share.
func findConfig(dir string, paths []string) string {
	file := config.Find(dir)
	if file == "" {
		var files []string
		for _, path := range paths {
			if !filepath.IsAbs(path) {
				path = filepath.Join(dir, path)
			}
			files = append(files, config.Find(path))
		}
		files = slices.Compact(files)
		if len(files) == 1 {
			file = files[0]
		}
	}
	if rel, err := filepath.Rel(dir, file); err == nil {
		return rel
	}
	return file
}
