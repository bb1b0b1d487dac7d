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
	d.leading = true
	d.items(impl, impl.Root(), "")
	if intf != nil {
		d.leading = false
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
	// leading says that the last comment which touched only one item stood before it.
	leading bool
}

// anyModule is the prefix of the values of a module type, which any module may have.
const anyModule = "*."

// items reads the items in n, whose names start with prefix.
func (d *documents) items(tree *syntax.Tree, n syntax.Node, prefix string) {
	for c := range n.Named() {
		switch c.Kind() {
		case syntax.ValueSpecification, syntax.External:
			name := strings.Trim(c.FirstNamed().Text(), "( )")
			d.declared[prefix+name] += d.commentsAround(tree, c.Span())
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
			if text := d.commentsAround(tree, core.Span{Start: start, End: c.Span().End}); text != "" {
				d.defined[c.FirstNamed().Span().Start] = text
			}
		}
	}
}

// commentsAround joins the comments that touch item, with no blank line between. One on
// a line of its own between two items goes to the side on which the file has put others.
func (d *documents) commentsAround(tree *syntax.Tree, item core.Span) string {
	text, comments := tree.Text.Bytes, tree.Comments
	next := sort.Search(len(comments), func(i int) bool { return comments[i].Start >= item.End })
	previous := sort.Search(len(comments), func(i int) bool { return comments[i].End > item.Start }) - 1
	var found []byte
	if previous >= 0 {
		c := comments[previous]
		if start, _ := spaceBefore(text, item.Start); start == c.End && touchesNext(text, c) {
			if _, lines := spaceBefore(text, c.Start); lines > 1 || lines == 1 && (d.leading || opensBlock(text, c)) {
				found, d.leading = append(found, text[c.Start:c.End]...), true
			}
		}
	}
	for end := item.End; next < len(comments); next++ {
		c := comments[next]
		start, lines := spaceBefore(text, c.Start)
		if start != end || lines > 1 || lines == 1 && d.leading && touchesNext(text, c) {
			break
		}
		found, end = append(found, text[c.Start:c.End]...), c.End
		d.leading = d.leading && lines == 0
	}
	return string(found)
}

// spaceBefore finds where the white space that ends at offset starts, and counts its line ends. The file's start counts as a blank line.
func spaceBefore(text []byte, offset int32) (start int32, lines int) {
	start = int32(len(bytes.TrimRight(text[:offset], blanks)))
	if start == 0 {
		return 0, 2
	}
	return start, bytes.Count(text[start:offset], []byte("\n"))
}

const blanks = " \t\r\n"

// touchesNext reports whether something other than the end of a module follows comment, with no blank line between.
func touchesNext(text []byte, comment core.Span) bool {
	rest := bytes.TrimLeft(text[comment.End:], blanks)
	return len(rest) > 0 && !bytes.HasPrefix(rest, []byte("end")) && bytes.Count(text[int(comment.End):len(text)-len(rest)], []byte("\n")) <= 1
}

// opensBlock reports whether comment is the first thing in a signature or a structure.
func opensBlock(text []byte, comment core.Span) bool {
	before := bytes.TrimRight(text[:comment.Start], blanks)
	return bytes.HasSuffix(before, []byte("sig")) || bytes.HasSuffix(before, []byte("struct"))
}
