package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"

	"ocheck/analyses/intent"
	"ocheck/frontend/core"
	"ocheck/internal/printable"
	"ocheck/rules"
	"ocheck/sarif"
)

// The JSON format is a promise to scripts: fields may be added, and never removed.
type (
	jsonPlace struct {
		File      string `json:"file"`
		Line      int    `json:"line"`
		Column    int    `json:"column"`
		EndLine   int    `json:"end_line"`
		EndColumn int    `json:"end_column"`
	}
	jsonCheck struct {
		jsonPlace
		Rule           core.Rule        `json:"rule"`
		Verdict        rules.Verdict    `json:"verdict"`
		Level          sarif.Level      `json:"level"`
		Function       string           `json:"function"`
		Message        string           `json:"message"`
		Witness        string           `json:"witness,omitempty"`
		Counterexample string           `json:"counterexample,omitempty"`
		Assuming       []string         `json:"assuming,omitempty"`
		Environment    *jsonEnvironment `json:"environment,omitempty"`
		Excuse         intent.Excuse    `json:"excuse,omitempty"`
		Sign           intent.Sign      `json:"sign,omitempty"`
		Notes          []string         `json:"notes,omitempty"`
		Trace          []jsonStep       `json:"trace,omitempty"`
		Related        []jsonStep       `json:"related,omitempty"`
		Suppressed     Suppression      `json:"suppressed,omitempty"`
	}
	jsonEnvironment struct {
		Args  []string           `json:"args,omitzero"`
		Stdin *string            `json:"stdin,omitempty"`
		Env   map[string]*string `json:"env,omitempty"` // null for a variable that is not set
	}
	jsonStep struct {
		jsonPlace
		Message string `json:"message"`
	}
	jsonProblem struct {
		File    string `json:"file"`
		Message string `json:"message"`
	}
)

func placeJSON(p rules.Place) jsonPlace {
	return jsonPlace{filepath.ToSlash(p.Path), p.Line, p.Column, p.EndLine, p.EndColumn}
}

func environmentJSON(e *rules.Environment) *jsonEnvironment {
	if e == nil {
		return nil
	}
	out := &jsonEnvironment{Env: map[string]*string{}}
	if e.HasArgs {
		out.Args = append([]string{}, e.Args...)
	}
	if e.HasStdin {
		out.Stdin = &e.Stdin
	}
	for _, v := range e.Env {
		out.Env[v.Name] = &v.Value
		if v.Unset {
			out.Env[v.Name] = nil
		}
	}
	return out
}

func stepsJSON(steps []rules.Step) []jsonStep {
	var list []jsonStep
	for _, step := range steps {
		list = append(list, jsonStep{placeJSON(step.Place), step.Message})
	}
	return list
}

func (r *Report) json(out *bytes.Buffer) error {
	checks := make([]jsonCheck, len(r.Checks))
	for i, c := range r.Checks {
		checks[i] = jsonCheck{
			jsonPlace: placeJSON(c.Place), Rule: c.Rule, Verdict: c.Verdict, Level: c.Level,
			Function: c.Function, Message: c.Message, Witness: c.Witness, Notes: c.Notes,
			Counterexample: c.Counterexample, Assuming: c.Assuming, Environment: environmentJSON(c.Environment),
			Excuse: c.Excuse, Sign: c.Sign,
			Trace: stepsJSON(c.Trace), Related: stepsJSON(c.Related), Suppressed: c.Suppression,
		}
	}
	problems := make([]jsonProblem, len(r.Problems))
	for i, p := range r.Problems {
		problems[i] = jsonProblem{filepath.ToSlash(p.Path), p.Message}
	}
	fmt.Fprintf(out, `{"version": 1, "files": %d, "checks": `, r.Files)
	if err := writeList(out, checks); err != nil {
		return err
	}
	out.WriteString(`, "problems": `)
	err := writeList(out, problems)
	out.WriteString("}\n")
	return err
}

// writeList gives each element a line, which suits grep and diff.
func writeList[T any](out *bytes.Buffer, list []T) error {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	out.WriteByte('[')
	for i, element := range list {
		line.Reset()
		if err := encoder.Encode(element); err != nil {
			return err
		}
		if i > 0 {
			out.WriteByte(',')
		}
		out.WriteString("\n  ")
		writeJSON(out, bytes.TrimSpace(line.Bytes()))
	}
	if len(list) > 0 {
		out.WriteByte('\n')
	}
	out.WriteByte(']')
	return nil
}

// writeJSON copies JSON text, and escapes the unsafe runes that JSON allows in strings.
func writeJSON(out *bytes.Buffer, text []byte) {
	for _, r := range string(text) {
		if r >= ' ' && printable.Unsafe(r) {
			fmt.Fprintf(out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
}
