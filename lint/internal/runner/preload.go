package runner

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/sourcegraph/conc"

	"ocheck/lint/internal/cache"
)

// expected is a unit that a task is expected to need.
type expected struct {
	path    string
	waiting int         // how many of its imports are still to load
	users   []*expected // that wait for it
	// depth is the length of the longest chain of units that wait for it.
	depth   int
	ordered bool
}

// preload loads, on all workers, what the tasks imported the last time. Lowering finds a unit's
// imports only one by one, so that a lone edited file would otherwise keep one worker busy and
// the rest idle. What comes of a unit does not depend on who asks for it, or when.
func preload(ctx context.Context, tasks []*task, imports cache.Imports, workers int, load func(path string)) {
	units := expect(tasks, imports)
	var ready []*expected // by depth, the deepest last
	push := func(u *expected) {
		at, _ := slices.BinarySearchFunc(ready, u, func(a, b *expected) int { return cmp.Compare(a.depth, b.depth) })
		ready = slices.Insert(ready, at, u)
	}
	for _, u := range units {
		if u.waiting == 0 {
			push(u)
		}
	}
	var mutex sync.Mutex
	changed, left := sync.NewCond(&mutex), len(units)
	work := func() {
		mutex.Lock()
		defer mutex.Unlock()
		for left > 0 && ctx.Err() == nil {
			if len(ready) == 0 {
				changed.Wait()
				continue
			}
			u := ready[len(ready)-1]
			ready = ready[:len(ready)-1]
			mutex.Unlock()
			load(u.path)
			mutex.Lock()
			left--
			for _, user := range u.users {
				if user.waiting--; user.waiting == 0 {
					push(user)
				}
			}
			changed.Broadcast()
		}
	}
	var group conc.WaitGroup
	for range workers {
		group.Go(work)
	}
	group.Wait()
}

// expect lists the units that tasks reach through imports, each after those that it waits for.
// The tasks themselves are left to the scheduler, and an import that closes a cycle is dropped.
func expect(tasks []*task, imports cache.Imports) []*expected {
	var order []*expected
	units := map[string]*expected{}
	var visit func(path string) *expected
	visit = func(path string) *expected {
		if u, seen := units[path]; seen {
			return u
		}
		u := &expected{path: path}
		units[path] = u
		for _, other := range imports[path] {
			if imported := visit(other); imported.ordered {
				u.waiting++
				imported.users = append(imported.users, u)
			}
		}
		u.ordered, order = true, append(order, u)
		return u
	}
	for _, t := range tasks {
		units[t.Path] = &expected{}
	}
	for _, t := range tasks {
		for _, path := range imports[t.Path] {
			visit(path)
		}
	}
	for _, u := range slices.Backward(order) {
		for _, user := range u.users {
			u.depth = max(u.depth, user.depth+1)
		}
	}
	return order
}
