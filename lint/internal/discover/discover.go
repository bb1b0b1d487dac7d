// Package discover turns the paths on a command line into the list of OCaml
// units to check. Each unit is listed once, however many names lead to it.
package discover

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ocheck/internal/repository"
)

// File is an .ml file, or an .mli that has none.
type File struct {
	// Path is relative to the working folder, with the links in its folder's path resolved.
	Path string
	Size int64
}

// Result is what a search found.
type Result struct {
	Files []File // sorted by path
	// Errors name the paths that could not be searched.
	Errors []*fs.PathError
	// Remarks tell why a walk may have found too much.
	Remarks []string
}

// skipped reports whether a walk leaves out every folder of this name.
func skipped(name string) bool {
	return name == "_build" || name == "_opam" || name == "node_modules" || strings.HasPrefix(name, ".")
}

// Filter narrows a search. Its functions are given absolute paths.
type Filter struct {
	// Excluded holds of the files and folders that are not checked even if they are named.
	Excluded func(path string) bool
	// LeftOut holds of the folders that a walk does not enter.
	LeftOut func(path string) bool
}

// Find searches paths, from dir, which is absolute and has no links. A path that
// is named is searched even if a walk would skip it, unless it is excluded.
func Find(dir string, paths []string, filter Filter) Result {
	s := search{dir: dir, filter: filter, files: map[string]int64{}, walked: map[string]bool{}, ignored: map[string]ignored{}}
	for _, path := range paths {
		if err := s.named(path); err != nil {
			s.fail(path, err)
		}
	}
	result := Result{Errors: s.errors, Remarks: s.remarks}
	for _, path := range slices.Sorted(maps.Keys(s.files)) {
		result.Files = append(result.Files, File{path, s.files[path]})
	}
	return result
}

type search struct {
	dir     string
	filter  Filter
	ignored map[string]ignored // by the top of each work tree
	files   map[string]int64
	// walked tells, of each folder entered, whether it has OCaml in it, excluded or not.
	walked  map[string]bool
	errors  []*fs.PathError
	remarks []string
}

func (s *search) fail(path string, err error) {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	s.errors = append(s.errors, &fs.PathError{Op: "search", Path: path, Err: err})
}

func (s *search) rel(abs string) string {
	if path, err := filepath.Rel(s.dir, abs); err == nil {
		return path
	}
	return abs
}

func (s *search) named(path string) error {
	abs := path
	if !filepath.IsAbs(path) {
		// Join would drop a ".." that follows a link.
		abs = s.dir + string(filepath.Separator) + path
	}
	info, err := os.Stat(abs)
	if err != nil {
		return err
	}
	folder, name := filepath.Split(abs)
	if info.IsDir() {
		folder = abs
	} else if !isSource(name) {
		return errors.New("not an OCaml file (.ml or .mli)")
	}
	if folder, err = filepath.EvalSymlinks(folder); err != nil {
		return err
	}
	if !info.IsDir() {
		s.add(filepath.Join(folder, name))
		return nil
	}
	before := len(s.errors)
	hasOCaml := s.walk(folder, s.ignoredAround(folder))
	if !hasOCaml && len(s.errors) == before {
		return errors.New("no OCaml files (.ml or .mli) in this folder")
	}
	return nil
}

func isSource(name string) bool {
	return strings.HasSuffix(name, ".ml") || strings.HasSuffix(name, ".mli")
}

// add lists the unit that the file at abs is part of.
func (s *search) add(abs string) {
	if s.filter.Excluded(abs) {
		return
	}
	if impl, ok := strings.CutSuffix(abs, "i"); ok {
		if _, err := os.Lstat(impl); err == nil {
			s.add(impl)
			return
		}
	}
	s.files[s.rel(abs)] = 0
	if info, err := os.Stat(abs); err == nil {
		s.files[s.rel(abs)] = info.Size()
	}
}

// ignoredAround returns what git ignores in the work tree that folder is in. Outside a repository
// its top is the working folder. Nothing counts in a folder that git ignores, since the user asked for it.
func (s *search) ignoredAround(folder string) ignored {
	top := repository.Top(folder)
	for dir := folder; top == "" && filepath.IsLocal(s.rel(dir)) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, ".gitignore")); err == nil {
			top = s.dir
		}
	}
	if top == "" {
		return nil
	}
	if set := s.ignoredBelow(top); !set.covers(folder) {
		return set
	}
	return ignored{}
}

// ignoredBelow asks git once about each work tree. Without an answer nothing is ignored.
func (s *search) ignoredBelow(top string) ignored {
	if s.ignored[top] == nil {
		set, err := askGit(top)
		if err != nil {
			set = ignored{}
			s.remarks = []string{fmt.Sprintf("files that git ignores are checked too, as git cannot be asked (%v)", err)}
		}
		s.ignored[top] = set
	}
	return s.ignored[top]
}

// walk searches a folder and reports whether it has OCaml in it. Like git, it follows no link
// to a folder, so it cannot loop or leave the tree. Ignores is nil outside any work tree.
func (s *search) walk(folder string, ignores ignored) bool {
	if found, ok := s.walked[folder]; ok {
		return found
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		s.fail(s.rel(folder), err)
	}
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == ".git" || ignores == nil && e.Name() == ".gitignore" }) {
		ignores = s.ignoredBelow(folder)
	}
	found := false
	for _, entry := range entries {
		name := entry.Name()
		path := filepath.Join(folder, name)
		switch {
		case ignores[path]:
		case entry.IsDir():
			if !skipped(name) && !s.filter.LeftOut(path) {
				found = s.filter.Excluded(path) || s.walk(path, ignores) || found
			}
		// Editors leave dot-files such as .#main.ml, which are no modules.
		case isSource(name) && !strings.HasPrefix(name, "."):
			s.add(path)
			found = true
		}
	}
	s.walked[folder] = found
	return found
}
