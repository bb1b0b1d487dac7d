// Package stdlib holds what ocheck knows of the libraries that ship with the
// OCaml compiler: the names in each module, and models of their values. A model
// is OCaml source, lowered and analysed like any other; docs/models.md tells how
// to write one.
package stdlib

import (
	"embed"
	"strings"
)

//go:embed models/*.ml
var models embed.FS

// Part is one of the two files of a module's model.
type Part uint8

// The parts. The second is lowered only if a name is asked for that the first lacks.
const (
	Common Part = iota
	More
)

var suffixes = [...]string{Common: ".ml", More: ".more.ml"}

// FileName is the name of the file that holds a part of a top-level module's model.
func FileName(module string, part Part) string {
	return strings.ToLower(module[:1]) + module[1:] + suffixes[part]
}

// Source gives the text of a part of the model of a top-level module, named as
// "Stdlib" or "Unix". Only the names that [Find] knows are for users' files to see.
func Source(module string, part Part) (text []byte, ok bool) {
	if module == "" || module[0] < 'A' || module[0] > 'Z' {
		return nil, false
	}
	text, err := models.ReadFile("models/" + FileName(module, part))
	return text, err == nil
}

// Modelled lists the top-level modules that have a model, in alphabetical order.
// Those of which [Ships] is false are there for other models to use.
func Modelled() []string {
	files, _ := models.ReadDir("models") // it is embedded
	var modules []string
	for _, file := range files {
		if name, _, _ := strings.Cut(file.Name(), "."); file.Name() == name+suffixes[Common] {
			modules = append(modules, strings.ToUpper(name[:1])+name[1:])
		}
	}
	return modules
}
