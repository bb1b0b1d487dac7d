package rules

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ocheck/analyses/concrete"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

const raisingPrelude = "exception A\nexception B of int\nmodule M = struct exception A exception C end\n"

// raisingBody writes an expression of type int over n, which may call the functions before it.
func raisingBody(r *rand.Rand, functions, depth int) string {
	exceptions := []string{"A", "(B n)", "M.A", "M.C", "Not_found", "Exit"}
	if depth == 0 {
		leaves := []string{"n", "(n - 1)", "(6 / n)", "[| 1; 2 |].(n)", "(raise " + exceptions[r.IntN(len(exceptions))] + ")", `(failwith "no")`}
		return leaves[r.IntN(len(leaves))]
	}
	a, b := raisingBody(r, functions, r.IntN(depth)), raisingBody(r, functions, r.IntN(depth))
	patterns := []string{"A", "B 1", "B _", "M.A", "Failure _", "Division_by_zero", "_ when n = 2", "_"}
	forms := []string{
		fmt.Sprintf("(if n > %d then %s else %s)", r.IntN(3), a, b),
		fmt.Sprintf("(try %s with %s -> %s)", a, patterns[r.IntN(len(patterns))], b),
		fmt.Sprintf("(try %s with e -> if n = 1 then raise e else %s)", a, b),
		fmt.Sprintf("(let n = %s in %s)", a, b),
		fmt.Sprintf("(assert (n <> %d); %s)", r.IntN(3), a),
		fmt.Sprintf("(List.fold_left (fun _ n -> %s) 0 [ n; 1 ])", a),
		fmt.Sprintf("(let exception L in if n = 3 then raise L else %s)", a),
	}
	if functions > 0 {
		forms = append(forms, fmt.Sprintf("(f%d %s)", r.IntN(functions), a))
	}
	return forms[r.IntN(len(forms))]
}

// raisedByRuns gives the exception that def raises for each of a few numbers.
func raisedByRuns(program *concrete.Program, def *core.Def) map[int64]string {
	raised := map[int64]string{}
	for n := int64(-1); n < 5; n++ {
		if out := program.Start(100_000).Call(def, concrete.Int(n)); out.Ending == concrete.Raised {
			raised[n] = exceptionName(out.Value.Ctor(), def.File)
		}
	}
	return raised
}

// The inferred attribute is proved when it is pasted back, lists what runs raise, and is not proved with a name taken out.
func TestInferredExceptions(t *testing.T) {
	const programs, functions = 40, 4
	pasted, raised := 0, 0
	for seed := range uint64(programs) {
		r, lines := rand.New(rand.NewPCG(seed, 2)), make([]string, functions)
		for i := range lines {
			lines[i] = fmt.Sprintf("let f%d (n : int) : int = %s", i, raisingBody(r, i, 3))
		}
		source := raisingPrelude + strings.Join(lines, "\n")
		file, checker := fronttest.Load(t, source), NewChecker(Settings{})
		program, want := concrete.Load(file), []Verdict{}
		for i := range lines {
			def := fronttest.Def(t, file, fmt.Sprint("f", i))
			s := checker.Summarise(def)
			if s.Raises == "" {
				continue
			}
			lines[i], want = lines[i]+" "+s.Raises, append(want, Proved)
			pasted++
			for n, name := range raisedByRuns(program, def) {
				raised++
				if !slices.ContainsFunc(s.Exceptions, func(e Exception) bool { return e.Name == name }) {
					t.Fatalf("seed %d: f%d %d raises %s, and its summary says %s\n%s", seed, i, n, name, s.Raises, source)
				}
			}
			if len(s.Exceptions) > 0 && s.Exceptions[0].Witness != "" {
				var rest []string
				for _, e := range s.Exceptions[1:] {
					rest = append(rest, e.Name)
				}
				lines[i], want = lines[i]+" "+attribute("raises", rest), append(want, Fails)
			}
		}
		source = raisingPrelude + strings.Join(lines, "\n")
		findings := slices.DeleteFunc(findingsOf(t, source, core.RuleRaises), func(f Finding) bool { return f.Rule != core.RuleRaises })
		slices.SortFunc(findings, func(a, b Finding) int { return (a.Place.Line-b.Place.Line)<<16 + a.Place.Column - b.Place.Column })
		if !slices.EqualFunc(findings, want, func(f Finding, v Verdict) bool { return f.Verdict == v }) {
			t.Fatalf("seed %d: want %v, got %+v\n%s", seed, want, findings, source)
		}
	}
	if pasted < 3*programs || raised < 6*programs {
		t.Errorf("only %d attributes were pasted, and %d runs raised", pasted, raised)
	}
}

func TestAnExceptionIsTracedToItsRaise(t *testing.T) {
	const source = "let inner n =\n  if n = 3 then raise Exit\nlet middle n = inner (n + 1); n\nlet outer n = middle n [@@ocheck.raises \"\"]"
	f := findingsOf(t, source, core.RuleRaises)[0]
	got := []string{f.Message}
	for _, step := range f.Trace {
		got = append(got, fmt.Sprint(step.Place.Line, ": ", step.Message))
	}
	if want := []string{"`Exit` escapes for `outer 2`", "4: calls `middle`", "3: calls `inner`", "2: raises `Exit`"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
