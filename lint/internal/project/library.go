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
	children := f.children() // This lists the folder, which then answers all else.
	maps.Copy(x.renamed, f.dune().Renamed)
	for _, g := range f.groups() {
		x.addGroup(g, own)
	}
	for _, child := range children {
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
	return g.found.Get(name, func() []*group { return g.findLibrary(name) })
}

func (g *group) findLibrary(name string) []*group {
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
	// sure are in sight in every build, and optional in those where a select form finds them.
	sure, optional []*group
	// possible may be in sight or not, for all that ocheck can read of the dune files.
	possible []*group
}

func (g *group) findVisible() sight {
	sure, _ := g.closure(false)
	all, complete := g.closure(true)
	s := sight{sure: sure}
	if len(all) > len(sure) {
		s.optional = slices.DeleteFunc(slices.Clone(all), func(library *group) bool { return slices.Contains(sure, library) })
	}
	unlisted := g.MoreLibraries || slices.ContainsFunc(all, func(library *group) bool { return library.MoreLibraries })
	if !g.installed && (unlisted || !complete) {
		_, workspace := g.folder.roots()
		s.possible = workspace.libraries().unknown
		if unlisted {
			s.possible = slices.Concat(s.possible, workspace.libraries().all)
		}
	}
	return s
}

// closure lists the libraries that g's dependencies bring in sight, and tells whether all were found.
func (g *group) closure(withOptional bool) (libraries []*group, complete bool) {
	transitive := true
	if !g.installed {
		project, _ := g.folder.roots()
		transitive = !project.settings().HidesTransitive
	}
	found, seen, complete := []*group{g}, map[*group]bool{g: true}, true
	for i := 0; i < len(found); i++ {
		user := found[i]
		for _, dependency := range user.dependencies() {
			if user != g && !transitive && !dependency.ReExport || dependency.Optional && !withOptional {
				continue
			}
			candidates := user.library(dependency.Name)
			complete = complete && len(candidates) > 0
			for _, library := range candidates {
				if !seen[library] {
					seen[library] = true
					found = append(found, library)
				}
			}
		}
	}
	return found[1:], complete
}

func (g *group) dependencies() []dune.Dependency {
	if g.Implements == "" {
		return g.Libraries
	}
	return append(slices.Clip(g.Libraries), dune.Dependency{Name: g.Implements, ReExport: true})
}
