package rules

import (
	"strings"
	"testing"
	"unicode/utf8"

	"ocheck/frontend/core"
)

func TestAPlaceOnALongLineKeepsLittleOfIt(t *testing.T) {
	const first = "first\n"
	line := strings.Repeat("é日x", 5000)
	l := newLines("a.ml", []byte(first+line+"\r\nlast"))
	for offset := 0; offset < len(line); offset += 7 * len("é日x") {
		p := l.place(core.Span{Start: int32(len(first) + offset), End: int32(len(first) + offset + len("é日"))})
		column, near := 1+utf8.RuneCountInString(line[:offset]), p.Excerpt()
		if p.Line != 2 || p.Column != column || p.EndColumn != column+2 || len(p.Source) > maxSource || !strings.HasPrefix(line, p.Source) {
			t.Fatalf("offset %d is at %d:%d-%d, with %d bytes of source", offset, p.Line, p.Column, p.EndColumn, len(p.Source))
		}
		if !strings.HasPrefix(line[near.Bytes:], near.Text) || []rune(near.Text)[column-1-near.Runes] != 'é' {
			t.Fatalf("offset %d has the excerpt %+v", offset, near)
		}
	}
}
