package rules

import (
	"bytes"
	"runtime"
	"slices"
	"sort"
	"sync"
	"unicode/utf8"
	"weak"

	"ocheck/frontend/core"
)

// Place is a range of source. Lines and columns start at 1, columns count
// Unicode code points, and EndColumn is that of the first one left out.
type Place struct {
	Path               string // as given to the frontend
	Line, Column       int
	EndLine, EndColumn int
	// Source is the text of Line, without its line ending. Of a very long line it is only the start.
	Source string
	// Near, on such a line, is the part around Column.
	Near *Excerpt `json:",omitempty"`
}

// Excerpt is a part of a line.
type Excerpt struct {
	Text string
	// Runes and Bytes count what comes before it on its line.
	Runes, Bytes int
}

// Excerpt returns a part of p's first line that holds p's start. It is the whole line unless that is very long.
func (p Place) Excerpt() Excerpt {
	if p.Near != nil {
		return *p.Near
	}
	return Excerpt{Text: p.Source}
}

// A generated file may have thousands of findings on one line. Each keeps at most
// maxSource bytes of the line's start, and a window around itself.
const (
	maxSource                 = 2048
	windowBefore, windowAfter = 256, 768
)

// stride is the distance, in bytes, between the offsets whose rune counts are kept.
const stride = 1024

// lines finds the line and column of byte offsets in one text.
type lines struct {
	path   string
	text   []byte
	starts []int32
	// runes gives, for each stride, how many runes start before it. Only long lines need it.
	runes func() []int
}

func newLines(path string, text []byte) *lines {
	l := &lines{path: path, text: text, starts: []int32{0}}
	for i, b := range text {
		if b == '\n' {
			l.starts = append(l.starts, int32(i+1))
		}
	}
	l.runes = sync.OnceValue(func() []int {
		counts := []int{0}
		for chunk := range slices.Chunk(text, stride) {
			counts = append(counts, counts[len(counts)-1]+runeStarts(chunk))
		}
		return counts
	})
	return l
}

func runeStarts(text []byte) (n int) {
	for _, b := range text {
		if utf8.RuneStart(b) {
			n++
		}
	}
	return n
}

// count is the number of runes between two offsets.
func (l *lines) count(from, to int) int {
	if to-from <= maxSource {
		return utf8.RuneCount(l.text[from:to])
	}
	before := func(offset int) int {
		return l.runes()[offset/stride] + runeStarts(l.text[offset/stride*stride:offset])
	}
	return before(to) - before(from)
}

func (l *lines) position(offset int32) (line, column int) {
	offset = max(0, min(offset, int32(len(l.text))))
	line = sort.Search(len(l.starts), func(i int) bool { return l.starts[i] > offset })
	return line, 1 + l.count(int(l.starts[line-1]), int(offset))
}

func (l *lines) place(span core.Span) Place {
	p := Place{Path: l.path}
	p.Line, p.Column = l.position(span.Start)
	p.EndLine, p.EndColumn = l.position(max(span.Start, span.End))
	start, end := int(l.starts[p.Line-1]), len(l.text)
	if p.Line < len(l.starts) {
		end = int(l.starts[p.Line]) - 1
	}
	line := bytes.TrimSuffix(l.text[start:end], []byte("\r"))
	p.Source = string(line[:runeAt(line, maxSource)])
	if len(line) > maxSource {
		at := int(span.Start) - start
		from, to := runeAt(line, at-windowBefore), runeAt(line, at+windowAfter)
		p.Near = &Excerpt{Text: string(line[from:to]), Runes: l.count(start, start+from), Bytes: from}
	}
	return p
}

// runeAt moves offset back to where a rune starts, and into text.
func runeAt(text []byte, offset int) int {
	offset = max(0, min(offset, len(text)))
	for offset > 0 && offset < len(text) && !utf8.RuneStart(text[offset]) {
		offset--
	}
	return offset
}

// fileLines holds the index of each file that is still in use.
var fileLines sync.Map // weak.Pointer[core.File] to *lines

// placeOf tells where span stands in file.
func placeOf(file *core.File, span core.Span) Place {
	key := weak.Make(file)
	known, ok := fileLines.Load(key)
	if !ok {
		known, ok = fileLines.LoadOrStore(key, newLines(file.Path, file.Text))
		if !ok {
			runtime.AddCleanup(file, func(key weak.Pointer[core.File]) { fileLines.Delete(key) }, key)
		}
	}
	index, _ := known.(*lines)
	return index.place(span)
}

// holds reports whether other starts inside p.
func (p Place) holds(other Place) bool {
	start := []int{other.Line, other.Column}
	return p.Path == other.Path &&
		slices.Compare([]int{p.Line, p.Column}, start) <= 0 && slices.Compare(start, []int{p.EndLine, p.EndColumn}) < 0
}

// stepAt returns no step if site is nil.
func stepAt(file *core.File, site core.Expr, message string) []Step {
	if site == nil || file == nil {
		return nil
	}
	return []Step{{Place: placeOf(file, site.Pos()), Message: message}}
}
