package core

import "slices"

// MaxReach is where Component.Reach stops growing.
const MaxReach = 1 << 20

// findComponents groups defs, and what they use that has no component yet, by Tarjan's algorithm.
func findComponents(defs []*Def) {
	order := make(map[*Def]int, len(defs)) // of first visit, from 1
	var stack []*Def
	visited := 0
	var visit func(*Def) int
	visit = func(def *Def) int {
		visited++
		order[def] = visited
		low, base := visited, len(stack)
		stack = append(stack, def)
		for _, used := range def.Uses {
			switch {
			case used.Component != nil:
			case order[used] == 0:
				low = min(low, visit(used))
			default:
				low = min(low, order[used])
			}
		}
		if low == order[def] {
			group(slices.Clone(stack[base:]))
			stack = stack[:base]
		}
		return low
	}
	for _, def := range defs {
		if order[def] == 0 {
			visit(def)
		}
	}
}

func group(defs []*Def) {
	c := &Component{Defs: defs}
	for _, def := range defs {
		def.Component = c
	}
	for _, def := range defs {
		c.Size += def.Size
		c.Checked = c.Checked || len(def.Checks) > 0
		c.Reach = min(c.Reach+def.Size, MaxReach)
		for _, used := range def.Uses {
			if used.Component == c {
				c.Recursive = true
				continue
			}
			c.Rank = max(c.Rank, used.Component.Rank+1)
			c.Checked = c.Checked || used.File == def.File && used.Component.Checked
			if !used.File.Model {
				c.Reach = min(c.Reach+used.Component.Reach, MaxReach)
			}
		}
	}
}
