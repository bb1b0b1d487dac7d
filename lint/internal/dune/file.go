// Package dune reads dune's files: what they say about the meaning of module
// names, and about how each module is compiled. It runs nothing and opens no
// file, and it passes over stanzas and fields that it has no use for, so that
// files for any version of dune, and jbuilder's, can be read.
package dune

import (
	"fmt"
	"path"
	"strings"
)

// Subdirs is the mode of an include_subdirs stanza.
type Subdirs uint8

// The modes. With Inherit, which is no stanza at all, a parent folder decides.
const (
	Inherit Subdirs = iota
	Separate
	Unqualified
	Qualified
)

// File is what the stanzas for one folder say.
type File struct {
	Stanzas []*Stanza
	Subdirs Subdirs
	Rules   []*Rule
	// Copies are globs, relative to the folder, of files that the build copies into it.
	Copies []string
	// Dirs and Files pick what the build sees of the folder. DataOnly picks the subfolders
	// whose dune files it does not read, and Vendored those that hold other people's code.
	Dirs, Files, DataOnly, Vendored Predicate
	// Env holds the defaults for this folder and those below it.
	Env Env
	// Renamed gives the new public name of a library, by its deprecated one.
	Renamed map[string]string
	// Unread is the text that could not be read as stanzas, and may add flags to any of them.
	Unread string
	// Below holds what subdir stanzas say of each subfolder, by name.
	Below map[string]*File
}

// maxIncludes bounds the include stanzas followed for one file, which may form a cycle.
const maxIncludes = 64

// Parse reads the dune or jbuild file called name. It calls include for the text of each
// file that an include stanza names, with a path relative to the dune file's folder.
//
// With an error it still returns all that can be told: the stanzas that it could read, the
// rest as Unread, and if no stanza has the folder's modules, one of kind [Unknown] that does.
func Parse(name string, data []byte, include func(name string) ([]byte, error)) (*File, error) {
	file := &File{}
	p := parser{include: include, jbuild: name == "jbuild"}
	p.read(file, string(data), ".")
	if p.err != nil && len(file.Stanzas) == 0 {
		file.Stanzas = []*Stanza{{Kind: Unknown, Conditional: true, MoreLibraries: true}}
	}
	return file, p.err
}

type parser struct {
	include  func(string) ([]byte, error)
	included int
	jbuild   bool
	err      error // the first
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

// read adds the stanzas of text to file. Their includes are relative to dir.
func (p *parser) read(file *File, text, dir string) {
	stanzas, err := readAll(text, p.jbuild)
	if isScript(text) {
		stanzas, text = readScript(text, p.jbuild)
		err = ErrScript
	}
	if err != nil {
		p.fail(err)
		file.Unread += text + "\n"
	}
	p.add(file, stanzas, dir)
}

func (p *parser) add(file *File, stanzas []sexp, dir string) {
	for _, stanza := range stanzas {
		if p.jbuild {
			stanza = fromJbuild(stanza)
		}
		switch args := stanza.args(); {
		case len(args) == 0:
		case stanza.head() == "include":
			p.splice(file, path.Join(dir, args[0].atom))
		case stanza.head() == "subdir":
			p.add(file.below(path.Clean(args[0].atom)), args[1:], path.Join(dir, args[0].atom))
		default:
			file.add(stanza)
		}
	}
}

func (p *parser) splice(file *File, name string) {
	p.included++
	if p.included > maxIncludes {
		p.fail(fmt.Errorf("more than %d includes", maxIncludes))
		return
	}
	data, err := p.include(name)
	if err != nil {
		p.fail(fmt.Errorf("(include %s): %w", name, err))
		return
	}
	before := p.err
	p.read(file, string(data), path.Dir(name))
	if before == nil && p.err != nil && p.included <= maxIncludes {
		p.err = fmt.Errorf("in %s: %w", name, p.err)
	}
}

var subdirModes = map[string]Subdirs{"no": Separate, "unqualified": Unqualified, "qualified": Qualified}

func (f *File) add(stanza sexp) {
	if kind, ok := stanzaKinds[stanza.head()]; ok {
		f.addStanza(kind, stanza)
		return
	}
	switch args := stanza.args(); stanza.head() {
	case "include_subdirs":
		f.Subdirs = subdirModes[args[0].atom]
	case "ocamllex", "ocamlyacc", "menhir", "generate_sites_module":
		f.Rules = append(f.Rules, generatorRule(stanza))
	case "rule", "alias":
		f.Rules = append(f.Rules, readRule(stanza))
	case "copy_files", "copy_files#":
		f.Copies = append(f.Copies, atomsOf(args)...)
		f.Copies = append(f.Copies, stanza.atoms("files")...)
	case "dirs":
		f.Dirs = f.Dirs.or(Predicate{list(args...)})
	case "files":
		f.Files = f.Files.or(Predicate{list(args...)})
	case "data_only_dirs", "ignored_subdirs":
		f.DataOnly = f.DataOnly.or(Predicate{list(args...)})
	case "vendored_dirs":
		f.Vendored = f.Vendored.or(Predicate{list(args...)})
	case "env":
		f.Env = readEnv(args)
	case "deprecated_library_name":
		f.rename(stanza.first("old_public_name"), stanza.first("new_public_name"))
	}
}

func (f *File) rename(old, current string) {
	if f.Renamed == nil {
		f.Renamed = map[string]string{}
	}
	f.Renamed[old] = current
}

// below returns the File for a subfolder, one level to an entry of Below.
func (f *File) below(dir string) *File {
	for name := range strings.SplitSeq(dir, "/") {
		if name == "." {
			continue
		}
		if f.Below == nil {
			f.Below = map[string]*File{}
		}
		if f.Below[name] == nil {
			f.Below[name] = &File{}
		}
		f = f.Below[name]
	}
	return f
}

// Merge adds to f what other says of the same folder.
func (f *File) Merge(other *File) {
	f.Stanzas = append(f.Stanzas, other.Stanzas...)
	f.Rules = append(f.Rules, other.Rules...)
	f.Copies = append(f.Copies, other.Copies...)
	f.Dirs, f.Files = f.Dirs.or(other.Dirs), f.Files.or(other.Files)
	f.DataOnly, f.Vendored = f.DataOnly.or(other.DataOnly), f.Vendored.or(other.Vendored)
	f.Unread += other.Unread
	if f.Subdirs == Inherit {
		f.Subdirs = other.Subdirs
	}
	if f.Env == nil {
		f.Env = other.Env
	}
	for old, current := range other.Renamed {
		f.rename(old, current)
	}
	for name, below := range other.Below {
		f.below(name).Merge(below)
	}
}
