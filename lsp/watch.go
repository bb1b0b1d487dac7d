package lsp

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

const (
	minPollEvery = time.Second
	// pollRest is how many times as long as a poll took the server rests after it.
	pollRest = 50
	// clockSlack allows for a file system whose clock lags behind the process's.
	clockSlack = 20 * time.Millisecond
)

// watchFiles asks the editor to report changes on disk, which is quicker than polling.
func (s *server) watchFiles(ctx context.Context) {
	if !s.client.watches {
		return
	}
	var options protocol.DidChangeWatchedFilesRegistrationOptions
	for _, glob := range []string{"**/*.{ml,mli,mll,mly}", "**/dune", "**/dune-project", "**/dune-workspace", "**/.ocheck.toml"} {
		options.Watchers = append(options.Watchers, protocol.FileSystemWatcher{GlobPattern: glob})
	}
	// Polling goes on whatever the answer is.
	_, _ = s.conn.DispatchCall(ctx, protocol.ServerClientRegisterCapability, protocol.RegistrationParams{
		Registrations: []protocol.Registration{{ID: "files", Method: protocol.MethodWorkspaceDidChangeWatchedFiles, RegisterOptions: options}},
	})
}

// changedOnDisk acts on an editor's report. One that bears on no document, as most from a build do, interrupts nothing.
func (w *workspace) changedOnDisk(events []protocol.FileEvent) {
	var paths []string
	for _, event := range events {
		if path, ok := pathOf(event.URI); ok {
			paths = append(paths, path)
			if event.Type != protocol.FileChangeTypeChanged {
				paths = append(paths, filepath.Dir(path))
			}
		}
	}
	w.invalidateIfAny(func(doc *document) bool { return doc.result != nil && slices.ContainsFunc(paths, doc.uses) })
}

func (w *workspace) invalidateIfAny(affected func(*document) bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, doc := range w.documents {
		if affected(doc) {
			w.invalidate(affected)
			return
		}
	}
}

// poll notices changes on disk that the editor does not report: many editors watch
// no files, and none watches outside its workspace.
func (s *server) poll(ctx context.Context) {
	for every := minPollEvery; ; {
		select {
		case <-time.After(every):
		case <-ctx.Done():
			return
		}
		start := time.Now()
		outdated := outdatedAmong(s.space.freshResults())
		s.space.invalidateIfAny(func(doc *document) bool { return outdated[doc.result] })
		every = max(minPollEvery, pollRest*time.Since(start))
	}
}

func (w *workspace) freshResults() []*result {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	var results []*result
	for _, doc := range w.documents {
		if doc.result != nil && !doc.stale {
			results = append(results, doc.result)
		}
	}
	return results
}

func outdatedAmong(results []*result) map[*result]bool {
	outdated, now := map[*result]bool{}, map[string]stamp{}
	for _, r := range results {
		for i, path := range r.Inputs {
			if _, known := now[path]; !known {
				now[path] = stampOf(path)
			}
			if now[path] != r.stamps[i] {
				outdated[r] = true
				break
			}
		}
	}
	return outdated
}

// stamp changes when a file does, or the list of a folder's entries. That of a missing file is zero.
type stamp struct {
	exists         bool
	modified, size int64
	// unsure is set in a stamp that is to equal none that is taken later.
	unsure bool
}

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return stamp{}
	case filepath.Base(path) == ".git": // Only its presence matters, and git writes in it all the time.
		return stamp{exists: true}
	}
	return stamp{exists: true, modified: info.ModTime().UnixNano(), size: info.Size()}
}

// stampsSince stamps the inputs of a check that began at start. Of one that changed
// meanwhile, the check may have read either text, so the next poll checks again.
func stampsSince(start time.Time, paths []string) []stamp {
	stamps := make([]stamp, len(paths))
	for i, path := range paths {
		s := stampOf(path)
		s.unsure = start.Add(-clockSlack).UnixNano() <= s.modified && s.modified <= time.Now().UnixNano()
		stamps[i] = s
	}
	return stamps
}
