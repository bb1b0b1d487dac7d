package project

import (
	"cmp"
	"maps"
	"slices"

	"ocheck/lint/internal/dune"
)

// index holds the libraries in and below one folder.
type index struct {
	// own has those of the folder's own project, by name and by public name.
	own map[string][]*group
	// public has those of nested projects too, by public name.
	public  map[string][]*group
	renamed map[string]string
	// all has every library, and unknown those that have no place in own or public: the
	// stanzas of dune files that cannot be read, and those that a link brings into a project.
	all, unknown []*group
	// used has the names that the own project's libraries and programs, but not its tests, depend on.
	used map[string]bool
}

func (f *folder) indexLibraries() *index {
	x := &index{own: map[string][]*group{}, public: map[string][]*group{}, renamed: map[string]string{}, used: map[string]bool{}}
	x.add(f, true, map[*folder]bool{})
	return x
}

func (x *index) add(f *folder, own bool, seen map[*folder]bool) {
	seen[f] = true
	maps.Copy(x.renamed, f.dune().Renamed)
	for _, g := range f.groups() {
		x.addGroup(g, own)
	}
	for _, child := range f.children() {
		if !seen[child] {
			x.add(child, own && !slices.Contains(child.listing().files, "dune-project"), seen)
		}
	}
	for _, l := range f.links() {
		switch {
		case seen[l.target]:
		case l.target.has("dune-project"):
			x.add(l.target, false, seen)
		default:
			// Its files are compiled with the flags and libraries around the link, but have one name only, the target's.
			l.target.walk(map[*folder]bool{f: true}, func(linked *folder) { x.unknown = append(x.unknown, linked.groups()...) })
		}
	}
}

func (x *index) addGroup(g *group, own bool) {
	if own && !g.isTest() {
		for _, dependency := range g.dependencies() {
			x.used[dependency.Name] = true
		}
	}
	if g.Kind == dune.Unknown {
		x.unknown = append(x.unknown, g)
	}
	if g.Kind != dune.Library {
		return
	}
	x.all = append(x.all, g)
	if g.PublicName != "" {
		x.public[g.PublicName] = append(x.public[g.PublicName], g)
	}
	for _, name := range slices.Compact([]string{g.Name, g.PublicName}) {
		if own && name != "" {
			x.own[name] = append(x.own[name], g)
		}
	}
}

// library returns what a name in g's libraries field may be: nothing for a
// library that is out of sight, and more than one where enabled_if chooses.
func (g *group) library(name string) []*group {
	if !g.installed {
		project, workspace := g.folder.roots()
		name = cmp.Or(workspace.libraries().renamed[name], name)
		if found := project.libraries().own[name]; len(found) > 0 {
			return found
		}
		if found := workspace.libraries().public[name]; len(found) > 0 {
			return found
		}
	}
	if found := g.folder.installedLibrary(name); found != nil {
		return []*group{found}
	}
	return nil
}

// sight holds the libraries whose names a group's modules may use.
type sight struct {
	// sure are in sight in every build. What possible ones export is unknown.
	sure, possible []*group
	// missing names the dependencies that were not found.
	missing []string
}

func (g *group) findVisible() sight {
	var s sight
	transitive := true
	if !g.installed {
		project, _ := g.folder.roots()
		transitive = !project.settings().HidesTransitive
	}
	found, seen, more := []*group{g}, map[*group]bool{g: true}, false
	for i := 0; i < len(found); i++ {
		user := found[i]
		more = more || user.MoreLibraries && (user == g || transitive)
		for _, dependency := range user.dependencies() {
			if user != g && !transitive && !dependency.ReExport {
				continue
			}
			libraries := user.library(dependency.Name)
			if len(libraries) == 0 {
				s.missing = append(s.missing, dependency.Name)
			}
			for _, library := range libraries {
				if dependency.Optional {
					s.possible = append(s.possible, library)
				} else if !seen[library] {
					seen[library] = true
					found = append(found, library)
				}
			}
		}
	}
	s.sure = found[1:]
	if !g.installed && (more || len(s.missing) > 0) {
		_, workspace := g.folder.roots()
		s.possible = append(s.possible, workspace.libraries().unknown...)
		if more {
			s.possible = append(s.possible, workspace.libraries().all...)
		}
	}
	return s
}

func (g *group) dependencies() []dune.Dependency {
	if g.Implements == "" {
		return g.Libraries
	}
	return append(slices.Clip(g.Libraries), dune.Dependency{Name: g.Implements, ReExport: true})
}
