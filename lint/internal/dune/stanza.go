package dune

import (
	"cmp"
	"path"
	"slices"
	"strings"
)

// Kind tells what a [Stanza] builds.
type Kind uint8

// The kinds of stanza. Unknown stands for whatever a file that cannot be read builds.
const (
	Unknown Kind = iota
	Library
	Executables
	Tests
)

var stanzaKinds = map[string]Kind{
	"library": Library, "library_parameter": Library,
	"executable": Executables, "executables": Executables, "melange.emit": Executables,
	"test": Tests, "tests": Tests,
}

// Stanza is a group of modules that are compiled together: a library, or executables.
type Stanza struct {
	Kind Kind
	// Name and PublicName are a library's.
	Name, PublicName string
	// Programs are the main modules of executables, as written. Installed says that one has a public name.
	Programs  []string
	Installed bool
	// Wrapped is false if the modules keep their own names. Transition says that they have both.
	Wrapped, Transition bool
	Modules             Set
	PrivateModules      Set
	Flags               Flags
	Libraries           []Dependency
	// MoreLibraries says that only a build can tell the rest of Libraries.
	MoreLibraries bool
	// Implements names the virtual library whose modules this one shares.
	Implements string
	RootModule string
	// Conditional says that some builds leave the stanza out.
	Conditional bool

	preprocess sexp
}

// Dependency is an entry of a libraries field.
type Dependency struct {
	Name     string
	ReExport bool
	// Optional says that the library is used only if it is available, as in a select form.
	Optional bool
}

func (f *File) addStanza(kind Kind, s sexp) {
	wrapped, _ := s.field("wrapped")
	stanza := &Stanza{
		Kind:           kind,
		Wrapped:        s.first("wrapped") != "false",
		Transition:     list(wrapped...).has("transition"),
		Modules:        setOf(s, "modules"),
		PrivateModules: setOf(s, "private_modules"),
		Flags:          flagsOf(s),
		Implements:     s.first("implements"),
		RootModule:     s.first("root_module"),
		Conditional:    s.has("optional") || isConditional(s, "build_if") || kind != Tests && isConditional(s, "enabled_if"),
	}
	if kind == Library {
		stanza.PublicName = s.first("public_name")
		stanza.Name = cmp.Or(s.first("name"), stanza.PublicName)
	} else {
		public := slices.Concat(s.atoms("public_name"), s.atoms("public_names"))
		stanza.Programs = slices.Concat(s.atoms("name"), s.atoms("names"))
		stanza.Installed = slices.ContainsFunc(public, func(name string) bool { return name != "-" })
	}
	if spec, _ := s.field("preprocess"); len(spec) > 0 {
		stanza.preprocess = spec[0]
	}
	libraries, _ := s.field("libraries")
	for _, library := range libraries {
		f.addDependency(stanza, library)
	}
	f.Stanzas = append(f.Stanzas, stanza)
}

func isConditional(s sexp, field string) bool { return s.has(field) && s.first(field) != "true" }

func (f *File) addDependency(stanza *Stanza, library sexp) {
	switch args := library.args(); {
	case hasVariable(library.atom):
		stanza.MoreLibraries = true
	case !library.isList:
		stanza.Libraries = append(stanza.Libraries, Dependency{Name: library.atom})
	case len(args) == 0:
	case library.head() == "re_export":
		stanza.Libraries = append(stanza.Libraries, Dependency{Name: args[0].atom, ReExport: true})
	case library.head() == "select":
		f.addSelect(stanza, args[0].atom, args[1:])
	default:
		stanza.MoreLibraries = true
	}
}

// addSelect reads the clauses of `(select target from (a !b -> source) ...)`.
func (f *File) addSelect(stanza *Stanza, target string, clauses []sexp) {
	rule := &Rule{Targets: []string{target}, Select: true}
	for _, clause := range clauses {
		words := atomsOf(clause.items)
		if len(words) < 2 {
			continue
		}
		rule.CopyOf = append(rule.CopyOf, words[len(words)-1])
		for _, name := range words[:len(words)-2] {
			if !strings.HasPrefix(name, "!") {
				stanza.Libraries = append(stanza.Libraries, Dependency{Name: name, Optional: true})
			}
		}
	}
	f.Rules = append(f.Rules, rule)
}

// Preprocessor tells what reads a module's source before the compiler does.
type Preprocessor uint8

// The preprocessors, from the one that changes least to the one that may change most.
const (
	NoPreprocessor Preprocessor = iota
	Ppx
	Cppo
	Program
)

// Preprocessor returns what the preprocess field has for a module.
func (s *Stanza) Preprocessor(module string) Preprocessor {
	if head := s.preprocess.head(); head != "per_module" && head != "per-module" && head != "per_file" {
		return preprocessorOf(s.preprocess)
	}
	for _, entry := range s.preprocess.args() {
		names := list(entry.args()...).words()
		if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, module) }) {
			return preprocessorOf(entry.items[0])
		}
	}
	return NoPreprocessor
}

func preprocessorOf(spec sexp) Preprocessor {
	switch {
	case spec.head() == "pps" || spec.head() == "staged_pps":
		return Ppx
	case spec.head() == "action" && len(spec.args()) == 1 && isPlainCppo(spec.args()[0]):
		return Cppo
	case spec.isList || hasVariable(spec.atom):
		return Program
	}
	return NoPreprocessor
}

// isPlainCppo reports whether action runs cppo on one file, and defines no macro that stands for code.
func isPlainCppo(action sexp) bool {
	words := atomsOf(action.args())
	if action.head() != "run" || len(words) < 2 || path.Base(words[0]) != "cppo" && !strings.HasSuffix(words[0], ":cppo}") {
		return false
	}
	for i, word := range words[1 : len(words)-1] {
		if word == "-x" || words[i] == "-D" && strings.ContainsAny(word, " (") {
			return false
		}
	}
	return true
}
