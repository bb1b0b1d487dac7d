package explain

import (
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// boxed writes a float or an int64, or gives "".
func (p *printer) boxed(v *term.Data) string {
	if v.Ctor == term.WideCtor {
		return p.value(v.Fields[0])
	}
	if x, ok := term.FloatValue(v); ok {
		return core.FloatText(x)
	}
	return ""
}

func (p *printer) isRank(t numeric.Term) bool {
	return p.nodes.NodeOf(t.Var).Step.Ctor == term.FloatCtor
}

// floatOrder writes what c says of the order of a float and a constant, or of two floats. Other
// relations between ranks mean nothing to a reader, and give "".
func (p *printer) floatOrder(c numeric.Constraint) string {
	first, k := c.Expr.Terms[0], c.Expr.Const
	if c.Relation == numeric.Multiple || max(first.Coef, -first.Coef) != 1 {
		return ""
	}
	relation := map[int64]string{1: ">", -1: "<"}[first.Coef]
	var other string
	strict := false
	switch terms := c.Expr.Terms; {
	case len(terms) == 1:
		// Of `x >= a` and `x > b`, which say the same, the shorter is the one that was written.
		rank := -k * first.Coef
		other = core.FloatText(term.FloatOfRank(rank))
		if before := core.FloatText(term.FloatOfRank(rank - first.Coef)); c.Relation != numeric.Zero && len(before) < len(other) {
			other, strict = before, true
		}
	case len(terms) == 2 && p.isRank(first) && p.isRank(terms[1]) && terms[1].Coef == -first.Coef && (k == 0 || k == -1 && c.Relation != numeric.Zero):
		other, strict = p.variable(terms[1].Var), k == -1
	default:
		return ""
	}
	if c.Relation == numeric.Zero {
		relation = "="
	} else if !strict {
		relation += "="
	}
	return p.variable(first.Var) + " " + relation + " " + other
}
