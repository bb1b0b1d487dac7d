package witness

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// maxPathLength bounds how deep in a value a change is looked for.
const maxPathLength = 8

func (f *frameRun) root(path core.Path) concrete.Value {
	if path.Root == core.Result {
		return f.result
	}
	return f.args[path.Root]
}

func (f *frameRun) typeAt(path core.Path) *core.Type {
	call := f.in.Call()
	t := call.Type
	if path.Root != core.Result {
		t = call.Parts[1+path.Root].Type
	}
	for _, step := range path.Steps {
		t = step.Ctor.FieldType(t, step.Index)
	}
	return t
}

// canOpen reports whether a witness can read the fields of v.
func (f *frameRun) canOpen(v concrete.Value) bool {
	c := v.Ctor()
	return c != nil && f.CanRead(c) && (input.IsOpen(c.Decl) || c.Decl.Sealed && c.Decl.File == f.File)
}

// presence tells whether a path leads anywhere.
type presence uint8

const (
	present presence = iota
	absent           // another constructor is in the way
	hidden           // by an unknown value, or by a type that a witness cannot open
)

func (f *frameRun) at(v concrete.Value, steps []core.Step) (concrete.Value, presence) {
	for _, step := range steps {
		if !f.canOpen(v) || !f.CanRead(step.Ctor) {
			return v, hidden
		}
		if !f.Is(v, step.Ctor) {
			return v, absent
		}
		v = f.Part(v, step.Index)
	}
	return v, present
}

// differ reports whether a = b is false, and not merely because of a NaN.
func (f *frameRun) differ(a, b concrete.Value) bool {
	return f.Equal(a, b).Value.Ctor() == core.False && f.Equal(b, b).Value.Ctor() != core.False
}

// unequal returns the smallest parts in which two paths differ, or nil. An
// argument that the call wrote to has no one value, and is passed over.
func (f *frameRun) unequal(left, right core.Path) *breach {
	if !input.SameType(f.typeAt(left), f.typeAt(right)) {
		return nil
	}
	a, hasLeft := f.at(f.root(left), left.Steps)
	b, hasRight := f.at(f.root(right), right.Steps)
	if hasLeft != present || hasRight == hidden || f.wasWritten(left) || f.wasWritten(right) {
		return nil
	}
	if hasRight == present && f.canOpen(a) && a.Ctor() == b.Ctor() && a.Ctor().Sole() && len(left.Steps) < maxPathLength {
		for i := range a.Len() {
			step := core.Step{Ctor: a.Ctor(), Index: i}
			if found := f.unequal(left.Then(step), right.Then(step)); found != nil {
				return found
			}
		}
		return nil
	}
	if hasRight == present && !f.differ(a, b) {
		return nil
	}
	return &breach{left: left, right: right, place: f.origin(left)}
}

// wasWritten reports whether the call wrote on the way to an argument's part, or inside it.
func (f *frameRun) wasWritten(path core.Path) bool {
	if path.Root == core.Result {
		return false
	}
	v := f.root(path)
	for _, step := range path.Steps {
		if _, ok := f.Written(v, step.Index); ok {
			return true
		}
		v = f.Part(v, step.Index)
	}
	return f.writtenInside(v, map[concrete.Value]bool{})
}

func (f *frameRun) writtenInside(v concrete.Value, seen map[concrete.Value]bool) bool {
	if v.Len() == 0 || seen[v] {
		return false
	}
	seen[v] = true
	for i := range v.Len() {
		if _, ok := f.Written(v, i); ok || f.writtenInside(f.Part(v, i), seen) {
			return true
		}
	}
	return false
}

// origin returns the innermost expression that is known to have put a part where it is.
func (f *frameRun) origin(path core.Path) concrete.Place {
	v := f.root(path)
	found, _ := f.Built(v)
	for _, step := range path.Steps {
		if place, ok := f.Written(v, step.Index); ok {
			found = place
		} else if place, ok := f.Built(v); ok {
			found = place
			var fields []core.Expr
			switch e := place.Expr.(type) {
			case *core.Construct:
				fields = e.Args
			case *core.Update:
				fields = e.Args
			}
			if step.Index < len(fields) && fields[step.Index] != nil {
				found.Expr = fields[step.Index]
			}
		}
		v = f.Part(v, step.Index)
	}
	return found
}

// modified compares the result with an argument at the path prefix, but for the allowed paths, which all start so.
func (f *frameRun) modified(prefix core.Path, allowed []core.Path) *breach {
	depth := len(prefix.Steps)
	if slices.ContainsFunc(allowed, func(p core.Path) bool { return len(p.Steps) == depth }) {
		return nil
	}
	inResult := core.Path{Root: core.Result, Steps: prefix.Steps}
	old, hasOld := f.at(f.root(prefix), prefix.Steps)
	now, hasNow := f.at(f.result, prefix.Steps)
	if hasOld != present || hasNow != present {
		return nil
	}
	c := old.Ctor()
	isOn := func(p core.Path) bool { return f.Is(old, p.Steps[depth].Ctor) }
	if !slices.ContainsFunc(allowed, isOn) || c != now.Ctor() {
		return f.unequal(inResult, prefix)
	}
	for i := range old.Len() {
		step := core.Step{Ctor: c, Index: i}
		below := slices.DeleteFunc(slices.Clone(allowed), func(p core.Path) bool { return p.Steps[depth] != step })
		if found := f.modified(prefix.Then(step), below); found != nil {
			return found
		}
	}
	return nil
}
