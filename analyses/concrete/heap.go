package concrete

import (
	"slices"

	"ocheck/frontend/core"
)

// cellsPerStep is how many cells one step of fuel fills or copies.
const cellsPerStep = 4

// cell is one part of an object, or with the index whole, the object itself.
type cell struct {
	object *object
	index  int
}

const whole = -1

// The states of a lazy value, which its first cell holds. The second holds the
// function, the result or the exception.
const (
	lazyWaiting = iota
	lazyRunning
	lazyReturned
	lazyRaised
)

func (m *machine) owner() *Program {
	if m.escapes == nil {
		return nil
	}
	return m.program
}

func (m *machine) allocate(kind Kind, cells []Value) Value {
	m.fuel -= 1 + len(cells)/cellsPerStep
	return Value{kind: kind, ref: &object{cells: cells, owner: m.owner()}}
}

func (m *machine) Construct(site core.Expr, ctor *core.Ctor, fields []Value) Value {
	if len(fields) == 0 {
		return Data(ctor)
	}
	v := m.allocate(KindData, fields)
	v.object().ctor = ctor
	m.place(cell{v.object(), whole}, site)
	return v
}

// place remembers that site made or wrote c.
func (m *machine) place(c cell, site core.Expr) {
	if m.places == nil || site == nil {
		return
	}
	place := Place{Expr: site, File: m.def.File}
	for i := len(m.calls) - 1; i >= 0 && place.File.Model; i-- {
		place = Place{Expr: m.calls[i].Apply, File: m.calls[i].File}
	}
	m.places[c] = place
}

func (m *machine) Field(v Value, _ *core.Ctor, i int) Value { return m.read(v, i) }

// isShared reports whether code that is not run here may have written o.
func (m *machine) isShared(o *object) bool {
	return o.escaped || o.owner != nil && (o.owner != m.program || m.stateLost)
}

func (m *machine) read(v Value, i int) Value {
	if i < 0 || i >= v.Len() {
		return Value{}
	}
	if s, ok := v.ref.(string); ok {
		return Char(s[i])
	}
	o := v.object()
	if o.owner == nil && !o.escaped || !v.isMutable(i) {
		return o.cells[i]
	}
	if written, ok := m.overlay[cell{o, i}]; ok {
		return written
	}
	if m.isShared(o) {
		return Value{}
	}
	if m.observer != nil {
		m.observer.ReadState()
	}
	return o.cells[i]
}

func (m *machine) write(site core.Expr, target Value, i int, v Value) Outcome {
	o := target.object()
	switch {
	case o == nil || i < 0 || i >= len(o.cells):
		return inconclusive
	case m.escapes != nil && m.isShared(o):
		m.escapes.value(v)
	case o.owner == m.owner() && !o.escaped:
		o.cells[i] = v
	default:
		if m.overlay == nil {
			m.overlay = map[cell]Value{}
		}
		m.overlay[cell{o, i}] = v
	}
	m.place(cell{o, i}, site)
	if target.kind != KindBytes {
		m.writes++
	}
	if m.observer != nil {
		m.observer.Wrote()
	}
	return returned(Unit())
}

func (m *machine) Set(e *core.Set, record, v Value) Outcome { return m.write(e, record, e.Index, v) }

func (m *machine) force(lazy Value) Outcome {
	state, content := m.read(lazy, 0), m.read(lazy, 1)
	switch {
	case lazy.kind != KindLazy || state.kind != KindInt || state.bits == lazyRunning:
		return inconclusive
	case state.bits == lazyReturned:
		return returned(content)
	case state.bits == lazyRaised:
		return m.Raise(content)
	}
	m.write(nil, lazy, 0, Int(lazyRunning))
	d := m.finish(m.Apply(nil, content, []Value{Unit()}))
	switch d.Ending {
	case Returned:
		m.write(nil, lazy, 0, Int(lazyReturned))
	case Raised:
		m.write(nil, lazy, 0, Int(lazyRaised))
	default:
		return d
	}
	m.write(nil, lazy, 1, d.Value)
	return d
}

// fill makes an array or bytes of length copies of element.
func (m *machine) fill(kind Kind, length, element Value) Outcome {
	switch {
	case length.kind != KindInt || length.bits < 0:
		return inconclusive
	case length.bits/cellsPerStep > int64(m.fuel):
		return Outcome{Ending: OutOfFuel}
	}
	v := m.allocate(kind, slices.Repeat([]Value{element}, int(length.bits)))
	v.object().length = length.shadow()
	return returned(v)
}

func (v Value) length() Value {
	if v.kind == KindUnknown {
		return Value{}
	}
	n := Int(int64(v.Len()))
	if o := v.object(); o != nil && o.length != nil {
		n.ref = o.length
	}
	return n
}

// elements copies out the parts of v.
func (m *machine) elements(v Value) []Value {
	m.fuel -= v.Len() / cellsPerStep
	parts := make([]Value, v.Len())
	for i := range parts {
		parts[i] = m.read(v, i)
	}
	return parts
}

func (m *machine) concat(a, b Value) Outcome {
	if a.kind == KindUnknown || b.kind == KindUnknown {
		return returned(Value{})
	}
	m.fuel -= (a.Len() + b.Len()) / cellsPerStep
	if m.fuel < 0 {
		return Outcome{Ending: OutOfFuel}
	}
	left, plainLeft := a.ref.(string)
	right, plainRight := b.ref.(string)
	if plainLeft && plainRight {
		return returned(String(left + right))
	}
	v := m.allocate(KindString, append(m.elements(a), m.elements(b)...))
	v.object().length = m.arithmetic(core.OpAdd, a.length(), b.length()).Value.shadow()
	return returned(v)
}

// cast changes the type of v to t. Strings and bytes share their contents.
func (m *machine) cast(v Value, t *core.Type) Value {
	v.input = 0
	switch decl := t.Expand().Decl; {
	case v.isInteger() && decl == core.IntDecl:
		v.kind = KindInt
	case v.isInteger() && decl == core.CharDecl:
		v.kind = KindChar
	case v.kind == KindString && decl != core.StringDecl:
		if v.object() == nil {
			return m.allocate(KindBytes, m.elements(v))
		}
		v.kind = KindBytes
	case v.kind == KindBytes && decl != core.BytesDecl:
		if v.object().owner != m.owner() || v.object().escaped {
			return m.allocate(KindString, m.elements(v))
		}
		v.kind = KindString
	}
	return v
}
