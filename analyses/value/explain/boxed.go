package explain

import (
	"math"
	"strconv"
	"strings"

	"ocheck/analyses/numeric"
	"ocheck/analyses/value/term"
)

// boxed writes a float or an int64, or gives "".
func (p *printer) boxed(v *term.Data) string {
	if v.Ctor == term.WideCtor {
		return p.value(v.Fields[0])
	}
	if x, ok := term.FloatValue(v); ok {
		return floatText(x)
	}
	return ""
}

func floatText(x float64) string {
	switch text := strconv.FormatFloat(x, 'g', -1, 64); {
	case math.IsNaN(x):
		return "nan"
	case math.IsInf(x, 1):
		return "infinity"
	case math.IsInf(x, -1):
		return "neg_infinity"
	case strings.ContainsAny(text, ".e"):
		return text
	default:
		return text + "."
	}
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
	other, strict := "", false
	switch terms := c.Expr.Terms; {
	case len(terms) == 1:
		// Of `x >= a` and `x > b`, which say the same, the shorter is the one that was written.
		rank := -k * first.Coef
		other = floatText(term.FloatOfRank(rank))
		if before := floatText(term.FloatOfRank(rank - first.Coef)); c.Relation != numeric.Zero && len(before) < len(other) {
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
