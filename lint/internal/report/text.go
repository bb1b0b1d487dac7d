package report

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/fatih/color"
	"golang.org/x/text/width"

	"ocheck/internal/printable"
	"ocheck/rules"
	"ocheck/sarif"
)

var levelColours = map[sarif.Level]color.Attribute{sarif.Error: color.FgRed, sarif.Warning: color.FgYellow, sarif.Note: color.FgCyan}

// paint colours text if the style asks for that, whatever the standard output is.
func (s Style) paint(text string, attributes ...color.Attribute) string {
	if !s.Colour {
		return text
	}
	c := color.New(attributes...)
	c.EnableColor()
	return c.Sprint(text)
}

func (r *Report) text(out *bytes.Buffer, style Style) {
	shown := r.shown(style)
	for i, c := range shown {
		// A blank line stands before and after each finding.
		if i > 0 && (c.Active() || shown[i-1].Active()) {
			out.WriteByte('\n')
		}
		c.text(out, style)
	}
	if style.Quiet {
		return
	}
	if out.Len() > 0 {
		out.WriteByte('\n')
	}
	out.WriteString(r.totals() + "\n")
}

// text gives a finding its excerpt and details, and any other check one line.
func (c *Check) text(out *bytes.Buffer, style Style) {
	tint := color.Faint
	if c.Active() {
		tint = levelColours[c.Level]
	} else if c.Verdict == rules.Proved {
		tint = color.FgGreen
	}
	fmt.Fprintf(out, "%s %s %s %s\n", style.paint(printable.Line(position(c.Place))+":", color.Bold),
		style.paint(c.label()+":", tint, color.Bold), printable.Line(c.Message), style.paint("["+string(c.Rule)+"]", color.Faint))
	if !c.Active() {
		return
	}
	number := strconv.Itoa(c.Place.Line)
	margin := strings.Repeat(" ", len(number))
	line, indent, length := excerpt(c.Place)
	fmt.Fprintf(out, "  %s %s\n", style.paint(number+" |", color.FgBlue), line)
	fmt.Fprintf(out, "  %s %s%s\n", style.paint(margin+" |", color.FgBlue),
		strings.Repeat(" ", indent), style.paint(strings.Repeat("^", length), tint, color.Bold))
	for _, detail := range c.details() {
		fmt.Fprintf(out, "  %s %s\n", style.paint(margin+" =", color.FgBlue), printable.Line(detail))
	}
}

// A line of more than maxExcerpt characters is cut, to start lead characters before the finding.
const (
	maxExcerpt = 160
	lead       = 40
	tabWidth   = 4
)

// excerpt returns the first line of p as it is printed, and the cells before and under p in it.
func excerpt(p rules.Place) (line string, indent, length int) {
	source := []rune(strings.TrimRight(p.Excerpt().Text, " \t\r"))
	start, end := firstLine(p, len(source))
	from, to := 0, len(source)
	if to > maxExcerpt {
		from = max(0, start-lead)
		to = min(to, from+maxExcerpt)
	}
	end = min(end, to)
	before, under, after := visible(source[from:start]), visible(source[start:end]), visible(source[end:to])
	if from > 0 {
		before = "..." + before
	}
	if to < len(source) {
		after += "..."
	}
	return before + under + after, cells(before), max(1, cells(under))
}

// firstLine returns the part of p that is on its first line, as offsets among the runes of its excerpt.
func firstLine(p rules.Place, runes int) (start, end int) {
	skipped := p.Excerpt().Runes
	start, end = min(max(p.Column-1-skipped, 0), runes), runes
	if p.EndLine == p.Line {
		end = min(max(p.EndColumn-1-skipped, start), runes)
	}
	return start, end
}

func visible(runes []rune) string {
	return printable.Line(strings.ReplaceAll(string(runes), "\t", strings.Repeat(" ", tabWidth)))
}

// cells is the width of text on a terminal.
func cells(text string) int {
	total := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			total += 2
		default:
			total++
		}
	}
	return total
}
