package intent

import (
	"cmp"
	"slices"

	"ocheck/analyses/witness"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
	"ocheck/internal/memo"
)

// Reader forms opinions. Any number of goroutines may use it, and its zero value is ready.
type Reader struct {
	bodies memo.Map[*core.Def, *body]
	built  memo.Map[*core.File, map[*core.Ctor]bool]
}

func (r *Reader) body(def *core.Def) *body {
	return r.bodies.Get(def, func() *body { return index(def) })
}

// run is a failure with what its excuses and signs are read from.
type run struct {
	// Witness has only an Entry and Calls if no input is known.
	*witness.Witness
	Check *core.Check
	// Origin is the check that raised: Check, or one inside the call that Check is on.
	Origin *core.Check
	// certain is false of a counterexample, and where no input is known.
	certain bool
	reader  *Reader
	// steps go from the entry point to the origin, which is the last.
	steps []step
	// args are those of the call of the entry point, if they are known.
	args []*input.Term
	// demand is nil unless the origin asks something of values that it is handed.
	demand *demand
}

// step is a call on the way, or the origin, in the frame that makes it.
type step struct {
	*frame
	site core.Expr
}

// maxSteps is how many of the innermost calls are followed.
const maxSteps = 64

func (r *Reader) follow(check *core.Check, f *witness.Witness) *run {
	if f.Entry.Def != nil && f.Entry.Def.File.Assumed || len(f.Calls) > 0 && f.Calls[0].File.Assumed {
		check = cmp.Or(check.Likely, check)
	}
	x := &run{Witness: f, Check: check, Origin: cmp.Or(f.Origin, check), reader: r, args: f.Arguments()}
	x.certain = f.Expr != "" && len(f.Assuming) == 0 && !check.Def.File.Assumed && (f.Input == nil || !f.Input.Sketch)
	var frames []*frame
	if f.Entry.Def != nil {
		frames = append(frames, entryFrame(r.body(f.Entry.Def)))
	}
	visit := func(site core.Expr, file *core.File) {
		at := r.frameOf(site, file, &frames)
		if at == nil {
			return
		}
		x.steps = append(x.steps, step{at, site})
		if call, ok := site.(*core.Apply); ok && callee(call) != nil && !callee(call).File.Model {
			args := make([]flow, len(call.Args))
			for i, arg := range call.Args {
				args[i] = at.flow(arg)
			}
			frames = append(frames, newFrame(r.body(callee(call)), args))
		}
	}
	calls := f.Calls[max(0, len(f.Calls)-maxSteps):]
	// A broken precondition fails before its call is under way.
	if call, ok := check.Node.(*core.Apply); ok && !slices.ContainsFunc(calls, func(c witness.Call) bool { return c.Apply == call }) {
		calls = append(slices.Clip(calls), witness.Call{Apply: call, File: check.Def.File})
	}
	for _, call := range calls {
		if !call.File.Model && core.Expr(call.Apply) != x.Origin.Node {
			visit(call.Apply, call.File)
		}
	}
	// In an application of a functor, the run goes through a copy of the origin.
	if !slices.ContainsFunc(frames, func(at *frame) bool { return at.def == x.Origin.Def }) {
		frames = append(frames, copyFrame(r.body(x.Origin.Def), x.Origin, frames))
	}
	visit(x.Origin.Node, x.Origin.Def.File)
	x.demand = x.origin().demand(x.Origin)
	return x
}

// copyFrame is a call of b with the arguments that the run gave to a copy of check's definition, if it gave any.
func copyFrame(b *body, check *core.Check, frames []*frame) *frame {
	for _, at := range slices.Backward(frames) {
		if slices.Contains(check.Copies, at.def) {
			return newFrame(b, at.args)
		}
	}
	return newFrame(b, nil)
}

// frameOf finds the latest of frames that holds site. A definition that was reached
// through a function value, or by loading, gets a new one with unknown arguments.
func (r *Reader) frameOf(site core.Expr, file *core.File, frames *[]*frame) *frame {
	for _, at := range slices.Backward(*frames) {
		if at.holds(site) {
			return at
		}
	}
	for _, def := range file.Defs {
		whole := def.Body.Pos()
		if whole.Start <= site.Pos().Start && site.Pos().End <= whole.End && r.body(def).holds(site) {
			*frames = append(*frames, newFrame(r.body(def), nil))
			return (*frames)[len(*frames)-1]
		}
	}
	return nil
}

func (x *run) origin() step { return x.steps[len(x.steps)-1] }

// argument is the term that s is a part of, or nil.
func (x *run) argument(s source) *input.Term {
	if s.argument < 0 || s.argument >= len(x.args) {
		return nil
	}
	return x.args[s.argument]
}

// anyTerm reports whether t, which may be nil, or a term inside it is found.
func anyTerm(t *input.Term, found func(*input.Term) bool) bool {
	return t != nil && (found(t) || slices.ContainsFunc(t.Parts, func(part *input.Term) bool { return anyTerm(part, found) }))
}

// guards lists the tests of steps.
func guards(steps []step) []test {
	var all []test
	for _, s := range steps {
		all = append(all, s.guards(s.site)...)
	}
	return all
}

// matters is all that the origin and the tests before it look at.
func (x *run) matters() flow {
	at := x.origin()
	var matters flow
	switch e := at.site.(type) {
	case *core.Assert:
		matters = at.flow(e.Cond)
	case *core.Match:
		matters = at.flow(e.Subject)
	case *core.Apply:
		matters = joined(slices.Concat(x.demand.numbers, x.demand.others))
	}
	for _, t := range guards(x.steps) {
		matters = matters.join(t.flow)
	}
	return matters
}

// isProgram reports whether the run is one that the program itself makes.
func (x *run) isProgram() bool { return x.Entry.Def == nil || x.Entry.Kind == core.EntryNamed }

// exception is the name of what the origin raises, or empty.
func (x *run) exception() string {
	switch {
	case x.Exception != nil:
		return x.Exception.Name
	case x.Origin.Rule == core.RuleMatch:
		return core.MatchFailure.Name
	case x.Origin.Rule == core.RuleAssert:
		return core.AssertFailure.Name
	case x.Origin.Rule == core.RuleBounds:
		return core.InvalidArgument.Name
	case x.Origin.Rule == core.RuleDivision:
		return "Division_by_zero"
	}
	return ""
}
