package lsp

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
)

// outline answers questions about a document's syntax. With no tree, it finds nothing.
type outline struct{ tree *syntax.Tree }

func parse(v version) outline {
	mode := syntax.Implementation
	if strings.HasSuffix(v.path, ".mli") {
		mode = syntax.Interface
	}
	// A file past the limits has been reported by its check.
	tree, _ := syntax.Parse(syntax.Text{Bytes: v.text.body}, mode)
	return outline{tree}
}

func (o outline) parses() bool { return o.tree != nil && len(o.tree.Problems) == 0 }

func extent(s core.Span) span { return span{int(s.Start), int(s.End)} }

// around lists the nodes that hold offset, the outermost first.
func (o outline) around(offset int) []syntax.Node {
	if o.tree == nil {
		return nil
	}
	var nodes []syntax.Node
	for n := o.tree.Root(); n.Exists(); {
		if extent(n.Span()).holds(offset) {
			nodes, n = append(nodes, n), n.First()
		} else {
			n = n.Next()
		}
	}
	return nodes
}

// name returns the value's name or the operator at offset.
func (o outline) name(offset int) (span, bool) {
	for _, n := range o.around(offset) {
		if n.Kind() == syntax.ValueName || n.Kind() == syntax.ParenthesizedOperator || n.Role() == syntax.AsOperator {
			return extent(n.Span()), true
		}
	}
	return span{}, false
}

// binding returns the `let` binding of a structure that offset is in, its keyword included.
func (o outline) binding(offset int) (binding syntax.Node) {
	nodes := o.around(offset)
	for i := 1; i < len(nodes); i++ {
		if parent := nodes[i-1].Kind(); nodes[i].Kind() != syntax.ValueDefinition || parent != syntax.CompilationUnit && parent != syntax.Structure {
			continue
		}
		for n := range nodes[i].Named() {
			if n.Kind() == syntax.LetBinding && offset < int(n.Span().End) {
				return n
			}
		}
	}
	return syntax.Node{}
}

// betweenTokens reports whether a line that is put at offset would be outside every literal and comment.
func (o outline) betweenTokens(offset int) bool {
	inside := func(s core.Span) bool { return int(s.Start) < offset && offset < int(s.End) }
	if o.tree == nil || slices.ContainsFunc(o.tree.Comments, inside) {
		return false
	}
	return !slices.ContainsFunc(o.around(offset), func(n syntax.Node) bool {
		switch n.Kind() {
		case syntax.String, syntax.QuotedString, syntax.QuotedExtension, syntax.QuotedItemExtension, syntax.Error, syntax.Masked:
			return inside(n.Span())
		default:
			return false
		}
	})
}

// states reports whether binding already has an attribute of the name that attribute has.
func states(binding syntax.Node, attribute string) bool {
	for n := range binding.Children() {
		if n.Kind() == syntax.ItemAttribute && n.Child(syntax.AttributeID).Text() == attributeName(attribute) {
			return true
		}
	}
	return false
}

// attributeName is ocheck.raises for [@@ocheck.raises "Exit"].
func attributeName(attribute string) string {
	name, _, _ := strings.Cut(strings.Trim(attribute, "[@]"), " ")
	return name
}
