package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// caller chooses how each call is answered: by a shared summary, in place, by the solver, or as unknown.
type caller struct {
	*task
	// entered counts how often each function was inlined or called with anything.
	entered map[*core.Fun]int
}

// Limits on calls.
const (
	maxCalls = 24 // inlined in one another
	maxForks = 16
)

// Apply implements [interp.Domain].
func (cl *caller) Apply(e *core.Apply, fun term.Value, args []term.Value) state.Outcomes {
	outerCall, path, mark := cl.outerCall, cl.path, len(cl.Nodes)
	if e.Check != nil {
		cl.outerCall = cmp.Or(cl.crossingCheck(e), outerCall)
	}
	cl.path = path.Then(int64(e.Start)<<32 | int64(e.End))
	var outs state.Outcomes
	cl.at(e.Span, func() { outs = cl.apply(fun, args, e.Type) })
	if cl.outerCall != outerCall {
		cl.escaper.escapeForeign(outs)
		cl.escaper.escapeForeign(cl.handler.raised)
	}
	cl.outerCall, cl.path = outerCall, path
	for _, o := range outs {
		// A node that the call made exists on this path only, so it has this call's type.
		if n, ok := o.Value.(*term.Node); ok && n.Parent == nil && n.Origin == term.Local && n.ID >= mark && n.Birth == n.ID {
			n.Type = term.Sharper(n.Type, e.Type.Resolve())
		}
	}
	return outs
}

// current is the definition whose code is being evaluated.
func (cl *caller) current() *core.Def {
	if len(cl.inlined) > 0 {
		return cl.inlined[len(cl.inlined)-1].Def
	}
	return cl.root
}

// at runs what the code at span does, with that place last among the sites.
func (cl *caller) at(span core.Span, run func()) {
	def, n := cl.current(), len(cl.sites)
	if !def.File.Model {
		cl.sites = append(cl.sites, Site{def, span})
	}
	run()
	cl.sites = cl.sites[:n]
}

// crossingCheck returns the check of e if it answers for failures in another file. An
// entry point's failures are its own file's to report.
func (cl *caller) crossingCheck(e *core.Apply) *core.Check {
	callee, ok := e.Fun.(*core.Global)
	if ok && e.Check.Def.File == cl.root.File && callee.Def.File != cl.root.File && callee.Def.Component.Checked && !callee.Def.Reported() {
		return e.Check
	}
	return nil
}

// apply calls f. The result has type typ, which may be nil.
func (cl *caller) apply(f term.Value, args []term.Value, typ *core.Type) state.Outcomes {
	var outs state.Outcomes
	switch f := f.(type) {
	case *term.Closure:
		n := min(len(args), f.Missing())
		fed := term.NewClosure(f.Fun, slices.Concat(f.Parts, args[:n]))
		if fed.Missing() > 0 {
			return cl.control.Return(cl.builder.bounded(fed))
		}
		args = args[n:]
		if len(args) == 0 {
			return cl.call(fed, typ)
		}
		outs = cl.call(fed, nil)
	case *term.TableFun:
		return cl.solver.solveCall(term.Tuple(append([]term.Value{f}, args...)...))
	case *term.Relation:
		return cl.applyRelation(f, args)
	default:
		if f.Tracked() && cl.recorder.last != nil {
			return cl.recorder.record(f, args, typ)
		}
		outs = cl.escaper.unknownCall(cmp.Or(cl.CauseOf(f), term.ArgumentResult), typ, append([]term.Value{f}, args...)...)
		if cl.raiser.detailed {
			cl.recorder.name(f, args, outs)
		}
		return outs
	}
	return cl.control.Bind(outs, func(g term.Value) state.Outcomes { return cl.apply(g, args, typ) })
}

func isRecursive(c *term.Closure) bool {
	if def := c.TopLevel(); def != nil {
		return def.Component.Recursive
	}
	return c.Fun.Cyclic
}

// ownSize counts the nodes of c's function, with those that it is defined together with at top level.
func ownSize(c *term.Closure) int {
	if def := c.TopLevel(); def != nil {
		return int(def.Component.Size)
	}
	return int(c.Fun.Size)
}

// codeSize counts the nodes of the functions in v.
func codeSize(v term.Value) int {
	size := 0
	term.Walk(v, func(v term.Value) {
		if c, ok := v.(*term.Closure); ok {
			size += ownSize(c)
		}
	})
	return size
}

// call runs a closure that has all its arguments, in the way that is worth its cost.
func (cl *caller) call(c *term.Closure, typ *core.Type) state.Outcomes {
	cl.SpendOn(c)
	if s := cl.higherOrderSummaryOf(c); s != nil {
		return cl.fill(c, s)
	}
	def := c.TopLevel()
	firstOrder := !slices.ContainsFunc(c.Parts, term.Value.Tracked)
	summarised := def != nil && def.Component != cl.root.Component
	switch {
	case summarised && firstOrder && cl.Plan.Shares(def, cl.callDepth):
	case !cl.worthEntering(c):
	case !isRecursive(c) && !cl.reenters(c.Fun):
		return cl.enter(c)
	case def != nil && firstOrder:
		return cl.applyFrame(def, c.Parts, cl.solver.recurse(c))
	default:
		return cl.solver.recurse(c)
	}
	if summarised {
		return cl.callShared(def, c.Parts, typ)
	}
	cause := term.Oversized("a local function that is too large to follow")
	if def != nil {
		cause = term.TooLarge(def)
	}
	return cl.evalIn(cl.escaper.escapeClosure(cl.cur.State, c, cause), func() state.Outcomes { return cl.escaper.unknownCall(cause, typ) })
}

// callShared answers a call of def by its shared summary, which knows nothing of
// the functions and cells in args.
func (cl *caller) callShared(def *core.Def, args []term.Value, typ *core.Type) state.Outcomes {
	s := cl.cur.State
	for i, arg := range args {
		if arg.Tracked() {
			args = slices.Clone(args)
			s, args[i] = cl.escaper.escapeToNode(s, arg, term.Shortcut("what `"+def.Name+"` does with its arguments"))
		}
	}
	return cl.evalIn(s, func() state.Outcomes { return cl.applyFrame(def, args, cl.applySummary(def, args, typ)) })
}

// worthEntering reports whether the call c is analysed in place.
func (cl *caller) worthEntering(c *term.Closure) bool {
	recursive := isRecursive(c)
	callee := effort.Callee{Size: ownSize(c), Checked: cl.log.reachesCheck(c.Fun)}
	switch {
	case c.Fun.Def.File.Model && !recursive:
		return cl.callDepth < maxCalls
	case cl.solver.solving(c.Fun) != nil && c.Size() <= term.MaxSize:
		return true
	case cl.callDepth >= maxCalls || !cl.Affords(callee):
		return false
	case !recursive:
		cl.entered[c.Fun]++
		return cl.Inlines(callee, cl.entered[c.Fun]-1)
	}
	shared := c.TopLevel() != nil && c.Fun.Def.Component != cl.root.Component
	return cl.Solves(effort.Callee{Size: codeSize(c), Checked: cl.log.mayFail(c), Shared: shared})
}

// reenters reports whether fun, which does not name itself, recurses all the same
// through the functions that it is given or gets back.
func (cl *caller) reenters(fun *core.Fun) bool {
	const often = 3
	if cl.Plan.Depth == effort.Generic || fun.Def.File.Model {
		return false
	}
	times := 0
	for _, f := range cl.inlined {
		if f == fun {
			times++
		}
	}
	return times >= often || cl.solver.solving(fun) != nil
}

// enter evaluates the body of c in place.
func (cl *caller) enter(c *term.Closure) state.Outcomes {
	cl.callDepth++
	cl.inlined = append(cl.inlined, c.Fun)
	cl.analyzer.costs.evaluate(c.Fun.Def, c.Fun)
	outs := cl.interp.Enter(c.Code())
	cl.inlined = cl.inlined[:len(cl.inlined)-1]
	if len(outs) == 1 && c.Fun.Def.File.Model && !slices.ContainsFunc(c.Parts, term.Value.Tracked) {
		// What a model leaves open has decided nothing that the caller can see.
		outs[0].Cause = cl.cur.Cause
	}
	cl.callDepth--
	return outs
}

// applyFrame adds to the outcomes of a call of def what its frame says that it keeps.
func (cl *caller) applyFrame(def *core.Def, args []term.Value, outs state.Outcomes) state.Outcomes {
	if cl.analyzer.options.Kept == nil || cl.keeper.inferring != nil || cl.Plan.Depth == effort.Generic || cl.partition != nil || def.File.Model || !cl.analyzer.policy.Compact(def) || !returnsRecord(def) {
		return outs
	}
	sole := func(p core.Path) bool {
		return !slices.ContainsFunc(p.Steps, func(s core.Step) bool { return !s.Ctor.Sole() })
	}
	for _, eq := range cl.analyzer.options.Kept(def) {
		if !sole(eq.Left) || !sole(eq.Right) || eq.Right.Root >= len(args) {
			continue
		}
		for i, o := range outs {
			_, left, _ := cl.follow(o.State, rootOf(eq.Left, o.Value, args), eq.Left.Steps)
			_, right, _ := cl.follow(o.State, rootOf(eq.Right, o.Value, args), eq.Right.Steps)
			if target, ok := left.(*term.Node); ok && !right.Tracked() && hasIdentity(right) {
				outs[i].State = cl.Equate(o.State, target, right)
			}
		}
	}
	return slices.DeleteFunc(outs, func(o state.Outcome) bool { return !o.Reachable() })
}
