package config_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"ocheck/analyses/intent"
	"ocheck/frontend/core"
	"ocheck/lint/internal/config"
	"ocheck/rules"
)

func load(t *testing.T, text string) (*config.Config, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("c.toml", []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return config.Load("c.toml")
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"\nexcludes = []":             `c.toml:2: unknown key "excludes"; did you mean "exclude"?`,
		"fail_on = 'never'":           `c.toml:1: unknown key "fail_on"; did you mean "fail-on"?`,
		"effort = 1":                  `c.toml:1: unknown key "effort"; did you mean "limits.effort"?`,
		"[limits]\nmax-case = 1":      `c.toml:2: unknown key "limits.max-case"; did you mean "limits.max-cases"?`,
		"[limits]\nenable = []":       `c.toml:2: unknown key "limits.enable"; did you mean "enable", above the first table?`,
		"[level]\nmatch = 'note'":     `c.toml:1: unknown key "level"; did you mean "levels"?`,
		"enable = 'bounds'":           `c.toml:1: enable must be a list of strings`,
		"[limits]\neffort = 'high'":   `c.toml:2: limits.effort must be an integer`,
		"[limits]\neffort = 0":        `c.toml: limits.effort is 0, and must be from 1 to 100000`,
		"enable = ['bound']":          `c.toml: unknown rule "bound"; did you mean "bounds"?`,
		"domain = 'interval'":         `c.toml: unknown domain "interval"; did you mean "intervals"?`,
		"[levels]\nmatch = 'warn']":   `c.toml:2: expected newline but got U+005D ']'`,
		"[levels]\nmatch = 'eror'":    `c.toml: levels.match: unknown level "eror"; did you mean "error"?`,
		"[levels]\nunproven = 'note'": `c.toml: levels: unknown rule or verdict "unproven"; did you mean "unproved"?`,
		"exclude = ['a[']":            `c.toml: exclude: "a[" is not a valid pattern`,
	} {
		if _, err := load(t, text); err == nil || err.Error() != want {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestFlagsGoOverTheFile(t *testing.T) {
	c, err := load(t, "\ufeffenable = ['bounds']\r\ndisable = ['match']\r\ndomain = 'intervals'\r\n[limits]\r\nmax-cases = 3\r\neffort = 50")
	if err != nil {
		t.Fatal(err)
	}
	if err := c.Apply(config.Overrides{Enable: []string{"match"}, Disable: []string{"assert"}, MaxCases: 5}); err != nil {
		t.Fatal(err)
	}
	s := c.Settings
	if on := s.Rules; !on[core.RuleBounds] || !on[core.RuleMatch] || on[core.RuleAssert] || !on[core.RuleDivision] || !s.Intervals || s.MaxCases != 5 || s.Effort != 50 {
		t.Errorf("got %+v", s)
	}
}

func TestARulesLevelGoesOverAVerdicts(t *testing.T) {
	c, err := load(t, "[levels]\nunproved = 'error'\nmatch = 'note'")
	if err != nil {
		t.Fatal(err)
	}
	level := func(rule core.Rule, verdict rules.Verdict) rules.Level {
		return c.Level(&rules.Finding{Rule: rule, Verdict: verdict})
	}
	got := [...]rules.Level{level("assert", rules.Unproved), level("match", rules.Unproved), level("match", rules.Fails), level("match", rules.Proved)}
	if want := [...]rules.Level{rules.Error, rules.Note, rules.Note, rules.None}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOnlyAStrictRuleShowsWhatIsMeant(t *testing.T) {
	findings := []rules.Finding{
		{Rule: "bounds", Verdict: rules.Fails, Witness: "f 0", Opinion: intent.Opinion{Sign: intent.Computed}},
		{Rule: "bounds", Verdict: rules.Fails, Witness: "f 0"},
		{Rule: "bounds", Verdict: rules.Fails, Witness: "f 0", Opinion: intent.Opinion{Excuse: intent.Forwarded}},
		{Rule: "bounds", Verdict: rules.Unproved},
		{Rule: "bounds", Verdict: rules.Unproved, Counterexample: "f 0"},
		{Rule: "assert", Verdict: rules.Unproved},
		{Rule: "assert", Verdict: rules.Fails, Witness: "f 0", Opinion: intent.Opinion{Excuse: intent.Stub}},
		{Rule: "syntax", Verdict: rules.Fails},
	}
	for text, want := range map[string]string{
		"":                          "[error warning none none warning warning none error]",
		"enable = ['bounds']":       "[error error error warning warning warning none error]",
		"enable = ['all']":          "[error error error warning warning warning error error]",
		"strict = true":             "[error error error warning warning warning error error]",
		"[levels]\nfails = 'error'": "[error error none none warning warning none error]",
		"[levels]\nbounds = 'note'": "[note note none none note warning none error]",
	} {
		c, err := load(t, text)
		if err != nil {
			t.Fatal(err)
		}
		var got []rules.Level
		for _, f := range findings {
			got = append(got, c.Level(&f))
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%q gives %v, want %s", text, got, want)
		}
	}
}

func TestExcluded(t *testing.T) {
	c, err := load(t, "exclude = ['vendor/', '*_gen.ml', '/top.ml', 'src/old/**']")
	if err != nil {
		t.Fatal(err)
	}
	dir, _ := os.Getwd()
	dir, _ = filepath.EvalSymlinks(dir)
	for path, want := range map[string]bool{
		"vendor": true, "a/vendor/b/c.ml": true, "a/x_gen.ml": true, "top.ml": true, "src/old/a.ml": true,
		"a/top.ml": false, "vendors.ml": false, "src/a.ml": false, "../vendor/a.ml": false, ".": false,
	} {
		if got := c.Excluded(filepath.Join(dir, path)); got != want {
			t.Errorf("%s: excluded is %v", path, got)
		}
	}
}
