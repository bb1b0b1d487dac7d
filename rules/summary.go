package rules

import (
	"slices"
	"strings"

	"ocheck/analyses/value"
	"ocheck/analyses/value/explain"
	"ocheck/frontend/core"
)

// Summary describes one top-level function in OCaml's own terms.
type Summary struct {
	Name     string
	Type     string
	Contract []string // a line each
	Frame    []string // attributes, ready to paste
	// Raises is the attribute that lists the exceptions, ready to paste. It is empty if unknown code may raise any.
	Raises     string
	Exceptions []Exception
	Usage      string
	// Strict names the parameters that every call which returns uses.
	Strict []string
}

// Summarise describes def.
func (c *Checker) Summarise(def *core.Def) Summary {
	s := Summary{Name: def.Name, Type: def.Type.String()}
	if _, isFun := def.Body.(*core.Fun); isFun || def.Type.Expand().Kind == core.TypeArrow {
		s.Contract = contractLines(def, c.values.Contract(def))
	}
	s.Frame, s.Usage = c.frames.describe(def)
	s.Raises, s.Exceptions = c.describeRaises(def)
	s.Strict = strictParameters(def)
	return s
}

// maxContractLine is the length up to which a contract's cases share a line.
const maxContractLine = 90

// mergeCases makes one case of those that share a condition.
func mergeCases(cases []explain.Case) []explain.Case {
	var merged []explain.Case
	for _, c := range cases {
		if i := slices.IndexFunc(merged, func(m explain.Case) bool { return m.When == c.When }); i >= 0 {
			merged[i].Then += ", or " + c.Then
		} else {
			merged = append(merged, c)
		}
	}
	return merged
}

func contractLines(def *core.Def, contract value.Contract) []string {
	call := def.Name + " " + strings.Join(contract.Params, " ") + ":"
	var cases []string
	for _, c := range mergeCases(contract.Cases) {
		if c.When == "" {
			cases = append(cases, c.Then)
		} else {
			cases = append(cases, c.When+" -> "+c.Then)
		}
	}
	switch {
	case contract.Abandoned != "":
		cases = []string{"not known, because of " + contract.Abandoned}
	case len(cases) == 0:
		cases = []string{"never returns"}
	}
	lines := []string{call + " " + strings.Join(cases, " | ")}
	if len(lines[0]) > maxContractLine && len(cases) > 1 {
		lines = []string{call}
		for _, c := range cases {
			lines = append(lines, "| "+c)
		}
	}
	if contract.OnIntegers {
		lines = append(lines, "(where each type variable is int)")
	}
	if def.Requires != nil {
		lines = append(lines, "requires "+def.Requires.Text)
	}
	return lines
}
