package lsp

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
)

// codeActionParams leaves out the diagnostics that the editor sends, which may be another server's.
type codeActionParams struct {
	TextDocument protocol.TextDocumentIdentifier
	Range        protocol.Range
	Context      struct{ Only []protocol.CodeActionKind }
}

// wants reports whether actions of this kind were asked for. Asking for refactor takes in refactor.rewrite.
func (p codeActionParams) wants(kind protocol.CodeActionKind) bool {
	return len(p.Context.Only) == 0 || slices.ContainsFunc(p.Context.Only, func(only protocol.CodeActionKind) bool {
		return kind == only || strings.HasPrefix(kind, only+".")
	})
}

// insertion is text to put at an offset.
type insertion struct {
	offset int
	text   string
}

// actions offers to ignore the findings on the chosen lines, and to paste what was inferred of the function there.
func (s *server) actions(ctx context.Context, r *result, p codeActionParams) ([]protocol.CodeAction, error) {
	e := s.client.encoding
	actions := []protocol.CodeAction{}
	offer := func(title string, kind protocol.CodeActionKind, in insertion, mends ...protocol.Diagnostic) {
		if !slices.ContainsFunc(actions, func(a protocol.CodeAction) bool { return a.Title == title }) {
			edit := protocol.TextEdit{Range: r.text.rangeOf(span{in.offset, in.offset}, e), NewText: in.text}
			actions = append(actions, protocol.CodeAction{
				Title: title, Kind: &kind, Diagnostics: mends,
				Edit: &protocol.WorkspaceEdit{Changes: map[protocol.DocumentUri][]protocol.TextEdit{r.uri: {edit}}},
			})
		}
	}
	for _, c := range r.checks {
		d := c.diagnostic
		if d == nil || !canIgnore(c.Rule) || d.Range.End.Line < p.Range.Start.Line || d.Range.Start.Line > p.Range.End.Line || !p.wants(protocol.CodeActionKindQuickFix) {
			continue
		}
		if in, ok := r.lineAbove(c.start, fmt.Sprintf("(* ocheck.ignore %q *)", c.Rule)); ok {
			offer(fmt.Sprintf("ocheck: ignore %s on line %d", c.Rule, d.Range.Start.Line+1), protocol.CodeActionKindQuickFix, in, *d)
		}
		if binding := r.outline().binding(c.start); binding.Exists() {
			in := r.after(binding, fmt.Sprintf("[@@ocheck.ignore %q]", c.Rule))
			offer(fmt.Sprintf("ocheck: ignore %s in %s", c.Rule, nameOf(c.Function)), protocol.CodeActionKindQuickFix, in, *d)
		}
	}

	offset := r.text.offset(p.Range.Start, e)
	binding := r.outline().binding(offset)
	if !binding.Exists() { // The cursor may be just past its end.
		binding = r.outline().binding(offset - 1)
	}
	if !binding.Exists() || !p.wants(protocol.CodeActionKindRefactorRewrite) {
		return actions, nil
	}
	// In `let f, g = ...`, an attribute would be of neither.
	name := binding.Field(syntax.AsPattern)
	if name.Kind() != syntax.ValueName && name.Kind() != syntax.ParenthesizedOperator {
		return actions, nil
	}
	description, err := s.describe(ctx, r, int(name.Span().Start))
	if description != nil {
		for _, attribute := range description.Attributes {
			if !states(binding, attribute) {
				offer("ocheck: add "+attribute, protocol.CodeActionKindRefactorRewrite, r.after(binding, attribute))
			}
		}
	}
	return actions, err
}

// canIgnore leaves out the findings that are about ocheck's own attributes, and are mended there.
func canIgnore(rule core.Rule) bool { return rule != core.RuleSyntax && rule != core.RuleUnusedIgnore }

func nameOf(function string) string {
	if function == "" {
		return "this definition"
	}
	return function
}

// lineAbove puts a comment on a line of its own above offset's. It cannot
// do so inside a literal, or where it would part another ignore from its line.
func (r *result) lineAbove(offset int, comment string) (insertion, bool) {
	start := r.text.lineStart(offset)
	above := r.text.body[r.text.lineStart(max(start-1, 0)):start]
	ok := r.outline().betweenTokens(start) && !bytes.Contains(above, []byte("ocheck.ignore"))
	return insertion{start, r.text.indent(offset) + comment + r.text.newline()}, ok
}

// after puts an attribute at the end of a binding: on a line of its own, if the binding has several.
func (r *result) after(binding syntax.Node, attribute string) insertion {
	at := extent(binding.Span())
	if r.text.lineStart(at.start) == r.text.lineStart(at.end) {
		return insertion{at.end, " " + attribute}
	}
	return insertion{at.end, r.text.newline() + r.text.indent(at.start) + attribute}
}
