package main

import (
	"encoding/json"
	"maps"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ocheck/testkit/oracle"
)

// mark is an expectation, in a comment on a check's line:
//
//	a verdict:  (*= assert proved *)   (*= match fails: f 0 *)   (*= assert !proved *)   (*= assert !fails *)
//	a level:    (*= bounds error *)    (*= bounds shown *), an error or a warning        (*= bounds quiet *)
//
// A line with no mark must have no error or warning, unless it is of `bounds`, `division` or
// `partial-call` and the case does not name that rule. The witness after a colon is only an example.
var mark = regexp.MustCompile(`\(\*= (\S+) (!?\w+)(?:: .*?)? \*\)`)

type site struct {
	File string
	Line int
	Rule string
}

type reported struct {
	site
	Verdict, Level, Suppressed string
	Witness                    string
	Environment                environment
}

func (r reported) shown() bool {
	return (r.Level == "error" || r.Level == "warning") && r.Suppressed == ""
}

// testCase is one top folder of an archive. Besides sources it may have:
//
//	flags              extra arguments
//	dune-exec          the program that replays a witness, which dune then builds
//	external-library   says that it does not compile here
//	.outside/          a library that the compiler sees and ocheck does not
type testCase struct {
	files []oracle.File // without their marks
	flags []string
	marks map[site]string
}

func readCases(t *testing.T, archivePath string) map[string]*testCase {
	t.Helper()
	archive, err := txtar.ParseFile(archivePath)
	if err != nil {
		t.Fatal(err)
	}
	cases := map[string]*testCase{}
	for _, file := range archive.Files {
		folder, name, _ := strings.Cut(file.Name, "/")
		if cases[folder] == nil {
			cases[folder] = &testCase{marks: map[site]string{}}
		}
		c, text := cases[folder], string(file.Data)
		if name == "flags" {
			c.flags = strings.Fields(text)
		}
		for i, line := range strings.Split(text, "\n") {
			for _, m := range mark.FindAllStringSubmatch(line, -1) {
				c.marks[site{name, i + 1, m[1]}] = m[2]
			}
		}
		c.files = append(c.files, oracle.File{Name: name, Text: mark.ReplaceAllString(text, "")})
	}
	return cases
}

// TestCases runs testdata/cases, and replays every witness with ocamlc.
func TestCases(t *testing.T) {
	eachCase(t, filepath.Join(oracle.Checkout(t), "testdata", "cases", "*.txtar"), func(t *testing.T, c *testCase) {
		for _, check := range c.verify(t) {
			if check.Verdict == "fails" && check.Rule != "syntax" && !c.has("external-library") {
				c.replay(t, check)
			}
		}
	})
}

func eachCase(t *testing.T, glob string, test func(*testing.T, *testCase)) {
	t.Helper()
	archives, _ := filepath.Glob(glob)
	if len(archives) == 0 {
		t.Fatal("there are no cases")
	}
	for _, archive := range archives {
		cases := readCases(t, archive)
		for _, name := range slices.Sorted(maps.Keys(cases)) {
			t.Run(strings.TrimSuffix(filepath.Base(archive), ".txtar")+"/"+name, func(t *testing.T) {
				t.Parallel()
				test(t, cases[name])
			})
		}
	}
}

func (c *testCase) layOut(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	oracle.Write(t, dir, c.files...)
	return dir
}

// verify holds ocheck to the case's marks, and returns what it reported.
func (c *testCase) verify(t *testing.T) []reported {
	t.Helper()
	dir := c.layOut(t)
	checks := c.run(t, dir, ".")
	c.compare(t, checks)
	c.compareAlone(t, dir, checks)
	return checks
}

func (c *testCase) run(t *testing.T, dir, path string) []reported {
	t.Helper()
	out := oracle.Shell{Dir: dir}.Must(t, "ocheck", append([]string{"--format", "json", "--no-cache", "--fail-on", "never", path}, c.flags...)...)
	var report struct{ Checks []reported }
	if err := json.Unmarshal([]byte(out), &report); err != nil {
		t.Fatal(err)
	}
	return report.Checks
}

func (c *testCase) compare(t *testing.T, checks []reported) {
	t.Helper()
	advised := slices.Contains(slices.Collect(maps.Values(c.marks)), "advice")
	bySite := map[site][]reported{}
	for _, check := range checks {
		bySite[check.site] = append(bySite[check.site], check)
		_, marked := c.marks[check.site]
		if !marked && (check.shown() && c.concerns(check.Rule) || advised && check.Level == "note") {
			t.Errorf("%s:%d: unexpected %s %s", check.File, check.Line, check.Rule, check.Verdict)
		}
	}
	for at, want := range c.marks {
		if got := bySite[at]; !satisfies(got, want) {
			t.Errorf("%s:%d: %s is %+v, want %s", at.File, at.Line, at.Rule, got, want)
		}
	}
}

// concerns reports whether the case's unmarked lines are held to rule.
func (c *testCase) concerns(rule string) bool {
	if rule != "bounds" && rule != "division" && rule != "partial-call" {
		return true
	}
	named := strings.Split(strings.Join(c.flags, ","), ",")
	for at := range c.marks {
		named = append(named, at.Rule)
	}
	return slices.Contains(named, rule) || slices.Contains(named, "all")
}

func (c *testCase) text(name string) (text string, found bool) {
	for _, file := range c.files {
		if file.Name == name {
			return file.Text, true
		}
	}
	return "", false
}

func (c *testCase) has(name string) bool {
	_, found := c.text(name)
	return found
}

// compareAlone holds each file of a project, named alone, to the checks that it has in the whole.
func (c *testCase) compareAlone(t *testing.T, dir string, whole []reported) {
	t.Helper()
	// An entry point has to be in a named file.
	if len(c.files) == 1 || slices.Contains(c.flags, "--entry") {
		return
	}
	byFile := map[string][]reported{}
	for _, check := range whole {
		byFile[check.File] = append(byFile[check.File], check)
	}
	for file, want := range byFile {
		if got := c.run(t, dir, file); !reflect.DeepEqual(got, want) {
			t.Errorf("%s alone has %v, and with the rest %v", file, got, want)
		}
	}
}

func satisfies(got []reported, want string) bool {
	some := func(test func(reported) bool) bool { return slices.ContainsFunc(got, test) }
	switch want {
	case "quiet":
		return !some(func(r reported) bool { return r.Level != "none" })
	case "shown":
		return some(reported.shown)
	case "error":
		return some(func(r reported) bool { return r.Verdict == "fails" && r.Level == "error" })
	case "!proved":
		return some(func(r reported) bool { return r.Verdict != "proved" })
	}
	if unwanted, negated := strings.CutPrefix(want, "!"); negated {
		return !some(func(r reported) bool { return r.Verdict == unwanted })
	}
	return len(got) > 0 && !some(func(r reported) bool { return r.Verdict != want })
}
