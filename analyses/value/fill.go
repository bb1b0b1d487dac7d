package value

import (
	"maps"
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// higherOrderSummaryOf returns the summary that answers the call c, or nil if c is to be answered in another way.
// Such a summary is for a top-level function that is given functions, and for a function
// that another definition returned or stored. The task's own local functions are part of its body.
func (cl *caller) higherOrderSummaryOf(c *term.Closure) *higherOrderSummary {
	def := c.Fun.Def
	if cl.Plan.Depth != effort.Generic || def.Component == cl.root.Component || def.File.Model ||
		def.Component.Recursive || c.Fun.Cyclic || cl.callDepth >= maxCalls || !cl.Plan.Summarises(def) ||
		c.TopLevel() != nil && !isHigherOrder(c) {
		return nil
	}
	types := make([]*core.Type, len(c.Parts))
	for i, part := range c.Parts {
		types[i] = cl.instanceType(partType(c, i), part).Resolve()
	}
	s := cl.analyzer.higherOrderSummaryFor(c.Fun, types)
	if s == nil || !slices.EqualFunc(s.inputs, c.Parts, s.standsFor) {
		return nil
	}
	return s
}

func isHigherOrder(c *term.Closure) bool {
	return slices.ContainsFunc(c.Parts, term.Value.Tracked) ||
		slices.ContainsFunc(c.Fun.Params, func(p *core.Var) bool { return term.ShowsFunction(p.Type) })
}

// standsFor reports whether s accounts for what happens to v when its node n stands for it.
// It takes every mutable record to be in the heap, so a cell may only be behind a closure.
func (s *higherOrderSummary) standsFor(n *term.Node, v term.Value) bool {
	if !v.Tracked() || !n.Callable || showsCell(v) {
		return !v.Tracked()
	}
	data, isData := v.(*term.Data)
	return !isData || !slices.ContainsFunc(s.arena.Nodes, func(part *term.Node) bool {
		switch {
		case part == nil || part.Parent != n:
			return false
		case term.SameCtor(data.Ctor, part.Step.Ctor):
			return !s.standsFor(part, data.Fields[part.Step.Index])
		}
		return !s.arena.DistinctCtors(data.Ctor, part.Step.Ctor)
	})
}

func showsCell(v term.Value) bool {
	switch v := v.(type) {
	case *term.Cell:
		return true
	case *term.Data:
		return v.Tracked() && slices.ContainsFunc(v.Fields, showsCell)
	}
	return false
}

// filling is one call that is answered by a higher-order summary.
type filling struct {
	*caller
	summary *higherOrderSummary
	origins origins
	// cause names something not modelled in the arguments.
	cause term.Cause
}

// fill answers the call c by its summary s.
func (cl *caller) fill(c *term.Closure, s *higherOrderSummary) state.Outcomes {
	f := &filling{caller: cl, summary: s, origins: cl.originsAt(s.origins, c.Parts), cause: cl.CauseOf(c.Parts...)}
	known := state.Pair(s.inputs, c.Parts)
	cl.log.inherit(c.Fun.Def, s.risks, f.translation(known))
	cl.callDepth++
	outs := f.continueWith(&s.start, known)
	cl.callDepth--
	return outs
}

func (f *filling) translation(known map[*term.Node]term.Value) *state.Translation {
	return f.translateCall(f.summary.arena, known, f.cause)
}

// continueWith goes on from the current state as k does, where known gives the inputs so far.
func (f *filling) continueWith(k *continuation, known map[*term.Node]term.Value) state.Outcomes {
	t := f.translation(known)
	outs := f.applyOutcomes(t, k.returns, k.raises, &f.origins)
	for i, call := range k.calls {
		s := f.after(t, call.made)
		parts := term.PartsOf(t.Value(call.made.Value))
		path := f.path
		f.path = path.Then(int64(i))
		outs = append(outs, f.evalIn(s, func() state.Outcomes {
			return f.control.Bind(f.apply(parts[0], parts[1:], call.result.Type), func(result term.Value) state.Outcomes {
				return f.resume(call, result, maps.Clone(known))
			})
		})...)
		f.path = path
	}
	return outs
}

// resume goes on after call has returned result.
func (f *filling) resume(call *callTerm, result term.Value, known map[*term.Node]term.Value) state.Outcomes {
	s := f.cur.State
	if result = s.Mem.Resolve(result); !f.summary.standsFor(call.result, result) {
		s, result = f.escaper.escapeToNode(s, result, term.Shortcut("a reference that a function argument returns"))
	}
	known[call.result] = result
	return f.evalIn(s, func() state.Outcomes { return f.continueWith(&call.then, known) })
}
