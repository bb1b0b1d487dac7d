package lint

import (
	"context"
	"path/filepath"
	"slices"

	"ocheck/lint/internal/config"
	"ocheck/lint/internal/discover"
	"ocheck/lint/internal/overlay"
	"ocheck/lint/internal/report"
	"ocheck/lint/internal/runner"
	"ocheck/rules"
)

// Buffers holds an editor's texts, which stand in for the files at their paths, saved or not.
// Each path is one that [RealPath] gave.
type Buffers map[string][]byte

// RealPath returns the one name by which ocheck knows the file at an absolute
// path: the links in its folder's path are resolved. The file need not exist.
func RealPath(path string) string {
	return filepath.Join(withoutLinks(filepath.Dir(path)), filepath.Base(path))
}

// Finding is one check, with its verdict, its level and what suppresses it.
type Finding = report.Check

// Inspection is what [Inspect] found in one file.
type Inspection struct {
	// Findings has every check, in order of place. The paths in them start from the file's folder.
	Findings []Finding
	// Problems tell, a line each, what kept ocheck from doing all of its job.
	Problems []string
	// Inputs lists, sorted and absolute, the files and folders that the result
	// depends on, and those whose coming into being would change it.
	Inputs []string
}

// Inspect checks the file at a [RealPath] for an editor, with the settings nearest to
// it. A bad setting is a problem, so the only error is that ctx has ended.
func Inspect(ctx context.Context, path string, buffers Buffers, o Options) (*Inspection, error) {
	in := &Inspection{}
	s, err := editorSession(path, o)
	if err == nil {
		err = s.inspect(ctx, path, buffers, in)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		in.Problems = append(in.Problems, err.Error())
	}
	in.Inputs = append(in.Inputs, path)
	in.Inputs = slices.Compact(slices.Sorted(slices.Values(append(in.Inputs, s.settingFiles()...))))
	return in, nil
}

func (s *session) inspect(ctx context.Context, path string, buffers Buffers, in *Inspection) error {
	if s.config.Excluded(path) {
		return nil
	}
	accepted, err := openBaseline(s.config.Baseline, "", s.dir)
	if err != nil {
		return err
	}
	files := overlay.New(buffers, nil)
	s.disk = s.project(files) // To an editor, the buffers are the files.
	defer func() { in.Inputs = files.Seen() }()
	if files.Exists(unitOf(path)) {
		path = unitOf(path)
	}
	found := discover.Result{Files: []discover.File{{Path: s.rel(path)}}}
	results, _, err := runner.Run(ctx, found.Files, s.runOptions(nil))
	if err != nil {
		return err
	}
	s.dropCallbackAdvice(results)
	r := newReport(s.dir, s.config, found, results)
	if accepted != nil {
		err = r.applyBaseline(accepted, "", results)
	}
	in.Findings, in.Problems = r.report.Checks, r.Problems()
	return err
}

// Description is what ocheck inferred of one function.
type Description struct {
	// Text is what `ocheck summary` prints.
	Text string
	// Attributes hold of the function, and are ready to paste.
	Attributes []string
}

// Describe describes the function that is defined or mentioned at a byte offset
// in the .ml file at a [RealPath]. It returns nil if there is none.
func Describe(ctx context.Context, path string, offset int, buffers Buffers, o Options) (*Description, error) {
	s, err := editorSession(path, o)
	if err != nil {
		return nil, err
	}
	summary, err := runner.Describe(ctx, s.rel(path), int32(offset), s.runOptions(overlay.New(buffers, nil)))
	if summary == nil {
		return nil, err
	}
	text, err := report.Summaries([]rules.Summary{*summary}, Text)
	attributes := summary.Frame
	if summary.Raises != "" {
		attributes = append([]string{summary.Raises}, attributes...)
	}
	return &Description{Text: string(text), Attributes: attributes}, err
}

// editorSession starts from the file's own folder, since one editor may have several projects open.
func editorSession(path string, o Options) (*session, error) {
	s := &session{dir: filepath.Dir(path), options: o}
	return s, s.configure(config.Find(s.dir))
}

// settingFiles lists the files that settings come from, or would if they were there.
func (s *session) settingFiles() []string {
	named := []string{s.options.Config}
	if s.config != nil {
		named = append(named, s.config.Baseline)
	}
	var files []string
	for _, file := range named {
		if abs, err := filepath.Abs(file); file != "" && err == nil {
			files = append(files, abs)
		}
	}
	for dir, last := s.dir, ""; dir != last; dir, last = filepath.Dir(dir), dir {
		files = append(files, filepath.Join(dir, config.FileName))
	}
	return files
}
