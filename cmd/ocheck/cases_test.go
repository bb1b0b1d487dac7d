package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ocheck/testkit/oracle"
)

// mark is an expectation, in a comment on a check's line:
//
//	(*= assert proved *)   (*= match fails: f 0 *)   (*= assert !proved *)   (*= assert !fails *)
//
// A line with no mark must have no error or warning. The witness after a colon is only an example.
var mark = regexp.MustCompile(`\(\*= (\S+) (!?\w+)(?:: .*?)? \*\)`)

type site struct {
	File string
	Line int
	Rule string
}

type reported struct {
	site
	Verdict, Witness string
}

// testCase is one top folder of an archive. Its file "flags" holds extra arguments.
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
			if check.Verdict == "fails" && check.Rule != "syntax" {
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
	verdicts := map[site][]string{}
	for _, check := range checks {
		verdicts[check.site] = append(verdicts[check.site], check.Verdict)
		_, marked := c.marks[check.site]
		if !marked && (check.Verdict == "fails" || check.Verdict == "unproved" || advised && check.Verdict == "advice") {
			t.Errorf("%s:%d: unexpected %s %s", check.File, check.Line, check.Rule, check.Verdict)
		}
	}
	for at, want := range c.marks {
		if got := verdicts[at]; !satisfies(got, want) {
			t.Errorf("%s:%d: %s is %v, want %s", at.File, at.Line, at.Rule, got, want)
		}
	}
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
		if got := c.run(t, dir, file); !slices.Equal(got, want) {
			t.Errorf("%s alone has %v, and with the rest %v", file, got, want)
		}
	}
}

func satisfies(got []string, want string) bool {
	if len(got) == 0 {
		return want == "!fails"
	}
	if unwanted, negated := strings.CutPrefix(want, "!"); negated {
		return !slices.Contains(got, unwanted)
	}
	return !slices.ContainsFunc(got, func(verdict string) bool { return verdict != want })
}

// raised is what OCaml prints when a check of each rule fails. Any exception will do for the other rules.
var raised = map[string]string{
	"assert": "Assert_failure|Assertion failed", "frame": "Assert_failure|Assertion failed",
	"match":  "Match_failure|Pattern matching failed",
	"bounds": "Invalid_argument", "division": "Division_by_zero",
}

// replay compiles the case with the witness after the last line of the check's file, and runs it.
func (c *testCase) replay(t *testing.T, check reported) {
	t.Helper()
	var files []oracle.File
	for _, file := range c.files {
		if file.Name == check.File {
			file.Text += "\n;; let _ = " + check.Witness + "\n"
		}
		if extension := path.Ext(file.Name); extension == ".ml" || extension == ".mli" {
			files = append(files, oracle.File{Name: path.Base(file.Name), Text: file.Text})
		}
	}
	program, result := oracle.TryCompile(t, inLinkOrder(t, files)...)
	if result.Status == 0 {
		result = program.Run(t, 0)
	}
	want := "Fatal error: exception.*(" + raised[check.Rule] + ")"
	place := fmt.Sprintf(`%s", (line )?%d,`, regexp.QuoteMeta(path.Base(check.File)), check.Line)
	misplaced := (check.Rule == "assert" || check.Rule == "match") && !regexp.MustCompile(place).MatchString(result.Stderr)
	if misplaced || !regexp.MustCompile(want).MatchString(result.Stderr) {
		t.Errorf("%s:%d: the witness `%s` does not fail there: %q", check.File, check.Line, check.Witness, result.Stderr)
	}
}

func inLinkOrder(t *testing.T, files []oracle.File) []oracle.File {
	t.Helper()
	if len(files) == 1 {
		return files
	}
	oracle.Need(t, "ocamldep")
	dir, args := t.TempDir(), []string{"-sort"}
	oracle.Write(t, dir, files...)
	for _, file := range files {
		args = append(args, file.Name)
	}
	order := strings.Fields(oracle.Shell{Dir: dir}.Must(t, "ocamldep", args...))
	slices.SortFunc(files, func(a, b oracle.File) int { return slices.Index(order, a.Name) - slices.Index(order, b.Name) })
	return files
}
