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
		if s.Raises != "" {
			lines = append(lines, s.Raises)
		}
		for _, e := range s.Exceptions {
			lines = append(lines, exceptionLine(e))
		}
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

func exceptionLine(e rules.Exception) string {
	switch {
	case e.Witness != "":
		return "raises " + e.Name + " for `" + e.Witness + "`"
	case e.Condition != "":
		return "may raise " + e.Name + " when `" + e.Condition + "`"
	}
	return "may raise " + e.Name
}

func summariesJSON(out *bytes.Buffer, summaries []rules.Summary) error {
	type exception struct {
		Name      string `json:"name"`
		Witness   string `json:"witness,omitempty"`
		Condition string `json:"condition,omitempty"`
	}
	type function struct {
		Name       string      `json:"name"`
		Type       string      `json:"type"`
		Contract   []string    `json:"contract"`
		Frame      []string    `json:"frame"`
		Usage      string      `json:"usage"`
		Strict     []string    `json:"strict"`
		Raises     string      `json:"raises"`
		Exceptions []exception `json:"exceptions"`
	}
	functions := make([]function, len(summaries))
	for i, s := range summaries {
		f := function{
			Name: s.Name, Type: s.Type, Contract: append([]string{}, s.Contract...), Frame: append([]string{}, s.Frame...),
			Usage: s.Usage, Strict: append([]string{}, s.Strict...), Raises: s.Raises, Exceptions: []exception{},
		}
		for _, e := range s.Exceptions {
			f.Exceptions = append(f.Exceptions, exception(e))
		}
		functions[i] = f
	}
	out.WriteString(`{"version": 1, "functions": `)
	err := writeList(out, functions)
	out.WriteString("}\n")
	return err
}
