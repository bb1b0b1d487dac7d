package project

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"ocheck/lint/internal/dune"
	"ocheck/lint/internal/findlib"
)

// packageIn returns the libraries of the package of this name in the library folder f.
func (f *folder) packageIn(name string) []*group {
	p, dir := f.project, f.project.folder(f.join(name))
	return p.packages.Get(dir.path, func() []*group {
		var libraries []*group
		data, _ := dir.read("dune-package")
		for _, library := range dune.ParsePackage(data) {
			modules := sync.OnceValue(func() *namespace { return dir.listedModules(library.Modules) })
			libraries = append(libraries, newInstalled(library.Stanza, p.folder(dir.join(library.Dir)), modules))
		}
		if libraries != nil {
			return libraries
		}
		data, _ = dir.read("META")
		for _, library := range findlib.Parse(name, data) {
			stanza := &dune.Stanza{Kind: dune.Library, PublicName: library.Name}
			for _, required := range library.Requires {
				stanza.Libraries = append(stanza.Libraries, dune.Dependency{Name: required})
			}
			at := f.libraryFolder(dir, library.Dir)
			modules := at.installedModules
			if at.has("stdlib.cmi") {
				modules = sync.OnceValue(newNamespace)
			}
			libraries = append(libraries, newInstalled(stanza, at, modules))
		}
		return libraries
	})
}

// libraryFolder returns the folder that a META in pkg gives, where "+" stands for the standard library's.
func (f *folder) libraryFolder(pkg *folder, dir string) *folder {
	below, standard := strings.CutPrefix(dir, "+")
	switch {
	case standard && f.has("stdlib.cmi"):
		dir = f.join(below)
	case standard:
		dir = f.join("ocaml/" + below)
	case !filepath.IsAbs(dir):
		dir = pkg.join(dir)
	}
	return f.project.folder(filepath.Clean(dir))
}

func newInstalled(stanza *dune.Stanza, f *folder, modules func() *namespace) *group {
	g := &group{Stanza: stanza, folder: f, installed: true, wrapper: stanza.Name, claimed: modules, modules: modules}
	g.effect = sync.OnceValue(f.recordedEffect)
	g.visible = sync.OnceValue(g.findVisible)
	return g
}

// listedModules makes the namespace of what a dune-package file in f lists.
func (f *folder) listedModules(listed []dune.Module) *namespace {
	top := newNamespace()
	// The deepest go first, so that a folder is there before the module that is its interface.
	listed = slices.Clone(listed)
	slices.SortStableFunc(listed, func(a, b dune.Module) int { return cmp.Compare(len(b.Path), len(a.Path)) })
	for _, entry := range listed {
		n, name := top, entry.Path[len(entry.Path)-1]
		for _, outer := range entry.Path[:len(entry.Path)-1] {
			m := n.module(outer)
			if m.folder == nil {
				m.folder = newNamespace()
			}
			n = m.folder
		}
		if inner := n.module(name).folder; inner != nil {
			n = inner
		}
		m := n.module(name)
		m.private, m.installed = entry.Private, true
		if source := f.installedSource(entry.Impl); source != "" {
			m.impls = []string{source}
		}
		if source := f.installedSource(entry.Intf); source != "" {
			m.intfs = []string{source}
		}
		m.madeIntf = entry.Intf != "" && m.intfs == nil
	}
	return top
}

// installedSource returns the absolute path of an OCaml file that f has, or "". An old
// dune-package file does not say whether the name starts with a capital.
func (f *folder) installedSource(path string) string {
	if extension := extensionOf(path); extension != "ml" && extension != "mli" {
		return ""
	}
	at, name := f.project.folder(filepath.Dir(f.join(path))), filepath.Base(path)
	for _, name := range []string{name, capitalise(name)} {
		if at.listing().has(name) {
			return at.join(name)
		}
	}
	return ""
}

// findInstalledModules returns the modules of a library folder that only a META describes. Its users see
// those that have a compiled interface, or all if none has. One that has no source is unknown.
func (f *folder) findInstalledModules() *namespace {
	n, compiled := newNamespace(), map[string]bool{}
	for _, name := range f.listing().files {
		n.addFile(f.join(name), dune.Project{})
		if extensionOf(name) == "cmi" {
			compiled[moduleOf(name)] = true
			n.module(moduleOf(name))
		}
	}
	for name, m := range n.modules {
		m.private, m.installed = len(compiled) > 0 && !compiled[name], true
	}
	return n
}

// recordedEffect tells what flags the installed library in f was compiled with, from one of its
// typed trees, which holds the command line. With none, it is taken to have had no flag that matters.
func (f *folder) recordedEffect() dune.Effect {
	var trees []string
	for _, name := range f.listing().files {
		// The tree of an interface is the smaller. A module of aliases has none, and has flags of its own.
		switch extension := extensionOf(name); {
		case extension == "cmti":
			trees = slices.Insert(trees, 0, name)
		case extension == "cmt" && strings.Contains(name, "__") && !strings.HasSuffix(name, "__.cmt"):
			trees = slices.Insert(trees, 0, name)
		case extension == "cmt":
			trees = append(trees, name)
		}
	}
	if len(trees) == 0 {
		return dune.EffectOf(nil)
	}
	data, _ := f.read(trees[0])
	effect := dune.EffectOf(findlib.RecordedFlags(data))
	// Dune opens the library's own aliases last: Lib or Lib__, and one more for each level of folders.
	wrapper, _, _ := strings.Cut(moduleOf(trees[0]), "__")
	effect.Opens = slices.DeleteFunc(effect.Opens, func(name string) bool { return name == wrapper || strings.HasPrefix(name, wrapper+"__") })
	return effect
}
