package concrete

import (
	"fmt"
	"strconv"
	"strings"

	"ocheck/frontend/core"
)

// maxShown bounds the parts of a value that are written, since it may be cyclic.
const maxShown = 200

// Show writes v in OCaml's syntax, with _ for what is unknown and ... for what is too long.
func (r *Run) Show(v Value) string { return (&printer{m: &r.m, left: maxShown}).value(v, false) }

// ShowArgument is [Run.Show] with the parentheses that an argument needs.
func (r *Run) ShowArgument(v Value) string {
	return (&printer{m: &r.m, left: maxShown}).value(v, true)
}

type printer struct {
	m    *machine
	left int
}

func (p *printer) value(v Value, argument bool) string {
	p.left--
	if p.left < 0 {
		return "..."
	}
	text, atomic := p.bare(v)
	if argument && !atomic {
		return "(" + text + ")"
	}
	return text
}

func (p *printer) bare(v Value) (text string, atomic bool) {
	switch v.kind {
	case KindInt, KindBoxed:
		return strconv.FormatInt(v.bits, 10), v.bits >= 0
	case KindChar:
		return QuoteChar(byte(v.bits)), true
	case KindFloat:
		text = core.FloatText(v.Float())
		return text, text[0] != '-'
	case KindString, KindBytes:
		s, known := p.m.text(v)
		switch {
		case !known:
			return "_", true
		case v.kind == KindBytes:
			return "Bytes.of_string " + Quote(s), false
		}
		return Quote(s), true
	case KindArray:
		return Enclose("[|", p.parts(v), "|]"), true
	case KindData:
		return p.data(v)
	case KindLazy:
		return "<lazy>", true
	case KindFunction:
		return "<fun>", true
	}
	return "_", true
}

func (p *printer) parts(v Value) []string {
	var parts []string
	for i := 0; i < v.Len() && p.left >= 0; i++ {
		parts = append(parts, p.value(p.m.read(v, i), false))
	}
	return parts
}

func (p *printer) data(v Value) (text string, atomic bool) {
	ctor := v.Ctor()
	name := ctor.Name
	if ctor.Kind == core.CtorPolymorphic {
		name = "`" + strings.TrimPrefix(name, "`")
	}
	switch {
	case ctor == core.Cons:
		return p.list(v), true
	case ctor == core.Ref:
		return "ref " + p.value(p.m.read(v, 0), true), false
	case v.Len() == 0:
		return name, true
	case v.Len() == 1 && ctor.Fields[0].Name == "":
		return name + " " + p.value(p.m.read(v, 0), true), false
	}
	parts := p.parts(v)
	text = "(" + strings.Join(parts, ", ") + ")"
	if ctor.Fields[0].Name != "" {
		for i := range parts {
			parts[i] = ctor.Fields[i].Name + " = " + parts[i]
		}
		text = Enclose("{", parts, "}")
	}
	if name == "" {
		return text, true
	}
	return name + " " + text, false
}

func (p *printer) list(v Value) string {
	var parts []string
	for ; v.Ctor() == core.Cons && p.left >= 0; v = p.m.read(v, 1) {
		parts = append(parts, p.value(p.m.read(v, 0), false))
	}
	if v.kind == KindUnknown {
		parts = append(parts, "...")
	}
	return Enclose("[", parts, "]")
}

// Text returns the contents of a string or bytes, if they are all known.
func (r *Run) Text(v Value) (string, bool) { return r.m.text(v) }

func (m *machine) text(v Value) (string, bool) {
	if s, ok := v.ref.(string); ok {
		return s, true
	}
	text := make([]byte, v.Len())
	for i := range text {
		c := m.read(v, i)
		if !c.isInteger() {
			return "", false
		}
		text[i] = byte(c.bits)
	}
	return string(text), v.kind == KindString || v.kind == KindBytes
}

// Enclose writes the items of a list, array or record between its brackets.
func Enclose(left string, items []string, right string) string {
	if len(items) == 0 {
		return left + right
	}
	return left + " " + strings.Join(items, "; ") + " " + right
}

// Quote writes s as a string literal, in ASCII.
func Quote(s string) string {
	var b strings.Builder
	for _, c := range []byte(s) {
		b.WriteString(escape(c, '"'))
	}
	return `"` + b.String() + `"`
}

// QuoteChar writes c as a character literal, in ASCII.
func QuoteChar(c byte) string { return "'" + escape(c, '\'') + "'" }

func escape(c, quote byte) string {
	switch {
	case c == quote || c == '\\':
		return `\` + string(c)
	case c == '\n':
		return `\n`
	case c == '\t':
		return `\t`
	case c < ' ' || c > '~':
		return fmt.Sprintf(`\%03d`, c)
	}
	return string(c)
}
