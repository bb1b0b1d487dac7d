package stdlib

import (
	"regexp"
	"sync"
)

// Primitive names the module whose model stands for an external of this name.
func Primitive(name string) (module string, ok bool) {
	module, ok = primitiveModules()[name]
	return module, ok
}

var primitiveModules = sync.OnceValue(func() map[string]string {
	mark := regexp.MustCompile(`\[@@ocheck\.primitive "([^"]+)"`)
	modules := map[string]string{}
	for _, module := range Modelled() {
		text, _ := Source(module)
		for _, match := range mark.FindAllSubmatch(text, -1) {
			modules[string(match[1])] = module
		}
	}
	return modules
})
