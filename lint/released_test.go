package lint_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"ocheck/lint"
	"ocheck/testkit/oracle"
)

// The API of version 0.1.0. If this stops compiling, so do its users' programs.
var (
	_ func(context.Context, []string, lint.Options) (*lint.Report, error)                         = lint.Check
	_ func(context.Context, string, []string, lint.Format, lint.Options) ([]byte, []error, error) = lint.Summarise
	_ func() []lint.Domain                                                                        = lint.Domains
	_ func() []lint.Threshold                                                                     = lint.Thresholds
	_ func() []lint.Format                                                                        = lint.Formats
	_ func() string                                                                               = lint.Version

	_ interface {
		Render(lint.Style) ([]byte, []string, error)
		Failed() bool
		Problems() []string
		Files() int
		Stats() string
	} = (*lint.Report)(nil)
)

func TestReleasedAPIStillWorks(t *testing.T) {
	t.Chdir(t.TempDir())
	oracle.Write(t, ".", oracle.File{Name: "a.ml", Text: "let last a = a.(Array.length a)\n"}, oracle.File{Name: "settings"})
	done := 0
	report, err := lint.Check(t.Context(), []string{"."}, lint.Options{
		Enable: []string{"bounds"}, Disable: []string{"match"}, Entries: []string{"last"},
		Domain: "intervals", MaxCases: 2, FailOn: "warning", Baseline: "", WriteBaseline: "",
		Config: "settings", Jobs: 1, CacheDir: t.TempDir(), Progress: func(count, _ int) { done = count },
	})
	if err != nil {
		t.Fatal(err)
	}
	if !report.Failed() || report.Files() != 1 || done != 1 || len(report.Problems()) > 0 {
		t.Errorf("failed: %t; files: %d, %d done; problems: %q", report.Failed(), report.Files(), done, report.Problems())
	}
	for _, format := range []lint.Format{lint.Text, lint.JSON, "sarif", "github", "ocaml"} {
		out, _, err := report.Render(lint.Style{Format: format, All: true, Colour: false})
		if err != nil || !strings.Contains(string(out), "a.ml") || !slices.Contains(lint.Formats(), format) {
			t.Errorf("%s gives %v:\n%s", format, err, out)
		}
	}
}
