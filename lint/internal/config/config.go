// Package config holds the settings of a run: the defaults, then .ocheck.toml,
// then the command line. A Config that exists is valid.
package config

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/bmatcuk/doublestar/v4"

	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
	"ocheck/internal/suggest"
	"ocheck/rules"
)

// Domain is the numeric base of the value analysis.
type Domain string

// The numeric bases.
const (
	Polyhedra Domain = "polyhedra"
	Intervals Domain = "intervals"
)

// Domains lists the numeric bases, the default first.
var Domains = []Domain{Polyhedra, Intervals}

// Threshold is the least severe level at which a finding fails the run.
type Threshold string

// The thresholds.
const (
	OnError   Threshold = "error"
	OnWarning Threshold = "warning"
	Never     Threshold = "never"
)

// Thresholds lists the thresholds, the default first.
var Thresholds = []Threshold{OnError, OnWarning, Never}

// Past these no run would end, and budgets could overflow.
const (
	mostCases  = 1024
	mostEffort = 100_000
)

// Overrides are the settings that both the file and the command line have. The
// zero value of each leaves the setting as it was.
type Overrides struct {
	Enable, Disable []string
	Strict          bool
	Entries         []string
	Domain          Domain
	MaxCases        int
	FailOn          Threshold
	Baseline        string
}

// Config is the settings of one run.
type Config struct {
	Settings     rules.Settings
	Entries      []string
	FailOn       Threshold
	Baseline     string
	MaxFileBytes int
	// LibraryPath holds folders of installed libraries.
	LibraryPath []string

	root          string // the configuration file's folder, absolute and without links
	excludes      []string
	strict        bool
	named         map[core.Rule]bool // in enable
	ruleLevels    map[core.Rule]rules.Level
	verdictLevels map[rules.Verdict]rules.Level
}

// Default returns the settings of a run that has no file and no flags.
func Default() *Config {
	c := &Config{
		Settings:      rules.Settings{Rules: map[core.Rule]bool{}},
		FailOn:        OnError,
		MaxFileBytes:  syntax.MaxFileSize,
		ruleLevels:    map[core.Rule]rules.Level{},
		verdictLevels: map[rules.Verdict]rules.Level{},
		named:         map[core.Rule]bool{},
	}
	for _, rule := range rules.All() {
		if !rule.OptIn {
			c.Settings.Rules[rule.ID] = true
		}
	}
	return c
}

// Apply lays o over c. A rule that is both enabled and disabled is off.
func (c *Config) Apply(o Overrides) error {
	enable, err := parseRules(o.Enable)
	if err != nil {
		return err
	}
	disable, err := parseRules(o.Disable)
	if err != nil {
		return err
	}
	for _, rule := range enable {
		c.Settings.Rules[rule], c.named[rule] = true, true
	}
	for _, rule := range disable {
		delete(c.Settings.Rules, rule)
	}
	c.strict = c.strict || o.Strict
	if len(o.Entries) > 0 {
		c.Entries = slices.Compact(slices.Sorted(slices.Values(o.Entries)))
	}
	if o.Baseline != "" {
		c.Baseline = o.Baseline
	}
	return c.applyScalars(o)
}

func (c *Config) applyScalars(o Overrides) error {
	switch {
	case o.Domain != "" && !slices.Contains(Domains, o.Domain):
		return suggest.Unknown("domain", string(o.Domain), Domains)
	case o.FailOn != "" && !slices.Contains(Thresholds, o.FailOn):
		return suggest.Unknown("fail-on level", string(o.FailOn), Thresholds)
	case o.MaxCases < 0 || o.MaxCases > mostCases:
		return fmt.Errorf("max-cases is %d, and must be from 1 to %d", o.MaxCases, mostCases)
	}
	if o.Domain != "" {
		c.Settings.Intervals = o.Domain == Intervals
	}
	if o.FailOn != "" {
		c.FailOn = o.FailOn
	}
	if o.MaxCases > 0 {
		c.Settings.MaxCases = o.MaxCases
	}
	return nil
}

func parseRules(names []string) ([]core.Rule, error) {
	var parsed []core.Rule
	for _, name := range names {
		switch {
		case name == "all":
			parsed = append(parsed, core.Rules...)
		case slices.Contains(core.Rules, core.Rule(name)):
			parsed = append(parsed, core.Rule(name))
		default:
			return nil, suggest.Unknown("rule", name, core.Rules)
		}
	}
	return parsed, nil
}

// IsStrict reports whether the findings of rule are shown whatever their author meant.
func (c *Config) IsStrict(rule core.Rule) bool { return c.strict || c.named[rule] }

// Level tells how severe f is. The table of levels moves only what would be shown without it.
func (c *Config) Level(f *rules.Finding) rules.Level {
	level := f.Level()
	if c.IsStrict(f.Rule) {
		level = f.Verdict.StrictLevel()
	}
	if level == rules.None {
		return level
	}
	return cmp.Or(c.ruleLevels[f.Rule], c.verdictLevels[f.Verdict], level)
}

// Worst is the level of the most severe findings that rule can have.
func (c *Config) Worst(rule *rules.Rule) rules.Level {
	return cmp.Or(c.ruleLevels[rule.ID], c.verdictLevels[rule.Worst], rule.Worst.StrictLevel())
}

// Fails reports whether a finding of this level fails the run.
func (c *Config) Fails(level rules.Level) bool {
	return c.FailOn != Never && level == rules.Error || c.FailOn == OnWarning && level == rules.Warning
}

// Excluded reports whether an exclude pattern matches the absolute path, or a folder above it.
func (c *Config) Excluded(path string) bool {
	if len(c.excludes) == 0 {
		return false
	}
	name, err := filepath.Rel(c.root, path)
	if err != nil || name == "." || !filepath.IsLocal(name) {
		return false
	}
	name = filepath.ToSlash(name)
	return slices.ContainsFunc(c.excludes, func(glob string) bool { return doublestar.MatchUnvalidated(glob, name) })
}

// Within reports whether all that the configuration file governs is in the folder at path.
func (c *Config) Within(path string) bool {
	path, err := filepath.Abs(path)
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err == nil {
		path, err = filepath.Rel(path, c.root)
	}
	return err == nil && filepath.IsLocal(path)
}
