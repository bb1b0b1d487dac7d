package oracle_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"ocheck/testkit/oracle"
)

func TestRunReportsAnUncaughtException(t *testing.T) {
	r := oracle.Run(t, `let () = print_string "before"; assert false`)
	if r.Stdout != "before" || r.Status != 2 || !strings.Contains(r.Stderr, "Assert_failure") {
		t.Errorf("got %+v", r)
	}
}

func TestFilesAreLinkedInOrder(t *testing.T) {
	p := oracle.Compile(t,
		oracle.File{Name: "lib/a.mli", Text: "val n : int"},
		oracle.File{Name: "lib/a.ml", Text: "let n = 7"},
		oracle.File{Name: "main.ml", Text: "let () = print_int A.n; print_string Sys.argv.(1)"})
	if r := p.Run(t, 0, "up"); r.Stdout != "7up" || r.Status != 0 {
		t.Errorf("got %+v", r)
	}
}

func TestTryCompileReportsARefusal(t *testing.T) {
	_, r := oracle.TryCompile(t, oracle.File{Name: "a.ml", Text: `let n = 1 + "one"`})
	if r.Status == 0 || !strings.Contains(r.Stderr, "Error") {
		t.Errorf("got %+v", r)
	}
}

func TestAHangIsEnded(t *testing.T) {
	p := oracle.Compile(t, oracle.File{Name: "a.ml", Text: "let () = while true do () done"})
	if r := p.Run(t, 50*time.Millisecond); !r.TimedOut || r.Status == 0 {
		t.Errorf("got %+v", r)
	}
}

// Skipping and failing end the test that does them, so this one watches a copy of itself.
func TestAMissingToolSkipsOnlyOutsideCI(t *testing.T) {
	if tool := os.Getenv("ORACLE_TEST_NEED"); tool != "" {
		oracle.Need(t, tool)
		return
	}
	for ci, want := range map[string]string{"": "--- SKIP", "true": "--- FAIL"} {
		sh := oracle.Shell{Env: []string{"ORACLE_TEST_NEED=no-such-tool", "CI=" + ci}}
		out := sh.Run(t, os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$").Stdout
		if !strings.Contains(out, want) || !strings.Contains(out, "no-such-tool is not installed") {
			t.Errorf("with CI=%q, want %q and the reason in:\n%s", ci, want, out)
		}
	}
}
