package core

import (
	"fmt"
	"strconv"
	"strings"
)

// Sprint writes e as an S-expression on one line, for tests and debugging. A
// check shows as its rule after a `!`, and a made-up variable as a number.
func Sprint(e Expr) string {
	p := printer{numbers: map[*Var]int{}}
	return p.expr(e)
}

type printer struct{ numbers map[*Var]int }

func form(head string, parts ...string) string {
	return "(" + strings.Join(append([]string{head}, parts...), " ") + ")"
}

func each[T any](all []T, write func(T) string) []string {
	out := make([]string, len(all))
	for i, x := range all {
		out[i] = write(x)
	}
	return out
}

func (p *printer) variable(v *Var) string {
	switch {
	case v == nil:
		return "_"
	case v.Name != "":
		return v.Name
	case p.numbers[v] == 0:
		p.numbers[v] = len(p.numbers) + 1
	}
	return "#" + strconv.Itoa(p.numbers[v])
}

func checked(head string, check *Check) string {
	if check == nil {
		return head
	}
	return head + "!" + string(check.Rule)
}

func (l Literal) source() string {
	switch l.Kind {
	case LitInt:
		return strconv.FormatInt(l.Int, 10)
	case LitChar:
		return strconv.QuoteRune(rune(l.Int))
	case LitString:
		return strconv.Quote(l.Text)
	}
	return l.Text
}

func built(c *Ctor, args []string) string {
	name := c.Name
	switch {
	case c.Kind == CtorForeign:
		name = "?" + name
	case name == "":
		name = "{" + c.Decl.Name + "}"
	}
	if len(args) == 0 {
		return name
	}
	return form(name, args...)
}

func fieldName(c *Ctor, i int) string {
	if c.Fields[i].Name == "" {
		return "." + strconv.Itoa(i+1)
	}
	return "." + c.Fields[i].Name
}

func (p *printer) exprs(es ...Expr) []string { return each(es, p.expr) }

func (p *printer) expr(e Expr) string {
	switch e := e.(type) {
	case *Const:
		return e.source()
	case *Local:
		return p.variable(e.Var)
	case *Global:
		return globalName(e.Def)
	case *Fun:
		return form("fun", append(each(e.Params, p.variable), "->", p.expr(e.Body))...)
	case *Apply:
		return form(checked(p.expr(e.Fun), e.Check), p.exprs(e.Args...)...)
	case *Let:
		return form("let", p.variable(e.Var), p.expr(e.Value), p.expr(e.Body))
	case *LetRec:
		var parts []string
		for i, f := range e.Funs {
			parts = append(parts, p.variable(e.Vars[i]), p.expr(f))
		}
		return form("rec", append(parts, p.expr(e.Body))...)
	case *If:
		return form("if", p.exprs(e.Cond, e.Then, e.Else)...)
	case *Match:
		parts := append(p.exprs(e.Subject), each(e.Clauses, p.clause)...)
		if len(e.Handlers) > 0 {
			parts = append(append(parts, "exception"), each(e.Handlers, p.clause)...)
		}
		return form(checked("match", e.Check), parts...)
	case *Construct:
		return built(e.Ctor, p.exprs(e.Args...))
	case *Update:
		return form("with", p.expr(e.Base), built(e.Ctor, p.exprs(e.Args...)))
	case *Get:
		return p.expr(e.Of) + fieldName(e.Ctor, e.Index)
	case *Set:
		return form("<-", p.expr(e.Of)+fieldName(e.Ctor, e.Index), p.expr(e.Value))
	case *Prim:
		if e.Op.IsComparison() {
			return form(opNames[e.Op]+":"+e.Type.Expand().String(), p.exprs(e.Args...)...)
		}
		return form(opNames[e.Op], p.exprs(e.Args...)...)
	case *Assert:
		return form("assert", p.expr(e.Cond))
	case *Model:
		return form("model", p.exprs(e.Exact, e.Contract)...)
	case *Opaque:
		if e.Inert {
			return form("inert", p.exprs(e.Parts...)...)
		}
		return form("opaque", p.exprs(e.Parts...)...)
	}
	return "_"
}

func globalName(def *Def) string {
	switch {
	case def.Foreign:
		return "?" + def.Name
	case def.Name == "":
		return "@" + strconv.Itoa(int(def.Index))
	case def.File.Model && def.File.Module != "Stdlib":
		return def.File.Module + "." + def.Name
	}
	return def.Name
}

func (p *printer) clause(c Clause) string {
	head := p.pattern(c.Pattern)
	if c.Guard != nil {
		head += " when " + p.expr(c.Guard)
	}
	return "[" + head + " -> " + p.expr(c.Body) + "]"
}

func (p *printer) pattern(pattern Pattern) string {
	switch q := pattern.(type) {
	case *PatBind:
		if q.Inner == nil {
			return p.variable(q.Var)
		}
		return form("as", p.pattern(q.Inner), p.variable(q.Var))
	case *PatConst:
		return q.source()
	case *PatRange:
		return fmt.Sprintf("%q..%q", rune(q.Lo), rune(q.Hi))
	case *PatCtor:
		return built(q.Ctor, each(q.Args, p.pattern))
	case *PatArray:
		return form("array", each(q.Elems, p.pattern)...)
	case *PatLazy:
		return form("lazy", p.pattern(q.Inner))
	case *PatOr:
		return form("|", each(q.Alts, p.pattern)...)
	case *PatOpaque:
		return form("opaque", each(q.Parts, p.pattern)...)
	}
	return "_"
}
