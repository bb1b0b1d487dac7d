package project

import (
	"bytes"
	"iter"
)

// wholeModules yields the names in OCaml source that may stand for a module as a whole: those
// in the run of capitalised paths that follows `module` or `include`, as in `module A = F (B.C)`.
// A value, a type or a constructor, as `A.f` or `A.Error`, yields nothing.
func wholeModules(text []byte) iter.Seq[string] {
	return func(yield func(string) bool) {
		inModule := false
		for len(text) > 0 {
			length := tokenLength(text)
			token := text[:length]
			text = text[length:]
			if !isNameByte(token[0]) {
				continue
			}
			last := token[bytes.LastIndexByte(token, '.')+1:]
			if len(last) == 0 || last[0] < 'A' || last[0] > 'Z' {
				word := string(token)
				inModule = word == "module" || word == "include" || word == "end" ||
					inModule && (word == "type" || word == "of" || word == "rec" || word == "and" || word == "functor")
				continue
			}
			for name := range bytes.SplitSeq(token, []byte(".")) {
				if inModule && !yield(string(name)) {
					return
				}
			}
		}
	}
}

// tokenLength measures the comment, string, character or dotted name that text opens with, or else one byte.
func tokenLength(text []byte) int {
	at := 1
	switch {
	case isNameByte(text[0]):
		for at < len(text) && (isNameByte(text[at]) || text[at] == '.' || text[at] == '\'') {
			at++
		}
	case text[0] == '"':
		for ; at < len(text) && text[at] != '"'; at++ {
			if text[at] == '\\' {
				at++
			}
		}
		at++
	case bytes.HasPrefix(text, []byte(`'"'`)) || bytes.HasPrefix(text, []byte(`'\"'`)):
		at = 3
	case bytes.HasPrefix(text, []byte("(*")):
		at = 2
		for depth := 1; at < len(text) && depth > 0; at++ {
			if bytes.HasPrefix(text[at:], []byte("(*")) {
				depth, at = depth+1, at+1
			} else if bytes.HasPrefix(text[at:], []byte("*)")) {
				depth, at = depth-1, at+1
			}
		}
	}
	return min(at, len(text))
}

func isNameByte(b byte) bool {
	return 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || '0' <= b && b <= '9' || b == '_' || b >= 0x80
}
