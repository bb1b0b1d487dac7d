package config

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/pelletier/go-toml/v2"

	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
	"ocheck/internal/suggest"
	"ocheck/rules"
)

// FileName is the name of the configuration file.
const FileName = ".ocheck.toml"

// file is the schema of the configuration file.
type file struct {
	Enable      []string               `toml:"enable"`
	Disable     []string               `toml:"disable"`
	Strict      bool                   `toml:"strict"`
	Exclude     []string               `toml:"exclude"`
	Entries     []string               `toml:"entries"`
	Domain      Domain                 `toml:"domain"`
	FailOn      Threshold              `toml:"fail-on"`
	Baseline    string                 `toml:"baseline"`
	LibraryPath []string               `toml:"library-path"`
	Levels      map[string]rules.Level `toml:"levels"`
	Limits      struct {
		MaxCases     *int `toml:"max-cases"`
		Effort       *int `toml:"effort"`
		MaxFileBytes *int `toml:"max-file-bytes"`
	} `toml:"limits"`
}

// shapes tells, for messages, what each key of [file] takes.
var shapes = map[string]string{
	"enable": "a list of strings", "disable": "a list of strings", "strict": "true or false", "exclude": "a list of strings",
	"entries": "a list of strings", "domain": "a string", "fail-on": "a string", "baseline": "a string",
	"library-path": "a list of strings", "levels": "a table of strings", "limits": "a table",
	"limits.max-cases": "an integer", "limits.effort": "an integer", "limits.max-file-bytes": "an integer",
}

// Find returns the configuration file in dir or nearest above it, or "". It does not leave a repository.
func Find(dir string) string {
	for {
		path := filepath.Join(dir, FileName)
		if _, err := os.Lstat(path); err == nil {
			return path
		}
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil || filepath.Dir(dir) == dir {
			return ""
		}
		dir = filepath.Dir(dir)
	}
}

// Load returns the defaults with the file at path laid over them.
func Load(path string) (*Config, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	text, err := syntax.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var f file
	if err := toml.NewDecoder(bytes.NewReader(text.Bytes)).DisallowUnknownFields().Decode(&f); err != nil {
		return nil, explain(path, err)
	}
	c := Default()
	if err := c.applyFile(&f, filepath.Dir(path)); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return c, nil
}

// explain puts a decoder's error in the terms of the file.
func explain(path string, err error) error {
	if missing, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := missing.Errors[0].Position()
		return fmt.Errorf("%s:%d: %w", path, line, unknownKey(missing.Errors[0].Key()))
	}
	decode, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return fmt.Errorf("%s: %w", path, err)
	}
	line, _ := decode.Position()
	message := strings.TrimPrefix(decode.Error(), "toml: ")
	if strings.HasPrefix(message, "cannot ") {
		for key := decode.Key(); len(key) > 0; key = key[:len(key)-1] {
			if name := strings.Join(key, "."); shapes[name] != "" {
				message = name + " must be " + shapes[name]
				break
			}
		}
	}
	return fmt.Errorf("%s:%d: %s", path, line, message)
}

func unknownKey(key toml.Key) error {
	name, last := strings.Join(key, "."), key[len(key)-1]
	switch {
	case shapes[last] != "":
		return fmt.Errorf("unknown key %q; did you mean %q, above the first table?", name, last)
	case shapes["limits."+last] != "":
		return fmt.Errorf("unknown key %q; did you mean %q?", name, "limits."+last)
	}
	return suggest.Unknown("key", name, slices.Sorted(maps.Keys(shapes)))
}

func (c *Config) applyFile(f *file, dir string) error {
	o := Overrides{Enable: f.Enable, Disable: f.Disable, Strict: f.Strict, Entries: f.Entries, Domain: f.Domain, FailOn: f.FailOn}
	o.Baseline = filepath.FromSlash(f.Baseline)
	if o.Baseline != "" && !filepath.IsAbs(o.Baseline) {
		o.Baseline = filepath.Join(dir, o.Baseline)
	}
	for _, folder := range f.LibraryPath {
		if !filepath.IsAbs(folder) {
			folder = filepath.Join(dir, filepath.FromSlash(folder))
		}
		c.LibraryPath = append(c.LibraryPath, folder)
	}
	return cmp.Or(c.Apply(o), c.applyLimits(f), c.applyLevels(f.Levels), c.applyExcludes(f.Exclude, dir))
}

func (c *Config) applyLimits(f *file) error {
	for _, limit := range []struct {
		key         string
		given, into *int
		most        int
	}{
		{"max-cases", f.Limits.MaxCases, &c.Settings.MaxCases, mostCases},
		{"effort", f.Limits.Effort, &c.Settings.Effort, mostEffort},
		{"max-file-bytes", f.Limits.MaxFileBytes, &c.MaxFileBytes, syntax.MaxFileSize},
	} {
		if limit.given == nil {
			continue
		}
		if *limit.given < 1 || *limit.given > limit.most {
			return fmt.Errorf("limits.%s is %d, and must be from 1 to %d", limit.key, *limit.given, limit.most)
		}
		*limit.into = *limit.given
	}
	return nil
}

func (c *Config) applyLevels(levels map[string]rules.Level) error {
	known := []rules.Level{rules.Error, rules.Warning, rules.Note}
	for _, key := range slices.Sorted(maps.Keys(levels)) {
		switch level := levels[key]; {
		case !slices.Contains(known, level):
			return fmt.Errorf("levels.%s: %w", key, suggest.Unknown("level", string(level), known))
		case rules.Verdict(key).StrictLevel() != rules.None:
			c.verdictLevels[rules.Verdict(key)] = level
		case slices.Contains(core.Rules, core.Rule(key)):
			c.ruleLevels[core.Rule(key)] = level
		default:
			keys := append(slices.Clone(core.Rules), core.Rule(rules.Fails), core.Rule(rules.Unproved), core.Rule(rules.Advice))
			return fmt.Errorf("levels: %w", suggest.Unknown("rule or verdict", key, keys))
		}
	}
	return nil
}

// applyExcludes reads patterns as .gitignore does: one with no inner slash matches at any depth.
func (c *Config) applyExcludes(patterns []string, dir string) (err error) {
	for _, pattern := range patterns {
		glob := strings.TrimSuffix(pattern, "/")
		if glob == "" || !doublestar.ValidatePattern(glob) {
			return fmt.Errorf("exclude: %q is not a valid pattern", pattern)
		}
		if !strings.Contains(glob, "/") {
			glob = "**/" + glob
		}
		glob = strings.TrimPrefix(strings.TrimPrefix(glob, "./"), "/")
		c.excludes = append(c.excludes, glob, glob+"/**")
	}
	if dir, err = filepath.Abs(dir); err == nil {
		c.root, err = filepath.EvalSymlinks(dir)
	}
	return err
}
