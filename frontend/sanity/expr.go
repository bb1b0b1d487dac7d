package sanity

import (
	"slices"

	"ocheck/frontend/core"
)

// activation is the variables in scope in one function's body, with their slots.
type activation struct {
	size  int32
	slots map[*core.Var]int32
	taken map[int32]bool
}

func newActivation(size int32) *activation {
	return &activation{size: size, slots: map[*core.Var]int32{}, taken: map[int32]bool{}}
}

// enter brings v into scope in a slot of its own.
func (c *checker) enter(v *core.Var, slot int32, in *activation) {
	c.require(0 <= slot && slot < in.size && !in.taken[slot], v, "puts %q in slot %d, which is taken or not among %d", v.Name, slot, in.size)
	in.slots[v], in.taken[slot] = slot, true
}

// bind is for the place that binds vars. The result ends their scope.
func (c *checker) bind(in *activation, vars ...*core.Var) (leave func()) {
	for _, v := range vars {
		c.require(!c.bound[v], v, "binds %q in two places", v.Name)
		c.bound[v] = true
		c.enter(v, v.Slot, in)
	}
	return func() {
		for _, v := range vars {
			delete(in.slots, v)
		}
	}
}

func (c *checker) expr(e core.Expr, in *activation) {
	if !c.require(e != nil, c.def, "lacks an expression") || !c.require(!c.nodes[e], e, "shares a %T between two places", e) {
		return
	}
	c.nodes[e] = true
	at := e.Pos()
	c.require(c.copied || 0 <= at.Start && at.Start <= at.End && int(at.End) <= len(c.file.Text), e, "has a %T outside the text", e)
	switch e := e.(type) {
	case *core.Local:
		slot, ok := in.slots[e.Var]
		c.require(ok && slot == e.Slot, e, "reads %q out of its scope, or from the wrong slot", e.Var.Name)
	case *core.Global:
		c.uses[e.Def] = true
	case *core.Fun:
		c.fun(e, nil, in)
	case *core.Let:
		c.expr(e.Value, in)
		if e.Var != nil {
			defer c.bind(in, e.Var)()
		}
		c.expr(e.Body, in)
	case *core.LetRec:
		c.letRec(e, in)
	case *core.Match:
		c.match(e, in)
	default:
		c.operation(e)
		core.Children(e, func(child core.Expr) { c.expr(child, in) })
	}
}

// fun checks f, which the LetRec group may bind.
func (c *checker) fun(f *core.Fun, group *core.LetRec, outer *activation) {
	c.require(len(f.Params) > 0, f, "has a function of no parameters")
	c.require(f.Def == c.def, f, "has a function that belongs elsewhere")
	in := newActivation(f.Slots)
	for _, capture := range f.Captures {
		from, ok := outer.slots[capture.Var]
		c.require(ok && from == capture.From, f, "captures %q out of its scope, or from the wrong slot", capture.Var.Name)
		c.enter(capture.Var, capture.To, in)
	}
	for _, s := range f.Siblings {
		if c.require(group != nil && slices.Contains(group.Funs, s.Fun), f, "has a sibling outside its group") {
			c.enter(group.Vars[slices.Index(group.Funs, s.Fun)], s.Slot, in)
		}
	}
	c.bind(in, f.Params...)
	c.expr(f.Body, in)
}

func (c *checker) letRec(e *core.LetRec, in *activation) {
	if !c.require(len(e.Funs) > 0 && len(e.Funs) == len(e.Vars), e, "binds %d variables to %d functions", len(e.Vars), len(e.Funs)) {
		return
	}
	defer c.bind(in, e.Vars...)()
	for _, f := range e.Funs {
		same := func(a, b core.Capture) bool { return a.Var == b.Var }
		c.require(slices.EqualFunc(f.Captures, e.Funs[0].Captures, same), f, "has siblings with different captures")
		c.fun(f, e, in)
	}
	c.expr(e.Body, in)
}

// operation checks a node that binds nothing, but not its children.
func (c *checker) operation(e core.Expr) {
	full := func(es ...core.Expr) bool { return !slices.Contains(es, nil) }
	switch e := e.(type) {
	case *core.Apply:
		c.require(len(e.Args) > 0 && full(e.Fun) && full(e.Args...), e, "has a call that lacks a part")
		c.call(e)
	case *core.If:
		c.require(full(e.Cond, e.Then, e.Else), e, "has a conditional that lacks a part")
	case *core.Assert:
		c.require(full(e.Cond), e, "asserts nothing")
		c.check(e.Check, e, core.RuleAssert)
	case *core.Construct:
		c.require(len(e.Args) == len(e.Ctor.Fields) && full(e.Args...), e, "builds %q with the wrong fields", e.Ctor.Name)
	case *core.Update:
		c.require(len(e.Args) == len(e.Ctor.Fields) && full(e.Base), e, "updates a record with the wrong fields")
	case *core.Get:
		c.require(full(e.Of) && 0 <= e.Index && e.Index < len(e.Ctor.Fields), e, "reads a field that is not there")
	case *core.Set:
		c.require(full(e.Of, e.Value) && e.Index < len(e.Ctor.Fields) && e.Ctor.Fields[e.Index].Mutable, e, "writes a field that is not mutable")
	case *core.Prim:
		want, fixed := operandsOf(e.Op)
		c.require(full(e.Args...) && (!fixed || len(e.Args) == want), e, "gives primitive %d the wrong operands", e.Op)
	case *core.Model:
		c.require(full(e.Exact, e.Contract), e, "has a model with one side")
	case *core.Opaque:
		c.require(e.Cause != "" && full(e.Parts...), e, "has unknown code with no cause, or a missing part")
	}
}

func (c *checker) call(e *core.Apply) {
	if e.Check == nil {
		return
	}
	c.check(e.Check, e)
	if callee, ok := e.Fun.(*core.Global); c.require(ok, e, "checks a call of no definition") && callee.Def.Requires != nil {
		c.require(len(e.Args) >= len(callee.Def.Requires.Test.Params), e, "checks a call of %s with too few arguments", callee.Def.Name)
	}
}

// operandsOf is how many operands op takes, if the calculus fixes that.
func operandsOf(op core.Op) (count int, fixed bool) {
	switch op {
	case core.OpStop, core.OpAny, core.OpBefore52:
		return 0, true
	case core.OpCast, core.OpLength, core.OpLazy, core.OpForce, core.OpRaise, core.OpFloatOfInt, core.OpIntOfFloat:
		return 1, true
	case core.OpArrayMake, core.OpBytesMake, core.OpIndex, core.OpCharAt, core.OpConcat:
		return 2, true
	case core.OpStore:
		return 3, true
	default:
		return 2, op.IsArithmetic() || op.IsComparison()
	}
}

func (c *checker) match(e *core.Match, in *activation) {
	c.require(len(e.Clauses)+len(e.Handlers) > 0 || e.Check == nil, e, "checks a match of no clauses")
	c.require(!e.Total || e.Check == nil, e, "checks a total match")
	c.require(len(e.Gaps) == 0 || e.Check != nil || c.def.Copy, e, "has gaps but no check")
	c.check(e.Check, e, core.RuleMatch)
	c.expr(e.Subject, in)
	for _, gap := range e.Gaps {
		c.require(len(c.pattern(gap, e)) == 0, e, "has a gap that binds a variable")
	}
	for _, clause := range slices.Concat(e.Clauses, e.Handlers) {
		leave := c.bind(in, c.pattern(clause.Pattern, e)...)
		if clause.Guard != nil {
			c.expr(clause.Guard, in)
		}
		c.expr(clause.Body, in)
		leave()
	}
}

// pattern returns the variables that p binds.
func (c *checker) pattern(p core.Pattern, at core.Expr) (vars []*core.Var) {
	var parts []core.Pattern
	switch p := p.(type) {
	case nil:
		c.require(false, at, "lacks a pattern")
	case *core.PatBind:
		if vars = append(vars, p.Var); p.Inner != nil {
			parts = []core.Pattern{p.Inner}
		}
	case *core.PatRange:
		c.require(p.Lo <= p.Hi, at, "has an empty range")
	case *core.PatCtor:
		c.require(len(p.Args) == len(p.Ctor.Fields), at, "matches %q with the wrong fields", p.Ctor.Name)
		parts = p.Args
	case *core.PatArray:
		parts = p.Elems
	case *core.PatLazy:
		parts = []core.Pattern{p.Inner}
	case *core.PatOpaque:
		c.require(p.Fields == nil || len(p.Fields) == len(p.Parts), at, "names the wrong number of fields")
		parts = p.Parts
	case *core.PatOr:
		c.require(len(p.Alts) > 0, at, "has no alternative")
		for _, alt := range p.Alts {
			own := c.pattern(alt, at)
			outside := func(v *core.Var) bool { return !slices.Contains(p.Vars, v) }
			c.require(len(own) == len(p.Vars) && !slices.ContainsFunc(own, outside), at, "has alternatives that bind different variables")
		}
		return p.Vars
	}
	for _, part := range parts {
		vars = append(vars, c.pattern(part, at)...)
	}
	return vars
}
