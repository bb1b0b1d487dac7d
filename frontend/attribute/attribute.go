// Package attribute reads what authors tell ocheck in attributes and comments:
// frames, exceptions, findings to ignore, and matches that are partial on purpose.
package attribute

import (
	"bytes"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
	"ocheck/internal/suggest"
)

const (
	prefix     = "ocheck."
	ignoreName = prefix + "ignore"
)

// Ignore is a request to hide the findings that start inside Span.
type Ignore struct {
	core.Span
	At    core.Span   // the attribute or the comment
	Rules []core.Rule // all of them if empty
}

// Marks is what a file's attributes and comments say, frames aside.
type Marks struct {
	Ignores  []Ignore
	Problems []syntax.Problem

	warnings []setting
}

// setting turns the warning of a partial match on or off.
type setting struct {
	core.Span
	off bool
}

// AllowsPartial reports whether the compiler's warning 8 is turned off at a place.
func (m *Marks) AllowsPartial(at int32) bool {
	var nearest setting
	for _, s := range m.warnings {
		if s.Start <= at && at < s.End && s.Start >= nearest.Start {
			nearest = s
		}
	}
	return nearest.off
}

// Read finds the marks of a file. Frame attributes that are not among claimed are misplaced.
func Read(tree *syntax.Tree, claimed map[core.Span]bool) *Marks {
	r := reader{Marks: &Marks{}, tree: tree, claimed: claimed}
	text := tree.Text.Bytes
	if !bytes.Contains(text, []byte(prefix)) && !bytes.Contains(text, []byte("warning")) {
		return r.Marks
	}
	r.walk(tree.Root(), tree.Root().Span())
	for _, comment := range tree.Comments {
		r.comment(comment)
	}
	return r.Marks
}

type reader struct {
	*Marks
	tree    *syntax.Tree
	claimed map[core.Span]bool
}

// walk reads the attributes in n, which with its keyword covers whole.
func (r *reader) walk(n syntax.Node, whole core.Span) {
	previous := n.First()
	for a := range n.Attributes() {
		for previous.Next().Exists() && previous.Next().Span().End <= a.Span().Start {
			previous = previous.Next()
		}
		switch next := previous.Next(); {
		case !previous.Kind().IsToken() && previous.Kind() != syntax.AttributeID:
			r.attribute(a, previous.Span())
		case isBinding(next):
			r.attribute(a, core.Span{Start: previous.Span().Start, End: next.Span().End})
		default:
			r.attribute(a, whole)
		}
	}
	previous = syntax.Node{}
	for c := range n.Children() {
		span := c.Span()
		switch {
		case c.Kind() == syntax.ItemAttribute:
			r.attribute(c, whole)
		case c.Kind() == syntax.FloatingAttribute && nameOf(c) == ignoreName:
			r.attribute(c, whole)
		case c.Kind() == syntax.FloatingAttribute:
			r.attribute(c, core.Span{Start: span.Start, End: whole.End})
		case isBinding(c):
			if previous.Kind() != syntax.TokAnd {
				previous = n.First()
			}
			r.walk(c, core.Span{Start: previous.Span().Start, End: span.End})
		case c.Size() > 1:
			r.walk(c, span)
		}
		previous = c
	}
}

func isBinding(n syntax.Node) bool {
	return n.Kind() == syntax.LetBinding || n.Kind() == syntax.ModuleBinding
}

func nameOf(attribute syntax.Node) string { return attribute.FirstNamed().Text() }

// payload is the text of an attribute's one string as it is written, and where it starts.
func payload(attribute syntax.Node) (text string, start int32, ok bool) {
	item := attribute.Child(syntax.AttributePayload).FirstNamed()
	literal := item.FirstNamed()
	text, quote := literal.Text(), 1
	switch {
	case item.Kind() != syntax.ExpressionItem || item.NextNamed().Exists():
		return "", 0, false
	case literal.Kind() == syntax.QuotedString:
		quote = strings.IndexByte(text, '|') + 1
	case literal.Kind() != syntax.String:
		return "", 0, false
	}
	return text[quote : len(text)-quote], literal.Span().Start + int32(quote), true
}

func (r *reader) problem(at core.Span, format string, args ...any) {
	r.Problems = append(r.Problems, syntax.Problem{Span: at, Message: fmt.Sprintf(format, args...)})
}

func (r *reader) attribute(a syntax.Node, target core.Span) {
	name := nameOf(a)
	text, start, ok := payload(a)
	_, isClaim := claimKinds[name]
	switch {
	case name == "warning" || name == "ocaml.warning":
		if off, mentioned := partialMatchSetting(text); mentioned {
			r.warnings = append(r.warnings, setting{target, off})
		}
	case !strings.HasPrefix(name, prefix) || r.claimed[a.Span()]:
	case isClaim || name == raisesName:
		r.problem(a.Span(), "`%s` belongs after the definition of a top-level function, as [@@%s \"...\"]", name, name)
	case name != ignoreName:
		r.problem(a.FirstNamed().Span(), "%v", suggest.Unknown("attribute", name, attributeNames))
	case !ok && a.Has(syntax.AttributePayload):
		r.problem(a.Span(), "`%s` takes one string of rule names, as in \"assert, match\"", name)
	default:
		r.ignore(Ignore{Span: target, At: a.Span()}, text, start)
	}
}

var attributeNames = []string{prefix + "modifies", prefix + "frame", prefix + "writes", raisesName, ignoreName}

// listed yields the words of a string that stands at start, each with its place.
func listed(text string, start int32) iter.Seq2[core.Span, string] {
	return func(yield func(core.Span, string) bool) {
		offset := 0
		for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(", \t\r\n\\", c) }) {
			offset += strings.Index(text[offset:], word) + len(word)
			if !yield(core.Span{Start: start + int32(offset-len(word)), End: start + int32(offset)}, word) {
				return
			}
		}
	}
}

// ignore adds a request for the rules that are listed in names, which stands at start.
func (r *reader) ignore(ignore Ignore, names string, start int32) {
	all := true
	for at, name := range listed(names, start) {
		all = false
		if slices.Contains(core.Rules, core.Rule(name)) {
			ignore.Rules = append(ignore.Rules, core.Rule(name))
		} else {
			r.problem(at, "%v", suggest.Unknown("rule", name, core.Rules))
		}
	}
	if all || len(ignore.Rules) > 0 {
		r.Ignores = append(r.Ignores, ignore)
	}
}

var ignoreComment = regexp.MustCompile(`^\(\*\s*ocheck\.ignore(?:\s+"([^"]*)"[\s\S]*|\s*)\*\)$`)

// comment reads `(* ocheck.ignore "rule" *)`, which covers its line, or the next if it stands alone.
func (r *reader) comment(at core.Span) {
	text := r.tree.Text.Bytes
	comment := text[at.Start:at.End]
	rest, found := bytes.CutPrefix(bytes.TrimSpace(comment[min(2, len(comment)):]), []byte(ignoreName))
	if !found || len(rest) == 0 || unicode.IsLetter(rune(rest[0])) {
		return
	}
	match := ignoreComment.FindSubmatchIndex(comment)
	if match == nil {
		r.problem(at, "`%s` takes one string of rule names, as in (* %s \"assert, match\" *)", ignoreName, ignoreName)
		return
	}
	lineEnd := func(from int) int {
		line, _, _ := bytes.Cut(text[min(from, len(text)):], []byte("\n"))
		return min(from+len(line), len(text))
	}
	start, end := bytes.LastIndexByte(text[:at.Start], '\n')+1, lineEnd(int(at.End))
	if len(bytes.TrimSpace(text[start:end])) == len(comment) {
		end = lineEnd(end + 1)
	}
	from, to := max(match[2], 0), max(match[3], 0)
	r.ignore(Ignore{Span: core.Span{Start: int32(start), End: int32(end)}, At: at}, string(comment[from:to]), at.Start+int32(from))
}
