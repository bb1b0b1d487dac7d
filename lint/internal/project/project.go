// Package project tells the frontend where source files are, how they are compiled
// and what module names mean, in the project and in installed libraries: as dune
// would resolve them, or as siblings where no dune file says. A name that could
// mean two things is unknown, never a guess.
//
// It looks at a folder only when a question needs it, and at most once. No
// answer depends on which questions came before, so a file has the same
// verdicts whether it is checked alone or with its whole project.
package project

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ocheck/frontend"
	"ocheck/internal/memo"
	"ocheck/lint/internal/overlay"
)

// Project is a [frontend.Project] on the file system. It names each file in one
// way only: relative to the working folder, with the links in its folder's path resolved.
// The files of installed libraries, and no others, have absolute paths.
type Project struct {
	dir      string
	maxBytes int64
	files    *overlay.FS // every look at a file or a folder goes through it
	folders  memo.Map[string, *folder]
	scopes   memo.Map[string, []*scope]
	digests  memo.Map[*namespace, string]
	included memo.Map[string, included]
	unread   unread

	libraryPath LibraryPath
	packages    memo.Map[string, []*group] // installed ones, by folder
}

// New returns the project as seen from dir, an absolute path without links.
// Source refuses a file of more than maxBytes.
func New(dir string, maxBytes int64) *Project {
	return &Project{dir: dir, maxBytes: maxBytes}
}

// Over makes p read files in the place of the disk, and returns p. It comes before any question.
func (p *Project) Over(files *overlay.FS) *Project {
	p.files = files
	return p
}

// Dir is the folder that relative paths start from.
func (p *Project) Dir() string { return p.dir }

func (p *Project) abs(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(p.dir, path)
}

func (p *Project) rel(abs string) string {
	if path, err := filepath.Rel(p.dir, abs); err == nil {
		return path
	}
	return abs
}

// Source reads the unit that path, an .ml or an .mli, is part of. An .mll or an .mly is read as an interface.
func (p *Project) Source(path string) (frontend.Source, error) {
	if interfaceOf := grammars[filepath.Ext(path)]; interfaceOf != nil {
		raw, err := p.read(path)
		return frontend.Source{IntfPath: path, Intf: interfaceOf(raw)}, err
	}
	var source frontend.Source
	var err error
	if strings.HasSuffix(path, ".mli") {
		source.IntfPath = path
	} else {
		source.ImplPath = path
		if source.Impl, err = p.read(path); err != nil {
			return frontend.Source{}, err
		}
		if source.IntfPath = p.interfaceOf(path); source.IntfPath == "" {
			return source, nil
		}
	}
	if source.Intf, err = p.read(source.IntfPath); err != nil {
		return frontend.Source{}, err
	}
	return source, nil
}

// interfaceOf returns the path of the interface that the implementation at path is compiled with, or "".
func (p *Project) interfaceOf(path string) string {
	if abs := p.abs(path); p.folder(filepath.Dir(abs)).has(filepath.Base(abs) + "i") {
		return path + "i"
	}
	if scopes := p.scopesOf(path); len(scopes) == 1 && !isInstalled(path) {
		if borrowed := scopes[0].borrowedInterface(); borrowed != "" {
			return p.rel(borrowed)
		}
	}
	return ""
}

// Resolve tells what name means in the file at from.
func (p *Project) Resolve(from, name string) frontend.Module { return p.export(p.meaning(from, name)) }

func (p *Project) meaning(from, name string) meaning {
	var meanings []meaning
	for _, s := range p.scopesOf(from) {
		meanings = append(meanings, s.resolve(name))
	}
	return agreed(meanings)
}

// Describe returns a text that changes whenever the answer of Resolve does, or
// that of Member for any name at any depth.
func (p *Project) Describe(from, name string) string { return p.describe(p.meaning(from, name)) }

func (p *Project) describe(m meaning) string {
	if m.kind != frontend.ModuleWrapper {
		return fmt.Sprintf("%d %q", m.kind, p.export(m).Path)
	}
	return p.digests.Get(m.members, func() string {
		sum := sha256.New()
		for _, name := range slices.Sorted(maps.Keys(m.members.modules)) {
			fmt.Fprintf(sum, "%q %s\n", name, p.describe(m.members.lookup(name)))
		}
		return hex.EncodeToString(sum.Sum(nil))
	}) + strconv.Quote(m.hidden)
}

func (p *Project) export(m meaning) frontend.Module {
	module := frontend.Module{Kind: m.kind}
	switch m.kind {
	case frontend.ModuleFile:
		module.Path = m.path
		if !m.installed {
			module.Path = p.rel(m.path)
		}
	case frontend.ModuleWrapper:
		module.Member = func(name string) frontend.Module { return p.export(m.member(name)) }
	case frontend.ModuleOutside, frontend.ModuleUnknown:
	}
	return module
}
