package lint_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"ocheck/lint"
	"ocheck/testkit/oracle"
)

func TestACancelledRunLeavesNothingWorking(t *testing.T) {
	dir := t.TempDir()
	for i := range 40 {
		text := strings.Repeat("let rec f n m = if n <= 0 then m else (assert (n * m <> 1234567); f (n - 1) (m + n))\n", 20)
		oracle.Write(t, dir, oracle.File{Name: fmt.Sprintf("m%d.ml", i), Text: text})
	}
	ctx, cancel := context.WithCancel(t.Context())
	finished := 0
	_, err := lint.Check(ctx, []string{dir}, lint.Options{Jobs: 2, Progress: func(done, _ int) {
		if finished = done; done > 0 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	stacks := make([]byte, 1<<20)
	if all := string(stacks[:runtime.Stack(stacks, true)]); strings.Contains(all, "ocheck/analyses") || strings.Contains(all, "ocheck/frontend") {
		t.Fatalf("a goroutine is still at work:\n%s", all)
	}
	if finished > 2 {
		t.Errorf("%d files were finished", finished)
	}
}
