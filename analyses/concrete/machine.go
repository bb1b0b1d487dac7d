package concrete

import (
	"slices"

	"ocheck/analyses/interp"
	"ocheck/frontend/core"
)

// maxStack bounds the summed sizes of the functions that are running. It is a
// fifth of the words that OCaml's bytecode stack holds, and keeps Go's stack small.
const maxStack = 200_000

// callCost is the fuel that a call takes, and the stack that it takes beside its body.
const callCost = 3

// machine is the concrete [interp.Domain].
type machine struct {
	in      *interp.Interpreter[Value, Outcome]
	program *Program
	escapes *escapes // nil unless this run loads the program
	fuel    int
	stack   int

	def     *core.Def // that holds the code that is running
	calls   []Call
	pending pendingCall

	overlay map[cell]Value    // what this run wrote to the objects that loading made
	entries map[*core.Fun]int // how often each function of a definition that generates exceptions was called
	places  map[cell]Place
	writes  int64 // see [core.OpWrites]

	given    []Value // to the check that is about to be blamed
	blamed   []*core.Check
	failures map[*object]*Failure // by exception

	world     surroundings
	worldLost bool // code that was not run may have changed the environment
	wrapped   bool

	assumptions []Assumption
	stateLost   bool // skipped code may have written to what loading made
	requiring   int  // requirements that are being tested

	observer Observer
	site     Site
	// context tells apart the uses of a model: it is the site of the call that led into it.
	context Site
	callers Site // a hash of the last few calls that the program made
}

func (m *machine) mode() Mode { return m.program.loader.Mode }

type pendingCall struct {
	at   *core.Apply // nil if the call is not in the program's text
	fun  Value
	args []Value
}

func (m *machine) Return(v Value) Outcome { return returned(v) }
func (m *machine) Reject() Outcome        { return Outcome{Ending: rejected} }
func (m *machine) Raise(v Value) Outcome  { return Outcome{Ending: Raised, Value: v} }
func (m *machine) Exact() bool            { return true }

func (m *machine) Const(lit core.Literal) Value { return Literal(lit) }

func (m *machine) Bind(d Outcome, next func(Value) Outcome) Outcome {
	m.fuel--
	d = m.finish(d)
	if d.Ending != Returned {
		return d
	}
	return next(d.Value)
}

// Await implements [interp.Sequential].
func (m *machine) Await(d Outcome) (Value, Outcome, bool) {
	m.fuel--
	d = m.finish(d)
	return d.Value, d, d.Ending == Returned
}

// Order implements [interp.Sequential].
func (m *machine) Order() interp.Order { return m.mode().Order }

func (m *machine) Handle(d Outcome, onReturn, onRaise func(Value) Outcome) Outcome {
	d = m.finish(d)
	if d.Ending == Raised {
		return onRaise(d.Value)
	}
	return m.Bind(d, onReturn)
}

func (m *machine) Operands(n int, operand func(int) Outcome, next func([]Value) Outcome) Outcome {
	m.fuel -= n
	values := make([]Value, n)
	for i := range n {
		if m.mode().Order == interp.RightToLeft {
			i = n - 1 - i
		}
		d := m.finish(operand(i))
		if d.Ending != Returned {
			return d
		}
		values[i] = d.Value
	}
	return next(values)
}

func (m *machine) Choose(first, second func() Outcome) Outcome {
	if d := first(); d.Ending != rejected {
		return d
	}
	return second()
}

// Requiring tests a callee's requirement.
func (m *machine) Requiring(test func() Outcome) Outcome {
	m.requiring++
	d := m.finish(test())
	m.requiring--
	return d
}

// Failing notes what the check that is blamed next was given.
func (m *machine) Failing(_ *core.Check, given []Value) { m.given = slices.Clone(given) }

// Blame ties the failure to the exception's identity, so that it survives a
// handler that raises the exception again.
func (m *machine) Blame(check *core.Check, raise func() Outcome) Outcome {
	if !slices.Contains(m.blamed, check) {
		m.blamed = append(m.blamed, check)
	}
	m.fuel -= len(m.calls) / callCost
	failure := &Failure{Check: check, Given: m.given, Calls: slices.Clone(m.calls)}
	d := m.finish(raise())
	if d.Ending != Raised || d.Value.kind != KindData {
		return d
	}
	exception := &object{ctor: d.Value.Ctor(), owner: m.owner()}
	if old := d.Value.object(); old != nil {
		exception.cells, failure.Cause = old.cells, m.failures[old]
	}
	if m.failures == nil {
		m.failures = map[*object]*Failure{}
	}
	m.failures[exception] = failure
	return m.Raise(Value{kind: KindData, ref: exception})
}

func (m *machine) Global(e *core.Global) Outcome { return returned(m.global(e.Def)) }

func (m *machine) global(def *core.Def) Value {
	if fun, ok := def.Body.(*core.Fun); ok && (!def.InFunctor || m.mode().Assuming) {
		return Value{kind: KindFunction, ref: fun}
	}
	if isArguments(def) {
		return m.arguments()
	}
	if def.File == m.program.file {
		return m.program.globals[def.Index]
	}
	return m.program.loader.Load(def.File).globals[def.Index]
}

func (m *machine) Closure(fun *core.Fun, captured []Value) Value {
	if len(captured) == 0 {
		return Value{kind: KindFunction, ref: fun}
	}
	m.fuel--
	return Value{kind: KindFunction, ref: &function{Closure: interp.Closure[Value]{Fun: fun, Captured: captured}}}
}

func (m *machine) Opaque(e *core.Opaque, parts []Value) Outcome {
	if !e.Inert {
		return inconclusive
	}
	if m.escapes != nil {
		m.escapes.value(parts...)
	}
	return returned(Value{})
}

// Apply only notes the call. Whoever needs its result makes it, with finish, so
// a call in tail position takes no stack.
func (m *machine) Apply(e *core.Apply, fun Value, args []Value) Outcome {
	m.pending = pendingCall{at: e, fun: fun, args: args}
	return Outcome{Ending: calling}
}

// finish makes the call that d stands for, if any, and the tail calls that follow.
func (m *machine) finish(d Outcome) Outcome {
	if d.Ending != calling {
		return d
	}
	def, base, stack, context, first := m.def, len(m.calls), m.stack, m.context, m.pending.at
	callers := m.callers
	var last pendingCall // that the program itself made, in the file from
	var from *core.File
	for d.Ending == calling {
		call := m.pending
		if call.at != nil && !m.def.File.Model {
			last, from, m.context = call, m.def.File, siteOf(call.at.Span)
			m.callers = callers<<callerBits ^ m.context
		}
		m.record(call, base)
		d = m.call(call)
		m.stack = stack
	}
	m.def, m.calls, m.context, m.callers = def, m.calls[:base], context, callers
	if first != nil && m.requiring == 0 {
		m.site = m.siteAt(first.Span) + afterCall
	}
	if from != nil && m.maySkip(d) {
		return m.skipCall(last, from)
	}
	return d
}

// record adds a call to those under way. A tail call that comes round again replaces its earlier turn.
func (m *machine) record(call pendingCall, base int) {
	if call.at == nil {
		return
	}
	m.site = m.siteAt(call.at.Span)
	for i := len(m.calls) - 1; i >= base; i-- {
		if m.calls[i].Apply == call.at {
			m.calls = m.calls[:i]
			break
		}
	}
	m.calls = append(m.calls, Call{Apply: call.at, File: m.def.File, Args: call.args})
}

func (m *machine) call(call pendingCall) Outcome {
	m.fuel -= callCost
	if m.fuel < 0 {
		return Outcome{Ending: OutOfFuel}
	}
	var f function
	switch ref := call.fun.ref.(type) {
	case *core.Fun:
		f.Fun = ref
	case *function:
		f = *ref
	default:
		return inconclusive
	}
	rest, ready := f.feed(call.args)
	if !ready {
		return returned(f.value())
	}
	caller := m.def
	d := m.enter(&f)
	if len(rest) == 0 {
		return d
	}
	d = m.finish(d)
	if d.Ending != Returned {
		return d
	}
	m.def = caller
	return m.Apply(call.at, d.Value, rest)
}

func (m *machine) enter(f *function) Outcome {
	m.stack += callCost
	if f.native != nil {
		return f.native(f.Args)
	}
	m.stack += int(f.Fun.Size + f.Fun.Slots)
	if m.stack > maxStack {
		return Outcome{Ending: TooDeep}
	}
	m.fuel -= int(f.Fun.Slots) / cellsPerStep
	m.def = f.Fun.Def
	if m.def.Generates {
		if m.entries == nil {
			m.entries = map[*core.Fun]int{}
		}
		m.entries[f.Fun]++
	}
	return m.in.Enter(f.Closure)
}

// feed gives f as many of args as it still needs, and returns those left over.
func (f *function) feed(args []Value) (rest []Value, ready bool) {
	if f.native == nil {
		f.Closure, rest = f.Feed(args)
		return rest, f.Ready()
	}
	n := min(len(args), f.arity-len(f.Args))
	f.Args = slices.Concat(f.Args, args[:n])
	return args[n:], len(f.Args) == f.arity
}

func (f *function) value() Value {
	kept := *f
	return Value{kind: KindFunction, ref: &kept}
}
