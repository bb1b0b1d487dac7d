// Package cache keeps each unit's result from one run to the next.
//
// A result is stored under a sum of all that went into it: ocheck's build, the
// settings and, for the unit and every unit that it reaches through imports,
// the path, the source, how the build compiles it, and the meaning of each
// module name that was looked up. Which names and imports those are is known
// only after lowering, so they are stored too, as the unit's manifest, under a
// sum of its source alone. A later run follows the manifests to work out the
// result's key without parsing anything. A manifest that is out of date leads
// to a key under which nothing is stored, never to a wrong result.
//
// What is not in the cache must be lowered with all that it imports. To speed
// that up, the cache also keeps syntax trees, and the last known graph of imports.
package cache

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/sourcegraph/conc/iter"

	"ocheck/frontend"
)

// Project is a project whose answers can be compared from run to run.
type Project interface {
	frontend.Project
	// Describe returns a text that changes whenever the meaning of name does.
	Describe(from, name string) string
	// Dir is the folder that the paths of units start from.
	Dir() string
}

// manifest is what lowering one unit looked at, besides its own source.
type manifest struct {
	Names, Imports []string
}

// Cache holds results of type R, which must survive a trip through JSON. As a
// [frontend.Project] it passes questions on and notes them: the loader must
// read the project through it.
type Cache[R any] struct {
	recorder
	store   store
	build   key
	prepare func() error // makes the store's folder, once
	workers int
}

// Open returns the cache in dir for the given settings. It fails only if this build cannot be identified.
func Open[R any](dir, settings string, project Project, workers int) (*Cache[R], error) {
	build, err := buildID()
	if err != nil {
		return nil, err
	}
	salt := sha256.Sum256(fmt.Appendf(nil, "%q %q", build, settings))
	return &Cache[R]{
		recorder: recorder{Project: project, salt: salt, units: map[string]*record{}},
		store:    store{dir},
		build:    sha256.Sum256([]byte(build)),
		prepare:  sync.OnceValue(store{dir}.prepare),
		workers:  workers,
	}, nil
}

// Get returns the stored results that still hold, by path.
func (c *Cache[R]) Get(paths []string) map[string]R {
	g := c.explore(paths, func(path string) *node {
		source, err := c.Project.Source(path)
		k := c.sourceKey(path, source, err)
		if m, ok := get[manifest](c.store, k); ok {
			return c.node(path, k, m)
		}
		return nil
	})
	found := iter.Mapper[string, *R]{MaxGoroutines: c.workers}.Map(paths, func(path *string) *R {
		if n := g[*path]; n != nil && !n.incomplete {
			if result, ok := get[R](c.store, n.deep); ok {
				return &result
			}
		}
		return nil
	})
	results := map[string]R{}
	for i, result := range found {
		if result != nil {
			results[paths[i]] = *result
		}
	}
	return results
}

// Put stores results, which are by path, once all loading is over. It calls
// imports for those units and all that they reach; false says that nothing which
// depends on that unit may be stored.
func (c *Cache[R]) Put(results map[string]R, imports func(path string) ([]string, bool)) {
	if len(results) == 0 || c.prepare() != nil {
		return
	}
	paths := slices.Collect(maps.Keys(results))
	g := c.explore(paths, func(path string) *node {
		list, ok := imports(path)
		k, names, read := c.recorded(path)
		if !ok || !read {
			return nil
		}
		m := manifest{Names: names, Imports: list}
		// A unit that is only imported looks at less than one that is judged. A manifest that says
		// too much is as safe, and to replace it would change the key of each result that leads to it.
		if old, ok := get[manifest](c.store, k); ok && old.covers(m) {
			m = old
		} else {
			put(c.store, k, m)
		}
		return c.node(path, k, m)
	})
	iter.Iterator[string]{MaxGoroutines: c.workers}.ForEach(paths, func(path *string) {
		if n := g[*path]; n != nil && !n.incomplete {
			put(c.store, n.deep, results[*path])
		}
	})
	c.putImports(g)
	c.store.trim(time.Now(), maxBytes)
}

func (c *Cache[R]) node(path string, source key, m manifest) *node {
	text := fmt.Appendf(source[:], "%q %#v\n", m.Imports, c.Build(path))
	for _, name := range m.Names {
		text = fmt.Appendf(text, "%q %s\n", name, c.Describe(path, name))
	}
	return &node{own: sha256.Sum256(text), imports: m.Imports}
}

// explore visits all that paths reach, a level at a time and in parallel, and sums the graph.
func (c *Cache[R]) explore(paths []string, visit func(path string) *node) graph {
	g := graph{}
	for _, path := range paths {
		g[path] = nil
	}
	for level := paths; len(level) > 0; {
		nodes := iter.Mapper[string, *node]{MaxGoroutines: c.workers}.Map(level, func(path *string) *node { return visit(*path) })
		var next []string
		for i, n := range nodes {
			g[level[i]] = n
			if n != nil {
				next = append(next, g.unseen(n.imports)...)
			}
		}
		level = next
	}
	g.sum()
	return g
}

func (m manifest) covers(other manifest) bool {
	return includes(m.Names, other.Names) && includes(m.Imports, other.Imports)
}

// includes reports whether all, which is sorted, has each of some.
func includes(all, some []string) bool {
	return !slices.ContainsFunc(some, func(s string) bool {
		_, found := slices.BinarySearch(all, s)
		return !found
	})
}
