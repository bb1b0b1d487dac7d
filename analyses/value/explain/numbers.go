package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ocheck/analyses/numeric"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// constraint writes c with its last variable, a result if it has one, on the left.
func (p *printer) constraint(c numeric.Constraint) string {
	if slices.ContainsFunc(c.Expr.Terms, func(t numeric.Term) bool { return p.variable(t.Var) == "" }) {
		return ""
	}
	if slices.ContainsFunc(c.Expr.Terms, p.isRank) {
		return p.floatOrder(c)
	}
	if !p.isArithmetic(c) && (len(c.Expr.Terms) != 2 || c.Relation == numeric.Multiple || c.Expr.Const > 0 || c.Expr.Const < -1) {
		// Of the ranks of other values, only their order means anything.
		return ""
	}
	if c.Relation == numeric.Multiple {
		return fmt.Sprintf("%s mod %d = 0", atom(p.sum(c.Expr)), c.Modulus)
	}
	subject := c.Expr.Terms[0]
	for _, t := range c.Expr.Terms {
		if p.nodes.NodeOf(t.Var).Root.Origin == term.Local {
			subject = t
			break
		}
	}
	e, relations := c.Expr, [2]string{">=", ">"}
	if subject.Coef < 0 {
		e, relations = e.Scale(-1), [2]string{"<=", "<"}
	}
	left := numeric.Variable(subject.Var).Scale(e.Coef(subject.Var))
	right, relation := left.Sub(e), relations[0]
	switch {
	case c.Relation == numeric.Zero:
		relation = "="
	case c.Expr.Const == -1:
		right, relation = numeric.Expr{Terms: right.Terms}, relations[1]
	}
	if right.IsConstant() && left.Terms[0].Coef == 1 {
		return p.bound(subject.Var, relation, right.Const)
	}
	return p.sum(left) + " " + relation + " " + p.sum(right)
}

func (p *printer) isArithmetic(c numeric.Constraint) bool {
	return !slices.ContainsFunc(c.Expr.Terms, func(t numeric.Term) bool {
		typ := p.nodes.NodeOf(t.Var).Type
		return term.MeasureOf(t.Var) == term.Identity && !term.IsInteger(typ) && !term.IsUnknown(typ)
	})
}

// bound compares one variable with a constant.
func (p *printer) bound(v numeric.Var, relation string, k int64) string {
	n := p.nodes.NodeOf(v)
	isList, isChar := n.Type.Is(core.ListDecl), n.Type.Is(core.CharDecl)
	switch sized := term.MeasureOf(v) == term.Length; {
	case relation == ">=" && k == 0 && (sized || isChar), relation == "<=" && k == term.MaxChar && isChar:
		return ""
	case sized && k == 0 && !isList && n.Type.Expand().Decl != nil && n.Type.Expand().Decl.Kind == core.DeclVariant:
		// The constructors say as much.
		return ""
	case sized && isList && k == 0 && relation == "=":
		return p.name(n) + " = []"
	case sized && isList && k == 0 && relation == ">":
		return p.name(n) + " <> []"
	case isChar && ' ' <= k && k <= '~':
		return fmt.Sprintf("%s %s %q", p.name(n), relation, rune(k))
	}
	return fmt.Sprintf("%s %s %d", p.variable(v), relation, k)
}

// sum writes e with what is added before what is taken away.
func (p *printer) sum(e numeric.Expr) string {
	var added, taken []string
	for _, t := range e.Terms {
		term := p.variable(t.Var)
		if k := max(t.Coef, -t.Coef); k != 1 {
			term = fmt.Sprintf("%d * %s", k, term)
		}
		if t.Coef > 0 {
			added = append(added, term)
		} else {
			taken = append(taken, term)
		}
	}
	switch {
	case e.Const > 0 || e.Const == 0 && len(e.Terms) == 0:
		added = append(added, strconv.FormatInt(e.Const, 10))
	case e.Const < 0:
		taken = append(taken, strconv.FormatInt(-e.Const, 10))
	}
	if len(added) == 0 {
		return "-" + strings.Join(taken, " - ")
	}
	return strings.Join(append([]string{strings.Join(added, " + ")}, taken...), " - ")
}
