package syntax

import (
	"iter"
	"strings"

	"ocheck/frontend/core"
)

// Tree is a parsed file. It is immutable.
type Tree struct {
	Text Text
	// Comments are in source order, each with its delimiters.
	Comments []core.Span
	// Problems has an element for each [Error].
	Problems []Problem

	nodes []node // in preorder
}

// Problem is a syntax error.
type Problem struct {
	core.Span
	Message string
}

// node has the layout of flat_node in driver.h.
type node struct {
	start, end int32
	size       int32 // nodes in the subtree, this one included
	kind       Kind
	field      Field
}

// Root is the [CompilationUnit], whose children are the file's items.
func (t *Tree) Root() Node { return Node{t, 0, t.nodes[0].size} }

// Node is a place in a [Tree]. The zero Node stands for an absent one: its kind
// is [None], and it has no text, children or siblings.
//
// An [Attribute], [@like this], may stand between any two tokens, so only
// [Node.Attributes] yields it.
type Node struct {
	tree  *Tree
	index int32
	limit int32 // where the parent's subtree ends
}

var absent = node{size: 1}

func (n Node) data() *node {
	if n.tree == nil {
		return &absent
	}
	return &n.tree.nodes[n.index]
}

// Exists reports whether n is not the zero Node.
func (n Node) Exists() bool { return n.tree != nil }

// Kind is n's rule or token.
func (n Node) Kind() Kind { return n.data().kind }

// Role is the field of its parent that n fills, if any.
func (n Node) Role() Field { return n.data().field }

// Size counts the nodes in n, itself included.
func (n Node) Size() int { return int(n.data().size) }

// Span is where n stands in the tree's text.
func (n Node) Span() core.Span { d := n.data(); return core.Span{Start: d.start, End: d.end} }

// Bytes is n's source. It shares the tree's text.
func (n Node) Bytes() []byte {
	if n.tree == nil {
		return nil
	}
	d := n.data()
	return n.tree.Text.Bytes[d.start:d.end]
}

// Text is a copy of n's source.
func (n Node) Text() string { return string(n.Bytes()) }

// seek finds the first node that is no attribute among the siblings from index to limit.
func (t *Tree) seek(index, limit int32, tokens bool) Node {
	for ; index < limit; index += t.nodes[index].size {
		if k := t.nodes[index].kind; k != Attribute && (tokens || !k.IsToken()) {
			return Node{t, index, limit}
		}
	}
	return Node{}
}

func (n Node) end() int32 { return n.index + n.data().size }

// First is n's first child, which may be a token.
func (n Node) First() Node { return n.tree.seek(n.index+1, n.end(), true) }

// Next is n's next sibling, which may be a token.
func (n Node) Next() Node { return n.tree.seek(n.end(), n.limit, true) }

// FirstNamed is n's first child that is not a token.
func (n Node) FirstNamed() Node { return n.tree.seek(n.index+1, n.end(), false) }

// NextNamed is n's next sibling that is not a token.
func (n Node) NextNamed() Node { return n.tree.seek(n.end(), n.limit, false) }

// LastNamed is n's last child that is not a token.
func (n Node) LastNamed() Node {
	var last Node
	for c := range n.Named() {
		last = c
	}
	return last
}

// Children yields n's children, tokens included.
func (n Node) Children() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for c := n.First(); c.Exists() && yield(c); {
			c = c.Next()
		}
	}
}

// Named yields n's children that are not tokens.
func (n Node) Named() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for c := n.FirstNamed(); c.Exists() && yield(c); {
			c = c.NextNamed()
		}
	}
}

// Attributes yields the attributes that stand among n's children. One that
// follows a node's last token is a later sibling of the largest node that ends there.
func (n Node) Attributes() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for i, end := n.index+1, n.end(); i < end; i += n.tree.nodes[i].size {
			if n.tree.nodes[i].kind == Attribute && !yield(Node{n.tree, i, end}) {
				return
			}
		}
	}
}

// Descendants yields n and every node in it, attributes included, in source order.
func (n Node) Descendants() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		if !n.Exists() {
			return
		}
		limits := []int32{n.limit}
		for i, end := n.index, n.end(); i < end; i++ {
			for limits[len(limits)-1] <= i {
				limits = limits[:len(limits)-1]
			}
			if !yield(Node{n.tree, i, limits[len(limits)-1]}) {
				return
			}
			limits = append(limits, i+n.tree.nodes[i].size)
		}
	}
}

// Field is n's first child in the role f.
func (n Node) Field(f Field) Node {
	for c := range n.Children() {
		if c.Role() == f {
			return c
		}
	}
	return Node{}
}

// Child is n's first child of kind k.
func (n Node) Child(k Kind) Node {
	for c := range n.Children() {
		if c.Kind() == k {
			return c
		}
	}
	return Node{}
}

// Has reports whether n has a child of kind k.
func (n Node) Has(k Kind) bool { return n.Child(k).Exists() }

// Dump writes n as an S-expression on one line.
func (n Node) Dump() string {
	var b strings.Builder
	n.dump(&b)
	return b.String()
}

func (n Node) dump(b *strings.Builder) {
	if n.Role() != NoField {
		b.WriteString(n.Role().String() + ":")
	}
	if n.Kind().IsToken() {
		b.WriteString(`"` + n.Kind().String() + `"`)
		return
	}
	b.WriteString("(" + n.Kind().String())
	if n.Size() == 1 {
		b.WriteString(" " + n.Text())
	}
	for i, end := n.index+1, n.end(); i < end; i += n.tree.nodes[i].size {
		b.WriteByte(' ')
		Node{n.tree, i, end}.dump(b)
	}
	b.WriteByte(')')
}
