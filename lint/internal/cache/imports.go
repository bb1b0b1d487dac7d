package cache

import (
	"crypto/sha256"
	"maps"
	"slices"
	"strings"
)

// Imports holds the paths that each unit imports, by its own.
type Imports map[string][]string

// LastImports returns what each unit of the project imported when it was last stored, whatever has
// changed since. It may be wrong, and serves only to start loading units before they are asked for.
func (c *Cache[R]) LastImports() Imports {
	imports := Imports{}
	data, _ := c.store.read(c.importsKey())
	for line := range strings.Lines(string(data)) {
		paths := strings.Split(strings.TrimSuffix(line, "\n"), "\x00")
		imports[paths[0]] = paths[1:]
	}
	return imports
}

// putImports brings the last imports up to date with g.
func (c *Cache[R]) putImports(g graph) {
	imports, changed := c.LastImports(), false
	for path, n := range g {
		if n != nil && !slices.Equal(imports[path], n.imports) {
			imports[path], changed = n.imports, true
		}
	}
	if !changed {
		return
	}
	var text strings.Builder
	for _, path := range slices.Sorted(maps.Keys(imports)) {
		text.WriteString(strings.Join(append([]string{path}, imports[path]...), "\x00") + "\n")
	}
	c.store.write(c.importsKey(), []byte(text.String()))
}

func (c *Cache[R]) importsKey() key { return sha256.Sum256([]byte("imports " + c.Dir())) }
