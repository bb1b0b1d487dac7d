// Package randproject makes random OCaml projects of several files for tests, with a client
// that calls their exports. It uses nothing of ocheck: the compiler alone says what they do.
//
// A project is a chain of forms (see forms/). A source defines a function that may fail, or a
// module with an invariant that may be broken. A route passes a function through a functor, a
// packed module, a record or the like. A sink calls it and asserts something of the result.
package randproject

import (
	"fmt"
	"slices"
	"strings"

	"ocheck/testkit/oracle"
)

// Project is a few files, in link order, and their client.
type Project struct {
	Seed  uint64
	Calls []Call
	files []*file
	forms []string
}

// Place is a line of an implementation.
type Place struct {
	File string
	Line int
}

// Call is one thing that the client does, again and again.
type Call struct {
	// Expr has the integer n free.
	Expr string
	// Own is the lines of the form that it calls. Reach also has those of all that this form uses.
	Own, Reach []Place
}

type file struct {
	module       string
	impl, intf   []string
	hasInterface bool
	// qualifiers holds, by module, what this file writes before an earlier file's names.
	qualifiers map[string]string
	header     []Place // its opens, aliases and includes
}

func (f *file) name() string { return strings.ToLower(f.module) + ".ml" }

func (f *file) add(line string) Place {
	f.impl = append(f.impl, line)
	return Place{f.name(), len(f.impl)}
}

// Files is the project as ocheck reads it. It leaves out the client and the library Outside.
func (p *Project) Files() []oracle.File {
	var files []oracle.File
	for _, f := range p.files {
		impl := operationSyntax.ReplaceAllString(strings.Join(f.impl, "\n"), "($1)")
		files = append(files, oracle.File{Name: f.name(), Text: impl + "\n"})
		if f.hasInterface {
			files = append(files, oracle.File{Name: f.name() + "i", Text: strings.Join(f.intf, "\n") + "\n"})
		}
	}
	return files
}

// HasInterface reports whether the implementation of that name has an .mli.
func (p *Project) HasInterface(name string) bool {
	return slices.ContainsFunc(p.files, func(f *file) bool { return f.name() == name && f.hasInterface })
}

// String is the project as a txtar archive.
func (p *Project) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "seed %d: %s\n", p.Seed, strings.Join(p.forms, ", "))
	for _, f := range p.Files() {
		fmt.Fprintf(&b, "-- %s --\n%s", f.Name, f.Text)
	}
	return b.String()
}
