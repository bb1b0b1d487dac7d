package report

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"

	"ocheck/internal/printable"
	"ocheck/internal/repository"
	"ocheck/sarif"
)

// The escapes of GitHub's workflow commands.
var (
	escapeData     = strings.NewReplacer("%", "%25", "\n", "%0A")
	escapeProperty = strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
	// escapePlain keeps a line from being read as a command of the older form, which may start anywhere in it.
	escapePlain = strings.NewReplacer("##[", `##\[`)
)

// github writes workflow annotations, whose paths start from the top of the repository.
func (r *Report) github(out *bytes.Buffer, style Style) {
	top := repository.Top(r.Dir)
	file := func(path string) string {
		if rel, err := filepath.Rel(top, filepath.Join(r.Dir, path)); err == nil && !filepath.IsAbs(path) {
			path = rel
		}
		return printable.Line(filepath.ToSlash(path))
	}
	for _, c := range r.shown(style) {
		command := "notice"
		if c.Active() && c.Level != sarif.Note {
			command = string(c.Level)
		}
		p := c.Place
		fmt.Fprintf(out, "::%s file=%s,line=%d,endLine=%d", command, escapeProperty.Replace(file(p.Path)), p.Line, p.EndLine)
		if p.EndLine == p.Line { // GitHub takes columns only then, and counts the last one in.
			fmt.Fprintf(out, ",col=%d,endColumn=%d", p.Column, max(p.Column, p.EndColumn-1))
		}
		lines := append([]string{c.Message}, c.details()...)
		for i, line := range lines {
			lines[i] = printable.Line(line)
		}
		fmt.Fprintf(out, ",title=ocheck %s (%s)::%s\n", c.Rule, c.Verdict, escapeData.Replace(strings.Join(lines, "\n")))
		// A step keeps ten annotations of a level. Of the others the log shows only the message, so this line gives the place.
		fmt.Fprintf(out, "  at %s:%d:%d [%s]\n", escapePlain.Replace(file(p.Path)), p.Line, p.Column, c.Rule)
	}
	for _, p := range r.Problems {
		fmt.Fprintf(out, "::error file=%s,title=ocheck::%s\n", escapeProperty.Replace(file(p.Path)), escapeData.Replace(printable.Line(p.Message)))
	}
	if !style.Quiet {
		out.WriteString(r.totals() + "\n")
	}
}
