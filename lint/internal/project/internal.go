package project

import (
	"slices"

	"ocheck/lint/internal/dune"
)

// isInternal reports whether dune keeps the file's module from all code outside the project.
func (s *scope) isInternal() bool {
	g := s.group
	switch {
	case g == nil || g.installed || g.Kind == dune.Unknown:
		return false
	case g.Kind != dune.Library || g.servesItsProject():
		return true
	}
	return !g.reachable()[s.module()]
}

// servesItsProject reports whether the library g is not installed, and is there for another stanza.
// One that nothing uses is what the project makes, and its callers are yet to be written.
func (g *group) servesItsProject() bool {
	project, _ := g.folder.roots()
	return g.PublicName == "" && g.Implements == "" && project.libraries().used[g.Name]
}

// findReachable returns the modules that the users of the library g can call into: those that
// dune shows them, and those that one of these passes on whole, as `module A = B` and `include B` do.
func (g *group) findReachable() map[*module]bool {
	all := g.modules()
	reachable := map[*module]bool{}
	var reach func(m *module)
	reach = func(m *module) {
		if m == nil || reachable[m] {
			return
		}
		reachable[m] = true
		if m.folder != nil {
			for _, inner := range m.folder.all {
				reach(inner)
			}
		}
		for _, path := range slices.Concat(m.impls, m.intfs) {
			text, _ := g.folder.project.files.ReadFile(path, g.folder.project.maxBytes)
			for name := range wholeModules(text) {
				reach(all.modules[name])
			}
		}
	}
	main := all.modules[g.wrapper]
	if g.Wrapped && !g.Transition && g.Implements == "" && main != nil && len(main.impls)+len(main.intfs) > 0 {
		reach(main)
		return reachable
	}
	private := g.privateNames()
	if len(private) == 0 {
		for _, m := range all.all {
			reachable[m] = true
		}
	}
	for name, m := range all.modules {
		if !slices.Contains(private, name) {
			reach(m)
		}
	}
	return reachable
}
