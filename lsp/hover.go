package lsp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"ocheck/lint"
)

// maxHovered is the most checks that one hover tells of. The innermost come first.
const maxHovered = 4

// hover tells what was inferred of the function whose name is at p, and the verdicts of the checks there.
func (s *server) hover(ctx context.Context, r *result, p protocol.Position) (*protocol.Hover, error) {
	offset := r.text.offset(p, s.client.encoding)
	var sections []string
	var spans []span
	if name, ok := r.outline().name(offset); ok {
		description, err := s.describe(ctx, r, name.start)
		if err != nil {
			return nil, err
		}
		if description != nil {
			sections, spans = append(sections, s.client.code(description.Text)), append(spans, name)
		}
	}
	checks := slices.DeleteFunc(slices.Clone(r.checks), func(c check) bool { return !c.holds(offset) })
	slices.SortStableFunc(checks, func(a, b check) int { return (a.end - a.start) - (b.end - b.start) })
	for _, c := range checks[:min(len(checks), maxHovered)] {
		sections, spans = append(sections, s.client.verdict(c.Finding)), append(spans, c.span)
	}
	if len(sections) == 0 {
		return nil, nil
	}
	content := protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: strings.Join(sections, "\n\n")}
	if s.client.plainText {
		content.Kind = protocol.MarkupKindPlainText
	}
	return &protocol.Hover{Contents: content, Range: new(r.text.rangeOf(spans[0], s.client.encoding))}, nil
}

// describe remembers its answers, since some editors ask for actions at every move of the cursor.
// In a file that could not be checked it finds nothing: the user has been told why.
func (s *server) describe(ctx context.Context, r *result, offset int) (*lint.Description, error) {
	r.mutex.Lock()
	description, known := r.descriptions[offset]
	r.mutex.Unlock()
	if known || !strings.HasSuffix(r.path, ".ml") || len(r.Problems) > 0 && len(r.Findings) == 0 {
		return description, nil
	}
	defer s.busy()()
	description, err := lint.Describe(ctx, r.path, offset, r.buffers(), s.options)
	if err == nil {
		r.mutex.Lock()
		r.descriptions[offset] = description
		r.mutex.Unlock()
	}
	return description, err
}

func (c client) code(text string) string {
	if c.plainText {
		return strings.TrimSpace(text)
	}
	return "```ocaml\n" + text + "```"
}

// verdict words one check. Messages have their code in backquotes, so they are Markdown as they stand.
func (c client) verdict(f *lint.Finding) string {
	head := fmt.Sprintf("**%s** (%s)", f.Verdict, f.Rule)
	if c.plainText {
		head = fmt.Sprintf("%s (%s)", f.Verdict, f.Rule)
	}
	switch {
	case f.Suppression != "":
		head += ", suppressed by the " + string(f.Suppression)
	case f.Excuse != "":
		head += ", excused as `" + string(f.Excuse) + "`"
	}
	return head + ": " + strings.Join(explanation(f), "\n- ")
}
