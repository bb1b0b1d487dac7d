package intent

import (
	"slices"

	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// demand is what a partial operation, or a precondition, is handed and asks something of.
type demand struct {
	// numbers are indices, sizes and divisors. Others are what is indexed, searched or converted.
	numbers, others []flow
	// written says that it is an assert of the project, and no operation of Stdlib.
	written bool
	// broken says that the literals which the project passes break it, whatever else is passed.
	broken bool
}

// demand is nil if check is neither a call nor a precondition.
func (s step) demand(check *core.Check) *demand {
	d := &demand{}
	if call, ok := check.Node.(*core.Apply); ok {
		for _, i := range tested(call) {
			d.add(s.flow(call.Args[i]), isInteger(parameterType(callee(call), i)))
		}
		return d
	}
	// The form is that of the function alone, whatever this run hands it.
	cond, ok := entryFrame(s.body).requirement(check.Node)
	if !ok {
		return nil
	}
	d.written, d.broken = true, !isAssertFalse(check.Node) && s.isFalse(cond)
	var visit func(e core.Expr)
	visit = func(e core.Expr) {
		switch e := e.(type) {
		case *core.Local:
			d.add(s.flow(e), isInteger(e.Var.Type))
		case *core.Get:
			d.add(s.flow(e), isInteger(e.Ctor.Fields[e.Index].Type))
		default:
			core.Children(e, visit)
		}
	}
	visit(cond)
	return d
}

// isFalse reports whether cond has a conjunct that compares two literals, and is false.
func (f *frame) isFalse(cond core.Expr) bool {
	switch e := cond.(type) {
	case *core.Construct:
		return e.Ctor == core.False
	case *core.If:
		return f.isFalse(e.Else) && (f.isFalse(e.Cond) || f.isFalse(e.Then))
	case *core.Prim:
		if !e.Op.IsComparison() {
			return false
		}
		left, right := f.flow(e.Args[0]).literal, f.flow(e.Args[1]).literal
		if left == nil || right == nil {
			return false
		}
		a, b := left.Int, right.Int
		holds, known := map[core.Op]bool{
			core.OpEq: a == b, core.OpNe: a != b, core.OpLt: a < b, core.OpLe: a <= b, core.OpGt: a > b, core.OpGe: a >= b,
		}[e.Op]
		return known && !holds
	}
	return false
}

func (d *demand) add(f flow, number bool) {
	if number {
		d.numbers = append(d.numbers, f.ofType(core.Int))
	} else {
		d.others = append(d.others, f)
	}
}

// tested lists the positions of the arguments that decide whether call raises.
func tested(call *core.Apply) []int {
	def := callee(call)
	if def == nil {
		return nil
	}
	read := map[*core.Var]bool{}
	if def.Requires != nil {
		core.Walk(def.Requires.Test, func(e core.Expr) {
			if local, ok := e.(*core.Local); ok {
				read[local.Var] = true
			}
		})
	}
	var positions []int
	for i := range call.Args {
		if len(read) == 0 || i < len(def.Requires.Test.Params) && read[def.Requires.Test.Params[i]] {
			positions = append(positions, i)
		}
	}
	return positions
}

func parameterType(def *core.Def, position int) *core.Type {
	t := def.Type.Expand()
	for ; t.Kind == core.TypeArrow; t = t.Args[1].Expand() {
		if position--; position < 0 {
			return t.Args[0]
		}
	}
	return core.Unknown
}

func joined(flows []flow) (all flow) {
	for _, f := range flows {
		all = all.join(f)
	}
	return all
}

// isChosen reports whether s is an integer that the caller chose. One inside a
// value that the module made is the module's own.
func (x *run) isChosen(s source) bool {
	t := x.argument(s)
	made := t != nil && (t.Kind == input.Apply || t.Kind == input.Named || t.Kind == input.Pick)
	return s.integer && s.argument != state && !made
}

// isForeign reports whether s is the length of another argument than the one that is indexed.
func (x *run) isForeign(s source) bool {
	indexed := joined(x.demand.others)
	return s.length && indexed.unchanged() && !indexed.has(func(other source) bool { return other.argument == s.argument })
}

// isOwn reports whether the code worked a number out with no help from its caller but the thing that it is for.
func (x *run) isOwn(number flow) bool {
	return number.reduced || number.computed && !number.has(x.isChosen) && !number.has(x.isForeign)
}

// isNegative reports whether the caller passes a number below zero, in any of its calls, that the run does not test for that.
func (x *run) isNegative() bool {
	negative := func(t *input.Term) bool { return (t.Kind == input.Int || t.Kind == input.Boxed) && t.N < 0 }
	if x.Input == nil || len(x.demand.numbers) == 0 || !slices.ContainsFunc(x.Input.Nodes, negative) {
		return false
	}
	return !joined(x.demand.numbers).reduced && !slices.ContainsFunc(x.earlierTests(), func(t test) bool {
		return x.testsChosen(t) &&
			slices.ContainsFunc(t.sides, func(side flow) bool { return side.literal != nil && side.literal.Int <= 1 })
	})
}

// isCareless reports whether the failure is a caller's index or size below zero.
// Few authors guard against that, even where they test the other end.
func (x *run) isCareless() bool {
	return x.demand != nil && !x.demand.broken && !x.isProgram() && x.isNegative()
}

// earlierTests has, of a precondition's own function, only the tests for a special
// value, as in `if s == dummy`. Its other asserts and bounds are more of the same precondition.
func (x *run) earlierTests() []test {
	if !x.demand.written {
		return guards(x.steps)
	}
	last := len(x.steps) - 1
	own := slices.DeleteFunc(guards(x.steps[last:]), func(t test) bool { return t.refuses || t.matched || t.ordered })
	return append(guards(x.steps[:last]), own...)
}

// testsChosen reports whether t bounds a number that the caller chose and the demand is about.
func (x *run) testsChosen(t test) bool {
	numbers := joined(x.demand.numbers)
	return t.ordered && !t.counter && !t.derived && t.has(func(s source) bool { return x.isChosen(s) && numbers.has(s.is) })
}

// isTested reports whether the run looks at what the demand is about before it gets there.
func (x *run) isTested() bool {
	numbers, others := joined(x.demand.numbers), joined(x.demand.others)
	// With no number to test, it is the size of the collection that matters.
	sized := func(side flow) bool {
		return !numbers.has(x.isChosen) && !numbers.counter && side.unchanged() && others.unchanged() && others.has(side.sources[0].is)
	}
	return slices.ContainsFunc(x.earlierTests(), func(t test) bool {
		return x.testsChosen(t) || slices.ContainsFunc(t.sides, sized)
	})
}

// isAlias reports whether the entry point does nothing but hand what it has to the origin.
func (x *run) isAlias() bool {
	handed := func(f flow) bool { return f.unchanged() && !f.has(isLength) }
	return !slices.ContainsFunc(x.steps, func(s step) bool { return !s.isResult(s.site) }) &&
		all(x.demand.numbers, handed) && all(x.demand.others, handed)
}

// isCallers reports whether the values that break the demand are the caller's to get right.
func (x *run) isCallers() bool {
	d := x.demand
	numbers, others := joined(d.numbers), joined(d.others)
	switch {
	case d.broken || x.isTested():
		return false
	case x.isNegative():
		return true
	case slices.ContainsFunc(d.numbers, x.isOwn):
		return false
	case numbers.has(x.isChosen):
		// `s.[i + 1]` beside `s.[i]`, or a loop up to n over the caller's array.
		return !numbers.computed || numbers.has(x.isUsedUnchanged) || numbers.counter && others.unchanged()
	case d.written:
		return !numbers.computed && !others.computed && len(numbers.join(others).sources) > 0
	}
	// Two arguments must agree in size.
	return numbers.has(x.isForeign) || len(others.sources) > 1 && !others.computed && !x.isLookup()
}

// isUsedUnchanged reports whether the origin's function hands s, as it is, to some operation with a bounds check.
func (x *run) isUsedUnchanged(s source) bool {
	at := x.origin()
	return x.isChosen(s) && slices.ContainsFunc(at.def.Checks[:min(len(at.def.Checks), maxSteps)], func(check *core.Check) bool {
		return check.Rule == core.RuleBounds && slices.ContainsFunc(at.demand(check).numbers, func(f flow) bool {
			return f.unchanged() && f.has(s.is)
		})
	})
}

// isLookup reports whether the origin is a search or a conversion, which tells of a miss by an exception.
func (x *run) isLookup() bool {
	if x.Origin.Rule != core.RulePartialCall {
		return false
	}
	call, ok := x.Origin.Node.(*core.Apply)
	return x.exception() != core.InvalidArgument.Name || ok && callee(call) != nil && parameterType(callee(call), 0).Is(core.StringDecl)
}

func all[T any](list []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(list, func(e T) bool { return !holds(e) })
}
