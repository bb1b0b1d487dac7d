package project

import (
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ocheck/frontend/syntax"
	"ocheck/lint/internal/dune"
)

// moduleSources are the extensions of files that builds turn into modules.
var moduleSources = []string{"ml", "mli", "mll", "mly", "mlp", "mlx", "mlg", "eliom"}

// grammars give, by extension, the interface of the module that a file is made into.
var grammars = map[string]func(raw []byte) []byte{".mll": syntax.LexerInterface, ".mly": syntax.ParserInterface}

func extensionOf(file string) string {
	_, extension, _ := strings.Cut(filepath.Base(file), ".")
	return extension
}

// addFile records a file that is on disk, if it bears on a module.
func (n *namespace) addFile(file string, dialects dune.Project) {
	switch extension := extensionOf(file); {
	case extension == "ml":
		m := n.module(moduleOf(file))
		m.impls = append(m.impls, file)
	case extension == "mli":
		m := n.module(moduleOf(file))
		m.intfs = append(m.intfs, file)
	case grammars[filepath.Ext(file)] != nil && !strings.Contains(extension, "."):
		m := n.module(moduleOf(file))
		m.grammars = append(m.grammars, file)
	case slices.Contains(dialects.Implementations, extension) || slices.Contains(dialects.Interfaces, extension):
		n.addMade(file, dialects)
	case slices.ContainsFunc(strings.Split(extension, "."), func(part string) bool { return slices.Contains(moduleSources, part) }):
		n.module(moduleOf(file))
	}
}

// addMade records a file whose text only a build can tell.
func (n *namespace) addMade(file string, dialects dune.Project) {
	switch extension := extensionOf(file); {
	case extension == "ml" || extension == "mll" || extension == "mly" || slices.Contains(dialects.Implementations, extension):
		n.module(moduleOf(file)).madeImpl = true
	case extension == "mli" || slices.Contains(dialects.Interfaces, extension):
		n.module(moduleOf(file)).madeIntf = true
	}
}

func (f *folder) dialects() dune.Project {
	project, _ := f.roots()
	return project.settings()
}

// addFolder records the modules that are in f, or that the build puts there.
func (n *namespace) addFolder(f *folder) {
	dialects := f.dialects()
	for _, name := range f.sources() {
		n.addFile(f.join(name), dialects)
	}
	for _, name := range f.targets() {
		n.addMade(name, dialects)
	}
	for _, rule := range f.dune().Rules {
		for _, name := range rule.Targets {
			if m := n.modules[moduleOf(name)]; m != nil && m.madeImpl && !rule.FromGrammar {
				m.otherRule = true
			}
		}
	}
	for _, glob := range f.dune().Copies {
		n.addCopies(f, glob)
	}
}

// targets lists the files that f's rules make. It leaves out an interface that
// is a copy of its implementation, as that changes nothing.
func (f *folder) targets() []string {
	var targets []string
	for _, rule := range f.dune().Rules {
		for _, name := range rule.Targets {
			redundant := len(rule.CopyOf) == 1 && rule.CopyOf[0]+"i" == name
			if !redundant && (!rule.Fallback || !f.has(name)) {
				targets = append(targets, name)
			}
		}
	}
	return targets
}

// variable matches one of dune's, such as %{profile}.
var variable = regexp.MustCompile(`%\{[^}]*\}`)

// addCopies records the files that the build copies into f. Names in a copy mean what
// they do in f, so the original stands for it only if f is its home. Where a variable
// hides which files they are, any file of the workspace that the glob may match is one.
func (n *namespace) addCopies(f *folder, glob string) {
	dialects, pattern := f.dialects(), variable.ReplaceAllString(path.Base(glob), "*")
	add := func(origin *folder, exact bool) {
		for _, name := range origin.sources() {
			if !dune.Matches(pattern, name) {
				continue
			}
			n.addFile(origin.join(name), dialects)
			if m := n.modules[moduleOf(name)]; m != nil && (!exact || origin.home(name) != f.head()) {
				m.doubtful = m.doubtful || slices.Contains(moduleSources, extensionOf(name))
			}
		}
		for _, name := range origin.targets() {
			if dune.Matches(pattern, name) {
				n.addMade(name, dialects)
			}
		}
	}
	if origin := f.copySource(glob); origin != nil {
		add(origin, !variable.MatchString(path.Base(glob)))
		return
	}
	if !strings.ContainsAny(pattern, "*?[{") {
		n.addMade(pattern, dialects)
		return
	}
	_, workspace := f.roots()
	workspace.walk(map[*folder]bool{}, func(origin *folder) {
		if origin == f {
			return
		}
		for _, name := range slices.Concat(origin.sources(), origin.targets()) {
			if dune.Matches(pattern, name) && !f.has(name) {
				n.addMade(name, dialects)
			}
		}
	})
}

// copySource returns the folder that a glob of copy_files is in, or nil if only a build can tell.
func (f *folder) copySource(glob string) *folder {
	// A path's ".." is not cleaned away before the variable in front of it is expanded.
	dir, _ := path.Split(glob)
	expanded, ok := f.expand(dir)
	if !ok {
		return nil
	}
	if target, err := filepath.EvalSymlinks(expanded); err == nil {
		expanded = target
	}
	return f.project.folder(expanded)
}

// home returns the folder whose stanzas compile the file called name in f. That
// is f's head, or if it has no stanza, a folder above that copies the file.
func (f *folder) home(name string) *folder {
	head := f.head()
	if len(head.dune().Stanzas) > 0 {
		return head
	}
	for above := f.parent(); above != nil; above = above.parent() {
		for _, glob := range above.dune().Copies {
			if above.copySource(glob) == f && dune.Matches(path.Base(glob), name) {
				return above.head()
			}
		}
	}
	return head
}

// addTree records the modules of f and of the subfolders that mode takes in.
func (n *namespace) addTree(f *folder, mode dune.Subdirs) {
	n.addFolder(f)
	if mode != dune.Unqualified && mode != dune.Qualified {
		return
	}
	for _, child := range f.children() {
		switch {
		case child.dune().Subdirs != dune.Inherit || child.has("dune-project"):
		case mode == dune.Unqualified:
			n.addTree(child, mode)
		default:
			inner := newNamespace()
			inner.addTree(child, mode)
			if len(inner.modules) > 0 {
				m := n.module(capitalise(filepath.Base(child.path)))
				m.doubtful = m.folder != nil || len(m.impls)+len(m.intfs) > 0
				m.folder = inner
			}
		}
	}
	for _, l := range f.links() {
		n.addLinked(f, l, mode)
	}
}

// addLinked makes the modules behind a link unknown. A file has one name only, the
// target's, and module names need not mean there what they do around the link.
func (n *namespace) addLinked(f *folder, l link, mode dune.Subdirs) {
	if mode == dune.Qualified {
		n.module(capitalise(l.name)).doubtful = true
		return
	}
	linked := newNamespace()
	l.target.walk(map[*folder]bool{f: true}, linked.addFolder)
	for name := range linked.modules {
		n.module(name).doubtful = true
	}
}
