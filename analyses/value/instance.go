package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/arith"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// solver computes the fixpoints of recursive functions.
type solver struct {
	*task
	instances map[instanceKey]*instance
	tables    []*table // by id
}

// maxVariants bounds the instances of one function that are being solved inside one another.
const maxVariants = 4

// instance is a recursive function specialised to the code and the cells that it is
// given. What these hold and capture are its formals.
type instance struct {
	key instanceKey
	// group is the first instance of the let rec that it belongs to, maybe itself.
	group *instance
	fun   *core.Fun // nil if it is a call of a table
	call  term.Value
	// formals stand for the leaves of call, and of cells.
	formals []*term.Node
	cells   []state.Contents
	// carried lists the locations whose values are its last formals.
	carried    []carried
	partitions []*partition
	// reachesCheck says that a check may be reached from it.
	reachesCheck bool
	thresholds   []numeric.Expr
}

type instanceKey struct {
	owner     *instance
	path      state.Label
	outerCall *core.Check
	handled   handled
	shape     string
}

// solving returns the nearest instance around the current code that is one of fun.
func (sv *solver) solving(fun *core.Fun) *instance {
	for p := sv.partition; p != nil; p = p.caller {
		if p.instance.fun == fun {
			return p.instance
		}
	}
	return nil
}

func (sv *solver) current() *instance {
	if sv.partition == nil {
		return nil
	}
	return sv.partition.instance
}

// recurse answers a call of a recursive function.
func (sv *solver) recurse(c *term.Closure) state.Outcomes {
	if sv.unrolls(c) {
		sv.unrolled++
		sv.callDepth--
		outs := sv.caller.enter(c)
		sv.callDepth++
		sv.unrolled--
		return outs
	}
	sv.recorder.lose(c)
	s := sv.escapeNested(sv.cur.State, c)
	call := s.Mem.Resolve(c)
	if outer := sv.solving(c.Fun); outer != nil {
		s, call = sv.boundCode(s, call, outer)
	}
	return sv.evalIn(s, func() state.Outcomes { return sv.solveCall(call) })
}

// unrolls reports whether c is better inlined, as its recursion is likely to follow known data.
func (sv *solver) unrolls(c *term.Closure) bool {
	if sv.partition != nil || !sv.MayUnroll(sv.unrolled) {
		return false
	}
	constants, numbers := 0, 0
	for _, arg := range c.Parts[len(c.Fun.Captures):] {
		if d, ok := arg.(*term.Data); ok && sv.FamilyOf(d.Ctor.Decl) != nil && sv.LengthOf(d, new(facts.Draft)).IsConstant() && len(d.Fields) > 0 {
			return true
		}
		if term.IsInteger(term.TypeOf(arg)) {
			numbers++
			if sv.isPinned(sv.IdentityOf(arg)) {
				constants++
			}
		}
	}
	return numbers > 0 && constants == numbers
}

func (sv *solver) isPinned(e numeric.Expr) bool {
	return !slices.ContainsFunc(sv.cur.Disjuncts, func(a state.Disjunct) bool { return !arith.Pinned(a.Facts, e).IsConstant() })
}

// boundCode keeps a recursive call from being given more code than the call around it
// was, which would never end. A function that has grown is folded into a table.
func (sv *solver) boundCode(s state.State, call term.Value, outer *instance) (state.State, term.Value) {
	allowed, variants := 0, 1
	for _, part := range term.PartsOf(outer.call) {
		allowed = max(allowed, term.CodeCount(part))
	}
	for p := sv.partition; p != nil; p = p.caller {
		if p.instance.fun == outer.fun && p.instance != outer {
			outer, variants = p.instance, variants+1
		}
	}
	indices := indicesAmong(term.PartsOf(call))
	bounded := term.MapParts(call, func(i int, part term.Value) term.Value {
		_, isClosure := part.(*term.Closure)
		switch grown := term.CodeCount(part) > max(allowed, 1); {
		case !part.Tracked() || i < len(outer.fun.Captures) && !grown && variants <= 2*maxVariants:
		case variants <= maxVariants && grown && isClosure && sv.Plan.Depth > effort.Generic:
			s, part = sv.fold(s, tableKey{outer, i, len(indices)}, part, indices)
		case variants > maxVariants || grown || sv.isFamilyData(part):
			s, part = sv.escaper.escapeToNode(s, part, term.BuiltFunction)
		}
		return part
	})
	return s, s.Mem.Resolve(bounded)
}

func (sv *solver) isFamilyData(v term.Value) bool {
	d, ok := v.(*term.Data)
	return ok && sv.FamilyOf(d.Ctor.Decl) != nil
}

// solveCall answers call, a recursive closure with all its arguments or a table
// function in a tuple with some, by the relations of its instance.
func (sv *solver) solveCall(call term.Value) state.Outcomes {
	sv.recorder.lose(call)
	s := sv.escapeNested(sv.cur.State, call)
	call = s.Mem.Resolve(call)
	form := sv.shapeOf(call, s.Mem)
	inst, recursive := sv.instanceFor(call, form)
	for i, leaf := range form.leaves {
		inst.formals[i].Cause = cmp.Or(inst.formals[i].Cause, sv.CauseOf(leaf))
	}
	for _, c := range form.cells {
		sv.reads.cell(c)
	}
	var partitions []*partition
	entering := map[*partition][]state.Disjunct{}
	for _, a := range s.Disjuncts {
		p := sv.addContext(inst, recursive, a, form.leaves, s.Cause)
		if p != nil && entering[p] == nil {
			partitions = append(partitions, p)
		}
		entering[p] = append(entering[p], a)
	}
	var outs state.Outcomes
	for _, p := range partitions {
		sv.solve(p)
		s.Disjuncts = entering[p]
		outs = append(outs, sv.applyExits(s, p, form, recursive)...)
	}
	sv.cutPaths++
	return outs
}

// instanceFor finds or makes the instance for a call, and tells whether it is being solved.
func (sv *solver) instanceFor(call term.Value, form *shape) (*instance, bool) {
	key := instanceKey{owner: sv.current(), path: sv.path, outerCall: sv.outerCall, handled: sv.handled, shape: string(form.key)}
	var fun *core.Fun
	if c, ok := call.(*term.Closure); ok {
		fun = c.Fun
	}
	nesting := 0
	var group *instance
	for p := sv.partition; p != nil; p, nesting = p.caller, nesting+1 {
		inst := p.instance
		if inst.key.shape == key.shape && inst.key.outerCall == key.outerCall && inst.key.handled.swallowed&^key.handled.swallowed == 0 {
			sv.log.found.leaks = sv.log.found.leaks || key.handled.leaks && !inst.key.handled.leaks
			return inst, true
		}
		if group == nil && fun != nil && inst.fun != nil && (inst.fun == fun || mutual(inst.fun, fun)) {
			group = inst.group
		}
	}
	if nesting > 8*maxCalls || sv.Plan.Depth > effort.Generic && len(sv.instances) > 4*sv.Plan.Partitions {
		panic(effort.Exhausted{})
	}
	switch {
	case group != nil:
		key.owner, key.path = group, 0
	case sv.Plan.Depth == effort.Generic:
		key.path = 0
	}
	inst := sv.instances[key]
	if inst == nil {
		inst = &instance{key: key, fun: fun, reachesCheck: sv.log.mayFail(call)}
		inst.group, inst.call = cmp.Or(group, inst), form.abstract(call, inst)
		sv.instances[key] = inst
	}
	return inst, false
}

// mutual reports whether f and g are defined by one let rec.
func mutual(f, g *core.Fun) bool {
	return f.Def.Body == f && g.Def.Body == g && f.Def.Component == g.Def.Component ||
		slices.ContainsFunc(f.Siblings, func(s core.Sibling) bool { return s.Fun == g })
}

// context says what f, at a call of inst with these leaves, knows of its formals.
func (sv *solver) context(inst *instance, f *facts.Facts, leaves []term.Value) *facts.Facts {
	targets := inst.formals
	if sv.current() == inst {
		targets = make([]*term.Node, len(leaves))
		for i := range targets {
			targets[i] = sv.Fresh(inst.formals[i].Type, term.Modelled)
		}
	}
	for i, leaf := range leaves {
		f = sv.Describe(f, targets[i], leaf)
	}
	related := inst.reachesCheck && sv.Plan.RelatesInputs
	f = sv.Project(f, func(v numeric.Var) bool {
		n := sv.NodeOf(v)
		return n.InRelations() && (n.Root.Origin == term.Global || related && n.Root.Origin == term.Input && !n.Member || slices.Contains(targets, n.Root))
	})
	if sv.current() != inst {
		return f
	}
	t := sv.translate(sv.Arena, state.Pair(targets, term.Values(inst.formals)))
	t.Keep = func(n *term.Node) bool { return n.Root.Origin != term.Local }
	return t.Facts(f)
}

// noteThreshold remembers a test of the current instance, for widening to stop at.
func (sv *solver) noteThreshold(e numeric.Expr) {
	const maxThresholds = 16
	inst := sv.current()
	if inst == nil || e.Lost || len(e.Terms) == 0 || len(inst.thresholds) >= maxThresholds || slices.ContainsFunc(inst.thresholds, e.Equal) {
		return
	}
	if !slices.ContainsFunc(e.Terms, func(t numeric.Term) bool { return sv.NodeOf(t.Var).Root.Origin == term.Local }) {
		inst.thresholds = append(inst.thresholds, e)
	}
}
