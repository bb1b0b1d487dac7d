package concrete

import (
	"slices"

	"ocheck/analyses/numeric"
	"ocheck/frontend/core"
)

// In [Mode.Assuming], a run goes on where it would be inconclusive. The innermost
// call or let-bound expression around that place is skipped: it is taken to return
// an unknown value, and all the mutable state within its reach becomes unknown.
//
//	let last_word line =
//	  Log.info line;       (* skipped, if Log.info returns *)
//	  words.(Array.length words)
//
// No run ever branches on an unknown value, so neither the result nor the writes
// of what was skipped play a part in how the run ends.

// Assumption says that code which was not run to its end returns.
type Assumption struct {
	// Callees name the functions that it calls.
	Callees []string
	// Vetted lists the inputs that it was given, if it is seen to raise for some.
	// To assume that it returns is then to assume that they are valid.
	Vetted []numeric.Var
}

// maxAssumptions ends a run that goes round a loop of unknown calls.
const maxAssumptions = 100

// Assumptions lists what the run has assumed so far.
func (r *Run) Assumptions() []Assumption { return r.m.assumptions }

func (m *machine) maySkip(d Outcome) bool {
	return d.Ending == Inconclusive && m.mode().Assuming && m.requiring == 0 && len(m.assumptions) < maxAssumptions
}

// Evaluated skips the value of a let, unless that raises on some path: the test
// that was inconclusive may then decide whether the body is reached.
func (m *machine) Evaluated(e *core.Let, vars []Value, d Outcome) Outcome {
	d = m.finish(d)
	if !m.maySkip(d) || m.def.File.Model {
		return d
	}
	code := m.program.loader.outline(e.Value, m.def.File)
	if code.raises {
		return d
	}
	given := make([]Value, len(code.slots))
	for i, slot := range code.slots {
		given[i] = vars[slot]
	}
	for _, def := range code.globals {
		m.forgetDef(def)
	}
	return m.skip(code.callees, code.mayRaise, given)
}

func (m *machine) skipCall(call pendingCall, from *core.File) Outcome {
	return m.skip([]string{calleeName(call.at.Fun, from)}, false, append([]Value{call.fun}, call.args...))
}

func (m *machine) skip(callees []string, mayRaise bool, given []Value) Outcome {
	a := Assumption{Callees: callees}
	if seen := m.scan(given); mayRaise || seen.mayRaise {
		a.Vetted = seen.inputs
	}
	m.assumptions = append(m.assumptions, a)
	m.forget(given...)
	m.forgetWrites()
	return returned(Value{})
}

// forget makes unknown all the mutable state that values lead to.
func (m *machine) forget(values ...Value) {
	if m.escapes != nil {
		m.escapes.value(values...)
		return
	}
	for _, v := range values {
		m.fuel--
		switch ref := v.ref.(type) {
		case *object:
			switch {
			case v.kind == KindString || ref.escaped:
			case ref.owner == nil:
				ref.escaped = true
				m.forget(ref.cells...)
			case ref.owner == m.program:
				m.stateLost = true
			}
		case *core.Fun:
			m.forgetDef(ref.Def)
		case *function:
			if ref.Fun != nil {
				m.forgetDef(ref.Fun.Def)
			}
			if m.fuel > 0 {
				m.forget(ref.Captured...)
				m.forget(ref.Args...)
			}
		}
	}
}

// forgetDef makes unknown the state that def's code can reach by name.
func (m *machine) forgetDef(def *core.Def) {
	if m.escapes != nil {
		m.escapes.def(def)
	} else if m.program.reaches(def) && !def.Foreign {
		m.stateLost = true
	}
}

// forgetWrites drops what this run wrote to the objects that skipped code may have written since.
func (m *machine) forgetWrites() {
	for again := true; again; {
		again = false
		for c, v := range m.overlay {
			if m.isShared(c.object) {
				delete(m.overlay, c)
				m.forget(v)
				again = true
			}
		}
	}
}

// contents is what a look into some values finds.
type contents struct {
	inputs   []numeric.Var
	mayRaise bool // one is a function whose code raises somewhere
}

// Inputs lists some of the inputs that values hold or were computed from.
func (r *Run) Inputs(values []Value) []numeric.Var { return r.m.scan(values).inputs }

// scan looks at the outermost parts of values.
func (m *machine) scan(values []Value) (c contents) {
	const maxScanned = 100
	queue := slices.Clone(values)
	for i := 0; i < len(queue) && i < maxScanned; i++ {
		v := queue[i]
		if v.input != 0 && v.kind != KindUnknown {
			c.inputs = append(c.inputs, v.input)
		}
		shadow := v.shadow()
		switch ref := v.ref.(type) {
		case *object:
			shadow = ref.length
			queue = append(queue, ref.cells[:min(len(ref.cells), maxScanned)]...)
		case *core.Fun:
			c.mayRaise = c.mayRaise || m.program.loader.mayRaise(ref)
		case *function:
			c.mayRaise = c.mayRaise || ref.Fun != nil && m.program.loader.mayRaise(ref.Fun)
			queue = append(append(queue, ref.Captured...), ref.Args...)
		}
		if shadow != nil {
			for _, t := range shadow.Terms {
				c.inputs = append(c.inputs, t.Var)
			}
		}
	}
	m.fuel -= min(len(queue), maxScanned) / cellsPerStep
	return c
}
