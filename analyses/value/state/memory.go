package state

import (
	"slices"

	"ocheck/analyses/value/term"
)

// Memory is the mutable part of a state. It is never changed in place.
type Memory struct {
	Cells []Contents // those that have not escaped, oldest first
	Heap  Heap
}

// Contents is what a cell holds.
type Contents struct {
	Cell   *term.Cell
	Fields *term.Data // a tuple
}

// SameCells reports whether a and b give the same cells the same contents.
func SameCells(a, b []Contents) bool { return slices.Equal(a, b) }

// Find returns the position of c in Cells, or -1 if it has escaped.
func (mem Memory) Find(c *term.Cell) int {
	return slices.IndexFunc(mem.Cells, func(k Contents) bool { return k.Cell == c })
}

// Without drops the i-th cell.
func (mem Memory) Without(i int) Memory {
	mem.Cells = slices.Concat(mem.Cells[:i], mem.Cells[i+1:])
	return mem
}

// With gives the i-th cell new contents.
func (mem Memory) With(i int, fields *term.Data) Memory {
	mem.Cells = slices.Clone(mem.Cells)
	mem.Cells[i].Fields = fields
	return mem
}

// Resolve writes each cell of v that has escaped as the node that it now is.
func (mem Memory) Resolve(v term.Value) term.Value {
	if c, ok := v.(*term.Cell); ok && mem.Find(c) < 0 {
		return c.Node
	}
	if !v.Tracked() {
		return v
	}
	return term.MapParts(v, func(_ int, part term.Value) term.Value { return mem.Resolve(part) })
}

// Reach adds to met the cells that v leads to.
func (mem Memory) Reach(v term.Value, met *[]*term.Cell) {
	if !v.Tracked() {
		return
	}
	if c, ok := v.(*term.Cell); ok {
		if i := mem.Find(c); i >= 0 && !slices.Contains(*met, c) {
			*met = append(*met, c)
			mem.Reach(mem.Cells[i].Fields, met)
		}
	}
	for _, part := range term.PartsOf(v) {
		mem.Reach(part, met)
	}
}
