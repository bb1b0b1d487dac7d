package project

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"ocheck/internal/memo"
	"ocheck/lint/internal/dune"
)

// folder is one folder, with all that is worked out from it on demand.
type folder struct {
	project *Project
	path    string // absolute

	present   memo.Map[string, bool]
	listed    atomic.Bool
	listing   func() listing
	roots     func() (project, workspace *folder)
	parent    func() *folder // nil at the top of what one build could span
	dune      func() *dune.File
	settings  func() dune.Project   // of the project that starts here
	workspace func() dune.Workspace // that starts here
	groups    func() []*group
	libraries func() *index
	siblings  func() *namespace

	moduleFolders    func() map[string][]*folder
	installedModules func() *namespace
}

// listing holds the names in a folder, sorted. Links to folders are kept apart, so that no walk loops.
type listing struct{ files, dirs, links []string }

func (l listing) has(name string) bool {
	return slices.ContainsFunc([][]string{l.files, l.dirs, l.links}, func(names []string) bool {
		_, found := slices.BinarySearch(names, name)
		return found
	})
}

func (p *Project) folder(path string) *folder {
	return p.folders.Get(path, func() *folder {
		f := &folder{project: p, path: path}
		f.listing = sync.OnceValue(f.list)
		f.parent = sync.OnceValue(f.findParent)
		f.roots = sync.OnceValues(f.findRoots)
		f.dune = sync.OnceValue(f.readDune)
		f.settings = sync.OnceValue(f.readSettings)
		f.workspace = sync.OnceValue(f.readWorkspace)
		f.groups = sync.OnceValue(f.makeGroups)
		f.libraries = sync.OnceValue(f.indexLibraries)
		f.siblings = sync.OnceValue(f.unclaimed)
		f.moduleFolders = sync.OnceValue(f.findModuleFolders)
		f.installedModules = sync.OnceValue(f.findInstalledModules)
		return f
	})
}

func (f *folder) join(name string) string { return filepath.Join(f.path, filepath.FromSlash(name)) }

// has uses the listing only if that has been read, since it is asked of every folder up to the root.
func (f *folder) has(name string) bool {
	if f.listed.Load() {
		return f.listing().has(name)
	}
	return f.present.Get(name, func() bool { return f.project.files.Exists(f.join(name)) })
}

func (f *folder) read(name string) ([]byte, error) {
	return f.project.files.ReadFile(f.join(name), maxDuneBytes)
}

// list takes a folder that cannot be read to be empty: names in it are then unknown.
func (f *folder) list() listing {
	entries, err := f.project.files.ReadDir(f.path)
	defer f.listed.Store(err == nil)
	var l listing
	for _, entry := range entries {
		switch {
		case entry.IsDir():
			l.dirs = append(l.dirs, entry.Name)
		case entry.Type&fs.ModeSymlink != 0 && isFolder(f.join(entry.Name)):
			l.links = append(l.links, entry.Name)
		default:
			l.files = append(l.files, entry.Name)
		}
	}
	return l
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// duneNames are the names of a folder's dune file. The first that is there counts.
var duneNames = []string{"dune-file", "dune", "jbuild"}

// readDune returns the folder's dune file, with what subdir stanzas above say of it.
func (f *folder) readDune() *dune.File {
	file := &dune.File{}
	for _, name := range duneNames {
		if data, ok := f.readBuildFile(name); ok {
			var err error
			file, err = dune.Parse(name, data, f.read)
			f.project.unread.note(f.join(name), err)
			break
		}
	}
	if data, ok := f.readBuildFile("jbuild-ignore"); ok {
		file.Merge(dune.ParseJbuildIgnore(data))
	}
	if parent := f.parent(); parent != nil {
		if extra := parent.dune().Below[filepath.Base(f.path)]; extra != nil {
			file.Merge(extra)
		}
	}
	return file
}

// readBuildFile reports whether the folder has a file of this name that it can read. It notes one that it cannot.
func (f *folder) readBuildFile(name string) ([]byte, bool) {
	if !f.has(name) {
		return nil, false
	}
	data, err := f.read(name)
	if err != nil && !isFolder(f.join(name)) {
		f.project.unread.note(f.join(name), err)
	}
	return data, err == nil
}

func (f *folder) readSettings() dune.Project {
	data, _ := f.readBuildFile("dune-project")
	settings, err := dune.ParseProject(data)
	f.project.unread.note(f.join("dune-project"), err)
	return settings
}

func (f *folder) readWorkspace() dune.Workspace {
	data, _ := f.readBuildFile("dune-workspace")
	workspace, err := dune.ParseWorkspace(data)
	f.project.unread.note(f.join("dune-workspace"), err)
	return workspace
}
