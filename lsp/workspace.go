package lsp

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"ocheck/frontend/syntax"
	"ocheck/lint"
)

// maxPause bounds the wait for more keystrokes. Below it, the wait is as long as the
// document's last check took: a small file is checked at once, and a large one less often.
const maxPause = 250 * time.Millisecond

// version is a document at one moment. It never changes.
type version struct {
	uri, path string
	number    protocol.Integer
	text      *text
	// saved says that the file on disk has this text.
	saved bool
}

// document is a file that the editor has open. The workspace's mutex guards its fields.
type document struct {
	version
	// current ends when the text changes or the document is closed.
	current  context.Context
	outdated context.CancelFunc

	result *result       // the last, or nil
	stale  bool          // it needs checking
	fresh  chan struct{} // closed while it does not
	edited time.Time
	pause  time.Duration // how long after that its check is due
}

func (d *document) isSource() bool {
	return filepath.Ext(d.path) == ".ml" || filepath.Ext(d.path) == ".mli"
}

// workspace holds the open documents, and knows which of them need checking.
type workspace struct {
	mutex     sync.Mutex
	documents map[string]*document // by URI
	closed    []string             // URIs whose diagnostics are still to be cleared
	interrupt context.CancelFunc   // ends the check under way, or the wait for one
}

func newWorkspace() *workspace {
	return &workspace{documents: map[string]*document{}, interrupt: func() {}}
}

func (w *workspace) open(item protocol.TextDocumentItem) {
	path, ok := pathOf(item.URI)
	if !ok && item.LanguageID != "ocaml" {
		return
	}
	if !ok {
		path = scratchPath(item.URI)
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	doc := w.documents[item.URI]
	if doc == nil {
		doc = &document{version: version{uri: item.URI, path: path}, outdated: func() {}, fresh: make(chan struct{})}
		close(doc.fresh)
		w.documents[item.URI] = doc
	}
	doc.set(item.Version, newText([]byte(item.Text)), 0)
	doc.saved = onDisk(path, doc.text)
	// A new file can change the meaning of a name in any other.
	w.invalidate(func(other *document) bool { return other == doc || !doc.saved })
}

func (d *document) set(number protocol.Integer, t *text, pause time.Duration) {
	d.outdated()
	d.current, d.outdated = context.WithCancel(context.Background())
	d.number, d.text, d.saved, d.edited, d.pause = number, t, false, time.Now(), pause
}

// change takes edits of ranges too, although the server asks for whole texts.
func (w *workspace) change(p protocol.DidChangeTextDocumentParams, e encoding) {
	w.update(p.TextDocument.URI, func(doc *document) {
		t, pause := doc.text, maxPause
		for _, change := range p.ContentChanges {
			switch change := change.(type) {
			case protocol.TextDocumentContentChangeEvent:
				t = t.replace(*change.Range, change.Text, e)
			case protocol.TextDocumentContentChangeEventWhole:
				t = newText([]byte(change.Text))
			}
		}
		if doc.result != nil {
			pause = min(pause, doc.result.took)
		}
		doc.set(p.TextDocument.Version, t, pause)
		w.invalidate(func(other *document) bool { return other == doc || other.uses(doc.path) })
	})
}

func (w *workspace) save(uri string) {
	w.update(uri, func(doc *document) {
		doc.saved, doc.pause = true, 0
		w.invalidate(func(other *document) bool { return other == doc })
	})
}

func (w *workspace) close(uri string) {
	w.update(uri, func(doc *document) {
		doc.outdated()
		delete(w.documents, uri)
		w.closed = append(w.closed, uri)
		unsaved := !onDisk(doc.path, doc.text)
		w.invalidate(func(*document) bool { return unsaved })
	})
}

// update ignores a document that is not open.
func (w *workspace) update(uri string, change func(*document)) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if doc := w.documents[uri]; doc != nil {
		change(doc)
	}
}

// uses reports whether the file or the folder at path may bear on d's findings.
func (d *document) uses(path string) bool {
	if d.result == nil {
		return true
	}
	_, found := slices.BinarySearch(d.result.Inputs, path)
	return found
}

// invalidate marks the affected documents stale, with the mutex held. It ends the check
// under way, whose document stays stale: that may have read what has now changed.
func (w *workspace) invalidate(affected func(*document) bool) {
	for _, doc := range w.documents {
		if !doc.stale && doc.isSource() && affected(doc) {
			doc.stale, doc.fresh = true, make(chan struct{})
		}
	}
	w.interrupt()
}

// lookup returns nil unless uri is an open OCaml file. The context ends with the document's present text.
func (w *workspace) lookup(uri string) (*document, context.Context) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if doc := w.documents[uri]; doc != nil && doc.isSource() {
		return doc, doc.current
	}
	return nil, nil
}

// await returns the result of doc once that is up to date.
func (w *workspace) await(ctx context.Context, doc *document) (*result, error) {
	for {
		w.mutex.Lock()
		r, stale, fresh := doc.result, doc.stale, doc.fresh
		w.mutex.Unlock()
		if !stale {
			return r, nil
		}
		select {
		case <-fresh:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// job is one check of a document, with all the texts as they were when it began.
type job struct {
	version
	doc    *document
	others map[string]version // every open document, by path
}

func (j *job) buffers() lint.Buffers {
	buffers := lint.Buffers{}
	for path, v := range j.others {
		buffers[path] = v.text.body
	}
	return buffers
}

// next returns the check of the stale document that was edited last, or nil, and when it is
// due. A change from now on calls interrupt. It also hands over the URIs that were closed.
func (w *workspace) next(interrupt context.CancelFunc) (j *job, due time.Time, closed []string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	closed, w.closed, w.interrupt = w.closed, nil, interrupt
	var first *document
	others := map[string]version{}
	for _, doc := range w.documents {
		others[doc.path] = doc.version
		if doc.stale && (first == nil || doc.edited.After(first.edited)) {
			first = doc
		}
	}
	if first == nil {
		return nil, due, closed
	}
	others[first.path] = first.version // One file may be open by two URIs.
	return &job{first.version, first, others}, first.edited.Add(first.pause), closed
}

// finish keeps r, unless its check was interrupted. It returns the result that r replaces.
func (w *workspace) finish(ctx context.Context, r *result) (previous *result, kept bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if ctx.Err() != nil {
		return nil, false
	}
	previous, r.doc.result, r.doc.stale = r.doc.result, r, false
	close(r.doc.fresh)
	return previous, true
}

// readText returns the text of a source file, which is empty if it cannot be read.
func readText(path string) (t *text, ok bool) {
	// Look before opening, since opening a pipe would block.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > syntax.MaxFileSize {
		return newText(nil), false
	}
	raw, err := os.ReadFile(path)
	decoded, refusal := syntax.Decode(raw)
	return newText(decoded.Bytes), err == nil && refusal == nil
}

func onDisk(path string, t *text) bool {
	disk, ok := readText(path)
	return ok && bytes.Equal(disk.body, t.body)
}
