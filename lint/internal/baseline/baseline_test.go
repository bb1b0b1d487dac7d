package baseline_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ocheck/frontend/core"
	"ocheck/lint/internal/baseline"
	"ocheck/rules"
	"ocheck/testkit/oracle"
)

func finding(path string, line int, source string, verdict rules.Verdict) *rules.Finding {
	return &rules.Finding{Place: rules.Place{Path: path, Line: line, Source: source}, Rule: core.RuleAssert, Verdict: verdict, Function: "f"}
}

func everything(string, core.Rule) bool { return true }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func folder(t *testing.T) (dir, path string) {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	return dir, filepath.Join(dir, "baseline")
}

func TestMatch(t *testing.T) {
	dir, path := folder(t)
	must(t, baseline.New(path, dir).Update([]*rules.Finding{
		finding("src/a.ml", 1, "assert (x>0)", rules.Fails),
		finding("src/a.ml", 2, "assert y", rules.Unproved),
		finding("src/a.ml", 3, "assert z", rules.Fails),
	}, everything))

	b := baseline.New(path, filepath.Join(dir, "src"))
	must(t, b.Read())
	accepted, stale := b.Match([]*rules.Finding{
		finding("a.ml", 50, "\tassert (x > 0)", rules.Fails), // moved and formatted
		finding("a.ml", 51, "assert (x>0)", rules.Fails),     // a second copy
		finding("a.ml", 2, "assert y", rules.Fails),          // worse than it was
		finding("a.ml", 3, "assert z", rules.Unproved),       // better than it was
		finding("b.ml", 2, "assert y", rules.Unproved),       // in another file
	}, everything)
	if want := []bool{true, false, false, true, false}; !slices.Equal(accepted, want) || stale != 1 {
		t.Errorf("accepted %v with %d stale, want %v with 1", accepted, stale, want)
	}
}

func TestUpdateKeepsWhatWasNotChecked(t *testing.T) {
	dir, path := folder(t)
	oracle.Write(t, dir, oracle.File{Name: "a.ml"}, oracle.File{Name: "b.ml"})
	b := baseline.New(path, dir)
	must(t, b.Update([]*rules.Finding{
		finding("gone.ml", 1, "old", rules.Fails), finding("b.ml", 1, "x  < y", rules.Fails), finding("a.ml", 1, "old", rules.Fails),
	}, everything))
	must(t, b.Update([]*rules.Finding{finding("a.ml", 1, "new", rules.Unproved)}, func(path string, _ core.Rule) bool { return path == "a.ml" }))
	const want = `ocheck baseline 1
{"file":"a.ml","function":"f","rule":"assert","verdict":"unproved","code":"new"}
{"file":"b.ml","function":"f","rule":"assert","verdict":"fails","code":"x < y"}
`
	if got, _ := os.ReadFile(path); string(got) != want {
		t.Errorf("got:\n%s", got)
	}
}

func TestRead(t *testing.T) {
	for text, want := range map[string]string{
		"\ufeffocheck baseline 1\r\n\r\n" + `{"file":"a.ml","rule":"assert","verdict":"fails"}` + "\r\n": "",
		"ocheck baseline 2\n":               "knows only an ocheck baseline 1",
		"let x = 1\n":                       "is not a baseline",
		"ocheck baseline 1\n<<<<<<< HEAD\n": "baseline:2: not a baseline entry",
	} {
		dir, path := folder(t)
		must(t, os.WriteFile(path, []byte(text), 0o600))
		if err := baseline.New(path, dir).Read(); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
