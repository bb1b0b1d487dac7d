package sarif

import (
	"strings"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"

	"ocheck/rules"
)

// maxDescription is GitHub's limit, in characters.
const maxDescription = 1024

// problemSeverities are GitHub's own names for the levels.
var problemSeverities = map[Level]string{
	Error: "error", Warning: "warning", Note: "recommendation", None: "recommendation",
}

func descriptor(r Rule) *gosarif.ReportingDescriptor {
	doc := strings.TrimSpace(r.Rule.Doc)
	if doc == "" {
		doc = r.Rule.Summary
	}
	opening, _, _ := strings.Cut(doc, "\n\n")
	tag := "correctness"
	if r.Rule.Worst == rules.Advice {
		tag = "maintainability"
	}
	return &gosarif.ReportingDescriptor{
		ID:                   string(r.Rule.ID),
		Name:                 new(string(r.Rule.ID)),
		ShortDescription:     description(r.Rule.Summary),
		FullDescription:      description(opening),
		Help:                 help(doc, r.Rule.Example),
		DefaultConfiguration: &gosarif.ReportingConfiguration{Level: string(r.Level), Enabled: new(!r.Rule.OptIn)},
		Properties: gosarif.Properties{
			"precision":        precision(r.Rule),
			"problem.severity": problemSeverities[r.Level],
			"tags":             []string{tag},
		},
	}
}

// precision tells how often a rule's results are true. Advice is given only when
// it is proved, whereas `unproved` is a possible failure, and a routine rule
// has many of those.
func precision(r *rules.Rule) string {
	switch {
	case r.Worst == rules.Advice:
		return "very-high"
	case r.Routine:
		return "medium"
	default:
		return "high"
	}
}

// description puts text on one line of a length that GitHub takes.
func description(text string) *gosarif.MultiformatMessageString {
	line := []rune(strings.Join(strings.Fields(text), " "))
	if len(line) > maxDescription {
		line = append(line[:maxDescription-1], '…')
	}
	return &gosarif.MultiformatMessageString{Text: new(string(line))}
}

func help(doc, example string) *gosarif.MultiformatMessageString {
	text, markdown := doc, doc
	example = strings.Trim(example, "\n")
	if example != "" {
		text += "\n\nExample:\n\n" + example
		markdown += "\n\n```ocaml\n" + example + "\n```"
	}
	return &gosarif.MultiformatMessageString{Text: &text, Markdown: &markdown}
}
