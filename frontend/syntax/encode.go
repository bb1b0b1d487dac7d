package syntax

import (
	"encoding/binary"

	"ocheck/frontend/core"
)

// The bytes that a node and a span take in an encoded tree.
const (
	encodedNode = 16
	encodedSpan = 8
)

// Encode returns t without its text, in a form that [Restore] reads many times faster than the
// text is parsed. Only the same build of ocheck can read it. It is nil for a tree with Problems.
func (t *Tree) Encode() []byte {
	if len(t.Problems) > 0 {
		return nil
	}
	le := binary.LittleEndian
	data := le.AppendUint32(make([]byte, 0, 4+encodedSpan*len(t.Comments)+encodedNode*len(t.nodes)), uint32(len(t.Comments)))
	for _, comment := range t.Comments {
		data = le.AppendUint32(le.AppendUint32(data, uint32(comment.Start)), uint32(comment.End))
	}
	for _, n := range t.nodes {
		data = le.AppendUint32(le.AppendUint32(le.AppendUint32(data, uint32(n.start)), uint32(n.end)), uint32(n.size))
		data = le.AppendUint16(le.AppendUint16(data, uint16(n.kind)), uint16(n.field))
	}
	return data
}

// Restore returns the tree of text, given what [Tree.Encode] made of it.
func Restore(text Text, data []byte) *Tree {
	le := binary.LittleEndian
	t := &Tree{Text: text, Comments: make([]core.Span, le.Uint32(data))}
	data = data[4:]
	for i := range t.Comments {
		t.Comments[i] = core.Span{Start: int32(le.Uint32(data)), End: int32(le.Uint32(data[4:]))}
		data = data[encodedSpan:]
	}
	t.nodes = make([]node, len(data)/encodedNode)
	for i := range t.nodes {
		b := data[i*encodedNode:][:encodedNode]
		t.nodes[i] = node{int32(le.Uint32(b)), int32(le.Uint32(b[4:])), int32(le.Uint32(b[8:])), Kind(le.Uint16(b[12:])), Field(le.Uint16(b[14:]))}
	}
	return t
}
