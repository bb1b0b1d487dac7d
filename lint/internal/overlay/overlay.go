// Package overlay is the file system as one run sees it: the disk, with some
// files replaced, added or taken away. An editor's unsaved buffers and the files
// of an earlier revision are both overlays. It also remembers each path that it
// was asked about, which tells an editor what a result depends on.
package overlay

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// FS takes absolute paths, with no links in their folders. Any number of
// goroutines may use it. A nil *FS is the disk, and remembers nothing.
type FS struct {
	texts   map[string][]byte
	removed map[string]bool
	// added holds, for each folder above a file of texts, its entries that lead there.
	added map[string]map[string]Entry

	mutex sync.Mutex
	seen  map[string]bool
}

// Entry is a name in a folder.
type Entry struct {
	Name string
	// Type has the type bits of the entry itself, so a link to a folder is no folder.
	Type fs.FileMode
}

// IsDir reports whether e is a folder.
func (e Entry) IsDir() bool { return e.Type.IsDir() }

// New returns the disk with these texts in the place of files, and without the removed files.
func New(texts map[string][]byte, removed []string) *FS {
	f := &FS{texts: texts, removed: map[string]bool{}, added: map[string]map[string]Entry{}, seen: map[string]bool{}}
	for _, path := range removed {
		f.removed[path] = true
	}
	for path := range texts {
		for kind := fs.FileMode(0); filepath.Dir(path) != path; path, kind = filepath.Dir(path), fs.ModeDir {
			folder, name := filepath.Dir(path), filepath.Base(path)
			if f.added[folder] == nil {
				f.added[folder] = map[string]Entry{}
			}
			f.added[folder][name] = Entry{name, kind}
		}
	}
	return f
}

// Exists reports whether there is anything at path, even a link that leads nowhere.
func (f *FS) Exists(path string) bool {
	if f != nil {
		f.note(path)
		if _, ok := f.texts[path]; ok || f.added[path] != nil {
			return true
		}
		if f.removed[path] {
			return false
		}
	}
	_, err := os.Lstat(path)
	return err == nil
}

// ReadFile returns the bytes of a regular file that has no more than limit. The caller must not change them.
func (f *FS) ReadFile(path string, limit int64) ([]byte, error) {
	if f != nil {
		f.note(path)
		path = f.target(path)
		if text, ok := f.texts[path]; ok {
			return text, fits(int64(len(text)), limit)
		}
		if f.removed[path] {
			return nil, &fs.PathError{Op: "stat", Path: path, Err: fs.ErrNotExist}
		}
	}
	// Look before opening, since opening a pipe would block.
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, errors.New("not a regular file")
	}
	if err := fits(info.Size(), limit); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// target follows links, since one may lead to a file of the overlay.
func (f *FS) target(path string) string {
	if _, ok := f.texts[path]; ok || f.removed[path] || len(f.texts) == 0 {
		return path
	}
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path
	}
	f.note(resolved)
	return resolved
}

func fits(size, limit int64) error {
	if size > limit {
		return fmt.Errorf("the file has %d bytes, and the limit is %d", size, limit)
	}
	return nil
}

// ReadDir lists a folder, sorted by name. With an error it returns the entries that it could read.
func (f *FS) ReadDir(path string) ([]Entry, error) {
	found, err := os.ReadDir(path)
	entries := make([]Entry, len(found))
	for i, entry := range found {
		entries[i] = Entry{entry.Name(), entry.Type()}
	}
	if f == nil {
		return entries, err
	}
	f.note(path)
	if len(f.removed) > 0 {
		entries = slices.DeleteFunc(entries, func(e Entry) bool { return f.removed[filepath.Join(path, e.Name)] })
	}
	if f.added[path] == nil {
		return entries, err
	}
	entries = slices.DeleteFunc(entries, func(e Entry) bool { return f.added[path][e.Name].Name != "" })
	entries = slices.AppendSeq(entries, maps.Values(f.added[path]))
	slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(a.Name, b.Name) })
	return entries, nil
}

func (f *FS) note(path string) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.seen[path] = true
}

// Seen lists, sorted, the files and folders that were asked about, whether or not they exist.
func (f *FS) Seen() []string {
	if f == nil {
		return nil
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return slices.Sorted(maps.Keys(f.seen))
}
