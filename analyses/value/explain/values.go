package explain

import (
	"slices"
	"strconv"
	"strings"

	"ocheck/analyses/numeric"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// value writes v over the inputs, or returns "" if that cannot be done.
func (p *printer) value(v term.Value) string {
	switch v := v.(type) {
	case *term.Node:
		return p.name(v)
	case term.Text:
		return strconv.Quote(string(v))
	case *term.Number:
		if v.Char && ' ' <= v.Const && v.Const <= '~' {
			return strconv.QuoteRune(rune(v.Const))
		}
		if slices.ContainsFunc(v.Terms, func(t numeric.Term) bool { return p.variable(t.Var) == "" }) {
			return ""
		}
		return p.sum(v.Expr)
	case *term.Data:
		if v.Ctor == term.FloatCtor || v.Ctor == term.WideCtor {
			return p.boxed(v)
		}
		parts := make([]string, len(v.Fields))
		for i, field := range v.Fields {
			parts[i] = p.value(field)
			if parts[i] == "" {
				return ""
			}
		}
		return construction(v.Ctor, parts)
	}
	return ""
}

// call writes the first of parts applied to the others, or returns "" if that cannot be done.
func (p *printer) call(parts []term.Value) string {
	if callee, isNode := parts[0].(*term.Node); !isNode || callee.Root.Origin == term.Global {
		return ""
	}
	words := make([]string, len(parts))
	for i, part := range parts {
		if words[i] = p.value(part); words[i] == "" {
			return ""
		}
		if i > 0 {
			words[i] = atom(words[i])
		}
	}
	return strings.Join(words, " ")
}

func construction(ctor *core.Ctor, parts []string) string {
	switch {
	case len(parts) == 0:
		return ctor.Name
	case ctor == core.Cons && parts[1] == "[]":
		return "[" + parts[0] + "]"
	case ctor == core.Cons:
		return atom(parts[0]) + " :: " + parts[1]
	case ctor.Fields[0].Name != "":
		for i, field := range ctor.Fields {
			parts[i] = field.Name + " = " + parts[i]
		}
		return strings.TrimSpace(ctor.Name + " { " + strings.Join(parts, "; ") + " }")
	case len(parts) == 1:
		return ctor.Name + " " + atom(parts[0])
	}
	return strings.TrimSpace(ctor.Name + " (" + strings.Join(parts, ", ") + ")")
}
