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

// unlistedModule resolves a name for a file whose libraries no dune file lists. It looks in the
// package that the name suggests, as lwt for Lwt_unix, unless Stdlib has such a module,
// and in the repository's other folders. A name that both have stays outside.
func (f *folder) unlistedModule(name string) meaning {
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
	switch {
	case len(candidates) == 0:
		return f.inOtherFolder(name)
	case len(f.top().moduleFolders()[name]) > 0:
		return meaning{}
	}
	return agreed(candidates)
}

// inOtherFolder resolves a name in a repository that is built without dune, as by make. Such
// a build puts its folders on one search path, so a module that only one of them has is that one.
// Tests may imitate a library, and dune wraps its own, so neither is looked into.
func (f *folder) inOtherFolder(name string) meaning {
	top := f.top()
	if !top.has(".git") || f.inDuneProject() {
		return meaning{}
	}
	if homes := top.moduleFolders()[name]; len(homes) == 1 && !homes[0].holdsTests() && !homes[0].inDuneProject() {
		return homes[0].siblings().lookup(name)
	}
	return meaning{}
}

// findModuleFolders returns, for each module in and below f, the folders that have one of that name.
func (f *folder) findModuleFolders() map[string][]*folder {
	homes := map[string][]*folder{}
	f.walk(map[*folder]bool{}, func(below *folder) {
		for _, file := range below.listing().files {
			name := moduleOf(file)
			if slices.Contains(moduleSources, strings.TrimPrefix(filepath.Ext(file), ".")) && !slices.Contains(homes[name], below) {
				homes[name] = append(homes[name], below)
			}
		}
	})
	return homes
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
