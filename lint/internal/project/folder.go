package project

import (
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"ocheck/internal/memo"
	"ocheck/lint/internal/discover"
	"ocheck/lint/internal/dune"
)

// folder is one folder, with all that is worked out from it on demand.
type folder struct {
	project *Project
	path    string // absolute

	present   memo.Map[string, bool]
	listing   func() listing
	parent    func() *folder // nil at the top of what one build could span
	dune      func() *dune.File
	settings  func() dune.Project // of the project that starts here
	groups    func() []*group
	libraries func() *index
	siblings  func() *namespace
}

// listing holds the names in a folder, sorted. Links count as files, so no walk loops.
type listing struct{ files, dirs []string }

func (p *Project) folder(path string) *folder {
	return p.folders.Get(path, func() *folder {
		f := &folder{project: p, path: path}
		f.listing = sync.OnceValue(f.list)
		f.parent = sync.OnceValue(f.findParent)
		f.dune = sync.OnceValue(f.readDune)
		f.settings = sync.OnceValue(f.readSettings)
		f.groups = sync.OnceValue(f.makeGroups)
		f.libraries = sync.OnceValue(f.indexLibraries)
		f.siblings = sync.OnceValue(f.unclaimed)
		return f
	})
}

func (f *folder) join(name string) string { return filepath.Join(f.path, name) }

// has does without the listing, since it is asked of every folder up to the root.
func (f *folder) has(name string) bool {
	return f.present.Get(name, func() bool { return f.project.files.Exists(f.join(name)) })
}

// list takes a folder that cannot be read to be empty: names in it are then unknown.
func (f *folder) list() listing {
	entries, _ := f.project.files.ReadDir(f.path)
	var l listing
	for _, entry := range entries {
		if entry.IsDir() {
			l.dirs = append(l.dirs, entry.Name)
		} else {
			l.files = append(l.files, entry.Name)
		}
	}
	return l
}

// findParent stops at a repository's top, and at a folder that a build above it would not enter.
func (f *folder) findParent() *folder {
	above := filepath.Dir(f.path)
	if above == f.path || outsideBuild(filepath.Base(f.path)) || f.has(".git") {
		return nil
	}
	parent := f.project.folder(above)
	if parent.isData(filepath.Base(f.path)) {
		return nil
	}
	return parent
}

// outsideBuild knows the folders that dune skips, and cram tests, which hold projects of their own.
func outsideBuild(name string) bool {
	return discover.Skipped(name) || strings.HasPrefix(name, "_") || strings.HasSuffix(name, ".t")
}

func (f *folder) isData(subfolder string) bool {
	return slices.ContainsFunc(f.dune().DataOnly, func(glob string) bool { return matches(glob, subfolder) })
}

func matches(glob, name string) bool {
	ok, _ := doublestar.Match(glob, name)
	return ok
}

// children lists the subfolders that belong to the same build.
func (f *folder) children() []*folder {
	var children []*folder
	for _, name := range f.listing().dirs {
		if !outsideBuild(name) && !f.isData(name) {
			children = append(children, f.project.folder(f.join(name)))
		}
	}
	return children
}

// readDune returns the folder's dune file, or else what a subdir stanza above says
// of it. A file that cannot be read says nothing, which leaves the sibling rule.
func (f *folder) readDune() *dune.File {
	read := func(name string) ([]byte, error) { return f.project.files.ReadFile(f.join(name), maxDuneBytes) }
	for _, name := range []string{"dune", "dune-file"} {
		if data, err := read(name); err == nil {
			if file, err := dune.Parse(data, read); err == nil {
				return f.withSubdir(file)
			}
		}
	}
	return f.withSubdir(&dune.File{})
}

func (f *folder) withSubdir(file *dune.File) *dune.File {
	if parent := f.parent(); parent != nil {
		if extra := parent.dune().Below[filepath.Base(f.path)]; extra != nil {
			file.Merge(extra)
		}
	}
	return file
}

// head returns the folder whose stanzas take in this one's modules: itself,
// unless include_subdirs above it says otherwise.
func (f *folder) head() *folder {
	for at := f; at != nil; at = at.parent() {
		switch at.dune().Subdirs {
		case dune.Unqualified, dune.Qualified:
			return at
		case dune.Separate:
			return f
		case dune.Inherit:
		}
		if at.has("dune-project") {
			break
		}
	}
	return f
}

// flags returns the compiler flags that :standard stands for here.
func (f *folder) flags() []string {
	var inherited []string
	if parent := f.parent(); parent != nil && !f.has("dune-project") {
		inherited = parent.flags()
	}
	return f.dune().Flags.Flags(inherited)
}
