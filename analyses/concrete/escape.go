package concrete

import (
	"slices"

	"ocheck/frontend/core"
)

// escapes tracks, while a file loads, what unknown code may have got hold of.
type escapes struct {
	program   *Program
	defs      map[*core.Def]bool
	functions map[*function]bool
	staying   map[*core.Def]bool // seen by mayEnd
}

func newEscapes(p *Program) *escapes {
	e := &escapes{
		program: p, defs: map[*core.Def]bool{},
		functions: map[*function]bool{}, staying: map[*core.Def]bool{},
	}
	for _, def := range p.file.Defs {
		if def.InFunctor || p.file.Partial {
			e.def(def)
		}
	}
	for _, entry := range p.file.Entries {
		if entry.Kind == core.EntryEscaped {
			e.def(entry.Def)
		}
	}
	return e
}

// define gives def its value.
func (e *escapes) define(def *core.Def, v Value) {
	e.program.globals[def.Index] = v
	if e.defs[def] {
		e.value(v)
	}
}

// def lets out all that def's code can reach. Other files' code reaches this
// file's state only through values that were let out when it stored them.
func (e *escapes) def(def *core.Def) {
	if def == nil || !e.program.reaches(def) || e.defs[def] {
		return
	}
	e.defs[def] = true
	if def.Deferred == nil && def.File == e.program.file {
		e.value(e.program.globals[def.Index])
	}
	for _, used := range def.Uses {
		e.def(used)
	}
}

func (e *escapes) value(values ...Value) {
	for _, v := range values {
		switch ref := v.ref.(type) {
		case *object:
			if ref.owner == e.program && !ref.escaped {
				ref.escaped = true
				e.value(ref.cells...)
			}
		case *core.Fun:
			e.def(ref.Def)
		case *function:
			if !e.functions[ref] {
				e.functions[ref] = true
				e.def(ref.Fun.Def)
				e.value(ref.Captured...)
				e.value(ref.Args...)
			}
		}
	}
}

// enders are the functions that end a program, or raise unless some file or input is there.
var enders = []string{
	"Stdlib.exit", "Stdlib.open_in", "Stdlib.open_in_bin", "Stdlib.open_in_gen", "Stdlib.input_value",
	"In_channel.open_bin", "In_channel.open_text", "In_channel.open_gen",
	"In_channel.with_open_bin", "In_channel.with_open_text", "In_channel.with_open_gen",
	"Scanf.scanf", "Scanf.Scanning.stdin", "Scanf.Scanning.open_in", "Scanf.Scanning.from_file", "Scanf.Scanning.from_channel",
	"Sys.readdir", "Sys.chdir", "Sys.remove", "Sys.rename", "Sys.is_directory", "Digest.file",
	"Unix.openfile", "Unix.opendir", "Unix.stat", "Unix.chdir",
}

// mayEnd reports whether def, or code of this file that it uses, mentions one of the enders.
// Loading stops at the first that does, so whatever was seen before does not.
func (e *escapes) mayEnd(def *core.Def) bool {
	if def.File.Model && !def.Copy {
		return slices.Contains(enders, def.File.Module+"."+def.Name)
	}
	if !e.program.reaches(def) || e.staying[def] {
		return false
	}
	e.staying[def] = true
	return slices.ContainsFunc(def.Uses, e.mayEnd)
}

// reaches reports whether def's code can name the state of p. A member of a functor's
// application can, wherever the functor is written: it uses the functor's argument.
func (p *Program) reaches(def *core.Def) bool { return def.File == p.file || def.Copy }
