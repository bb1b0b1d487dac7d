package lsp

import (
	"bytes"
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"ocheck/rules"
)

// encoding is the unit in which a client counts columns.
type encoding string

const (
	utf8Units  encoding = "utf-8"
	utf16Units encoding = "utf-16"
	codePoints encoding = "utf-32"
)

// width is the number of units in a character of size bytes.
func (e encoding) width(r rune, size int) int {
	switch e {
	case utf8Units:
		return size
	case utf16Units:
		return utf16.RuneLen(r)
	}
	return 1
}

const byteOrderMark = "\ufeff"

// text is one version of a file. It converts between the protocol's positions,
// ocheck's places, and byte offsets into body.
type text struct {
	// body lacks the byte-order mark, as the frontend's text does.
	body []byte
	mark string
	// The offsets at which lines start. For the protocol, a lone CR ends a line too.
	protocolLines, sourceLines []int
}

func newText(raw []byte) *text {
	t := &text{protocolLines: []int{0}, sourceLines: []int{0}}
	var marked bool
	if t.body, marked = bytes.CutPrefix(raw, []byte(byteOrderMark)); marked {
		t.mark = byteOrderMark
	}
	for i, b := range t.body {
		if b == '\n' {
			t.sourceLines = append(t.sourceLines, i+1)
		}
		if b == '\n' || b == '\r' && !bytes.HasPrefix(t.body[i+1:], []byte("\n")) {
			t.protocolLines = append(t.protocolLines, i+1)
		}
	}
	return t
}

// margin is the number of units that come before body on a line.
func (t *text) margin(line int, e encoding) int {
	if line > 0 || t.mark == "" {
		return 0
	}
	return e.width(utf8.DecodeRuneInString(t.mark))
}

// advance moves on from offset by a number of units, and stops short of any of the bytes in ends.
func (t *text) advance(offset, units int, e encoding, ends string) int {
	for offset < len(t.body) && strings.IndexByte(ends, t.body[offset]) < 0 {
		r, size := utf8.DecodeRune(t.body[offset:])
		if units -= e.width(r, size); units < 0 {
			break
		}
		offset += size
	}
	return offset
}

// offset takes a position past the end of its line, or of the text, to be at that end.
func (t *text) offset(p protocol.Position, e encoding) int {
	line := int(p.Line)
	if line >= len(t.protocolLines) {
		return len(t.body)
	}
	return t.advance(t.protocolLines[line], int(p.Character)-t.margin(line, e), e, "\r\n")
}

func (t *text) position(offset int, e encoding) protocol.Position {
	line := sort.SearchInts(t.protocolLines, offset+1) - 1
	units := t.margin(line, e)
	for rest := t.body[t.protocolLines[line]:offset]; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		units, rest = units+e.width(r, size), rest[size:]
	}
	return protocol.Position{Line: protocol.UInteger(line), Character: protocol.UInteger(units)}
}

// span is a range of byte offsets.
type span struct{ start, end int }

func (s span) holds(offset int) bool { return s.start <= offset && offset < s.end }

func (t *text) spanOf(p rules.Place) span {
	at := func(line, column int) int {
		if line > len(t.sourceLines) {
			return len(t.body)
		}
		return t.advance(t.sourceLines[max(line-1, 0)], column-1, codePoints, "\n")
	}
	return span{at(p.Line, p.Column), at(p.EndLine, p.EndColumn)}
}

func (t *text) rangeOf(s span, e encoding) protocol.Range {
	return protocol.Range{Start: t.position(s.start, e), End: t.position(s.end, e)}
}

// replace returns the text with insert in the place of r.
func (t *text) replace(r protocol.Range, insert string, e encoding) *text {
	start := t.offset(r.Start, e)
	end := max(start, t.offset(r.End, e))
	return newText(bytes.Join([][]byte{[]byte(t.mark), t.body[:start], []byte(insert), t.body[end:]}, nil))
}

// lineStart is the offset of the line that offset is on.
func (t *text) lineStart(offset int) int {
	return t.sourceLines[sort.SearchInts(t.sourceLines, offset+1)-1]
}

// indent is the white space that opens the line that offset is on.
func (t *text) indent(offset int) string {
	rest := t.body[t.lineStart(offset):]
	return string(rest[:len(rest)-len(bytes.TrimLeft(rest, " \t"))])
}

// newline is the line ending that the text uses.
func (t *text) newline() string {
	if bytes.Contains(t.body, []byte("\r\n")) {
		return "\r\n"
	}
	return "\n"
}
