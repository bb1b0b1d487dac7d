package trust

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"ocheck/analyses/concrete"
	"ocheck/frontend/core"
	"ocheck/testkit/oracle"
	"ocheck/testkit/randprog"
)

// harness prints the outcome of each experiment on a line, as [describe] does.
const harness = `
let rec dump v =
  if Obj.is_int v then string_of_int (Obj.obj v) else
  let tag = Obj.tag v in
  if tag = Obj.string_tag then Printf.sprintf "%S" (Obj.obj v)
  else if tag = Obj.double_tag then
    (let f : float = Obj.obj v in if f <> f then "nan" else Printf.sprintf "%Lxf" (Int64.bits_of_float f))
  else if tag = Obj.closure_tag || tag = Obj.infix_tag then "<fun>"
  else Printf.sprintf "%d(%s)" (if tag = Obj.double_array_tag then 0 else tag) (fields v 0)
and fields v first = String.concat "," (List.init (Obj.size v - first) (fun i -> dump (Obj.field v (first + i))))
let raised = function
  | Assert_failure (_, line, _) -> Printf.sprintf "raises Assert_failure at %d" line
  | Match_failure (_, line, _) -> Printf.sprintf "raises Match_failure at %d" line
  | e -> "raises " ^ List.hd (List.rev (String.split_on_char '.' (Printexc.exn_slot_name e)))
let experiment f = print_endline (match f () with v -> dump v | exception e -> raised e)
`

// experiment is an expression to evaluate just after a program has been loaded.
type experiment struct {
	expr string
	// outcome is what the concrete interpreter made of it.
	outcome string
}

// subject is a program with its experiments.
type subject struct {
	source      string
	experiments []experiment
}

// disagreements compiles the subjects together, and tells for each the first
// experiment, if any, to which ocamlc gives another outcome. A program is a
// functor there, so that each experiment has a fresh copy of its state.
func disagreements(t *testing.T, subjects []subject) []string {
	var text strings.Builder
	text.WriteString(harness)
	for i, s := range subjects {
		fmt.Fprintf(&text, "module P%d () = struct\n# 1 %q\n%send\n", i, randprog.Path, s.source)
		for _, e := range s.experiments {
			fmt.Fprintf(&text, "let () = experiment (fun () -> let open P%d () in Obj.repr (%s))\n", i, e.expr)
		}
	}
	found := make([]string, len(subjects))
	// A subtest removes the compiled files as soon as it ends.
	t.Run("ocamlc", func(t *testing.T) {
		result := oracle.Run(t, text.String())
		lines := strings.Split(result.Stdout, "\n")
		for i, s := range subjects {
			for _, e := range s.experiments {
				if len(lines) == 1 {
					t.Fatalf("the batch stopped before %s: %s", e.expr, result.Stderr)
				}
				if lines[0] != e.outcome && found[i] == "" {
					found[i] = fmt.Sprintf("%s\n  ocamlc: %s\n  ocheck: %s", e.expr, lines[0], e.outcome)
				}
				lines = lines[1:]
			}
		}
	})
	return found
}

// holdToOcamlc reports each program of batch on whose subject ocamlc disagrees.
// It returns how many there are, and the number of experiments.
func holdToOcamlc(t *testing.T, batch []*randprog.Program, prepare func(*randprog.Program) subject) (faults, experiments int) {
	var subjects []subject
	for _, p := range batch {
		subjects = append(subjects, prepare(p))
		experiments += len(subjects[len(subjects)-1].experiments)
	}
	for i, found := range disagreements(t, subjects) {
		if found != "" && faults < *maxReports {
			faults++
			report(t, batch[i], func(p *randprog.Program) string { return disagreements(t, []subject{prepare(p)})[0] })
		}
	}
	return faults, experiments
}

// describe writes an outcome as the harness does, and tells whether it is wholly known.
func describe(file *core.File, run *concrete.Run, out concrete.Outcome, failure *concrete.Failure) (string, bool) {
	switch {
	case out.Ending == concrete.Returned:
		text := dump(run, out.Value)
		return text, !strings.Contains(text, unknown)
	case out.Ending != concrete.Raised || out.Value.Ctor() == nil:
		return "", false
	}
	ctor := out.Value.Ctor()
	if ctor != core.AssertFailure && ctor != core.MatchFailure {
		return "raises " + ctor.Name, true
	}
	if failure == nil {
		return "raises " + ctor.Name + ", for which no check is blamed", true
	}
	return describeFailure(file, failure), true
}

func describeFailure(file *core.File, failure *concrete.Failure) string {
	for failure.Cause != nil {
		failure = failure.Cause
	}
	// Compilers differ on the column: in 4.13 an assert starts at a parenthesis that encloses it.
	line, _ := position(file, failure.Check)
	if failure.Check.Rule == core.RuleMatch {
		return fmt.Sprintf("raises Match_failure at %d", line)
	}
	return fmt.Sprintf("raises Assert_failure at %d", line)
}

// position returns the line and column of check, in a file of ASCII.
func position(file *core.File, check *core.Check) (line, column int) {
	before := string(file.Text[:check.Start])
	return strings.Count(before, "\n") + 1, len(before) - strings.LastIndexByte(before, '\n')
}

const unknown = "<unknown>"

// dump writes v as OCaml lays it out in memory.
func dump(run *concrete.Run, v concrete.Value) string {
	switch v.Kind() {
	case concrete.KindInt, concrete.KindChar:
		return fmt.Sprint(v.Int())
	case concrete.KindFloat:
		if math.IsNaN(v.Float()) {
			return "nan"
		}
		return fmt.Sprintf("%xf", math.Float64bits(v.Float()))
	case concrete.KindString:
		if text, ok := run.Text(v); ok {
			return concrete.Quote(text)
		}
	case concrete.KindFunction:
		return "<fun>"
	case concrete.KindData, concrete.KindArray:
		if v.Kind() == concrete.KindData && v.Len() == 0 {
			return fmt.Sprint(tag(v.Ctor()))
		}
		parts := make([]string, v.Len())
		for i := range parts {
			parts[i] = dump(run, run.Part(v, i))
		}
		return fmt.Sprintf("%d(%s)", tag(v.Ctor()), strings.Join(parts, ","))
	}
	return unknown
}

// tag numbers the constructors with arguments apart from those without.
func tag(ctor *core.Ctor) int {
	n := 0
	for i := 0; ctor != nil && i < ctor.Index; i++ {
		if (len(ctor.Decl.Ctors[i].Fields) == 0) == (len(ctor.Fields) == 0) {
			n++
		}
	}
	return n
}
