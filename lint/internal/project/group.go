package project

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"ocheck/internal/memo"
	"ocheck/lint/internal/dune"
)

// group is a dune stanza in its folder, or an installed library: modules that see one another.
type group struct {
	*dune.Stanza
	folder    *folder
	installed bool
	wrapper   string // the module that a wrapped library is known by

	// claimed has the modules that the stanza lists, and modules has them as other files can know them.
	claimed, modules func() *namespace
	effect           func() dune.Effect
	visible          func() sight
	hasDirectives    func() bool
	reachable        func() map[*module]bool
	found            memo.Map[string, []*group] // the answers of library
	imports          memo.Map[string, meaning]  // and of imported
}

func (f *folder) makeGroups() []*group {
	all := sync.OnceValue(func() *namespace {
		n := newNamespace()
		n.addTree(f, f.dune().Subdirs)
		return n
	})
	var groups []*group
	for _, stanza := range f.dune().Stanzas {
		g := &group{Stanza: stanza, folder: f, wrapper: capitalise(stanza.Name)}
		g.claimed = sync.OnceValue(func() *namespace { return g.pick(all()) })
		g.modules = sync.OnceValue(func() *namespace { return g.withoutRewritten(g.claimed()) })
		g.effect = sync.OnceValue(g.findEffect)
		g.visible = sync.OnceValue(g.findVisible)
		g.hasDirectives = sync.OnceValue(g.findDirectives)
		g.reachable = sync.OnceValue(g.findReachable)
		groups = append(groups, g)
	}
	return groups
}

// pick applies the modules field. Where only a build can evaluate it, any module
// of the folder may be the group's, and is surely so only if it has no rival.
func (g *group) pick(all *namespace) *namespace {
	everything := slices.Sorted(maps.Keys(all.modules))
	names, exact := g.Modules.Eval(everything, capitalise, g.folder.readIncluded)
	picked := newNamespace()
	if !exact {
		for name, m := range all.modules {
			if len(g.folder.dune().Stanzas) > 1 {
				m = &module{doubtful: true}
			}
			picked.modules[name] = m
		}
	}
	for _, name := range names {
		// Under (include_subdirs qualified) a name may be dotted.
		name, _, _ = strings.Cut(name, ".")
		if m := all.modules[name]; m != nil {
			picked.modules[name] = m
		} else {
			picked.module(name)
		}
	}
	if g.RootModule != "" {
		picked.modules[capitalise(g.RootModule)] = &module{}
	}
	return picked
}

// wrapped reports whether the build gives g's modules names of its own, and opens aliases for them.
func (g *group) wrapped() bool {
	if g.Kind == dune.Library || !g.Wrapped {
		return g.Wrapped
	}
	project, _ := g.folder.roots()
	return !project.settings().BareExecutables
}

// exported tells what name means to the users of the library g.
func (g *group) exported(name string) meaning {
	switch {
	case g.Implements != "":
		return meaning{} // Its users see the virtual library.
	case g.Wrapped && name == g.wrapper:
		return g.modules().wrapper(name)
	case g.Wrapped && strings.HasPrefix(name, g.wrapper) && strings.HasPrefix(name[len(g.wrapper):], "__"):
		return g.modules().lookup(name[len(g.wrapper)+len("__"):]) // Lib__A is the real name of Lib.A.
	case g.Wrapped && !g.Transition:
		return meaning{}
	}
	if m := g.modules().modules[name]; m == nil || m.private || slices.Contains(g.privateNames(), name) {
		return meaning{}
	}
	return g.modules().lookup(name)
}

// privateNames lists the modules whose compiled interfaces dune keeps from g's users.
func (g *group) privateNames() []string {
	names, _ := g.PrivateModules.Eval(nil, capitalise, g.folder.readIncluded)
	return names
}

// unclaimed returns what a file of f that is in no group sees. Whether it is
// compiled with the modules of a group, nothing says.
func (f *folder) unclaimed() *namespace {
	n := newNamespace()
	n.addFolder(f)
	for _, g := range f.head().groups() {
		for name, m := range n.modules {
			if g.claimed().modules[name] != nil {
				m.doubtful = true
			}
		}
	}
	return n
}
