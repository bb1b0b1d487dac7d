package project

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ocheck/frontend/stdlib"
)

// LibraryPath tells where installed libraries are. A local switch, an _opam folder
// in or above a file's folder, comes between its two parts.
type LibraryPath struct {
	// First holds the configured folders and those of $OCAMLPATH, and Last those of the current opam switch.
	First, Last []string
}

// FromEnvironment returns the library path that starts with configured.
func FromEnvironment(configured []string) LibraryPath {
	path := LibraryPath{First: slices.Concat(configured, filepath.SplitList(os.Getenv("OCAMLPATH")))}
	if prefix := os.Getenv("OPAM_SWITCH_PREFIX"); prefix != "" {
		path.Last = switchFolders(prefix)
	}
	return path
}

// switchFolders lists where a switch has its packages. From OCaml 5 on, the compiler's are apart.
func switchFolders(prefix string) []string {
	return []string{filepath.Join(prefix, "lib"), filepath.Join(prefix, "lib", "ocaml")}
}

// WithLibraries makes p read installed libraries from path, and returns p. It comes before any question.
func (p *Project) WithLibraries(path LibraryPath) *Project {
	p.libraryPath = path
	return p
}

// isInstalled tells an installed library's files from the project's, whose paths are relative.
func isInstalled(path string) bool { return filepath.IsAbs(path) }

// libraryFolders lists the folders in which the files of f look for installed packages.
func (f *folder) libraryFolders() []*folder {
	p := f.project
	var local []string
	for dir, below := f.path, ""; dir != below && local == nil; dir, below = filepath.Dir(dir), dir {
		if p.folder(dir).has("_opam") {
			local = switchFolders(filepath.Join(dir, "_opam"))
		}
	}
	var folders []*folder
	for _, dir := range slices.Concat(p.libraryPath.First, local, p.libraryPath.Last) {
		if dir != "" {
			folders = append(folders, p.folder(filepath.Clean(p.abs(dir))))
		}
	}
	return folders
}

// modelled are the compiler's own packages, for which ocheck has models or lists of names.
var modelled = []string{"stdlib", "unix", "str", "threads", "bigarray", "dynlink", "runtime_events"}

// installedPackage returns the libraries of the first package of this name in f's library folders.
func (f *folder) installedPackage(name string) []*group {
	if slices.Contains(modelled, name) || !filepath.IsLocal(name) {
		return nil
	}
	for _, root := range f.libraryFolders() {
		if libraries := root.packageIn(name); len(libraries) > 0 {
			return libraries
		}
	}
	return nil
}

// installedLibrary returns the library of this name, such as "lwt.unix", or nil.
func (f *folder) installedLibrary(name string) *group {
	pkg, _, _ := strings.Cut(name, ".")
	for _, library := range f.installedPackage(pkg) {
		if library.PublicName == name {
			return library
		}
	}
	return nil
}

// installedModule resolves a name for a file whose libraries no dune file lists. It looks in the
// package that the name suggests, as lwt for Lwt_unix, unless Stdlib or the project has such a module.
func (f *folder) installedModule(name string) meaning {
	if stdlib.Ships(name) {
		return meaning{}
	}
	full := strings.ToLower(name)
	short, _, _ := strings.Cut(full, "_")
	var candidates []meaning
	for _, pkg := range slices.Compact([]string{full, strings.ReplaceAll(full, "_", "-"), short}) {
		for _, library := range f.installedPackage(pkg) {
			if m := library.exported(name); m.found() {
				candidates = append(candidates, m)
			}
		}
	}
	if len(candidates) == 0 || f.top().moduleNames()[name] {
		return meaning{}
	}
	return agreed(candidates)
}

// findModuleNames returns the names of all modules in and below f.
func (f *folder) findModuleNames() map[string]bool {
	names := map[string]bool{}
	f.walk(map[*folder]bool{}, func(below *folder) {
		for _, file := range below.listing().files {
			if slices.Contains(moduleSources, strings.TrimPrefix(filepath.Ext(file), ".")) {
				names[moduleOf(file)] = true
			}
		}
	})
	return names
}

// installedScope returns the scope of the installed file called name in f.
func (f *folder) installedScope(name string) *scope {
	s := &scope{folder: f, self: moduleOf(name)}
	for _, root := range f.libraryFolders() {
		below, err := filepath.Rel(root.path, f.path)
		if err != nil || !filepath.IsLocal(below) {
			continue
		}
		pkg, _, _ := strings.Cut(below, string(filepath.Separator))
		for _, library := range root.packageIn(pkg) {
			if s.levels = library.modules().around(f.join(name)); s.levels != nil {
				s.group = library
				return s
			}
		}
	}
	s.levels = []*namespace{f.installedModules()}
	return s
}

// around returns the namespaces from n to the one that has the file, or nil.
func (n *namespace) around(file string) []*namespace {
	if m := n.modules[moduleOf(file)]; m != nil && (slices.Contains(m.impls, file) || slices.Contains(m.intfs, file)) {
		return []*namespace{n}
	}
	for _, m := range n.modules {
		if m.folder != nil {
			if inner := m.folder.around(file); inner != nil {
				return append([]*namespace{n}, inner...)
			}
		}
	}
	return nil
}
