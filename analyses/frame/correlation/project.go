package correlation

import (
	"slices"

	"ocheck/frontend/core"
)

// Project relates one field of the value on one side, wherever that value has
// the field, to the other value (Fig. 12 and 13).
func (c *Correlation) Project(side Side, step core.Step) *Correlation {
	if !step.Ctor.Sole() {
		c = c.project(side, shape{sum: step.Ctor.Decl}, step.Ctor.Index)
	}
	return c.project(side, shape{product: step.Ctor}, step.Index)
}

func (c *Correlation) project(side Side, s shape, i int) *Correlation {
	switch {
	case c.reads&side == 0:
		return c
	case c == Eq && s.sum != nil && len(s.sum.Ctors[i].Fields) == 0:
		return s.only(side.other(), i, Top)
	case c == Eq:
		return s.only(side.other(), i, Eq)
	case c.is(data, side) && c.shape == s:
		return c.parts[i]
	case c.is(data, side.other()):
		return c.mapParts(func(p *Correlation) *Correlation { return p.project(side, s, i) })
	case c.is(function, side.other()) && c.parts[argument] == Top:
		return Function(c.side, Top, c.parts[inner], c.parts[outer].project(side, s, i))
	}
	return Top
}

// Requires reports whether the value on one side can only have been built by
// ctor, a declared constructor.
func (c *Correlation) Requires(side Side, ctor *core.Ctor) bool {
	for i := range ctor.Decl.Ctors {
		if i != ctor.Index && c.project(side, shape{sum: ctor.Decl}, i) != Bottom {
			return false
		}
	}
	return true
}

// SameCtor reports whether two related values of the variant decl always have
// the same constructor.
func (c *Correlation) SameCtor(decl *core.TypeDecl) bool {
	for i, ctor := range decl.Ctors {
		if !c.project(Right, shape{sum: decl}, i).Requires(Left, ctor) {
			return false
		}
	}
	return true
}

// ImpliesEq reports whether c relates only equal values. It goes past Fig. 11 by
// seeing that a value is equal to one rebuilt from its parts. A copy of a mutable
// record is not: a later write to one does not show in the other.
func (c *Correlation) ImpliesEq() bool { return c.impliesEq(maxDepth) }

func (c *Correlation) impliesEq(depth int) bool {
	if c == Eq || c == Bottom {
		return true
	}
	if c.form != data || c.reads != both || depth == 0 || c.shape.product != nil && c.shape.product.HasMutable() {
		return false
	}
	far := c.side.other()
	for i, part := range c.parts {
		if sum := c.shape.sum; sum != nil {
			if part != Bottom && !part.Requires(far, sum.Ctors[i]) {
				return false
			}
			if len(sum.Ctors[i].Fields) == 0 {
				continue
			}
		}
		if !part.project(far, c.shape, i).impliesEq(depth - 1) {
			return false
		}
	}
	return true
}

// EqualParts calls visit with paths into the left and the right value that lead
// to equal parts wherever both exist. It follows at most steps fields in all.
func (c *Correlation) EqualParts(steps int, visit func(left, right []core.Step)) {
	var walk func(c *Correlation, left, right []core.Step)
	walk = func(c *Correlation, left, right []core.Step) {
		switch {
		case c.reads != both:
			return
		case c.ImpliesEq():
			visit(left, right)
			return
		case c.form != data || len(left)+len(right) == steps:
			return
		}
		for _, step := range c.steps() {
			if part := c.Project(c.side, step); c.side == Left {
				walk(part, append(slices.Clip(left), step), right)
			} else {
				walk(part, left, append(slices.Clip(right), step))
			}
		}
	}
	walk(c, nil, nil)
}

// steps lists the fields that a product or a sum allows its value to have.
func (c *Correlation) steps() []core.Step {
	var steps []core.Step
	add := func(ctor *core.Ctor) {
		for i := range ctor.Fields {
			steps = append(steps, core.Step{Ctor: ctor, Index: i})
		}
	}
	if c.shape.product != nil {
		add(c.shape.product)
		return steps
	}
	for i, ctor := range c.shape.sum.Ctors {
		if c.parts[i] != Bottom {
			add(ctor)
		}
	}
	return steps
}
