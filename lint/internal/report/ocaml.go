package report

import (
	"bytes"
	"fmt"

	"ocheck/internal/printable"
	"ocheck/sarif"
)

// ocaml writes the compiler's form, in which characters are bytes counted from
// 0. It has no totals, since dune shows whatever an action prints.
func (r *Report) ocaml(out *bytes.Buffer, style Style) {
	for _, c := range r.shown(style) {
		part := c.Place.Excerpt()
		source := []rune(part.Text)
		start, end := firstLine(c.Place, len(source))
		fmt.Fprintf(out, "File \"%s\", line %d, characters %d-%d:\n",
			printable.Line(c.Place.Path), c.Place.Line, part.Bytes+len(string(source[:start])), part.Bytes+len(string(source[:end])))
		// Editors know no third kind of message.
		kind := "Warning"
		if c.Active() && c.Level == sarif.Error {
			kind = "Error"
		}
		message := c.Message
		if !c.Active() || c.Level == sarif.Note {
			message = c.label() + ": " + message
		}
		fmt.Fprintf(out, "%s: %s [%s]\n", kind, printable.Line(message), c.Rule)
		for _, detail := range c.details() {
			fmt.Fprintf(out, "  %s\n", printable.Line(detail))
		}
	}
}
