// Command ocheck proves the asserts, matches, indices, partial calls and frames of
// OCaml source files, or gives an input that makes one fail.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"ocheck/internal/printable"
	"ocheck/lsp"
)

// The exit statuses.
const (
	statusClean       = 0
	statusFindings    = 1
	statusTrouble     = 2
	statusInterrupted = 130
)

// These end a run that has already told the user all there is to say.
var (
	errFindings = errors.New("there are findings")
	errProblems = errors.New("there were problems")
)

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second signal ends the process, should it be stuck in a write.
	context.AfterFunc(ctx, stop)

	switch err := newCommand().ExecuteContext(ctx); {
	case err == nil:
		return statusClean
	case errors.Is(err, errFindings), errors.Is(err, lsp.ErrNoShutdown): // The protocol asks for status 1.
		return statusFindings
	case errors.Is(err, context.Canceled):
		say(os.Stderr, "interrupted")
		return statusInterrupted
	case !errors.Is(err, errProblems):
		say(os.Stderr, strings.Split(err.Error(), "\n")...)
	}
	return statusTrouble
}

// say writes lines that are from the tool and no part of a report.
func say(stderr io.Writer, lines ...string) {
	for _, line := range lines {
		fmt.Fprintln(stderr, "ocheck:", printable.Line(line))
	}
}
