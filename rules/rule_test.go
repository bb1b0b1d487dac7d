package rules

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"ocheck/analyses/intent"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

var update = flag.Bool("update", false, "rewrite docs/rules.md")

func findingsOf(t *testing.T, source string, extra ...core.Rule) []Finding {
	t.Helper()
	options := fronttest.Options(extra...)
	var findings []Finding
	for _, job := range NewChecker(Settings{Rules: options.Rules}).Plan(fronttest.Files{"a.ml": source}.Unit(t, "a.ml", options)) {
		found, faults := job()
		if len(faults) > 0 {
			t.Fatal(faults)
		}
		findings = append(findings, found...)
	}
	return Gather(findings)
}

func TestEachExampleHasItsFinding(t *testing.T) {
	for _, rule := range All() {
		findings := findingsOf(t, rule.Example, rule.ID, core.RuleBounds)
		if !slices.ContainsFunc(findings, func(f Finding) bool { return f.Rule == rule.ID && f.Verdict == rule.Worst }) {
			t.Errorf("the example of %s gives %+v", rule.ID, findings)
		}
	}
}

func TestMessages(t *testing.T) {
	for source, want := range map[string]string{
		matchRule.Example:                      "match fails for `letter 80`; no clause takes score = 80: line 3 needs score > 80, line 4 needs score < 80; likely a bug: the code says that this cannot happen",
		"let () = assert (1 > 2)":              "assertion fails when the file is loaded; likely a bug: running the program gets there",
		"let f () = assert (Db.count () >= 0)": "assertion is not decided: it depends on the unknown value Db.count",
		"let f x y = if x > 0 && y > 0 then assert (x * x <> 2 * y * y)": "assertion may fail when `x > 0 && y > 0`",
	} {
		f := findingsOf(t, source)[0]
		if got := strings.Join(append([]string{f.Message}, f.Notes...), "; "); got != want {
			t.Errorf("%s\n got: %s\nwant: %s", source, got, want)
		}
	}
}

func TestADeliberateMatchIsShownOnlyIfItFails(t *testing.T) {
	const open = `let f x y = if x > 0 && y > 0 then (match x * x = 2 * y * y with false -> ())[@warning "-8"]`
	if f := findingsOf(t, open)[0]; f.Verdict != Unproved || !f.Suppressed {
		t.Errorf("an open match gives %+v", f)
	}
	if f := findingsOf(t, `let f x = (match x with false -> ())[@warning "-8"]`)[0]; f.Verdict != Fails || f.Suppressed {
		t.Errorf("a failing match gives %+v", f)
	}
}

func TestTheManualListsTheRules(t *testing.T) {
	const path = "../docs/rules.md"
	want := "# Rules\n\n`ocheck explain RULE` prints the same text. Each example is a whole file on which its rule has a finding.\n"
	for _, rule := range All() {
		want += fmt.Sprintf("\n## %s\n\n%s", rule.ID, rule.Summary)
		if rule.OptIn {
			want += fmt.Sprintf(" Off unless you pass `--enable %s`.", rule.ID)
		}
		want += fmt.Sprintf("\n\n%s\n\n```ocaml\n%s```\n", rule.Doc, rule.Example)
	}
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s is out of date (%v): run go test ./rules -run Manual -update", path, err)
	}
}

func TestEveryIDHasARule(t *testing.T) {
	var declared []core.Rule
	for _, rule := range All() {
		declared = append(declared, rule.ID)
	}
	if !slices.Equal(declared, core.Rules) {
		t.Errorf("the rules are %v, and the ids %v", declared, core.Rules)
	}
}

func TestEachExcuseHasItsExample(t *testing.T) {
	for _, excuse := range intent.Excuses() {
		findings := findingsOf(t, excuse.Example, core.RuleBounds)
		if excuse.Example != "" && !slices.ContainsFunc(findings, func(f Finding) bool { return f.Excuse == excuse.Name }) {
			t.Errorf("the example of %s gives %+v", excuse.Name, findings)
		}
	}
}

func TestANoteListsOnlyTheGuardsThatWereTried(t *testing.T) {
	const source = "let gap flag o = match o with\n| Some _ when flag -> 1\n| None when not flag -> 2\n| Some _ -> 3"
	if got, want := findingsOf(t, source)[0].Notes[0], "no clause takes o = None: line 3 needs not flag"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheManualStatesEachExcuseAndSign(t *testing.T) {
	manual, err := os.ReadFile("../docs/levels.md")
	if err != nil {
		t.Fatal(err)
	}
	var rows []string
	for _, excuse := range intent.Excuses() {
		rows = append(rows, fmt.Sprintf("| `%s` | %s |", excuse.Name, excuse.Doc))
	}
	for _, sign := range intent.Signs() {
		rows = append(rows, fmt.Sprintf("| `%s` | %s |", sign.Name, sign.Doc))
	}
	for _, row := range rows {
		if !strings.Contains(string(manual), row) {
			t.Errorf("docs/levels.md lacks the row\n%s", row)
		}
	}
}
