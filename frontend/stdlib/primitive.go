package stdlib

import (
	"regexp"
	"sync"
)

// Place is a part of a module's model.
type Place struct {
	Module string
	Part   Part
}

// Primitive tells which model has the function that stands for an external of this name.
func Primitive(name string) (place Place, ok bool) {
	place, ok = primitivePlaces()[name]
	return place, ok
}

var primitivePlaces = sync.OnceValue(func() map[string]Place {
	mark := regexp.MustCompile(`\[@@ocheck\.primitive "([^"]+)"`)
	places := map[string]Place{}
	for _, module := range Modelled() {
		for _, part := range []Part{Common, More} {
			text, _ := Source(module, part)
			for _, match := range mark.FindAllSubmatch(text, -1) {
				places[string(match[1])] = Place{module, part}
			}
		}
	}
	return places
})
