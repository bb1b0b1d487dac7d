//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"ocheck/testkit/oracle"
)

func TestInterruptLeavesTheOldOutput(t *testing.T) {
	dir := t.TempDir()
	oracle.Write(t, dir, oracle.File{Name: "a.ml", Text: strings.Repeat("let f x = assert (x > 0)\n", 20000)}, oracle.File{Name: "out", Text: "old"})
	// ocheck reads its settings from a pipe, which tells the test when it is under way.
	pipe := filepath.Join(dir, "settings")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "ocheck", "--no-cache", "--config", pipe, "--output", "out")
	cmd.Dir, cmd.Stderr = dir, &stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	settings, err := os.OpenFile(pipe, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	_ = cmd.Process.Signal(os.Interrupt)
	_ = settings.Close()
	_ = cmd.Wait()
	out, _ := os.ReadFile(filepath.Join(dir, "out"))
	if cmd.ProcessState.ExitCode() != statusInterrupted || stderr.String() != "ocheck: interrupted\n" || string(out) != "old" {
		t.Errorf("%v, stderr %q, output %.20q", cmd.ProcessState, &stderr, out)
	}
}
