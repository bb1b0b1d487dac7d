package lint

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"

	"ocheck/frontend/syntax"
	"ocheck/internal/repository"
	"ocheck/lint/internal/runner"
	"ocheck/rules"
)

// dropCallbackAdvice removes the advice on a parameter that its function needs, to be
// a callback in another file. A file's result depends only on what it uses, so that
// it can be cached. This depends on what uses it, and so is worked out in every run.
func (s *session) dropCallbackAdvice(results map[string]runner.Result) {
	roots := map[string][]*rules.Finding{}
	for path, result := range results {
		for i := range result.Findings {
			if f := &result.Findings[i]; f.Exported != nil {
				root := projectRoot(s.folderOf(path))
				roots[root] = append(roots[root], f)
			}
		}
	}
	needed := map[*rules.ExportedParameter]bool{}
	for root, advice := range roots {
		for _, file := range s.search([]string{s.rel(root)}, func(string) bool { return false }).Files {
			// A file that cannot be read uses nothing, and is a problem of the run that checks it.
			if source, err := s.project(nil).Source(file.Path); err == nil {
				s.markCallbacks(file.Path, source.Impl, advice, needed)
			}
		}
	}
	for path, result := range results {
		result.Findings = slices.DeleteFunc(result.Findings, func(f rules.Finding) bool { return needed[f.Exported] })
		results[path] = result
	}
}

// projectRoot is the top of the repository or the dune project that folder is in, or else folder.
func projectRoot(folder string) string {
	if top := repository.Top(folder); top != "" {
		return top
	}
	for dir := folder; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "dune-project")); err == nil {
			return dir
		}
	}
	return folder
}

// markCallbacks adds to needed the parameters that the file at path, with this text, leaves open.
func (s *session) markCallbacks(path string, text []byte, advice []*rules.Finding, needed map[*rules.ExportedParameter]bool) {
	var tree *syntax.Tree
	for _, f := range advice {
		p := f.Exported
		if needed[p] || s.abs(f.Place.Path) == s.abs(path) || !bytes.Contains(text, []byte(p.Module)) || !bytes.Contains(text, []byte(p.Function)) {
			continue
		}
		if tree == nil {
			decoded, err := syntax.Decode(text)
			if err == nil {
				tree, err = syntax.Parse(decoded, syntax.Implementation)
			}
			if err != nil {
				return
			}
		}
		needed[p] = leavesOpen(tree, p)
	}
}

// leavesOpen reports whether tree mentions a function of p's name without passing p. It
// resolves no names: to take another function for p's only costs a note.
func leavesOpen(tree *syntax.Tree, p *rules.ExportedParameter) bool {
	passed := map[int32]int{} // the number of arguments, by where the function's name starts
	for n := range tree.Root().Descendants() {
		switch n.Kind() {
		case syntax.ApplicationExpression:
			passed[n.FirstNamed().Span().Start] = len(slices.Collect(n.Named())) - 1
		case syntax.ValuePath:
			if n.LastNamed().Text() == p.Function && passed[n.Span().Start] <= p.Index {
				return true
			}
		}
	}
	return false
}
