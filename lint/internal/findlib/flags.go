package findlib

import "bytes"

// The codes with which OCaml's Marshal opens a string: a short one, plus its length, or one whose length is the next byte.
const (
	shortString = 0x20
	string8     = 0x09
)

// RecordedFlags returns the -open and -noassert flags of the command line that a .cmt or .cmti
// file holds, as marshalled strings. It finds none in a file that the compiler has compressed.
func RecordedFlags(typedTree []byte) []string {
	var flags []string
	if bytes.Contains(typedTree, marshalled("-noassert")) {
		flags = append(flags, "-noassert")
	}
	for _, after := range bytes.Split(typedTree, marshalled("-open"))[1:] {
		flags = append(flags, "-open", firstString(after))
	}
	return flags
}

func marshalled(short string) []byte { return append([]byte{byte(shortString + len(short))}, short...) }

// firstString returns the marshalled string that data opens with, or a text that names no module.
func firstString(data []byte) string {
	start, length := 0, 0
	switch {
	case len(data) < 2:
	case data[0] == string8:
		start, length = 2, int(data[1])
	case data[0]&^0x1f == shortString:
		start, length = 1, int(data[0]-shortString)
	}
	if length == 0 || start+length > len(data) {
		return "?"
	}
	return string(data[start : start+length])
}
