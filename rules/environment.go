package rules

import (
	"fmt"
	"strings"

	"ocheck/analyses/witness"
)

// Environment is what a program is run with. It has only the parts that matter.
type Environment = witness.Environment

// environmentOf is nil if no part of e matters.
func environmentOf(e Environment) *Environment {
	if !e.HasArgs && !e.HasStdin && len(e.Env) == 0 {
		return nil
	}
	return &e
}

// describeInput ends a message with the input of a failing run. The expression "()" only loads the file.
func describeInput(expr string, e *Environment) string {
	switch {
	case e == nil && expr == "()":
		return " when the file is loaded"
	case e == nil:
		return " for `" + expr + "`"
	case expr == "()":
		return " when run with " + describeEnvironment(e)
	}
	return " for `" + expr + "` when run with " + describeEnvironment(e)
}

func describeEnvironment(e *Environment) string {
	var parts []string
	if e.HasArgs && len(e.Args) == 0 {
		parts = append(parts, "no arguments")
	} else if e.HasArgs {
		quoted := make([]string, len(e.Args))
		for i, arg := range e.Args {
			quoted[i] = fmt.Sprintf("%q", arg)
		}
		parts = append(parts, "the arguments "+strings.Join(quoted, " "))
	}
	if e.HasStdin {
		parts = append(parts, fmt.Sprintf("the standard input %q", e.Stdin))
	}
	for _, v := range e.Env {
		if v.Unset {
			parts = append(parts, v.Name+" not set")
		} else {
			parts = append(parts, fmt.Sprintf("%s=%q", v.Name, v.Value))
		}
	}
	return strings.Join(parts, " and ")
}
