package lint

import (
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

	// Exclude holds patterns of files and folders to leave out, besides those of
	// the configuration. They start from the working folder.
	Exclude []string
	// Since, if set, is a git revision. The findings that it has too are hidden.
	Since string
	// Hook says that the named files are those that a commit changes, and not a
	// person's choice. The ones that a search of the working folder leaves out are
	// skipped, and the file of an entry point is checked too if it uses one of the rest.
	Hook bool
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
