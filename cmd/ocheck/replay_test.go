package main

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ocheck/testkit/oracle"
)

// environment is the program's input that a witness needs. A nil variable is unset.
type environment struct {
	Args  []string
	Stdin string
	Env   map[string]*string
}

// raised is what OCaml prints when a check of each rule fails. Any exception will do for the other rules.
var raised = map[string]string{
	"assert": "Assert_failure|Assertion failed", "frame": "Assert_failure|Assertion failed",
	"match":  "Match_failure|Pattern matching failed",
	"bounds": "Invalid_argument", "division": "Division_by_zero",
}

// replay compiles the case with the witness after the last line of the check's file, and runs it.
func (c *testCase) replay(t *testing.T, check reported) {
	t.Helper()
	files := slices.Clone(c.files)
	for i := range files {
		if files[i].Name == check.File {
			files[i].Text += "\n;; let _ = " + check.Witness + "\n"
		}
	}
	program, result := c.build(t, files)
	if result.Status == 0 {
		result = check.Environment.run(t, program)
	}
	want := "Fatal error: exception.*(" + raised[check.Rule] + ")"
	place := fmt.Sprintf(`%s", (line )?%d,`, regexp.QuoteMeta(path.Base(check.File)), check.Line)
	misplaced := (check.Rule == "assert" || check.Rule == "match") && !regexp.MustCompile(place).MatchString(result.Stderr)
	if misplaced || !regexp.MustCompile(want).MatchString(result.Stderr) {
		t.Errorf("%s:%d: the witness `%s` does not fail there: %q", check.File, check.Line, check.Witness, result.Stderr)
	}
}

// build compiles files as the case asks, and returns the program's path.
func (c *testCase) build(t *testing.T, files []oracle.File) (string, oracle.Result) {
	t.Helper()
	if target, found := c.text("dune-exec"); found {
		oracle.Need(t, "dune")
		dir, target := t.TempDir(), strings.TrimSpace(target)
		oracle.Write(t, dir, files...)
		result := oracle.Shell{Dir: dir}.Run(t, "dune", "build", "--root", ".", "--profile", "release", "./"+target)
		return filepath.Join(dir, "_build", "default", target), result
	}
	var sources []oracle.File
	for _, file := range files {
		if extension := path.Ext(file.Name); extension == ".ml" || extension == ".mli" {
			sources = append(sources, oracle.File{Name: path.Base(file.Name), Text: file.Text})
		}
	}
	program, result := oracle.TryCompile(t, inLinkOrder(t, sources)...)
	return program.Path(), result
}

func (e environment) run(t *testing.T, program string) oracle.Result {
	t.Helper()
	sh := oracle.Shell{Dir: filepath.Dir(program), Stdin: e.Stdin, Unset: []string{"OCAMLRUNPARAM"}}
	for name, value := range e.Env {
		if value == nil {
			sh.Unset = append(sh.Unset, name)
		} else {
			sh.Env = append(sh.Env, name+"="+*value)
		}
	}
	return sh.Run(t, program, e.Args...)
}

func inLinkOrder(t *testing.T, files []oracle.File) []oracle.File {
	t.Helper()
	if len(files) == 1 {
		return files
	}
	oracle.Need(t, "ocamldep")
	dir, args := t.TempDir(), []string{"-sort"}
	oracle.Write(t, dir, files...)
	for _, file := range files {
		args = append(args, file.Name)
	}
	order := strings.Fields(oracle.Shell{Dir: dir}.Must(t, "ocamldep", args...))
	slices.SortFunc(files, func(a, b oracle.File) int { return slices.Index(order, a.Name) - slices.Index(order, b.Name) })
	return files
}
