package input

import (
	"strings"

	"ocheck/frontend/core"
)

// stock has a value for some of Stdlib's abstract types: a name, and maybe its argument.
var stock = map[string]string{
	"Stdlib.in_channel":  "stdin",
	"Stdlib.out_channel": "stdout",
	"Format.formatter":   "Format.std_formatter",
	"Buffer.t":           "Buffer.create 1",
	"Hashtbl.t":          "Hashtbl.create 1",
	"Queue.t":            "Queue.create ()",
	"Stack.t":            "Stack.create ()",
	"Random.State.t":     "Random.State.make_self_init ()",
}

// makers name the functions of the models that put something into a container, or make a value of an abstract type.
var makers = []string{
	"add", "push", "add_string", "of_int", "from_string", "Array.of_list",
	"Array1.of_array", "c_layout", "char", "int", "int8_unsigned", "int32", "int64", "float64",
}

// stock makes the stock value of type t, if there is one.
func (m *Maker) stock(t *core.Type) *Term {
	file := t.Decl.File
	if file == nil || !file.Model {
		return nil
	}
	text, ok := stock[file.Module+"."+t.Decl.Prefix+t.Decl.Name]
	if !ok {
		return nil
	}
	made := Term{Kind: Stock, Type: t, Name: text}
	name, _, _ := strings.Cut(strings.TrimPrefix(text, file.Module+"."), " ")
	for _, def := range file.Defs {
		if def.Name == name {
			made.Def = def
		}
	}
	return m.New(made)
}
