package project

import (
	"slices"

	"ocheck/lint/internal/dune"
)

// index holds the libraries in and below one folder.
type index struct {
	// own has those of the folder's own project, by name and by public name.
	own map[string][]*group
	// public has those of nested projects too, by public name.
	public map[string][]*group
}

func (f *folder) indexLibraries() *index {
	x := &index{own: map[string][]*group{}, public: map[string][]*group{}}
	x.add(f, true)
	return x
}

func (x *index) add(f *folder, own bool) {
	for _, g := range f.groups() {
		if g.PublicName != "" {
			x.public[g.PublicName] = append(x.public[g.PublicName], g)
		}
		for _, name := range slices.Compact([]string{g.Name, g.PublicName}) {
			if own && name != "" {
				x.own[name] = append(x.own[name], g)
			}
		}
	}
	for _, child := range f.children() {
		x.add(child, own && !slices.Contains(child.listing().files, "dune-project"))
	}
}

func (f *folder) readSettings() dune.Project {
	data, _ := f.project.files.ReadFile(f.join("dune-project"), maxDuneBytes)
	return dune.ParseProject(data)
}

// roots returns the top of f's project, where private names are in scope, and of
// its workspace, where public ones are. With no dune-project file, both are the
// top of the repository or, outside one, the highest folder with a dune file.
func (f *folder) roots() (project, workspace *folder) {
	fallback := f
	for at := f; at != nil; at = at.parent() {
		switch {
		case at.has("dune-project"):
			workspace = at
			if project == nil {
				project = at
			}
		case at.has("dune-workspace"):
			workspace = at
		case at.has("dune") || at.has(".git"):
			fallback = at
		}
	}
	if workspace == nil {
		workspace = fallback
	}
	if project == nil {
		project = workspace
	}
	return project, workspace
}

// library returns what a name in one of f's libraries fields may be: nothing for
// an installed library, and more than one where enabled_if chooses.
func (f *folder) library(name string) []*group {
	project, workspace := f.roots()
	if found := project.libraries().own[name]; len(found) > 0 {
		return found
	}
	return workspace.libraries().public[name]
}

func (g *group) findVisible() []*group {
	if len(g.Libraries) == 0 && g.Implements == "" {
		return nil
	}
	project, _ := g.folder.roots()
	transitive := !project.settings().HidesTransitive
	found, seen := []*group{g}, map[*group]bool{g: true}
	for i := 0; i < len(found); i++ {
		user := found[i]
		for _, dependency := range user.dependencies() {
			if user != g && !transitive && !dependency.ReExport {
				continue
			}
			for _, library := range user.folder.library(dependency.Name) {
				if !seen[library] {
					seen[library] = true
					found = append(found, library)
				}
			}
		}
	}
	return found[1:]
}

func (g *group) dependencies() []dune.Dependency {
	if g.Implements == "" {
		return g.Libraries
	}
	return append(slices.Clip(g.Libraries), dune.Dependency{Name: g.Implements, ReExport: true})
}
