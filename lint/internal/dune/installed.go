package dune

import (
	"cmp"
	"path"
	"slices"
	"strings"
)

// Installed is a library of a dune-package file, which dune writes as it installs a package.
type Installed struct {
	// Stanza has the library's names, wrapping and dependencies.
	Stanza *Stanza
	// Dir is the folder of its compiled files. Like all paths here, it is relative to the package's.
	Dir     string
	Modules []Module
}

// Module is a module of an installed library.
type Module struct {
	// Path has more than one name under (include_subdirs qualified).
	Path []string
	// Impl and Intf are the paths of its sources, or empty.
	Impl, Intf string
	Private    bool
}

// ParsePackage reads a dune-package file. It returns nothing for one that it cannot read, or that defers to the META.
func ParsePackage(data []byte) []Installed {
	stanzas, _ := readAll(string(data), false)
	var libraries []Installed
	for _, s := range stanzas {
		switch s.head() {
		case "library":
			libraries = append(libraries, readInstalled(s))
		case "deprecated_library_name":
			libraries = append(libraries, Installed{Stanza: &Stanza{
				Kind: Library, PublicName: s.first("old_public_name"),
				Libraries: []Dependency{{Name: s.first("new_public_name"), ReExport: true}},
			}})
		}
	}
	return libraries
}

func readInstalled(s sexp) Installed {
	stanza := &Stanza{Kind: Library, PublicName: s.first("name"), Name: s.first("main_module_name"), Implements: s.first("implements")}
	stanza.Wrapped = stanza.Name != ""
	stanza.Transition = s.sub("modules").sub("wrapped").sub("wrapped").has("transition")
	requires, _ := s.field("requires")
	for _, required := range requires {
		if words := required.words(); len(words) > 0 {
			stanza.Libraries = append(stanza.Libraries, Dependency{Name: words[len(words)-1], ReExport: required.isList})
		}
	}
	_, below, _ := strings.Cut(stanza.PublicName, ".")
	library := Installed{Stanza: stanza, Dir: strings.ReplaceAll(below, ".", "/")}
	library.addModules(s.sub("modules"))
	return library
}

// addModules finds the modules at any depth, since each version of dune arranges them
// in its own way. It leaves out the modules of aliases, which dune itself writes.
func (l *Installed) addModules(s sexp) {
	if !s.has("obj_name") {
		for _, item := range s.items {
			l.addModules(item)
		}
		return
	}
	if kind := strings.Join(s.sub("kind").words(), " "); strings.Contains(kind, "alias") || strings.Contains(kind, "wrapped_compat") {
		return
	}
	m := Module{Path: slices.Concat(s.sub("source").atoms("path"), s.atoms("name")), Private: s.first("visibility") == "private"}
	if len(m.Path) == 0 {
		return
	}
	source := func(field, extension string) string {
		file := s.sub("source").sub(field)
		if !file.isList && !s.has(field) {
			return ""
		}
		name := m.Path[len(m.Path)-1]
		usual := path.Join(l.Dir, strings.ToLower(name[:min(1, len(name))])+name[min(1, len(name)):]+extension)
		return cmp.Or(file.first("path"), usual)
	}
	m.Impl, m.Intf = source("impl", ".ml"), source("intf", ".mli")
	l.Modules = append(l.Modules, m)
}
