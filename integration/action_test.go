package integration_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"

	"ocheck/sarif/sariftest"
	"ocheck/testkit/oracle"
)

// results validates the log at path, and returns what it reports.
func results(t *testing.T, path string) []*gosarif.Result {
	t.Helper()
	log := []byte(read(t, path))
	sariftest.Validate(t, log)
	report, err := gosarif.FromBytes(log)
	if err != nil {
		t.Fatal(err)
	}
	return report.Runs[0].Results
}

func expectURIs(t *testing.T, results []*gosarif.Result, want ...string) {
	t.Helper()
	var got []string
	for _, r := range results {
		got = append(got, *r.Locations[0].PhysicalLocation.ArtifactLocation.URI)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("results are in %q, want %q", got, want)
	}
}

// documentedScan runs the action as the manual's workflow does, and returns the file that this would upload.
func documentedScan(t *testing.T, workspace oracle.Shell) (oracle.Result, string) {
	t.Helper()
	type workflow struct {
		Jobs map[string]struct{ Steps []step }
	}
	steps := parseYAML[workflow](t, documented(t, "Code scanning")).Jobs["ocheck"].Steps
	check, upload := steps[len(steps)-2], steps[len(steps)-1]
	// With no such function in its condition, a step is skipped after a failure.
	if !strings.Contains(upload.If, "!cancelled()") {
		t.Errorf("findings would stop the upload, whose condition is %q", upload.If)
	}
	result, outputs := runAction(t, workspace, check.With)
	job := runner{context: map[string]string{}}
	for name, value := range outputs {
		job.context["steps."+check.ID+".outputs."+name] = value
	}
	return result, job.expand(upload.With["sarif_file"])
}

func TestWorkflowUploadsFindingsAndTheirFix(t *testing.T) {
	sh := project(t)
	scan := func(source string, status int, texts ...string) []*gosarif.Result {
		oracle.Write(t, sh.Dir, oracle.File{Name: "src/grade.ml", Text: source})
		r, log := documentedScan(t, sh)
		expect(t, r, status, texts...)
		return results(t, log)
	}
	const caller = "let curved score = letter (score + 5)\n"
	before := scan(badGrade+caller, 1, "src/grade.ml:2:3: error:", "`curved 75`")
	expectURIs(t, before, "src/grade.ml")
	if len(before[0].CodeFlows) == 0 {
		t.Error("the call of letter is in no code flow")
	}

	moved := scan("let pass = 50\n\n"+badGrade+caller, 1, "src/grade.ml:4:3: error:")
	const key = "primaryLocationLineHash"
	if was, is := before[0].PartialFingerprints[key], moved[0].PartialFingerprints[key]; was == nil || was != is {
		t.Errorf("moving the line changed its fingerprint from %v to %v", was, is)
	}

	expectURIs(t, scan(goodGrade, 0))
}

func TestWorkflowUploadsNothingWhenAFileWasMissed(t *testing.T) {
	sh := project(t, oracle.File{Name: "a.ml", Text: goodGrade}, oracle.File{Name: "binary.ml", Text: "\x7fELF\x00\x00\x01\x00"})
	r, log := documentedScan(t, sh)
	expect(t, r, 2, "binary.ml")
	if log != "" {
		t.Errorf("%s would be uploaded", log)
	}
}

func TestActionAnnotatesByDefault(t *testing.T) {
	sh := project(t, oracle.File{Name: "src/a.ml", Text: badSyntax})
	r, _ := runAction(t, sh, nil)
	expect(t, r, 1, "::error file=src/a.ml,line=1,")
	// GitHub looks for the file from the repository's root.
	r, _ = runAction(t, sh, map[string]string{"working-directory": "src"})
	expect(t, r, 1, "::error file=src/a.ml,line=1,")
}

// installed has the action use the tests' binary, which is quicker than linking another.
func installed(t *testing.T, with map[string]string) map[string]string {
	t.Helper()
	with["executable"] = binary(t)
	return with
}

func TestActionCanUseAnInstalledOcheck(t *testing.T) {
	sh := project(t, oracle.File{Name: "a.ml", Text: badGrade})
	sh.Env = append(sh.Env, pathWith(filepath.Dir(binary(t))), noGo)
	r, _ := runAction(t, sh, map[string]string{"executable": "ocheck"})
	expect(t, r, 1, "::error file=a.ml,line=2,")
	r, _ = runAction(t, sh, map[string]string{"executable": "ocheck-9"})
	expect(t, r, 2, "ocheck-9 is not installed")
}

// GitHub keeps ten annotations of a level, and its log leaves out their properties.
func TestLogSaysWhereEachFindingIs(t *testing.T) {
	sh := project(t)
	var places []string
	for i := range 12 {
		name := fmt.Sprintf("src/grade%d.ml", i)
		oracle.Write(t, sh.Dir, oracle.File{Name: name, Text: badGrade})
		places = append(places, "\n  at "+name+":2:3 [match]\n")
	}
	r, _ := runAction(t, sh, installed(t, map[string]string{"working-directory": "src"}))
	expect(t, r, 1, places...)
}

func TestActionUploadsNoProvedCheck(t *testing.T) {
	sh := project(t, oracle.File{Name: "bad.ml", Text: badGrade}, oracle.File{Name: "good.ml", Text: goodGrade})
	r, outputs := runAction(t, sh, installed(t, map[string]string{"args": "--show all", "sarif-file": "log.sarif"}))
	expect(t, r, 1, "good.ml:2:3: proved")
	expectURIs(t, results(t, outputs["sarif-file"]), "bad.ml")
}

func TestActionShowsWhatAPullRequestBrings(t *testing.T) {
	upstream := project(t)
	expect(t, commit(t, upstream, oracle.File{Name: "old.ml", Text: badGrade}), 0)
	upstream.Must(t, "git", "branch", "base")
	base := strings.TrimSpace(upstream.Must(t, "git", "rev-parse", "HEAD"))
	// As actions/checkout does, this fetches the one commit.
	checkout := func(files ...oracle.File) oracle.Shell {
		expect(t, commit(t, upstream, files...), 0)
		sh := shell(t, t.TempDir())
		sh.Must(t, "git", "clone", "--depth=1", "file://"+upstream.Dir, ".")
		return sh
	}
	steps := parseYAML[[]step](t, documented(t, "Pull requests"))
	event := runner{context: map[string]string{"github.event.pull_request.base.sha": base}}
	since := event.expand(steps[1].With["since"])

	r, _ := runAction(t, checkout(oracle.File{Name: "good.ml", Text: goodGrade}), installed(t, map[string]string{"since": since}))
	expect(t, r, 0, "1 not new")

	sh := checkout(oracle.File{Name: "new.ml", Text: badGrade})
	r, outputs := runAction(t, sh, installed(t, map[string]string{"since": "origin/base", "sarif-file": "log.sarif"}))
	expect(t, r, 1, "new.ml:2:3: error:")
	expectAbsent(t, r, "old.ml")
	expectURIs(t, results(t, outputs["sarif-file"]), "new.ml", "old.ml")

	r, _ = runAction(t, sh, installed(t, map[string]string{"since": "HEAD~3"}))
	expect(t, r, 2, "fetch-depth: 0")
}

func TestActionTakesInputsLiterally(t *testing.T) {
	sh := project(t)
	for _, name := range []string{"$(echo x) é/a.ml", "*/b.ml", "-dash/c.ml", "other/d.ml"} {
		oracle.Write(t, sh.Dir, oracle.File{Name: "sub/" + name, Text: badSyntax})
	}
	r, outputs := runAction(t, sh, map[string]string{
		"working-directory": "sub",
		"paths":             "$(echo x) é\n\n*\n-dash\n",
		"args":              "--fail-on never\n--jobs 1",
		"sarif-file":        "new folder/$HOME.sarif",
	})
	expect(t, r, 0, "-dash/c.ml:1:")
	expectAbsent(t, r, "other/d.ml")
	if got, want := outputs["sarif-file"], filepath.Join(sh.Dir, "sub", "new folder", "$HOME.sarif"); got != want {
		t.Fatalf("the log is at %q, want %q", got, want)
	}
	expectURIs(t, results(t, outputs["sarif-file"]), "sub/%24%28echo%20x%29%20%C3%A9/a.ml", "sub/%2A/b.ml", "sub/-dash/c.ml")
}
