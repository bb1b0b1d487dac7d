package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/numeric"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// builder makes values, and reads and writes their fields.
type builder struct{ *task }

// Const implements [interp.Domain].
func (bd *builder) Const(lit core.Literal) term.Value {
	switch lit.Kind {
	case core.LitInt:
		return term.Constant(lit.Int)
	case core.LitChar:
		return &term.Number{Expr: numeric.Constant(lit.Int), Char: true}
	case core.LitString:
		return term.Text(lit.Text)
	}
	return bd.BoxedLiteral(lit)
}

// Closure implements [interp.Domain].
func (bd *builder) Closure(fun *core.Fun, captured []term.Value) term.Value {
	c := term.NewClosure(fun, captured)
	if c.Size() <= term.MaxClosureSize {
		return c
	}
	// Local functions that share one another would be exponentially large.
	cause := term.Shortcut("a function that holds many others")
	bd.cur.State = bd.escaper.escapeClosure(bd.cur.State, c, cause)
	return bd.Fresh(nil, cause)
}

// Construct implements [interp.Domain].
func (bd *builder) Construct(site core.Expr, ctor *core.Ctor, fields []term.Value) term.Value {
	if ctor.HasMutable() {
		c := bd.allocate(ctor, fields)
		bd.keeper.made(bd.cur.State, site, c)
		return c
	}
	v := term.Build(ctor, fields...)
	bd.keeper.made(bd.cur.State, site, v)
	return bd.bounded(v)
}

// bounded returns v, or a node for it if it has grown too large.
func (bd *builder) bounded(v term.Value) term.Value {
	if v.Size() <= term.MaxSize {
		return v
	}
	bd.cur.State, v = bd.escaper.escapeToNode(bd.cur.State, v, cmp.Or(bd.CauseOf(v), term.Shortcut("a part of a large value")))
	return v
}

// Field implements [interp.Domain].
func (bd *builder) Field(v term.Value, ctor *core.Ctor, i int) term.Value {
	mutable := ctor.Fields[i].Mutable
	switch v := v.(type) {
	case *term.Data:
		if term.SameCtor(v.Ctor, ctor) {
			return v.Fields[i]
		}
	case *term.Cell:
		at := bd.cur.Mem.Find(v)
		if at < 0 {
			return bd.Field(v.Node, ctor, i)
		}
		if term.SameCtor(v.Ctor, ctor) {
			bd.reads.cell(v)
			return bd.cur.Mem.Cells[at].Fields.Fields[i]
		}
	case *term.Node:
		if mutable {
			return bd.read(v, ctor, i)
		}
		return bd.FieldOf(v, ctor, i)
	}
	// Only a test that could not tell leads here, and it let v escape.
	return bd.Fresh(nil, term.ForeignCause(ctor))
}

// maxCells bounds the cells that a memory holds.
const maxCells = 32

func (bd *builder) allocate(ctor *core.Ctor, fields []term.Value) *term.Cell {
	if len(bd.cur.Mem.Cells) >= maxCells {
		bd.cur.State = bd.escaper.escape(bd.cur.State, term.Shortcut("one of many references"), bd.cur.Mem.Cells[0].Cell)
	}
	c := &term.Cell{Ctor: ctor, Node: bd.Fresh(term.BuiltType(ctor, fields), term.Modelled)}
	bd.cur.Mem.Cells = append(slices.Clip(bd.cur.Mem.Cells), state.Contents{Cell: c, Fields: term.Tuple(fields...)})
	return c
}

// Set implements [interp.Domain].
func (bd *builder) Set(e *core.Set, record, v term.Value) state.Outcomes {
	s, _ := bd.keeper.assume(bd.cur.State, e, record, e.Ctor)
	s = bd.write(s, e, record, v)
	bd.keeper.made(s, e, record)
	return s.Yield(term.Unit)
}

func (bd *builder) write(s state.State, e *core.Set, record, v term.Value) state.State {
	if c, ok := record.(*term.Cell); ok {
		if i := s.Mem.Find(c); i >= 0 && term.SameCtor(c.Ctor, e.Ctor) {
			fields := slices.Clone(s.Mem.Cells[i].Fields.Fields)
			fields[e.Index] = v
			s.Mem = s.Mem.With(i, term.Tuple(fields...))
			return s
		}
		s, record = bd.escaper.escape(s, term.MutableCause(e.Ctor, e.Index), c), c.Node
	}
	s = bd.escaper.escape(s, term.MutableCause(e.Ctor, e.Index), v)
	owner, _ := record.(*term.Node)
	at := state.Location{Owner: owner, Ctor: e.Ctor, Index: e.Index}
	s.Mem.Heap = bd.Write(s.Mem.Heap, at.Place())
	if owner != nil {
		s.Mem.Heap = s.Mem.Heap.Bind(at, s.Mem.Resolve(v))
	}
	return s
}

// read returns a mutable field of owner in the current heap.
func (bd *builder) read(owner *term.Node, ctor *core.Ctor, i int) term.Value {
	at := state.Location{Owner: owner, Ctor: ctor, Index: i}
	bd.reads.fields |= at.Place().Fields()
	return bd.Read(bd.cur.Mem.Heap, at)
}
