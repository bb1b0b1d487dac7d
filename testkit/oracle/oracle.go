// Package oracle lets tests hold ocheck to the real tools: it finds them, and
// compiles and runs OCaml in a temporary folder under a time limit.
//
// A test that lacks a tool is skipped with a message, except when CI=true,
// where it fails: a green CI run has asked every oracle.
package oracle

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

// defaultTimeout is there to end a hang, so it is far above what a busy machine needs.
const defaultTimeout = 2 * time.Minute

// Need makes sure that each of tools is on PATH.
func Need(tb testing.TB, tools ...string) {
	tb.Helper()
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			Missing(tb, tool+" is not installed")
		}
	}
}

// Missing ends a test that cannot run for the given reason.
func Missing(tb testing.TB, reason string) {
	tb.Helper()
	if os.Getenv("CI") == "true" {
		tb.Fatalf("%s, and this test may not be skipped when CI=true", reason)
	}
	tb.Skipf("skipped: %s", reason)
}

// Result is how a process ended.
type Result struct {
	Stdout, Stderr string
	// Status is the exit status, or -1 if the process was killed.
	Status   int
	TimedOut bool
}

// Output is all that the process wrote, for a test's message.
func (r Result) Output() string { return r.Stdout + r.Stderr }

// Shell is where and how commands are run.
type Shell struct {
	Dir string
	// Env holds KEY=value pairs that override the test's environment.
	Env []string
	// Unset names the variables of the test's environment that a command does not get.
	Unset []string
	Stdin string
	// Timeout limits each command. Zero is two minutes.
	Timeout time.Duration
}

// Run runs a command to its end, or to the time limit. The test fails only if it cannot be started.
func (s Shell) Run(tb testing.TB, name string, args ...string) Result {
	tb.Helper()
	timeout := s.Timeout
	if timeout == 0 {
		timeout = defaultTimeout
	}
	ctx, cancel := context.WithTimeout(tb.Context(), timeout)
	defer cancel()

	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = s.Dir, &stdout, &stderr
	cmd.Stdin = strings.NewReader(s.Stdin)
	cmd.Env = slices.DeleteFunc(append(cmd.Environ(), s.Env...), func(pair string) bool {
		key, _, _ := strings.Cut(pair, "=")
		return slices.Contains(s.Unset, key)
	})
	// A child of the killed process may keep its pipes open.
	cmd.WaitDelay = 5 * time.Second

	err := cmd.Run()
	timedOut := err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded)
	status := -1
	if cmd.ProcessState != nil {
		status = cmd.ProcessState.ExitCode()
	} else if !timedOut {
		tb.Fatalf("cannot start %s: %v", name, err)
	}
	return Result{Stdout: stdout.String(), Stderr: stderr.String(), Status: status, TimedOut: timedOut}
}

// Must is [Shell.Run] for a command that has to succeed. It returns the standard output.
func (s Shell) Must(tb testing.TB, name string, args ...string) string {
	tb.Helper()
	r := s.Run(tb, name, args...)
	if r.TimedOut {
		tb.Fatalf("%s %q timed out:\n%s", name, args, r.Output())
	}
	if r.Status != 0 {
		tb.Fatalf("%s %q ended with status %d:\n%s", name, args, r.Status, r.Output())
	}
	return r.Stdout
}
