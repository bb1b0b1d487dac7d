package lint

import (
	"context"
	"fmt"
	"os"

	"ocheck/lint/internal/report"
	"ocheck/lint/internal/runner"
)

// Summarise describes the named top-level values of the file at path, or all
// its functions, as [Text] or [JSON]. Problems tell what it had to leave out.
func Summarise(ctx context.Context, path string, names []string, format Format, o Options) (output []byte, problems []error, err error) {
	s, err := newSession([]string{path}, o)
	if err != nil {
		return nil, nil, err
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, nil, fmt.Errorf("%s is a folder, and a summary is of one file", path)
	}
	found := s.search([]string{path}, func(string) bool { return false })
	if len(found.Errors) > 0 {
		return nil, nil, fmt.Errorf("%s: %w", path, found.Errors[0].Err)
	}
	summaries, problems, err := runner.Summarise(ctx, found.Files[0].Path, names, s.runOptions(nil))
	if err != nil {
		return nil, nil, err
	}
	output, err = report.Summaries(summaries, format)
	return output, problems, err
}
