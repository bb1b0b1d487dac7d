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

// Source gives the text of the model of a top-level module, named as "Stdlib" or
// "Unix". Only the names that [Find] knows are for users' files to see.
func Source(module string) (text []byte, ok bool) {
	if module == "" || module[0] < 'A' || module[0] > 'Z' {
		return nil, false
	}
	text, err := models.ReadFile("models/" + strings.ToLower(module[:1]) + module[1:] + ".ml")
	return text, err == nil
}

// Modelled lists the top-level modules that have a model, in alphabetical order.
func Modelled() []string {
	files, _ := models.ReadDir("models") // it is embedded
	modules := make([]string, len(files))
	for i, file := range files {
		modules[i] = strings.ToUpper(file.Name()[:1]) + strings.TrimSuffix(file.Name()[1:], ".ml")
	}
	return modules
}
