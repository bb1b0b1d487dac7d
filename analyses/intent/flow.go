package intent

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
)

// source is an input of the run: a part of one of the entry point's arguments, or its length.
type source struct {
	// argument is a position in the call of the entry point, or else state or callback.
	argument int
	path     string
	length   bool
	integer  bool // it is an integer, and no length
}

// The sources that are no argument.
const (
	state    = -1 // a top-level value; path starts with its name
	callback = -2 // a parameter of a function that is stored or handed to unknown code
)

// element is the step from a collection to any of its members.
const element = "[]"

// is reports whether s and other are one value, or its length.
func (s source) is(other source) bool { return s.argument == other.argument && s.path == other.path }

func isLength(s source) bool { return s.length }

// flow tells where a value comes from. The zero flow is that of a constant.
// It guides a choice of level and proves nothing, so it may be rough.
type flow struct {
	sources []source
	// computed is false if the value is one of sources, unchanged.
	computed bool
	// counter says that it changes from one turn of a loop to the next. Its sources include the loop's bounds.
	counter bool
	// derived says that it comes of what some function returns, or is a member of a collection.
	derived bool
	// reduced says that it comes of a `mod`, which is meant to bring it into range.
	reduced bool
	// literal is set if it is one integer of the source text.
	literal *core.Const
}

// maxSources keeps the work on a long function linear.
const maxSources = 32

func (f flow) join(other flow) flow {
	f.computed, f.counter = f.computed || other.computed, f.counter || other.counter
	f.reduced, f.derived = f.reduced || other.reduced, f.derived || other.derived
	f.sources = slices.Clip(f.sources)
	for _, s := range other.sources {
		if len(f.sources) < maxSources && !slices.Contains(f.sources, s) {
			f.sources = append(f.sources, s)
		}
	}
	return f
}

// unchanged reports whether the value is an input, as it was given.
func (f flow) unchanged() bool { return !f.computed && len(f.sources) > 0 }

func (f flow) has(found func(source) bool) bool { return slices.ContainsFunc(f.sources, found) }

// each changes the sources of a value that is not computed. Those of any other stay as they are.
func (f flow) each(change func(*source)) flow {
	if !f.computed {
		f.sources = slices.Clone(f.sources)
		for i := range f.sources {
			change(&f.sources[i])
		}
	}
	return f
}

func (f flow) part(path string) flow { return f.each(func(s *source) { s.path += path }) }

func (f flow) ofType(t *core.Type) flow {
	if !isInteger(t) {
		return f
	}
	return f.each(func(s *source) { s.integer = !s.length })
}

// frame is one call of a top-level definition, on the way to a failure.
type frame struct {
	*body
	args  []flow
	known map[*core.Var]flow
}

func newFrame(b *body, args []flow) *frame {
	return &frame{body: b, args: args, known: map[*core.Var]flow{}}
}

// entryFrame is a call of b's definition from outside.
func entryFrame(b *body) *frame {
	args := make([]flow, len(b.position))
	for i := range args {
		args[i].sources = []source{{argument: i}}
	}
	return newFrame(b, args)
}

func (f *frame) flow(e core.Expr) flow {
	if of := measured(e); of != nil {
		return f.flow(of).each(func(s *source) { s.length = true })
	}
	switch e := e.(type) {
	case *core.Const:
		if e.Kind == core.LitInt || e.Kind == core.LitBoxed {
			return flow{literal: e}
		}
		return flow{}
	case *core.Fun:
		return flow{}
	case *core.Local:
		return f.variable(e.Var)
	case *core.Global:
		if _, constant := e.Def.Body.(*core.Const); constant || isFunction(e.Def.Type) || isInteger(e.Def.Type) {
			return flow{}
		}
		return flow{sources: []source{{argument: state, path: e.Def.Name}}}
	case *core.Get:
		step := core.Step{Ctor: e.Ctor, Index: e.Index}
		return f.flow(e.Of).part(step.Spelling()).ofType(step.Field().Type)
	case *core.Construct:
		if len(e.Args) == 0 || e.Ctor == core.Some {
			return f.flows(e.Args)
		}
	}
	if branches := results(e); branches != nil {
		return f.flows(branches)
	}
	call, isCall := e.(*core.Apply)
	all := flow{computed: true, reduced: isRemainder(e), derived: isCall && (isIndexing(call) || !isInteger(call.Type) && !call.Type.Is(core.BoolDecl))}
	core.Children(e, func(child core.Expr) { all = all.join(f.flow(child)) })
	return all
}

func (f *frame) flows(es []core.Expr) (all flow) {
	for _, e := range es {
		all = all.join(f.flow(e))
	}
	return all
}

func (f *frame) variable(v *core.Var) flow {
	if known, ok := f.known[v]; ok {
		return known
	}
	f.known[v] = flow{} // what a variable hands back to itself adds nothing
	var all flow
	if position, ok := f.position[v]; ok {
		all = flow{sources: []source{{argument: callback, path: v.Name}}}
		if position < len(f.args) {
			all = f.args[position]
		}
	} else if b, ok := f.bound[v]; ok {
		all = f.flow(b.of).part(b.path)
		if stored := f.stored[v]; all.computed && len(stored) > 0 {
			all = all.join(f.flows(stored))
			all.counter = true
		}
	} else if p, ok := f.params[v]; ok {
		all = f.parameter(v, p)
	}
	if all.counter {
		all = all.join(f.flows(f.compared[v]))
	}
	f.known[v] = all.ofType(v.Type)
	return f.known[v]
}

// parameter is what a function inside the definition is given.
func (f *frame) parameter(v *core.Var, p parameter) flow {
	if calls := f.calls[f.names[p.fun]]; len(calls) > 0 {
		var all flow
		for _, call := range calls {
			if p.index < len(call.Args) {
				given := f.flow(call.Args[p.index])
				given.counter = given.counter || given.computed && f.within(call, p.fun)
				all = all.join(given)
			}
		}
		return all
	}
	call, ok := f.parent[p.fun].(*core.Apply)
	if !ok {
		return flow{sources: []source{{argument: callback, path: v.Name}}}
	}
	// An iterator hands its function the members of its other arguments, or their indices.
	others, name := f.flows(call.Args), calleeName(call)
	if p.index == 0 && isInteger(v.Type) && (name == "init" || strings.HasSuffix(name, "i")) {
		indices := others.each(func(s *source) { s.length = !s.integer })
		return indices.join(flow{computed: true, counter: true})
	}
	return others.part(element).join(flow{derived: true})
}

func (b *body) within(e, outer core.Expr) bool {
	for e != nil && e != outer {
		e = b.parent[e]
	}
	return e != nil
}
