// Package frontend turns OCaml source files into the core calculus.
//
// A [Loader] parses a unit with package syntax and lowers it with package lower,
// which asks for other units as it meets their names. What comes of a unit
// depends on the project alone, never on the order in which units are loaded.
package frontend

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"ocheck/frontend/core"
	"ocheck/frontend/lower"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// Loader lowers the files of a project, each once. Any number of goroutines may use it.
type Loader struct {
	project Project
	options Options
	graph   graph
	tags    lower.Tags

	parsing, lowering atomic.Int64
}

// NewLoader returns a loader for project.
func NewLoader(project Project, options Options) *Loader {
	l := &Loader{project: project, options: options}
	l.graph.changed.L, l.graph.nodes = &l.graph.mutex, map[string]*node{}
	return l
}

// result is what is kept of one unit.
type result struct {
	parsed     sync.Once
	source     Source // without its text
	impl, intf *syntax.Tree

	unit    *Unit
	exports *scope.Module
	err     error
}

// Load lowers the unit at path, and the units whose names it needs.
func (l *Loader) Load(path string) (*Unit, error) {
	n := l.graph.node(path)
	l.graph.need(nil, n, l.lower)
	return n.unit, n.err
}

// Prefetch parses the unit at path, so that a later Load need not.
func (l *Loader) Prefetch(path string) { l.parse(l.graph.node(path)) }

// Timing is the time spent so far, summed over all goroutines.
type Timing struct{ Parse, Lower time.Duration }

// Timing tells where the loader's time went.
func (l *Loader) Timing() Timing {
	return Timing{Parse: time.Duration(l.parsing.Load()), Lower: time.Duration(l.lowering.Load())}
}

// contain turns a panic into n's error, so that it costs no other unit.
func (n *node) contain() {
	if fault := recover(); fault != nil {
		n.unit = nil
		n.exports = nil
		n.err = fmt.Errorf("internal error (a bug in ocheck): %v", fault)
	}
}

func (l *Loader) parse(n *node) {
	n.parsed.Do(func() {
		defer n.contain()
		start := time.Now()
		defer func() { l.parsing.Add(int64(time.Since(start))) }()
		source, err := l.project.Source(n.path)
		if err == nil && source.ImplPath != "" {
			n.impl, err = l.parseFile(source.Impl, syntax.Implementation)
		}
		if err == nil && source.IntfPath != "" {
			if n.intf, err = l.parseFile(source.Intf, syntax.Interface); err != nil && source.ImplPath != "" {
				err = fmt.Errorf("its interface: %w", err)
			}
		}
		n.source = Source{ImplPath: source.ImplPath, IntfPath: source.IntfPath}
		n.err = err
	})
}

func (l *Loader) parseFile(raw []byte, mode syntax.Mode) (*syntax.Tree, error) {
	text, err := syntax.Decode(raw)
	if err != nil {
		return nil, err
	}
	if l.options.Parse != nil {
		return l.options.Parse(text, mode)
	}
	return syntax.Parse(text, mode)
}

func (l *Loader) lower(n *node) {
	l.parse(n)
	if n.err != nil {
		return
	}
	defer n.contain()
	start, elsewhere := time.Now(), time.Duration(0)
	unit, path := &Unit{IntfPath: n.source.IntfPath, Unread: map[string]ModuleKind{}}, cmp.Or(n.source.ImplPath, n.source.IntfPath)
	build, options := l.project.Build(path), l.options
	if build.Installed {
		options.Rules, options.Entries = nil, nil // Its checks are its own authors' concern.
	}
	out := lower.Unit(lower.Input{
		Path: path, Impl: n.impl, Intf: n.intf, Rules: options.Rules, Entries: options.Entries, Build: build, Tags: &l.tags,
		OnlyImported: options.Judged != nil && !options.Judged[n.path],
		Resolve: func(name string) *scope.Module {
			m := l.project.Resolve(path, name)
			// Only the lookups of lowering count. Later ones come from spelling the names in a witness.
			if n.unit == nil && (m.Kind == ModuleOutside || m.Kind == ModuleUnknown) {
				unit.Unread[name] = m.Kind
			}
			return moduleOf(m, name)
		},
		HasInterface: func(other string) bool {
			unit.Imports = append(unit.Imports, other)
			source, err := l.project.Source(other)
			return err != nil || source.IntfPath != ""
		},
		Import: func(other string) *scope.Module {
			left := time.Now()
			defer func() { elsewhere += time.Since(left) }()
			unit.Imports = append(unit.Imports, other)
			if imported := l.graph.node(other); l.graph.need(n, imported, l.lower) {
				return imported.exports
			}
			return nil
		},
	})
	slices.Sort(unit.Imports)
	unit.Imports = slices.Compact(unit.Imports)
	unit.File, unit.Ignores, unit.Faults = out.File, out.Ignores, out.Faults
	if n.impl != nil {
		unit.addErrors(slices.Concat(parseProblems(n.impl, build), out.Problems), false)
	}
	if n.intf != nil {
		unit.IntfText = n.intf.Text.Bytes
	}
	// An interface that is borrowed from another unit has its errors reported there.
	if n.intf != nil && (n.impl == nil || unit.IntfPath == path+"i") {
		unit.addErrors(parseProblems(n.intf, build), true)
	}
	n.unit, n.exports = unit, out.Exports
	n.impl, n.intf = nil, nil
	l.lowering.Add(int64(time.Since(start) - elsewhere))
}

// parseProblems returns the items of tree that do not parse, if the compiler would be given them as they are.
func parseProblems(tree *syntax.Tree, build core.Build) []syntax.Problem {
	if !build.Reader.MustParse() {
		return nil
	}
	return tree.Problems
}

func (u *Unit) addErrors(problems []syntax.Problem, inInterface bool) {
	slices.SortStableFunc(problems, func(a, b syntax.Problem) int { return cmp.Compare(a.Start, b.Start) })
	for _, p := range problems {
		u.Errors = append(u.Errors, SyntaxError{Span: p.Span, InInterface: inInterface, Message: p.Message})
	}
}

// moduleOf is nil for a module that is outside the project.
func moduleOf(m Module, name string) *scope.Module {
	switch m.Kind {
	case ModuleUnknown:
		return &scope.Module{Unknown: true, Name: name}
	case ModuleFile:
		return &scope.Module{Unit: m.Path}
	case ModuleWrapper:
		return &scope.Module{Find: func(key scope.Key) (scope.Entry, bool) {
			if key.Space != scope.Modules {
				return scope.Entry{}, false
			}
			member := moduleOf(m.Member(key.Name), name+"."+key.Name)
			return scope.Entry{Module: member, Alias: true}, member != nil
		}}
	}
	return nil
}
