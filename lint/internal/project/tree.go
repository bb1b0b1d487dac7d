package project

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"ocheck/lint/internal/dune"
)

// findParent stops at a repository's top, and at a folder that a build above it would not enter.
func (f *folder) findParent() *folder {
	above := filepath.Dir(f.path)
	if above == f.path || f.has(".git") {
		return nil
	}
	if parent := f.project.folder(above); parent.builds(filepath.Base(f.path)) {
		return parent
	}
	return nil
}

// builds reports whether a build that is in f reads the dune files of this subfolder.
// A cram test, named *.t, holds a project of its own.
func (f *folder) builds(subfolder string) bool {
	if subfolder == "_build" || subfolder == "_opam" || subfolder == ".git" || strings.HasSuffix(subfolder, ".t") {
		return false
	}
	standard := subfolder[0] != '.' && subfolder[0] != '_' && subfolder != "node_modules"
	return f.dune().Dirs.Holds(subfolder, standard) && !f.dune().DataOnly.Holds(subfolder, false)
}

// LeavesOut reports whether dune neither builds nor lints the folder at path, an absolute path,
// although it is in the folder above: it holds data, a cram test or other people's code.
func (p *Project) LeavesOut(path string) bool {
	above, name := p.folder(filepath.Dir(path)), filepath.Base(path)
	return (!above.builds(name) || above.dune().Vendored.Holds(name, false)) && above.inDuneProject()
}

// inDuneProject reports whether one of dune's files is in f or in a folder above that leads to it.
func (f *folder) inDuneProject() bool {
	for at := f; at != nil; at = at.parent() {
		if at.has("dune-project") || at.has("dune-workspace") || at.hasDuneFile() {
			return true
		}
	}
	return false
}

func (f *folder) hasDuneFile() bool {
	return slices.ContainsFunc(duneNames, func(name string) bool { return f.isFile(name) })
}

func (f *folder) isFile(name string) bool {
	if f.listed.Load() {
		_, found := slices.BinarySearch(f.listing().files, name)
		return found
	}
	return f.has(name) && !isFolder(f.join(name))
}

// children lists the subfolders that belong to the same build, links left out.
func (f *folder) children() []*folder {
	var children []*folder
	names := f.listing().dirs
	// A subdir stanza may describe a folder that only the build has.
	for _, name := range slices.Sorted(maps.Keys(f.dune().Below)) {
		if !f.listing().has(name) && filepath.IsLocal(name) {
			names = append(slices.Clip(names), name)
		}
	}
	for _, name := range names {
		if f.builds(name) {
			children = append(children, f.project.folder(f.join(name)))
		}
	}
	return children
}

// link is a link to a folder, which dune follows.
type link struct {
	name   string
	target *folder
}

func (f *folder) links() []link {
	var links []link
	for _, name := range f.listing().links {
		if path, err := filepath.EvalSymlinks(f.join(name)); err == nil && f.builds(name) {
			links = append(links, link{name, f.project.folder(path)})
		}
	}
	return links
}

// walk visits f and the folders of the same build below it, those behind links too, each once.
func (f *folder) walk(seen map[*folder]bool, visit func(*folder)) {
	if seen[f] {
		return
	}
	seen[f] = true
	visit(f)
	for _, child := range f.children() {
		child.walk(seen, visit)
	}
	for _, l := range f.links() {
		l.target.walk(seen, visit)
	}
}

// sources lists the files of f that the build sees.
func (f *folder) sources() []string {
	picked := f.dune().Files
	if len(picked) == 0 {
		return f.listing().files
	}
	return slices.DeleteFunc(slices.Clone(f.listing().files), func(name string) bool { return !picked.Holds(name, true) })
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

// findRoots returns the top of f's project, where private names are in scope, and of
// its workspace, where public ones are. With no dune-project file, both are the
// top of the repository or, outside one, the highest folder with a dune file.
func (f *folder) findRoots() (project, workspace *folder) {
	var declared *folder
	fallback := f
	for at := f; at != nil; at = at.parent() {
		if at.has("dune-workspace") {
			declared = at
		}
		switch {
		case at.has("dune-project"):
			workspace = at
			if project == nil {
				project = at
			}
		case at.has(".git") || at.hasDuneFile():
			fallback = at
		}
	}
	workspace = cmp.Or(declared, workspace, fallback)
	return cmp.Or(project, workspace), workspace
}

// top returns the top of f's workspace or repository. With neither, that is the working folder if it is around f.
func (f *folder) top() *folder {
	_, top := f.roots()
	if top.has("dune-project") || top.has("dune-workspace") || top.has(".git") {
		return top
	}
	if filepath.IsLocal(f.project.rel(top.path)) {
		return f.project.folder(f.project.dir)
	}
	return top
}

// expand returns the absolute path for one that a dune file of f gives, and whether it has no other variable than a root.
func (f *folder) expand(path string) (string, bool) {
	project, workspace := f.roots()
	for variable, root := range map[string]*folder{
		"%{project_root}": project, "%{SCOPE_ROOT}": project, "%{workspace_root}": workspace, "%{ROOT}": workspace,
	} {
		if rest, ok := strings.CutPrefix(path, variable); ok {
			return root.join(rest), !strings.Contains(rest, "%{")
		}
	}
	if filepath.IsAbs(path) {
		return filepath.Clean(path), !strings.Contains(path, "%{")
	}
	return f.join(path), !strings.Contains(path, "%{")
}
