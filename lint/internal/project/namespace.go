package project

import (
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"ocheck/frontend"
)

// meaning is what a module name stands for. The zero meaning is "not here".
type meaning struct {
	kind      frontend.ModuleKind
	path      string     // of a file, absolute
	installed bool       // whether that is an installed library's
	members   *namespace // of a wrapper
	hidden    string     // a member that is out of sight: the module that is asking
}

var unknown = meaning{kind: frontend.ModuleUnknown}

func (m meaning) found() bool { return m.kind != frontend.ModuleOutside }

func (m meaning) member(name string) meaning {
	if name == m.hidden {
		return meaning{}
	}
	return m.members.lookup(name)
}

// agreed returns the one meaning that all candidates have, or else unknown.
func agreed(candidates []meaning) meaning {
	if len(candidates) == 0 {
		return meaning{}
	}
	for _, other := range candidates[1:] {
		if other != candidates[0] {
			return unknown
		}
	}
	return candidates[0]
}

// namespace holds the modules at one level of a library, or of a folder.
type namespace struct {
	modules map[string]*module
}

// module is all that claims one name.
type module struct {
	impls, intfs []string
	// grammars are .mll and .mly files. OtherRule says that the module may not be made from them in the usual way.
	grammars  []string
	otherRule bool
	// madeImpl and madeIntf say that the build makes that file, whatever is in the source tree.
	madeImpl, madeIntf bool
	// installed says that it is an installed library's, and private that its users cannot name it.
	installed, private bool
	// doubtful says that the files may not be the ones compiled under this name.
	doubtful bool
	// folder is set for a subfolder under (include_subdirs qualified).
	folder *namespace
}

func (m *module) file(path string) meaning {
	return meaning{kind: frontend.ModuleFile, path: path, installed: m.installed}
}

func newNamespace() *namespace { return &namespace{modules: map[string]*module{}} }

func (n *namespace) module(name string) *module {
	if n.modules[name] == nil {
		n.modules[name] = &module{}
	}
	return n.modules[name]
}

// all yields the modules that are files, at any depth, in no order.
func (n *namespace) all(yield func(name string, m *module) bool) {
	for pending := []*namespace{n}; len(pending) > 0; pending = pending[1:] {
		for name, m := range pending[0].modules {
			if m.folder != nil {
				pending = append(pending, m.folder)
			} else if !yield(name, m) {
				return
			}
		}
	}
}

// lookup takes a generated module's handwritten interface, or else its grammar, for
// what it is: its names and types are known, and its values are not.
func (n *namespace) lookup(name string) meaning {
	switch m := n.modules[name]; {
	case m == nil:
		return meaning{}
	case m.doubtful || m.madeIntf || len(m.impls) > 1 || len(m.intfs) > 1:
		return unknown
	case m.folder != nil:
		return m.folder.wrapper(name)
	case len(m.grammars) == 1 && !m.otherRule && len(m.intfs) == 0 && (m.madeImpl || len(m.impls) == 0):
		return m.file(m.grammars[0])
	case m.madeImpl && len(m.intfs) == 0:
		return unknown
	case m.madeImpl:
		return m.file(m.intfs[0])
	case len(m.impls) == 1 && len(m.intfs) == 1 && m.intfs[0] != m.impls[0]+"i":
		return unknown // The frontend would not find that interface.
	case len(m.impls) == 1:
		return m.file(m.impls[0])
	case len(m.intfs) == 1:
		return m.file(m.intfs[0])
	}
	return unknown
}

// wrapper is how n looks from outside under name: its main module, or else aliases for all.
func (n *namespace) wrapper(name string) meaning {
	if main := n.lookup(name); main.found() {
		return main
	}
	return meaning{kind: frontend.ModuleWrapper, members: n}
}

// moduleOf returns the module that a file is, or is made into: Lexer for lexer.mll.
func moduleOf(file string) string {
	stem, _, _ := strings.Cut(filepath.Base(file), ".")
	return capitalise(stem)
}

func capitalise(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	if !unicode.IsLower(first) {
		return name
	}
	return string(unicode.ToUpper(first)) + name[size:]
}
