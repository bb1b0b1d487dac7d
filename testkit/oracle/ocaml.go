package oracle

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"
)

// File is a source file. Name is relative, with forward slashes.
type File struct {
	Name, Text string
}

// Write puts files under dir, and makes the folders that they need.
func Write(tb testing.TB, dir string, files ...File) {
	tb.Helper()
	for _, f := range files {
		path := filepath.Join(dir, filepath.FromSlash(f.Name))
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			tb.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(f.Text), 0o644); err != nil {
			tb.Fatal(err)
		}
	}
}

// Program is compiled OCaml. It lasts as long as the test that compiled it.
type Program struct {
	dir string
}

const executable = "program.byte"

// TryCompile links files, in the order given, with ocamlc and its warnings off, and with
// Unix and Str if they are mentioned. The program can be run only if the compiler's status is 0.
func TryCompile(tb testing.TB, files ...File) (Program, Result) {
	tb.Helper()
	Need(tb, "ocamlc")
	p := Program{dir: tb.TempDir()}
	Write(tb, p.dir, files...)
	args := []string{"-w", "-a", "-o", executable}
	for module, library := range map[string]string{"Unix": "unix", "Str": "str"} {
		mention := regexp.MustCompile(`\b` + module + `(Labels)?\b`)
		if slices.ContainsFunc(files, func(f File) bool { return mention.MatchString(f.Text) }) {
			args = append(args, "-I", "+"+library, library+".cma")
		}
	}
	for _, f := range files {
		args = append(args, "-I", filepath.Dir(f.Name), f.Name)
	}
	return p, Shell{Dir: p.dir}.Run(tb, "ocamlc", args...)
}

// Compile is [TryCompile] for files that have to compile.
func Compile(tb testing.TB, files ...File) Program {
	tb.Helper()
	p, r := TryCompile(tb, files...)
	if r.Status != 0 {
		tb.Fatalf("ocamlc ended with status %d:\n%s", r.Status, r.Output())
	}
	return p
}

// Run runs the program for at most timeout, zero being the default of [Shell].
// An uncaught exception gives status 2, and is named on the standard error.
func (p Program) Run(tb testing.TB, timeout time.Duration, args ...string) Result {
	tb.Helper()
	// The user's OCAMLRUNPARAM could add a backtrace or change the stack's limit.
	sh := Shell{Dir: p.dir, Env: []string{"OCAMLRUNPARAM="}, Timeout: timeout}
	return sh.Run(tb, p.Path(), args...)
}

// Path is the executable.
func (p Program) Path() string { return filepath.Join(p.dir, executable) }

// Run compiles source as main.ml and runs it, which has to end.
func Run(tb testing.TB, source string) Result {
	tb.Helper()
	r := Compile(tb, File{Name: "main.ml", Text: source}).Run(tb, 0)
	if r.TimedOut {
		tb.Fatalf("the program timed out:\n%s", source)
	}
	return r
}
