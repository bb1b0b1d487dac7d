package runner

import (
	"strings"
	"sync/atomic"
	"testing"

	"ocheck/frontend"
	"ocheck/lint/internal/cache"
	"ocheck/lint/internal/config"
	"ocheck/lint/internal/discover"
	"ocheck/lint/internal/project"
	"ocheck/rules"
	"ocheck/testkit/oracle"
)

// faulty panics the first time that it is asked for the module Broken.
type faulty struct {
	cache.Project
	met atomic.Bool
}

func (f *faulty) Resolve(from, name string) frontend.Module {
	if name == "Broken" && !f.met.Swap(true) {
		panic("injected")
	}
	return f.Project.Resolve(from, name)
}

func TestAnInternalErrorIsAProblemAndIsNotCached(t *testing.T) {
	dir := t.TempDir()
	oracle.Write(t, dir,
		oracle.File{Name: "a.ml", Text: "let victim x = assert (Broken.f x)\nlet bystander x = assert (x + 1 > x)\n"},
		oracle.File{Name: "b.ml", Text: "let other x = assert (x + 1 > x)\n"})
	files := []discover.File{{Path: "a.ml"}, {Path: "b.ml"}}
	o := Options{Project: &faulty{Project: project.New(dir, 1<<20)}, Settings: config.Default().Settings, Workers: 1, CacheDir: t.TempDir()}

	results, _, err := Run(t.Context(), files, o)
	a := results["a.ml"]
	if err != nil || len(a.Problems) != 1 || !strings.Contains(a.Problems[0].Message, "victim") || len(results["b.ml"].Problems) > 0 {
		t.Fatalf("the first run gives %v, %+v", err, results)
	}
	if last := a.Findings[len(a.Findings)-1]; len(a.Findings) != 2 || last.Verdict != rules.Proved {
		t.Errorf("the findings are %+v", a.Findings)
	}
	results, stats, err := Run(t.Context(), files, o)
	if err != nil || stats.Cached != 1 || len(results["a.ml"].Problems) > 0 {
		t.Errorf("the second run gives %v, %+v, with %d files from the cache", err, results, stats.Cached)
	}
}
