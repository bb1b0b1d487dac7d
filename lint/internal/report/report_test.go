package report_test

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"ocheck/lint/internal/report"
	"ocheck/rules"
	"ocheck/sarif"
)

func failure(source string, column, end int) report.Check {
	return report.Check{Level: sarif.Error, Finding: rules.Finding{
		Place: rules.Place{Path: "a.ml", Line: 4, Column: column, EndLine: 4, EndColumn: end, Source: source},
		Rule:  "assert", Verdict: rules.Fails, Message: "it fails",
	}}
}

func render(t *testing.T, style report.Style, checks ...report.Check) string {
	t.Helper()
	r := report.Report{Dir: t.TempDir(), Files: 1, Checks: checks, Rules: []sarif.Rule{{Rule: &rules.Rule{ID: "assert"}, Level: sarif.Error}}}
	out, _, err := r.Render(style)
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func TestCaretsStandUnderTheCheck(t *testing.T) {
	long := strings.Repeat("x", 500)
	for _, c := range []struct {
		source      string
		column      int
		line, under string
	}{
		{"\t\tassert b", 3, "        assert b", "        ^^^^^^^^"},
		{`"日本"; assert b`, 7, `"日本"; assert b`, "        ^^^^^^^^"},
		{"\"e\u0301\"; assert b", 7, "\"e\u0301\"; assert b", "     ^^^^^^^^"},
		{"\"\x1b\"; assert b", 6, `"\x1b"; assert b`, "        ^^^^^^^^"},
		{long + "assert b" + long, 501, "..." + long[:40] + "assert b" + long[:112] + "...", strings.Repeat(" ", 43) + "^^^^^^^^"},
		{"", 1, "", "^"},
	} {
		lines := strings.Split(render(t, report.Style{Format: report.Text}, failure(c.source, c.column, c.column+8)), "\n")
		if diff := cmp.Diff([]string{"  4 | " + c.line, "    | " + c.under}, lines[1:3]); diff != "" {
			t.Error(diff)
		}
	}
}

func TestControlCharactersAreNeverRaw(t *testing.T) {
	const hostile = "\x1b[2J\a\r\n\x7f\u009b\u202e\xff"
	c := failure(hostile, 2, 5)
	c.Place.Path = hostile
	c.Message = hostile
	c.Function = hostile
	c.Witness = hostile
	c.Notes = []string{hostile}
	c.Trace = []rules.Step{{Place: c.Place, Message: hostile}, {Place: c.Place, Message: hostile}}
	for _, format := range report.Formats {
		out := render(t, report.Style{Format: format}, c)
		raw := strings.ContainsFunc(out, func(r rune) bool { return r != '\n' && unicode.IsControl(r) || r == '\u202e' })
		if raw || !utf8.ValidString(out) {
			t.Errorf("%s: %q", format, out)
		}
	}
	var decoded struct{ Checks []struct{ Witness string } }
	err := json.Unmarshal([]byte(render(t, report.Style{Format: report.JSON}, c)), &decoded)
	if err != nil || decoded.Checks[0].Witness != strings.ToValidUTF8(hostile, "\ufffd") {
		t.Errorf("JSON lost the text: %v, %q", err, decoded)
	}
}

func TestLineFormats(t *testing.T) {
	c := failure(`"é"; assert b`, 6, 14)
	c.Place.Path, c.Notes = "a,b:c.ml", []string{"100% sure"}
	ignored, proved := c, c
	ignored.Suppression = report.InSource
	proved.Level, proved.Verdict = sarif.None, rules.Proved
	for format, want := range map[report.Format]string{
		report.GitHub: "::error file=a%2Cb%3Ac.ml,line=4,endLine=4,col=6,endColumn=13,title=ocheck assert (fails)::it fails%0A100%25 sure\n" +
			"  at a,b:c.ml:4:6 [assert]\n" +
			"1 file, 3 checks: 1 proved, 1 fails, 1 ignored (0.00 s)\n",
		report.OCaml: "File \"a,b:c.ml\", line 4, characters 6-14:\nError: it fails [assert]\n  100% sure\n",
	} {
		if diff := cmp.Diff(want, render(t, report.Style{Format: format}, c, ignored, proved)); diff != "" {
			t.Error(diff)
		}
	}
}

func TestALongTraceKeepsItsEnds(t *testing.T) {
	c := failure("assert b", 1, 9)
	for _, letter := range "abcdefghijklmnop" {
		c.Trace = append(c.Trace, rules.Step{Place: c.Place, Message: string(letter)})
	}
	out := render(t, report.Style{Format: report.OCaml}, c)
	if !strings.Contains(out, ": d\n  ... 8 more calls\n  a.ml:4:1: m\n") {
		t.Error(out)
	}
}
