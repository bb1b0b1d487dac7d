package value

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// shape is a call taken apart: the code and the cells that it is given, which
// tell instances apart, and the values at the leaves, which do not.
type shape struct {
	task   *task
	mem    state.Memory
	key    term.Key
	leaves []term.Value
	types  []*core.Type
	cells  []*term.Cell
	// carried lists the locations whose values are the last leaves.
	carried []carried
}

func (sv *solver) shapeOf(call term.Value, mem state.Memory) *shape {
	s := &shape{task: sv.task, mem: mem}
	s.add(call, core.Unknown)
	if sv.Plan.Heap && (sv.Plan.Depth > effort.Generic || sv.log.mayFail(call)) {
		s.addCarried(call)
	}
	return s
}

func (s *shape) add(v term.Value, typ *core.Type) {
	if !v.Tracked() {
		s.leaves = append(s.leaves, v)
		s.types = append(s.types, s.task.Erase(term.Sharper(typ.Resolve(), term.TypeOf(v)), term.MaxTypeDepth, &s.key))
		return
	}
	if c, ok := v.(*term.Cell); ok {
		if i := slices.Index(s.cells, c); i >= 0 {
			s.key.Number('=', i)
			return
		}
		s.cells = append(s.cells, c)
		s.task.WriteOutermost(&s.key, c)
		for i, field := range s.mem.Cells[s.mem.Find(c)].Fields.Fields {
			s.add(field, c.Ctor.FieldType(typ, i))
		}
		return
	}
	s.task.WriteOutermost(&s.key, v)
	for i, part := range term.PartsOf(v) {
		s.add(part, partType(v, i))
	}
}

// partType is the declared type of a variable that a closure holds.
func partType(v term.Value, i int) *core.Type {
	c, ok := v.(*term.Closure)
	switch {
	case !ok:
		return core.Unknown
	case i < len(c.Fun.Captures):
		return c.Fun.Captures[i].Var.Type
	}
	return c.Fun.Params[i-len(c.Fun.Captures)].Type
}

// abstract gives inst a formal for each leaf of call and a cell for each cell, and writes call with them.
func (s *shape) abstract(call term.Value, inst *instance) term.Value {
	var replace func(int, term.Value) term.Value
	replace = func(_ int, v term.Value) term.Value {
		if !v.Tracked() {
			i := len(inst.formals)
			inst.formals = append(inst.formals, s.task.NewRoot(term.Formal, i, s.types[i], s.task.CauseOf(v)))
			return inst.formals[i]
		}
		c, ok := v.(*term.Cell)
		if !ok {
			return term.MapParts(v, replace)
		}
		i := slices.Index(s.cells, c)
		if i == len(inst.cells) {
			own := &term.Cell{Ctor: c.Ctor, Node: s.task.Fresh(nil, term.Modelled)}
			fields, _ := term.MapParts(s.mem.Cells[s.mem.Find(c)].Fields, replace).(*term.Data)
			inst.cells = append(inst.cells, state.Contents{Cell: own, Fields: fields})
		}
		return inst.cells[i].Cell
	}
	call = replace(0, call)
	inst.carried = s.carried
	for _, held := range s.leaves[len(inst.formals):] {
		replace(0, held)
	}
	return call
}

// escapeNested leaves nothing tracked in the cells that call leads to.
func (sv *solver) escapeNested(s state.State, call term.Value) state.State {
	var cells []*term.Cell
	s.Mem.Reach(call, &cells)
	for _, c := range cells {
		if i := s.Mem.Find(c); i >= 0 && s.Mem.Cells[i].Fields.Tracked() {
			s = sv.escaper.escape(s, term.StoredFunction, c)
		}
	}
	return s
}
