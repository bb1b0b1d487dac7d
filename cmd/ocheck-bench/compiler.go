package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// compiler type-checks the files of one folder.
type compiler struct {
	*bench
	dir   string
	flags []string // all but the output and the source
	built string   // where the outputs go
	// order has each source after those that it needs.
	order []string
	needs map[string][]string
}

func (b *bench) newCompiler(dir, built string, names, flags []string) (*compiler, error) {
	c := &compiler{bench: b, dir: dir, built: built, needs: map[string][]string{}}
	// Interfaces that flags point to go before those made here. Installed ones that
	// depend on each other, as those of compiler-libs do, cannot be mixed with new ones.
	c.flags = slices.Concat([]string{"-stop-after", "typing", "-w", "-a"}, flags, []string{"-I", built, "-c", "-o"})
	order, err := b.once(dir, "ocamldep", append([]string{"-sort"}, names...)...)
	if err != nil {
		return nil, err
	}
	c.order = strings.Fields(order.report)
	rules, err := b.once(dir, "ocamldep", append([]string{"-bytecode", "-one-line"}, names...)...)
	if err != nil {
		return nil, err
	}
	// Each line is as `a.cmo : b.cmi c.cmo`.
	sources := strings.NewReplacer(".cmo", ".ml", ".cmi", ".mli", ":", " ")
	for line := range strings.Lines(sources.Replace(rules.report)) {
		if files := strings.Fields(line); len(files) > 0 {
			c.needs[files[0]] = files[1:]
		}
	}
	return c, nil
}

func (c *compiler) arguments(name string) []string {
	return slices.Concat(c.flags, []string{filepath.Join(c.built, strings.TrimSuffix(name, filepath.Ext(name))), name})
}

// oneByOne returns the cost of each source, and their sum.
func (c *compiler) oneByOne() (each map[string]sample, all sample, err error) {
	each = map[string]sample{}
	for _, name := range c.order {
		if each[name], err = c.fastest(c.dir, "ocamlc", c.arguments(name)...); err != nil {
			return nil, sample{}, fmt.Errorf("%w\nflags for ocamlc, such as -I, go after --", err)
		}
		all.add(each[name])
	}
	return each, all, nil
}

// inParallel runs up to jobs compilers at once, as `make -j` would. Interfaces go first and
// then the slowest sources, so that no core is left idle at the end. The peak is that of one process.
func (c *compiler) inParallel(jobs int, costs map[string]sample) (sample, error) {
	var (
		mutex sync.Mutex
		total sample
		errs  []error
		group sync.WaitGroup
	)
	changed, pending, done := sync.NewCond(&mutex), slices.Clone(c.order), map[string]bool{}
	slices.SortStableFunc(pending, func(a, b string) int {
		return cmp.Or(cmp.Compare(filepath.Ext(b), filepath.Ext(a)), cmp.Compare(costs[b].wall, costs[a].wall))
	})
	isReady := func(name string) bool {
		return !slices.ContainsFunc(c.needs[name], func(needed string) bool { return !done[needed] && slices.Contains(c.order, needed) })
	}
	start := time.Now()
	for range jobs {
		group.Go(func() {
			mutex.Lock()
			defer mutex.Unlock()
			for len(pending) > 0 {
				i := slices.IndexFunc(pending, isReady)
				if i < 0 {
					changed.Wait()
					continue
				}
				name := pending[i]
				pending = slices.Delete(pending, i, i+1)
				mutex.Unlock()
				s, err := c.once(c.dir, "ocamlc", c.arguments(name)...)
				mutex.Lock()
				total.add(s)
				errs, done[name] = append(errs, err), true
				changed.Broadcast()
			}
		})
	}
	group.Wait()
	total.wall = time.Since(start)
	return total, errors.Join(errs...)
}
