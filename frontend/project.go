package frontend

import (
	"ocheck/frontend/attribute"
	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
)

// Project is how the frontend reaches source files. Its methods may be called
// from several goroutines at once.
type Project interface {
	// Source reads the implementation at path, and its interface if it has one.
	Source(path string) (Source, error)
	// Resolve tells what a module name that the file at from does not itself bind means there.
	Resolve(from, name string) Module
	// Build tells how the unit at path is compiled.
	Build(path string) core.Build
}

// Source is a compilation unit's files, as bytes on disk. One path may be empty.
type Source struct {
	ImplPath, IntfPath string
	Impl, Intf         []byte
}

// ModuleKind tells what a module name was resolved to.
type ModuleKind uint8

// The answers of Project.Resolve.
const (
	// ModuleOutside is not in the project: it is Stdlib's, or else unknown.
	ModuleOutside ModuleKind = iota
	// ModuleUnknown is ambiguous or generated. It hides a Stdlib module of that name.
	ModuleUnknown
	// ModuleFile is the unit at Path: an .ml file, or an .mli that has none.
	ModuleFile
	// ModuleWrapper is a module of aliases that the build generates.
	ModuleWrapper
)

// Module is the meaning of a module name.
type Module struct {
	Kind ModuleKind
	Path string
	// Member resolves a name inside a ModuleWrapper, to ModuleOutside if it has no such member.
	Member func(name string) Module
}

// Options are the settings that lowering depends on.
type Options struct {
	// Rules are those to make checks for.
	Rules map[core.Rule]bool
	// Entries, if set, names the entry points in place of the exported and unused values.
	Entries []string
	// Judged, if set, holds the paths of the only units whose checks will be judged.
	Judged map[string]bool
	// Parse, if set, takes the place of [syntax.Parse], and must give the same trees.
	Parse func(syntax.Text, syntax.Mode) (*syntax.Tree, error)
}

// Unit is what came of loading a [Source].
type Unit struct {
	File *core.File
	// IntfPath and IntfText are the interface's path and its text as UTF-8, if there is one.
	IntfPath string
	IntfText []byte
	Errors   []SyntaxError
	Ignores  []Ignore
	// Faults are the bugs that lowering met. Each left one item opaque, with its checks.
	Faults []syntax.Problem
	// Unread holds the module names that lowering looked up and found no source for, with what they resolved to.
	Unread map[string]ModuleKind
	// Imports lists, sorted, the paths of the project's units that lowering this one read.
	Imports []string
}

// SyntaxError is a top-level item that does not parse, or a malformed attribute.
type SyntaxError struct {
	core.Span
	InInterface bool
	Message     string
}

// Ignore is the author's request to hide findings in a part of the implementation.
type Ignore = attribute.Ignore
