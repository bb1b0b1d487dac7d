// Package lower turns syntax trees into the core calculus. One pass resolves
// names, infers types and builds the core, because each needs the others: types
// choose among constructors and put labelled arguments in order.
//
// Where an unread module may hide a known name, the file is lowered a second time,
// under assumptions on which no proof rests: see [core.Assumption].
//
// It promises the analyses that:
//   - a type on a core node is true or unknown, never a guess;
//   - a name that may have several meanings is opaque, and hands each to unknown code;
//   - every check, and every mention of a definition, is visible in the core;
//   - a definition that a module lets out to unknown code is an entry point.
package lower

import (
	"maps"
	"path/filepath"
	"strings"

	"ocheck/frontend/attribute"
	"ocheck/frontend/core"
	"ocheck/frontend/functor"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
	"ocheck/frontend/types"
)

// Input is a compilation unit and its surroundings. One of its trees may be nil.
type Input struct {
	Path       string
	Impl, Intf *syntax.Tree
	Rules      map[core.Rule]bool
	// Entries, if set, names the entry points.
	Entries []string
	Build   core.Build
	// OnlyImported says that the unit's own checks will not be judged, so that it needs no likely reading.
	OnlyImported bool
	// Resolve gives the project's module of this name, or nil. It is still called, from any
	// goroutine, after lowering.
	Resolve func(name string) *scope.Module
	// Import gives the exports of the unit at path, or nil if they cannot be known.
	Import func(path string) *scope.Module
	// HasInterface tells whether the unit at path has one, without lowering it.
	HasInterface func(path string) bool
	// Tags is shared by the units of a project. If it is nil, the unit has its own.
	Tags *Tags
}

// Output is a lowered unit.
type Output struct {
	File    *core.File
	Exports *scope.Module
	// Problems are the implementation's malformed attributes.
	Problems []syntax.Problem
	Ignores  []attribute.Ignore
	// Doubts are the items whose types conflicted, and Faults those that lowering gave up on.
	Doubts []core.Span
	Faults []syntax.Problem
}

type lowerer struct {
	Input
	types.Inference
	out  Output
	file *core.File

	env *scope.Module
	place
	item         itemState
	generic      declarations
	applications *functor.Store
	// applied has, for each variant or record of a functor, the prefix of each application that has it.
	applied map[*core.TypeDecl][]string
	// twins holds the declarations that the file's signatures give a second identity.
	twins   map[*core.TypeDecl]bool
	reading reading

	imported   map[string]*scope.Module
	strangers  map[stranger]scope.Entry
	rivals     map[stranger]*stranger // one pointer for each
	foreign    map[*scope.Value]*core.Def
	outside    []*core.Def // the values of foreign, in order
	declared   map[*core.TypeDecl]int
	ctorIndex  map[*core.TypeDecl]map[string]*core.Ctor
	escaped    []*core.Def
	leaked     []*core.Type
	offered    map[*scope.Functor]bool
	members    []*core.Def           // of the offered functors' results
	borrowed   map[string][]borrowed // by prefix
	accessors  map[accessorKey]*core.Def
	claimed    map[core.Span]bool
	primitives map[string]*scope.Value // of a model
}

// place tells where the items being lowered go.
type place struct {
	module *scope.Module // that they add names to; nil for a let inside an expression
	block  *block        // nil at the top level, where values become definitions
	prefix string
	// functors counts the functors around them.
	functors int
	// inSignature says that they only declare.
	inSignature bool
}

// inFunctor reports whether the items run any number of times.
func (p *place) inFunctor() bool { return p.functors > 0 }

// itemState lasts for one top-level item.
type itemState struct {
	typeVars typeVars
	// refining says that a match may refine types, so that nothing foreign can be revealed.
	refining bool
	// cautious says that the item's types conflicted, so that they must choose no constructor.
	cautious bool
	// presumed counts the constructors that were taken for the only ones in scope, at a vague type.
	presumed int
	// doubt names a call that has been met, and that most likely does not return.
	doubt string
	// waitingAt is the `fun` for whose parameters an enclosing function's default waits, before OCaml 5.2.
	waitingAt core.Span
	// prologue holds the nodes that take parameters apart.
	prologue map[core.Expr]bool
}

// Unit lowers a unit of the project.
func Unit(in Input) Output {
	l := newLowerer(in, false)
	l.unit()
	l.addLikelyReading()
	return l.out
}

func (l *lowerer) unit() {
	in := l.Input
	l.env.Find = projectNames(in.Resolve)
	for _, path := range in.Build.Opens {
		m := l.env
		for name := range strings.SplitSeq(path, ".") {
			m = l.force(l.submodule(m, name))
		}
		l.env.Include(scope.Inclusion{Module: m, Lenient: true})
	}
	var signature *scope.Module
	if in.Intf != nil {
		signature = l.signature(in.Intf.Root())
	}
	l.out.Exports = signature
	var exports []export
	var guards map[*core.Def]export
	if in.Impl != nil {
		l.implementation(signature)
		exports = l.exportsOf(l.out.Exports)
		guards = l.guardExports(exports)
	}
	l.passOnTwins()
	l.finish()
	l.file.Scope = &ending{file: l.file, env: l.env, exports: l.out.Exports, imported: l.imported, applied: l.applied}
	if in.Impl != nil {
		l.chooseEntries(exports, guards)
		l.readAttributes()
	}
	l.env.Trim()
	l.out.Exports.Trim()
	l.out.Exports.Exported = true
}

func newLowerer(in Input, model bool) *lowerer {
	name, _, _ := strings.Cut(filepath.Base(in.Path), ".")
	if name != "" {
		name = strings.ToUpper(name[:1]) + name[1:]
	}
	if in.Tags == nil {
		in.Tags = &Tags{}
	}
	file := &core.File{Path: in.Path, Module: name, Model: model, Build: in.Build}
	if in.Impl != nil {
		file.Text = in.Impl.Text.Bytes
	}
	return &lowerer{
		Input: in, out: Output{File: file}, file: file, env: &scope.Module{},
		imported: map[string]*scope.Module{}, strangers: map[stranger]scope.Entry{},
		foreign: map[*scope.Value]*core.Def{}, declared: map[*core.TypeDecl]int{}, claimed: map[core.Span]bool{},
		ctorIndex: map[*core.TypeDecl]map[string]*core.Ctor{}, rivals: map[stranger]*stranger{},
		offered: map[*scope.Functor]bool{}, borrowed: map[string][]borrowed{}, accessors: map[accessorKey]*core.Def{},
		applications: functor.NewStore(file), applied: map[*core.TypeDecl][]string{}, twins: map[*core.TypeDecl]bool{},
	}
}

// implementation leaves the environment as it is after the file's last line.
func (l *lowerer) implementation(signature *scope.Module) {
	since := len(l.declared)
	l.module = &scope.Module{}
	l.items(l.Impl.Root())
	l.out.Exports, l.env.Twins = l.module, maps.Clone(l.twins)
	if signature != nil {
		l.out.Exports = l.seal(l.module, signature, since)
	}
}

func (l *lowerer) finish() {
	l.file.Defs = append(l.outside, l.file.Defs...)
	for _, def := range l.file.Defs {
		l.Freeze(def.Type)
	}
	l.markGuarded()
	core.Finish(l.file)
	linkVariants(l.file)
	l.applications.Finished()
}

func (l *lowerer) readAttributes() {
	marks := attribute.Read(l.Impl, l.claimed)
	attribute.Document(l.file.Defs, l.Impl, l.Intf)
	l.out.Ignores = marks.Ignores
	l.out.Problems = append(l.out.Problems, marks.Problems...)
	for _, check := range l.file.Checks {
		check.Deliberate = check.Rule == core.RuleMatch && marks.AllowsPartial(check.Start)
	}
}

// checkPlace tells a check from the others of its file.
type checkPlace struct {
	rule core.Rule
	at   core.Span
}

// check returns a new check, or nil if its rule is off.
func (l *lowerer) check(rule core.Rule, at core.Span) *core.Check {
	if !l.Rules[rule] {
		return nil
	}
	return &core.Check{Span: at, Rule: rule, Doubt: l.item.doubt}
}

// strangeType returns a type for something that comes from outside.
func (l *lowerer) strangeType() *core.Type {
	if l.item.refining {
		return core.Unknown
	}
	return l.Vague()
}
