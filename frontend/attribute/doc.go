package attribute

import (
	"bytes"
	"sort"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
)

// Document gives each of defs the comments that stand next to its definition in
// impl, and next to its `val` in a signature of either tree. Intf may be nil.
func Document(defs []*core.Def, impl, intf *syntax.Tree) {
	d := documents{defined: map[int32]string{}, declared: map[string]string{}}
	d.items(impl, impl.Root(), "")
	if intf != nil {
		d.items(intf, intf.Root(), "")
	}
	for _, def := range defs {
		if def.Name == "" || def.Foreign {
			continue
		}
		declared, ok := d.declared[def.Name]
		if dot := strings.LastIndexByte(def.Name, '.'); !ok {
			declared = d.declared[anyModule+def.Name[dot+1:]]
		}
		def.Doc = d.defined[def.Start] + declared
	}
}

type documents struct {
	defined  map[int32]string  // by where the name starts
	declared map[string]string // by dotted name
}

// anyModule is the prefix of the values of a module type, which any module may have.
const anyModule = "*."

// items reads the items in n, whose names start with prefix.
func (d *documents) items(tree *syntax.Tree, n syntax.Node, prefix string) {
	for c := range n.Named() {
		switch c.Kind() {
		case syntax.ValueSpecification, syntax.External:
			name := strings.Trim(c.FirstNamed().Text(), "( )")
			d.declared[prefix+name] += commentsAround(tree, c.Span())
		case syntax.ValueDefinition:
			d.bindings(tree, c)
		case syntax.ModuleTypeDefinition:
			d.items(tree, c, anyModule)
		case syntax.ModuleBinding:
			if prefix == anyModule {
				d.items(tree, c, prefix)
			} else {
				d.items(tree, c, core.Nested(prefix, c.FirstNamed().Text()))
			}
		case syntax.ExpressionItem, syntax.TypeDefinition:
		default:
			d.items(tree, c, prefix)
		}
	}
}

func (d *documents) bindings(tree *syntax.Tree, definition syntax.Node) {
	start := definition.Span().Start
	for c := range definition.Children() {
		switch c.Kind() {
		case syntax.TokAnd:
			start = c.Span().Start
		case syntax.LetBinding:
			if text := commentsAround(tree, core.Span{Start: start, End: c.Span().End}); text != "" {
				d.defined[c.FirstNamed().Span().Start] = text
			}
		}
	}
}

// commentsAround joins the comments that touch item, with no blank line between.
// One that stands between two items belongs to both, as it does for the compiler,
// unless it ends the line of the first.
func commentsAround(tree *syntax.Tree, item core.Span) string {
	text, comments := tree.Text.Bytes, tree.Comments
	touches := func(from, to int32) bool {
		gap := text[from:to]
		return len(bytes.TrimSpace(gap)) == 0 && bytes.Count(gap, []byte("\n")) <= 1
	}
	var found []byte
	if i := sort.Search(len(comments), func(i int) bool { return comments[i].End > item.Start }) - 1; i >= 0 {
		c := comments[i]
		before := bytes.TrimRight(text[:c.Start], " \t")
		if touches(c.End, item.Start) && (len(before) == 0 || before[len(before)-1] == '\n') {
			found = append(found, text[c.Start:c.End]...)
		}
	}
	end := item.End
	for i := sort.Search(len(comments), func(i int) bool { return comments[i].Start >= end }); i < len(comments) && touches(end, comments[i].Start); i++ {
		end = comments[i].End
		found = append(found, text[comments[i].Start:end]...)
	}
	return string(found)
}
