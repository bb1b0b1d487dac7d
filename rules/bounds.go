package rules

import (
	"fmt"
	"strings"

	"ocheck/analyses/concrete"
	"ocheck/frontend/core"
	"ocheck/frontend/types"
)

var boundsRule = &Rule{
	ID:      core.RuleBounds,
	Summary: "An index or a size can be out of bounds.",
	Doc: "Each index into an array, a string or bytes is a check, and so is each size or range given to " +
		"`Array.make`, `String.sub`, `Bytes.blit` and the like. Out of bounds, they raise `Invalid_argument`.",
	Example: `let last (a : int array) = a.(Array.length a - 1)
`,
	Worst:   Fails,
	Routine: true,
	wording: boundsWording,
}

// sequenceNames are the kinds of value that have indices.
var sequenceNames = map[concrete.Kind]string{
	concrete.KindString: "a string", concrete.KindBytes: "a byte sequence", concrete.KindArray: "an array",
}

// boundsWording tells an index, a range and a size apart by the integers that the callee takes.
func boundsWording(check *core.Check) wording {
	w, callee := callWording(check), calleeOf(check)
	if callee == nil {
		return w
	}
	arrows, _ := types.Arrows(callee.Type)
	isInteger := func(i int) bool { return i < len(arrows) && arrows[i].Args[0].Is(core.IntDecl) }
	switch name := callee.Name[strings.LastIndexByte(callee.Name, '.')+1:]; {
	case strings.HasPrefix(name, "get") || strings.HasPrefix(name, "set") || name == "nth":
		w.subject, w.given, w.note = "index", describeIndex, ""
	case isInteger(0):
		w.subject = "size"
	default:
		w.subject, w.given = "range", describeRange
	}
	w.fails, w.may, w.proved = "is out of bounds", "may be out of bounds", w.subject+" is within bounds"
	return w
}

func describeIndex(g given) string {
	if len(g.operands) < 2 || sequenceNames[g.operands[0].Kind] == "" {
		return describeCall(g)
	}
	return fmt.Sprintf("index %d of %s of length %d", g.operands[1].Number, sequenceNames[g.operands[0].Kind], g.operands[0].Number)
}

// describeRange spells out the arguments of `String.sub` and its like.
func describeRange(g given) string {
	o := g.operands
	if len(o) != 3 || sequenceNames[o[0].Kind] == "" || o[1].Kind != concrete.KindInt || o[2].Kind != concrete.KindInt {
		return describeCall(g)
	}
	return fmt.Sprintf("length %d from index %d of %s of length %d", o[2].Number, o[1].Number, sequenceNames[o[0].Kind], o[0].Number)
}
