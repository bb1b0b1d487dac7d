// Package input makes the inputs of a search: terms that a caller could write after
// a file's last line. A term is well typed and names only what is in scope there,
// unless it is marked as a sketch. No term changes once it is made, so searches may share them.
package input

import (
	"slices"

	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/internal/digest"
	"ocheck/frontend/core"
)

// Kind tells the forms of [Term] apart.
type Kind uint8

// The kinds of term.
const (
	Int Kind = iota
	Char
	Float    // N holds its bits
	Boxed    // an int32, int64 or nativeint
	Data     // Ctor applied to Parts
	Sequence // an array, string or bytes of Parts
	Lazy     // lazy Parts[0]
	Stock    // a value of one of Stdlib's abstract types, from the model Def if there is one
	Unknown  // a value of which nothing is known
	Set      // a statement that gives a part of the environment the value Parts[0]

	Named // the top-level value Def, written Name
	Apply // Parts[0] applied to the rest
	Pick  // field N of Parts[0], which Ctor built
	Force // the contents of Parts[0]
	Steps // each of Parts in turn, with the value of the last

	Lambda // a function of N parameters whose body is Parts[0]
	Param  // parameter N of the innermost lambda
	Table  // looks parameter N up in Parts: key, result, key, result, ..., default
	Turns  // the i-th of Parts on the lambda's i-th call, and the last from then on
	Raise  // raises Parts[0]
)

// Term is a well-typed expression that a caller could write. It never changes.
// One that occurs twice in an input is evaluated once, ahead of the rest.
type Term struct {
	Kind Kind
	// ID survives changes to the term's parts, and is its variable in constraints.
	ID    numeric.Var
	Type  *core.Type
	N     int64
	Ctor  *core.Ctor
	Def   *core.Def
	Name  string
	Parts []*Term
	// Produced says that this is a value of a sealed type, got from an export.
	Produced bool
	// Helper says that this name is no entry point, and only serves to make a value.
	Helper bool
	// Sketch says that this cannot be written as OCaml that is sure to compile.
	Sketch bool
}

// Last is the last of t's parts.
func (t *Term) Last() *Term { return t.Parts[len(t.Parts)-1] }

// WithParts is t with other parts, and the same identity.
func (t *Term) WithParts(parts ...*Term) *Term {
	changed := *t
	changed.Parts = parts
	return &changed
}

// WithNumber is t with another number, and the same identity.
func (t *Term) WithNumber(n int64) *Term {
	changed := *t
	changed.N = n
	return &changed
}

// Number is the value of t's variable, if it has one.
func (t *Term) Number() (int64, bool) {
	if t.Kind == Sequence {
		return int64(len(t.Parts)), true
	}
	return t.N, t.Kind == Int || t.Kind == Char
}

// rewrite applies change to every term, innermost first, and keeps what is shared shared.
func (t *Term) rewrite(change func(*Term) *Term) *Term {
	done := map[*Term]*Term{}
	var visit func(*Term) *Term
	visit = func(t *Term) *Term {
		out, ok := done[t]
		if ok {
			return out
		}
		out = t
		for i, part := range t.Parts {
			if changed := visit(part); changed != part {
				if out == t {
					out = t.WithParts(slices.Clone(t.Parts)...)
				}
				out.Parts[i] = changed
			}
		}
		done[t] = change(out)
		return done[t]
	}
	return visit(t)
}

// Replace puts by in the place of every occurrence of old.
func (t *Term) Replace(old, by *Term) *Term {
	return t.rewrite(func(u *Term) *Term {
		if u.ID == old.ID {
			return by
		}
		return u
	})
}

// Contains reports whether t or a term inside it is found.
func (t *Term) Contains(found func(*Term) bool) bool {
	return found(t) || slices.ContainsFunc(t.Parts, func(part *Term) bool { return part.Contains(found) })
}

// HasCall reports whether evaluating t may run a function.
func (t *Term) HasCall() bool { return t.Contains(func(u *Term) bool { return u.Kind == Apply }) }

// Input is a whole witness: steps, of which the last is the call that matters.
type Input struct {
	Root  *Term
	Nodes []*Term // each once, parts first
	Index map[numeric.Var]node
	// Hash is the same for inputs that read the same.
	Hash uint64
	// Sketch says that one of Nodes is.
	Sketch bool
}

type node struct {
	*Term
	position int // in Input.Nodes
	shared   bool
	InLambda bool
}

// New indexes root, which is of the kind [Steps].
func New(root *Term) *Input {
	in := &Input{Root: root, Index: map[numeric.Var]node{}}
	in.add(root, false)
	return in
}

func (in *Input) add(t *Term, inLambda bool) {
	if seen, ok := in.Index[t.ID]; ok {
		seen.shared = true
		in.Index[t.ID] = seen
		in.Hash = digest.Mix(in.Hash, ^uint64(seen.position))
		return
	}
	for _, part := range t.Parts {
		in.add(part, inLambda || t.Kind == Lambda)
	}
	in.Index[t.ID] = node{Term: t, position: len(in.Nodes), InLambda: inLambda}
	in.Nodes, in.Sketch = append(in.Nodes, t), in.Sketch || t.Sketch
	in.Hash = digest.Mix(digest.Mix(digest.Mix(in.Hash, uint64(t.Kind)<<32|uint64(len(t.Parts))), uint64(t.N)), digest.Text(t.Name))
	if t.Ctor != nil {
		in.Hash = digest.Mix(in.Hash, digest.Text(t.Ctor.Name))
	}
}

// Call is the last step.
func (in *Input) Call() *Term { return in.Root.Last() }

// Entry is the named value that the call starts from. It is nil if there is no call.
func (in *Input) Entry() *Term {
	t := in.Call()
	for len(t.Parts) > 0 {
		t = t.Parts[0]
	}
	if t.Kind != Named {
		return nil
	}
	return t
}

// IsPlainCall reports whether the call only applies the entry, and picks nothing out of a result.
func (in *Input) IsPlainCall() bool {
	t := in.Call()
	for t.Kind == Apply {
		t = t.Parts[0]
	}
	return t.Kind == Named
}

// Arguments lists what the entry is given, and then what each function that it returns is.
func (in *Input) Arguments() (args []*Term) {
	for t := in.Call(); len(t.Parts) > 0; t = t.Parts[0] {
		args = slices.Concat(t.Parts[1:], args)
	}
	return args
}

// Statements are the steps before the last.
func (in *Input) Statements() []*Term { return in.Root.Parts[:len(in.Root.Parts)-1] }

// After returns the input with one more statement just before its call.
func (in *Input) After(statement *Term) *Term {
	if statement == nil {
		return nil
	}
	return in.Root.WithParts(slices.Concat(in.Statements(), []*Term{statement, in.Call()})...)
}

// Shared lists the terms that occur twice, in the order in which they are evaluated.
func (in *Input) Shared() []*Term {
	var shared []*Term
	for _, t := range in.Nodes {
		if in.Index[t.ID].shared && t.Kind != Named {
			shared = append(shared, t)
		}
	}
	return shared
}
