package project

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ocheck/frontend"
	"ocheck/frontend/stdlib"
	"ocheck/lint/internal/dune"
)

// aliasPrefix and a level's number name the aliases for that level's modules, as no source can.
const aliasPrefix = "Dune-aliases-"

// scope is where one file is compiled.
type scope struct {
	folder *folder // the file's
	self   string  // the file's own module, which it cannot name
	// standsFor is the name of the file that the build makes out of this one, as a.ml out of a.unix.ml. It may be empty.
	standsFor string
	group     *group // nil for the sibling rule
	// levels are the namespaces around the file, outermost first.
	levels []*namespace
}

// scopesOf returns each scope that the file may be compiled in, and at least one.
func (p *Project) scopesOf(path string) []*scope {
	return p.scopes.Get(path, func() []*scope {
		f, name := p.folder(filepath.Dir(p.abs(path))), filepath.Base(path)
		if isInstalled(path) {
			return []*scope{f.installedScope(name)}
		}
		scopes := f.scopesAs(name, "")
		if target, selected := f.copyOf(name); target != "" && (scopes == nil || selected) {
			scopes = f.scopesAs(name, target)
		} else if stem, rest, _ := strings.Cut(name, "."); strings.Contains(rest, ".") && !f.has(stem+filepath.Ext(name)) {
			scopes = f.scopesAs(name, stem+filepath.Ext(name))
		}
		if scopes == nil {
			return []*scope{{folder: f, self: moduleOf(name), levels: []*namespace{f.siblings()}}}
		}
		return scopes
	})
}

// scopesAs returns a scope for each group that has the module of the file called name, or else of standsFor.
func (f *folder) scopesAs(name, standsFor string) []*scope {
	var scopes []*scope
	self := moduleOf(cmp.Or(standsFor, name))
	for _, g := range f.home(name).groups() {
		if levels := g.levelsOf(f, self); levels != nil {
			scopes = append(scopes, &scope{folder: f, self: self, standsFor: standsFor, group: g, levels: levels})
		}
	}
	return scopes
}

// copyOf returns the name under which a rule of f may copy a file, and whether that is a select form.
func (f *folder) copyOf(name string) (target string, selected bool) {
	for _, rule := range f.dune().Rules {
		if slices.Contains(rule.CopyOf, name) && extensionOf(rule.Targets[0]) == strings.TrimPrefix(filepath.Ext(name), ".") {
			return rule.Targets[0], rule.Select
		}
	}
	return "", false
}

// levelsOf returns the namespaces around the module self of f, or nil if it is not g's.
func (g *group) levelsOf(f *folder, self string) []*namespace {
	levels := []*namespace{g.modules()}
	if g.folder.dune().Subdirs == dune.Qualified && f != g.folder && f.head() == g.folder {
		below, _ := filepath.Rel(g.folder.path, f.path)
		for name := range strings.SplitSeq(below, string(filepath.Separator)) {
			m := levels[len(levels)-1].modules[capitalise(name)]
			if m == nil || m.folder == nil {
				return nil
			}
			levels = append(levels, m.folder)
		}
	}
	if levels[len(levels)-1].modules[self] == nil {
		return nil
	}
	return levels
}

func (s *scope) resolve(name string) meaning {
	if name == "Stdlib" && !s.mayHideStdlib() {
		return meaning{}
	}
	if number, ok := strings.CutPrefix(name, aliasPrefix); ok {
		if i, err := strconv.Atoi(number); err == nil && i >= 0 && i < len(s.levels) {
			return s.aliases(i)
		}
	}
	for i := range slices.Backward(s.levels) {
		if m := s.aliases(i).member(name); m.found() {
			return m
		}
	}
	if s.group != nil {
		return s.group.imported(name, s.self)
	}
	if name == s.self {
		return meaning{}
	}
	return s.folder.unlistedModule(name)
}

// mayHideStdlib reports whether a stdlib.ml in sight could be anything but the
// standard library itself, which only wrapping allows.
func (s *scope) mayHideStdlib() bool {
	return s.group != nil && s.levels[0].modules["Stdlib"] != nil && s.group.Name != "stdlib" && s.group.wrapped()
}

func (s *scope) aliases(level int) meaning {
	m := meaning{kind: frontend.ModuleWrapper, members: s.levels[level]}
	if level == len(s.levels)-1 {
		m.hidden = s.self
	}
	return m
}

// imported resolves a name that none of g's own modules has.
func (g *group) imported(name, self string) meaning {
	if name != self && g.Wrapped && g.Implements == "" && name == g.wrapper {
		return g.exported(name)
	}
	if name == self {
		return g.findImported(name, true)
	}
	return g.imports.Get(name, func() meaning { return g.findImported(name, false) })
}

func (g *group) findImported(name string, isSelf bool) meaning {
	var candidates []meaning
	for _, library := range g.visible().sure {
		m := library.exported(name)
		if g.implements(library) && !isSelf && !m.found() {
			m = library.modules().lookup(name)
		}
		if m.found() {
			candidates = append(candidates, m)
		}
	}
	for _, library := range g.visible().optional {
		// In a build that lacks the library, such a name is the compiler's.
		if m := library.exported(name); m.found() && stdlib.Ships(name) {
			return unknown
		} else if m.found() {
			candidates = append(candidates, m)
		}
	}
	mayExport := func(library *group) bool { return library != g && library.exported(name).found() }
	if len(candidates) == 0 && slices.ContainsFunc(g.visible().possible, mayExport) {
		return unknown
	}
	return agreed(candidates)
}

func (g *group) implements(library *group) bool {
	return g.Implements != "" && (g.Implements == library.Name || g.Implements == library.PublicName)
}

// borrowedInterface returns the absolute path of the interface that the build gives
// an implementation with none beside it, or "": the one of the file that it stands for, or of a virtual module.
func (s *scope) borrowedInterface() string {
	if s.standsFor != "" && s.folder.has(s.standsFor+"i") {
		return s.folder.join(s.standsFor + "i")
	}
	if s.group == nil || s.group.Implements == "" || len(s.levels) > 1 {
		return ""
	}
	if virtual := s.group.library(s.group.Implements); len(virtual) == 1 {
		if m := virtual[0].modules().lookup(s.self); strings.HasSuffix(m.path, ".mli") {
			return m.path
		}
	}
	return ""
}
