package core

import "cmp"

// File is one lowered implementation.
type File struct {
	Path string
	// Module is how other files of the same library name it, as "List" or "Range".
	Module string
	Text   []byte // the source as UTF-8, which all spans index
	Build  Build
	// Defs holds every top-level item in the order in which loading runs them,
	// those of nested modules and functor bodies included.
	Defs    []*Def
	Entries []Entry
	// Exports holds the definitions that other files can name, entry points or not.
	Exports []Entry
	Checks  []*Check // in source order, with those that only Likely has
	Size    int32    // nodes in all of Defs; set by [Finish]
	// Model says that this is one of ocheck's own Stdlib models.
	Model bool
	// Scope is nil in a model.
	Scope Scope
	// Partial says that Defs leaves out an item that loading may run.
	Partial bool
	// Likely, if set, is this file lowered under assumptions: see [Assumption]. Assumed is set in that one.
	Likely  *File
	Assumed bool
}

// Def is a top-level value or effect.
type Def struct {
	Span        // of the name, or of the item if it has none
	Name string // dotted inside a module, as "M.f"; empty for an effect
	File *File
	Type *Type
	// Body has no free local variables. If it is not a [*Fun], loading the file evaluates it.
	Body Expr
	// Requires is what each call is checked against; it may be nil.
	Requires *Requirement
	Claims   []*Claim
	Raises   []*RaisesClaim
	// Doc is the text of the comments next to it and to its `val`.
	Doc string
	// InFunctor says that loading runs Body any number of times, maybe never.
	InFunctor bool
	// Conditional says that a preprocessor may drop it.
	Conditional bool
	// Copy says that it repeats a definition of a functor's body for one application. Its checks are that one's.
	Copy bool
	// Origin is the definition of a functor's body that a Copy repeats, or nil.
	Origin *Def
	// Deferred, if set, makes the code of a Copy when it is first needed: see [Def.Complete].
	// Such a copy is in no file's Defs and has no UsedBy. Its File, Span and Index are
	// Origin's, its Name is as in Applier, and all that it uses of Applier is an entry point there.
	Deferred Deferred
	// Applier is the file that applies the functor of a Deferred copy.
	Applier *File
	// Fixed says that an interface, a signature or a functor fixes its type.
	Fixed bool
	// Foreign says that it stands for a value from outside. Name is as first
	// written, Body is an inert [*Opaque], and it has no place in the source.
	Foreign bool
	// Entered says that it is among File.Entries.
	Entered bool
	// Hidden says that no code can name it but that of UsedBy, and copies of that code.
	Hidden bool
	// Assumes lists what Body takes for granted, in a file that is Assumed.
	Assumes []Assumption

	// The rest is set by [Finish].
	Index     int32    // in File.Defs
	Slots     int32    // the size of Body's activation
	Size      int32    // nodes in Body
	Checks    []*Check // those in Body
	Generates bool     // Body builds an exception of the kind [CtorGenerative]
	Uses      []*Def   // what Body mentions, each once
	UsedBy    []*Def   // the definitions of the same file that mention it, or a deferred copy that leads to it
	Component *Component
}

// Deferred is the code of a copy that may not have been made yet.
type Deferred interface{ Complete() }

// Complete makes the code of d, and of all that it uses, if that is deferred. Any
// goroutine may call it. What a finished definition mentions is complete already.
func (d *Def) Complete() {
	if d.Deferred != nil {
		d.Deferred.Complete()
	}
}

// Reported reports whether d's own file answers for the failures of any call of it.
// In a module that only the project can name, the calls that it makes are the ones that count.
func (d *Def) Reported() bool { return d.Entered && !d.File.Build.Internal }

// maxRelayed bounds the reach of a function whose calls are checks although its own file has judged it.
// Nearly every call in a large program leads to some assert in the end, and none of those could be decided.
const maxRelayed = 600

// IsRelayed reports whether d is small enough, with all that it uses, that its calls from other files can be checks.
func (d *Def) IsRelayed() bool { return cmp.Or(d.Origin, d).Component.Reach <= maxRelayed }

// Owner is the file in which d has its Name.
func (d *Def) Owner() *File { return cmp.Or(d.Applier, d.File) }

// NameIn is how messages about file name d: with its module, unless that is file or Stdlib.
func (d *Def) NameIn(file *File) string {
	if d.Owner() == file || d.Owner().Module == "Stdlib" {
		return d.Name
	}
	return d.Owner().Module + "." + d.Name
}

// Component is a strongly connected component of the graph of Def.Uses.
type Component struct {
	Defs      []*Def
	Recursive bool
	// Rank is greater than that of every other component that this one uses.
	Rank int32
	Size int32 // nodes in all of Defs
	// Checked says that a check of this file is in it or in what it uses, however far.
	Checked bool
	// Reach adds to Size the Reach of each use of another component, models aside. It stops growing at [MaxReach].
	Reach int32
}

// Requirement is a stated precondition, or the domain of a partial Stdlib function.
type Requirement struct {
	Rule Rule
	// Test takes the function's parameters and tells whether they will do. It
	// captures nothing and has no checks. Where it is false the function raises.
	Test *Fun
	// Text is the condition as written, for messages.
	Text string
}

// EntryKind tells why a definition is an entry point.
type EntryKind uint8

// The kinds of entry point. Top-level effects are entry points without being listed.
const (
	// EntryExported is in the interface, or is unused in a file that has none.
	EntryExported EntryKind = iota
	// EntryNamed was asked for by name, so none of its preconditions is assumed.
	EntryNamed
	// EntryEscaped is handed to unknown code in a module: a functor's argument, say.
	EntryEscaped
)

// Entry is a value that may be called with any arguments.
type Entry struct {
	Def  *Def
	Kind EntryKind
	// Type is the one that callers see, with sealed aliases not unfolded.
	Type *Type
	// Name is an expression for it after the file's last line, as "M.f" or
	// "( +: )". It is empty if there is none: shadowed, hidden, or in a functor.
	Name string
}
