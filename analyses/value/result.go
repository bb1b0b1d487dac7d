package value

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/explain"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Cause names why a value is not known.
type Cause = term.Cause

// Result is what may go wrong with one definition.
type Result struct {
	// Load is what evaluating it risks, and Use what calling it with anything
	// does, and calling what that returns, again and again.
	Load, Use Risks
}

// Risks lists the checks of a definition's file that may fail.
type Risks struct {
	// Failures is sorted by where the checks start.
	Failures []*Failure
	// Escaped holds definitions that are used in a way that is not followed, so that their own risks count too.
	Escaped []Escape
	// Abandoned says why the analysis did not finish, if it did not. Anything may then fail.
	Abandoned string
	// Steps is what the analysis took, if it finished.
	Steps int
}

// Failure is a check that may fail.
type Failure struct {
	Check *core.Check
	// Origin is the check of another file that fails inside Check's call, or nil.
	Origin *core.Check
	// Cause names something not modelled that the failure depends on, or is empty.
	Cause term.Cause
	// Always says that no input is known to be safe.
	Always bool

	rows  []state.Disjunct
	def   *core.Def
	nodes *term.Arena
}

// Condition says, of the definition's parameters, when the check may fail. It is
// empty if nothing can be said, and ends in "..." if too much can.
func (f *Failure) Condition() string {
	return explain.Shorten(explain.Condition(f.def, f.nodes, f.rows))
}

// Hints lists the bounds that the condition puts on single integers.
func (f *Failure) Hints() []int64 {
	var hints []int64
	for _, row := range f.rows {
		row.Facts.Mentions(func(v numeric.Var) {
			bounds := row.Facts.Numeric().Bounds(numeric.Variable(v))
			for _, k := range []int64{bounds.Lo, bounds.Hi} {
				if k != numeric.NegInf && k != numeric.PosInf && !slices.Contains(hints, k) {
					hints = append(hints, k)
				}
			}
		})
	}
	return hints
}

// Analyse analyses def for any use. The answer is remembered.
func (a *Analyzer) Analyse(def *core.Def, depth effort.Depth) *Result {
	return a.results.Get(summaryKey{def: def, depth: depth}, func() *Result { return a.analyse(def, depth) })
}

func (a *Analyzer) analyse(def *core.Def, depth effort.Depth) *Result {
	fun, isFun := def.Body.(*core.Fun)
	switch {
	case isFun && depth == effort.Generic:
		s := a.summaryFor(def, fun, nil)
		e := &Result{Use: publish(def, s.arena, s.risks)}
		e.Use.add(a.useResults(def, depth, s))
		return e
	case isFun:
		return &Result{Use: a.use(def, depth, paramTypes(fun), func(tk *task, inputs []*term.Node) state.Outcomes { return tk.caller.callRoot(term.Values(inputs)) })}
	case depth == effort.Exhaustive:
		// Users read the value as it is loaded at the depth before.
		shallow := a.Analyse(def, effort.Specialised)
		if s := a.load(def, depth); s.risks.abandoned == "" && !s.returnsTracked() {
			return &Result{Load: publish(def, s.arena, s.risks)}
		}
		return shallow
	}
	s := a.load(def, depth)
	return &Result{Load: publish(def, s.arena, s.risks), Use: a.useResults(def, depth, s)}
}

func paramTypes(fun *core.Fun) []*core.Type {
	types := make([]*core.Type, len(fun.Params))
	for i, p := range fun.Params {
		types[i] = p.Type
	}
	return types
}

// use evaluates body on inputs of these types, and calls the functions that it gives with anything.
func (a *Analyzer) use(def *core.Def, depth effort.Depth, types []*core.Type, body func(*task, []*term.Node) state.Outcomes) Risks {
	var nodes *term.Arena
	found := a.run(def, depth, func(tk *task) {
		nodes = tk.Arena
		inputs := tk.inputs(types)
		returned, raised := tk.raiser.catching(tk.Start(), func() state.Outcomes { return body(tk, inputs) })
		tk.escaper.escapeAll(term.Modelled, append(returned, raised...))
	})
	return publish(def, nodes, found)
}

// useResults calls the functions that s returns with anything.
func (a *Analyzer) useResults(def *core.Def, depth effort.Depth, s *summary) Risks {
	if s.risks.abandoned != "" || !s.returnsTracked() {
		return Risks{}
	}
	types := make([]*core.Type, len(s.inputs))
	for i, n := range s.inputs {
		types[i] = n.Type
	}
	return a.use(def, depth, types, func(tk *task, inputs []*term.Node) state.Outcomes {
		return tk.caller.returnsOf(s.returns, tk.translate(s.arena, state.Pair(s.inputs, term.Values(inputs))))
	})
}

func publish(def *core.Def, nodes *term.Arena, found risks) Risks {
	r := Risks{Escaped: found.escaped, Abandoned: found.abandoned, Steps: found.steps}
	for _, f := range found.failures {
		r.Failures = append(r.Failures, &Failure{
			Check: f.check, Origin: f.origin, Cause: f.cause, Always: state.AlwaysTrue(f.rows),
			rows: f.rows, def: def, nodes: nodes,
		})
	}
	slices.SortStableFunc(r.Failures, byPlace)
	return r
}

func byPlace(a, b *Failure) int { return int(a.Check.Start - b.Check.Start) }

// Of lists the failures of one check.
func (r *Risks) Of(check *core.Check) []*Failure {
	var found []*Failure
	i, _ := slices.BinarySearchFunc(r.Failures, &Failure{Check: check}, byPlace)
	for ; i < len(r.Failures) && r.Failures[i].Check.Start == check.Start; i++ {
		if r.Failures[i].Check == check {
			found = append(found, r.Failures[i])
		}
	}
	return found
}

func (r *Risks) add(more Risks) {
	r.Failures = slices.Concat(r.Failures, more.Failures)
	slices.SortStableFunc(r.Failures, byPlace)
	r.Escaped = slices.Concat(r.Escaped, more.Escaped)
	if r.Abandoned == "" {
		r.Abandoned = more.Abandoned
	}
}

// Failures lists those of both loading and use.
func (e *Result) Failures() []*Failure { return slices.Concat(e.Load.Failures, e.Use.Failures) }
