package report

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"ocheck/internal/printable"
	"ocheck/rules"
)

// Summaries describes functions, as text or as JSON.
func Summaries(summaries []rules.Summary, format Format) ([]byte, error) {
	var out bytes.Buffer
	if format == JSON {
		err := summariesJSON(&out, summaries)
		return out.Bytes(), err
	}
	for i, s := range summaries {
		if i > 0 {
			out.WriteByte('\n')
		}
		fmt.Fprintf(&out, "val %s : %s\n", printable.Line(s.Name), printable.Line(s.Type))
		lines := slices.Concat(s.Contract, s.Frame)
		if s.Usage != "" {
			lines = append(lines, s.Usage)
		}
		if len(s.Strict) > 0 {
			lines = append(lines, "always uses "+strings.Join(s.Strict, ", "))
		}
		for _, line := range lines {
			fmt.Fprintf(&out, "  %s\n", printable.Line(line))
		}
	}
	return out.Bytes(), nil
}

func summariesJSON(out *bytes.Buffer, summaries []rules.Summary) error {
	type function struct {
		Name     string   `json:"name"`
		Type     string   `json:"type"`
		Contract []string `json:"contract"`
		Frame    []string `json:"frame"`
		Usage    string   `json:"usage"`
		Strict   []string `json:"strict"`
	}
	functions := make([]function, len(summaries))
	for i, s := range summaries {
		functions[i] = function{s.Name, s.Type, append([]string{}, s.Contract...), append([]string{}, s.Frame...), s.Usage, append([]string{}, s.Strict...)}
	}
	out.WriteString(`{"version": 1, "functions": `)
	err := writeList(out, functions)
	out.WriteString("}\n")
	return err
}
