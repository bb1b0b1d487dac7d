package randprog

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

// Path is the name under which [Lower] loads a program.
const Path = "test.ml"

// Program is one OCaml file.
type Program struct {
	Seed  uint64
	items []*node
}

// node is text, or a sequence of parts.
type node struct {
	text  string
	parts []*node
	// typ is set on a whole expression, which any other of that type may replace.
	typ *typ
	// firstName is the number of the first name that is bound inside the node.
	firstName int
	// defines is the name that a top-level item binds for later ones.
	defines string
}

func (n *node) write(b *strings.Builder) {
	b.WriteString(n.text)
	for _, part := range n.parts {
		part.write(b)
	}
}

func (n *node) String() string {
	var b strings.Builder
	n.write(&b)
	return b.String()
}

// Source returns the program's text.
func (p *Program) Source() string { return declarations + p.body() }

func (p *Program) body() string {
	var b strings.Builder
	for _, item := range p.items {
		item.write(&b)
		b.WriteString("\n")
	}
	text := b.String()
	for _, f := range library {
		if strings.Contains(text, "("+f.name+" ") {
			text = f.text + "\n" + text
		}
	}
	return text
}

// Lower loads source with every rule that runs can contradict.
func Lower(source string) (*frontend.Unit, error) {
	return frontend.NewLoader(fronttest.Files{Path: source}, frontend.Options{Rules: Rules()}).Load(Path)
}

// Rules returns the rules that [Lower] makes checks for.
func Rules() map[core.Rule]bool {
	return map[core.Rule]bool{
		core.RuleAssert: true, core.RuleMatch: true, core.RulePrecondition: true, core.RuleSyntax: true,
		core.RuleBounds: true, core.RuleDivision: true, core.RulePartialCall: true,
	}
}

// Shrink makes p as small as it can, keeping it well typed, while bad holds of it.
func (p *Program) Shrink(bad func(*Program) bool) {
	for before := ""; before != p.Source(); {
		before = p.Source()
		for i, item := range slices.Backward(p.items) {
			smaller := &Program{p.Seed, slices.Delete(slices.Clone(p.items), i, i+1)}
			if !slices.Contains(freshNames.FindAllString(smaller.body(), -1), item.defines) && bad(smaller) {
				p.items = smaller.items
			}
		}
		for _, item := range p.items {
			item.shrink(func() bool { return bad(p) })
		}
	}
}

func (n *node) shrink(stillBad func() bool) {
	if n.typ != nil {
		original, size := *n, len(n.String())
		for _, candidate := range n.replacements() {
			if len(candidate.String()) >= size {
				continue
			}
			*n = *candidate
			if stillBad() {
				break
			}
			*n = original
		}
	}
	for _, part := range n.parts {
		part.shrink(stillBad)
	}
}

var freshNames = regexp.MustCompile(`\b[a-z][0-9]+\b`)

// replacements lists the expressions that could stand for n: a constant, and those inside it.
func (n *node) replacements() []*node {
	var out []*node
	if text, ok := simplest(n.typ); ok {
		out = append(out, &node{typ: n.typ, text: text})
	}
	var visit func(*node)
	visit = func(outer *node) {
		for _, inner := range outer.parts {
			if inner.typ != nil && inner.typ.equal(n.typ) && !inner.needsBinderIn(n) {
				out = append(out, inner)
			} else {
				visit(inner)
			}
		}
	}
	visit(n)
	return out
}

// needsBinderIn reports whether n uses a name that is bound outside it but inside outer.
func (n *node) needsBinderIn(outer *node) bool {
	return slices.ContainsFunc(freshNames.FindAllString(n.String(), -1), func(name string) bool {
		number, _ := strconv.Atoi(name[1:])
		return number >= outer.firstName && (len(n.parts) == 0 || number < n.firstName)
	})
}

var constants = map[string]string{
	"unit": "()", "int": "0", "bool": "true", "char": "'a'", "string": `""`, "float": "0.", "list": "[]",
	"option": "None", "array": "[||]", "tree": "Leaf", "shape": "Dot", "term": "(Num 0)",
	"point": "{ px = 0; py = 0 }", "counter": "{ hits = 0; limit = 0 }",
	"ref": "(ref $0)", "pair": "($0, $1)", "fun": "(fun _ -> $1)",
}

// simplest returns a constant of type t, if there is one.
func simplest(t *typ) (string, bool) {
	text, ok := constants[t.name]
	for i, arg := range t.args {
		if hole := "$" + strconv.Itoa(i); ok && strings.Contains(text, hole) {
			var inner string
			inner, ok = simplest(arg)
			text = strings.Replace(text, hole, inner, 1)
		}
	}
	return text, ok
}
