package randproject

import (
	_ "embed"
	"fmt"
	"strings"
	"testing"

	"ocheck/testkit/oracle"
)

//go:embed harness.ml
var harness string

// Trial is a project, with witnesses to replay besides its client's calls.
type Trial struct {
	*Project
	Witnesses []Witness
}

// Witness is an expression to evaluate after the last line of File.
type Witness struct{ File, Expr string }

// Failure is an exception from an assert, a match or a marked operation that reached the client.
type Failure struct {
	Place
	// Kind is "assert", "match" or "operation".
	Kind string
	Call Call
	// N is the call's integer, the first for which it failed there.
	N int
}

// Outcome is what a trial's runs did.
type Outcome struct {
	Failures []Failure
	// Raised holds, for each witness, where it failed. It lacks those that did not.
	Raised map[int]Place
}

// Run compiles the trials together with ocamlc, and runs them. A project is a functor there,
// with a sealed module for each file, so that each run has a fresh copy of its state.
func Run(tb testing.TB, trials []Trial) []Outcome {
	tb.Helper()
	var text strings.Builder
	text.WriteString(harness)
	outcomes := make([]Outcome, len(trials))
	for i, trial := range trials {
		trial.write(&text, i)
		outcomes[i].Raised = map[int]Place{}
	}
	result := oracle.Run(tb, text.String())
	if result.Status != 0 {
		tb.Fatalf("the client ended with status %d: %s", result.Status, result.Stderr)
	}
	for line := range strings.Lines(result.Stdout) {
		var role string
		var trial, index int
		var f Failure
		if _, err := fmt.Sscan(line, &role, &trial, &index, &f.N, &f.Kind, &f.File, &f.Line); err != nil {
			tb.Fatalf("the client printed %q: %v", line, err)
		}
		_, f.File, _ = strings.Cut(f.File, "/")
		if role == "witness" {
			outcomes[trial].Raised[index] = f.Place
			continue
		}
		f.Call = trials[trial].Calls[index]
		outcomes[trial].Failures = append(outcomes[trial].Failures, f)
	}
	return outcomes
}

func (t Trial) write(b *strings.Builder, index int) {
	b.WriteString("let () = let module Project () = struct\n")
	for _, f := range t.files {
		path := fmt.Sprintf("%d/%s", t.Seed, f.name())
		fmt.Fprintf(b, "module %s", f.module)
		if f.hasInterface {
			fmt.Fprintf(b, " : sig\n# 1 %q\n%s\nend", path+"i", strings.Join(f.intf, "\n"))
		}
		fmt.Fprintf(b, " = struct\n# 1 %q\n", path)
		for _, line := range f.impl {
			b.WriteString(operationSyntax.ReplaceAllString(line, "(try $1 with e -> Harness.operation __POS__ e)") + "\n")
		}
		for i, w := range t.Witnesses {
			if w.File == f.name() {
				fmt.Fprintf(b, "let () = Harness.offer %d (fun () -> let _ = %s in ())\n", i, w.Expr)
			}
		}
		b.WriteString("end\n")
	}
	fmt.Fprintf(b, "end in Harness.trial %d %d (fun () -> let open Project () in [|", index, len(t.Witnesses))
	for _, call := range t.Calls {
		fmt.Fprintf(b, "(let pool = ref [] in ignore pool; fun n -> let _ = %s in ());", call.Expr)
	}
	b.WriteString("|])\n")
}
