package value

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// escaper accounts for the functions and cells that the task stops tracking.
type escaper struct {
	*task
	// pending holds the functions to call with anything before the task ends.
	pending []escapedFun
}

// maxEscapes bounds how often one function is called with anything where it escapes.
const maxEscapes = 24

// escapedFun is a function to call with anything, whatever it captured.
type escapedFun struct {
	fun       *core.Fun
	outerCall *core.Check
	cause     term.Cause
}

// unknownCall hands args to code that may do anything.
func (es *escaper) unknownCall(cause term.Cause, typ *core.Type, args ...term.Value) state.Outcomes {
	s := es.escape(es.cur.State, cause, args...)
	s.Mem.Heap = es.Havoc()
	from := origins{unknown: cause}
	// A function of this task's that is handed over may raise through the argument.
	if cause == term.ArgumentResult && !slices.ContainsFunc(args, term.Value.Tracked) {
		from = origins{ofArgument: true}
	}
	es.raiser.mayRaiseFrom(s, &from)
	return s.Yield(es.Fresh(typ, cause))
}

// escape stops following vs: their cells join the heap, and their functions are
// called with anything, which cause names.
func (es *escaper) escape(s state.State, cause term.Cause, vs ...term.Value) state.State {
	for _, v := range vs {
		if !v.Tracked() || !s.Reachable() {
			continue
		}
		var held []term.Value
		s, held = es.moveToHeap(s, v)
		for _, h := range append(held, v) {
			es.callFunctions(s, h, cause)
		}
	}
	return s
}

// escapeAll lets the value of each of outs escape, in paths that go no further.
func (es *escaper) escapeAll(cause term.Cause, outs state.Outcomes) {
	for _, o := range outs {
		es.escape(o.State, cause, o.Value)
	}
}

// escapeCells moves the cells that v leads to into the heap, and lets the functions in them escape.
func (es *escaper) escapeCells(s state.State, v term.Value) state.State {
	s, held := es.moveToHeap(s, v)
	for _, h := range held {
		es.callFunctions(s, h, term.StoredFunction)
	}
	return s
}

// moveToHeap moves the cells that v leads to into the heap, and returns what they held.
func (es *escaper) moveToHeap(s state.State, v term.Value) (state.State, []term.Value) {
	es.SpendOn(v)
	var cells []*term.Cell
	s.Mem.Reach(v, &cells)
	var held []term.Value
	for _, c := range cells {
		i := s.Mem.Find(c)
		fields := s.Mem.Cells[i].Fields
		s.Mem = s.Mem.Without(i)
		held = append(held, fields)
		s = es.Refine(s, func(f *facts.Facts) *facts.Facts { return es.DescribeCell(f, s.Mem.Heap, c, fields.Fields) })
	}
	return s, held
}

// callFunctions calls each function in v with anything, at any later time.
func (es *escaper) callFunctions(s state.State, v term.Value, cause term.Cause) {
	es.recorder.lose(v)
	if !v.Tracked() || !es.log.mayFail(v) {
		return
	}
	switch v := v.(type) {
	case *term.Data:
		for _, field := range v.Fields {
			es.callFunctions(s, field, cause)
		}
	case *term.TableFun:
		es.callWithAnything(s, v, []term.Value{es.Fresh(nil, cause)}, cause)
	case *term.Closure:
		es.callClosure(s, v, cause)
	}
}

func (es *escaper) callClosure(s state.State, c *term.Closure, cause term.Cause) {
	if def := c.TopLevel(); def != nil && len(c.Parts) == 0 && cause != term.Modelled {
		es.log.escapeDef(def, cause)
		return
	}
	es.caller.entered[c.Fun]++
	if es.caller.entered[c.Fun] > maxEscapes*es.Plan.Repeats || es.callDepth > 4*maxCalls {
		es.escapeClosure(s, c, cause)
		return
	}
	missing := c.Fun.Params[len(c.Fun.Params)-c.Missing():]
	es.callWithAnything(s, c, es.anyArguments(missing, cause), cause)
}

func (es *escaper) anyArguments(params []*core.Var, cause term.Cause) []term.Value {
	args := make([]term.Value, len(params))
	for i, p := range params {
		args[i] = es.Fresh(p.Type, cause)
	}
	return args
}

// escapeClosure lets c's parts escape, and has its function called with anything once the task ends.
func (es *escaper) escapeClosure(s state.State, c *term.Closure, cause term.Cause) state.State {
	if cause == term.Modelled {
		cause = term.Unmodelled("a function that returns functions without end")
	}
	s = es.escape(s, cause, c.Parts...)
	if def := c.TopLevel(); def != nil {
		es.log.escapeDef(def, cause)
	} else if es.log.reachesCheck(c.Fun) && !slices.ContainsFunc(es.pending, func(l escapedFun) bool { return l.fun == c.Fun && l.outerCall == es.outerCall }) {
		es.pending = append(es.pending, escapedFun{c.Fun, es.outerCall, cause})
	}
	return s
}

func (es *escaper) callWithAnything(s state.State, f term.Value, args []term.Value, cause term.Cause) {
	s.Mem = state.Memory{Heap: es.Havoc()}
	if cause == term.StoredFunction {
		// Whether it is ever called depends on what else is written there.
		s.Cause = cause
	}
	es.callDepth++
	if es.callDepth > 8*maxCalls {
		panic(effort.Exhausted{})
	}
	returned, raised := es.isolated(s, func() state.Outcomes {
		es.forks = maxForks
		if c, ok := f.(*term.Closure); ok && !isRecursive(c) {
			return es.caller.enter(term.NewClosure(c.Fun, slices.Concat(c.Parts, args)))
		}
		return es.caller.apply(f, args, nil)
	})
	es.escapeAll(cause, append(returned, raised...))
	es.callDepth--
}

// callEscaped calls the pending functions, and those that escape from them.
func (es *escaper) callEscaped() {
	for done := 0; done < len(es.pending); {
		next := es.pending[done]
		done++
		es.callUnknownClosure(next)
	}
}

// callUnknownClosure calls a function with anything, whatever it captured.
func (es *escaper) callUnknownClosure(f escapedFun) {
	captured := make([]term.Value, len(f.fun.Captures))
	for i, c := range f.fun.Captures {
		captured[i] = es.Fresh(c.Var.Type, f.cause)
	}
	args := es.anyArguments(f.fun.Params, f.cause)
	es.outerCall = f.outerCall
	returned, raised := es.isolated(es.Start(), func() state.Outcomes {
		es.cur.Mem.Heap = es.Havoc()
		return es.caller.enter(term.NewClosure(f.fun, slices.Concat(captured, args)))
	})
	es.escapeAll(f.cause, append(returned, raised...))
}

// escapeForeign lets escape the functions that outs bring back from a call into another
// file, if they may fail there. No later call would answer for them.
func (es *escaper) escapeForeign(outs state.Outcomes) {
	brought := func(v term.Value) (found bool) {
		term.Walk(v, func(v term.Value) {
			switch v := v.(type) {
			case *term.Closure:
				found = found || v.Fun.Def.File != es.root.File && es.log.reachesCheck(v.Fun)
			case *term.TableFun:
				found = true
			}
		})
		return found
	}
	for i, o := range outs {
		if brought(o.Value) {
			outs[i].State = es.escape(o.State, term.ForeignFunction, o.Value)
		}
		for _, c := range o.Mem.Cells {
			if brought(c.Fields) {
				outs[i].State = es.escape(outs[i].State, term.ForeignFunction, c.Cell)
			}
		}
	}
}

// escapeToNode lets v escape, and returns the node that it is from then on.
func (es *escaper) escapeToNode(s state.State, v term.Value, cause term.Cause) (state.State, term.Value) {
	n := es.Fresh(term.TypeOf(v), cause)
	return es.Equate(es.escape(s, cause, v), n, v), n
}
