package findlib

import (
	"bytes"
	"io"

	"github.com/klauspost/compress/zstd"
)

// The codes with which OCaml's Marshal opens a string: a short one, plus its length, or one whose length is the next byte.
const (
	shortString = 0x20
	string8     = 0x09
)

// RecordedFlags returns the -open and -noassert flags of the command line that a .cmt or .cmti
// file holds, as marshalled strings. If the file cannot be read, it tells of an open of an unknown module.
func RecordedFlags(file []byte) []string {
	typedTree, ok := decompressed(file)
	if !ok {
		return []string{"-open", unknownModule}
	}
	var flags []string
	if bytes.Contains(typedTree, marshalled("-noassert")) {
		flags = append(flags, "-noassert")
	}
	for _, after := range bytes.Split(typedTree, marshalled("-open"))[1:] {
		flags = append(flags, "-open", firstString(after))
	}
	return flags
}

// unknownModule is a text that names no module.
const unknownModule = "?"

// compressedMagic opens a value that OCaml 5.1 or later marshalled with compression. The low six bits of
// the next byte are the header's length. The data's length follows, seven bits to a byte, highest first.
var compressedMagic = []byte{0x84, 0x95, 0xA6, 0xBD}

// decompressed returns the data of each compressed value in file, or file itself if it has none.
func decompressed(file []byte) (_ []byte, ok bool) {
	const maxSize = 256 << 20
	start := bytes.Index(file, compressedMagic)
	if start < 0 {
		return file, len(file) > 0
	}
	var out bytes.Buffer
	for ; start >= 0; start = bytes.Index(file, compressedMagic) {
		var frame []byte
		if frame, file, ok = cutValue(file[start:]); !ok {
			return nil, false
		}
		reader, err := zstd.NewReader(bytes.NewReader(frame), zstd.WithDecoderConcurrency(1))
		if err != nil {
			return nil, false
		}
		_, err = out.ReadFrom(io.LimitReader(reader, maxSize))
		reader.Close()
		if err != nil || out.Len() >= maxSize {
			return nil, false
		}
	}
	return out.Bytes(), true
}

// cutValue splits data, which opens with compressedMagic, into that value's zstd frame and what follows it.
func cutValue(data []byte) (frame, rest []byte, ok bool) {
	at := len(compressedMagic)
	if at >= len(data) {
		return nil, nil, false
	}
	header, length := int(data[at]&0x3f), 0
	for at++; at < len(data) && length < len(data); at++ {
		if length = length<<7 | int(data[at]&0x7f); data[at] < 0x80 {
			break
		}
	}
	if header <= at || header+length > len(data) {
		return nil, nil, false
	}
	return data[header : header+length], data[header+length:], true
}

func marshalled(short string) []byte { return append([]byte{byte(shortString + len(short))}, short...) }

// firstString returns the marshalled string that data opens with, or unknownModule.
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
		return unknownModule
	}
	return string(data[start : start+length])
}
