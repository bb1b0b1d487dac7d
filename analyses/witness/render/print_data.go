package render

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"ocheck/analyses/concrete"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

func (p *Printer) each(ts []*input.Term) []string {
	out := make([]string, len(ts))
	for i, t := range ts {
		out[i] = p.Term(t).At(Applied)
	}
	return out
}

var boxedSuffix = map[*core.TypeDecl]string{core.Int32Decl: "l", core.Int64Decl: "L", core.NativeintDecl: "n"}

var extremes = map[int64]string{concrete.MaxInt: "max_int", concrete.MinInt: "min_int"}

func (p *Printer) number(t *input.Term) Text {
	source := strconv.FormatInt(t.N, 10) + boxedSuffix[t.Type.Decl]
	switch t.Kind {
	case input.Char:
		source = concrete.QuoteChar(byte(t.N))
	case input.Float:
		source = core.FloatText(math.Float64frombits(uint64(t.N)))
		if unicode.IsLetter(rune(source[0])) {
			source = p.Standard(source)
		}
	}
	if name, ok := extremes[t.N]; ok && t.Kind == input.Int {
		source = p.Standard(name)
	}
	if source[0] == '-' {
		return Text{source, Applied}
	}
	return Text{source, Atomic}
}

// LongRun is the length from which equal elements are written with make or init.
const LongRun = 12

// repeated returns the one way in which all of a long list of elements is written.
func repeated(elements []string) (string, bool) {
	if len(elements) < LongRun || slices.ContainsFunc(elements, func(e string) bool { return e != elements[0] }) {
		return "", false
	}
	return elements[0], true
}

// collection writes a list or an array.
func (p *Printer) collection(module, left, right string, elements []*input.Term) Text {
	written := p.each(elements)
	one, ok := repeated(written)
	if ok && !elements[0].HasCall() {
		return Text{fmt.Sprintf("%s %d (fun _ -> %s)", p.Standard(module+".init"), len(written), one), Applied}
	}
	return Text{concrete.Enclose(left, written, right), Atomic}
}

func (p *Printer) sequence(t *input.Term) Text {
	if t.Type.Decl == core.ArrayDecl {
		return p.collection("Array", "[|", "|]", t.Parts)
	}
	s := Text{concrete.Quote(t.Spelling()), Atomic}
	if one, ok := repeated(p.each(t.Parts)); ok {
		s = Text{fmt.Sprintf("%s %d %s", p.Standard("String.make"), len(t.Parts), one), Applied}
	}
	if t.Type.Decl == core.BytesDecl {
		return p.call("Bytes.of_string", s)
	}
	return s
}

func (p *Printer) data(t *input.Term) Text {
	switch {
	case t.Ctor == core.Ref:
		return p.call("ref", p.Term(t.Parts[0]))
	case t.Ctor == core.Cons && p.scopeHas(core.Cons) && p.scopeHas(core.Nil):
		return p.list(t)
	}
	fields := make([]Text, len(t.Parts))
	for i, part := range t.Parts {
		fields[i] = p.Term(part)
	}
	return p.construct(t.Ctor, fields)
}

func (p *Printer) scopeHas(c *core.Ctor) bool {
	return p.words.Qualifier(c) == input.Qualification{Ok: true}
}

func (p *Printer) list(t *input.Term) Text {
	elements := []*input.Term{t.Parts[0]}
	for t = t.Parts[1]; t.Ctor == core.Cons && t.Kind == input.Data && p.names[t.ID] == ""; t = t.Parts[1] {
		elements = append(elements, t.Parts[0])
	}
	if t.Kind == input.Data && t.Ctor == core.Nil {
		return p.collection("List", "[", "]", elements)
	}
	return Text{"(" + strings.Join(p.each(append(elements, t)), " :: ") + ")", Atomic}
}

// construct writes c applied to fields, as an expression or as a pattern.
func (p *Printer) construct(c *core.Ctor, fields []Text) Text {
	return p.annotate(p.plainly(c, fields), c)
}

// annotate gives t the type of c, if the compiler needs that to resolve c's name.
func (p *Printer) annotate(t Text, c *core.Ctor) Text {
	if annotation := p.words.Qualifier(c).Annotation; annotation != "" {
		return Text{"(" + t.At(Applied) + " : " + annotation + ")", Atomic}
	}
	return t
}

func (p *Printer) plainly(c *core.Ctor, fields []Text) Text {
	path := p.words.Qualifier(c).Path
	name := path + c.Name
	if c.Name == "::" {
		name = path + "( :: )"
	}
	switch {
	case len(fields) == 0:
		return Text{name, Atomic}
	case len(fields) == 1 && c.Fields[0].Name == "":
		return Text{name + " " + fields[0].At(Atomic), Applied}
	case c.Name != "":
		path = ""
	}
	written := make([]string, len(fields))
	for i, field := range fields {
		written[i] = field.At(Applied)
		if c.Fields[i].Name != "" {
			written[i] = path + c.Fields[i].Name + " = " + written[i]
			path = ""
		}
	}
	inside := "(" + strings.Join(written, ", ") + ")"
	if c.Fields[0].Name != "" {
		// A sketch of a record leaves out the fields that play no part.
		if known := slices.DeleteFunc(slices.Clone(written), isUnknownField); len(known) < len(written) && c.Name == "" {
			written = slices.Concat(known, []string{"_"})
		}
		inside = concrete.Enclose("{", written, "}")
	}
	if c.Name == "" {
		return Text{inside, Atomic}
	}
	return Text{name + " " + inside, Applied}
}

func isUnknownField(written string) bool { return strings.HasSuffix(written, " = _") }

// Pick reads a field. It raises Assert_failure if another constructor built the value.
func (p *Printer) Pick(from Text, step core.Step) Text {
	c := step.Ctor
	switch {
	case c == core.Ref && p.words.File.Scope.Standard("!"):
		return Text{"!" + from.At(Atomic), Atomic}
	case c.Decl.Kind == core.DeclRecord:
		path := p.words.Qualifier(c).Path
		return Text{p.annotate(from, c).At(Atomic) + "." + path + c.Fields[step.Index].Name, Atomic}
	case c == core.Tuple(2):
		return p.call([]string{"fst", "snd"}[step.Index], from)
	}
	fields := slices.Repeat([]Text{{"_", Atomic}}, len(c.Fields))
	fields[step.Index].Source = "x"
	source := "match " + from.At(Applied) + " with " + p.construct(c, fields).Source + " -> x"
	if !c.Sole() {
		source += " | _ -> assert false"
	}
	return Text{source, loose}
}

// Element reads element i of from, which is an array or bytes.
func (p *Printer) Element(from Text, kind concrete.Kind, i int) Text {
	index := strconv.Itoa(i)
	switch {
	case kind == concrete.KindBytes:
		return Text{p.call("Bytes.get", from).Source + " " + index, Applied}
	case p.words.File.Scope.Standard("Array.get"):
		return Text{from.At(Atomic) + ".(" + index + ")", Atomic}
	}
	return Text{p.call("Array.get", from).Source + " " + index, Applied}
}
