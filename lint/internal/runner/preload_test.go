package runner

import (
	"slices"
	"sync"
	"testing"

	"ocheck/lint/internal/cache"
	"ocheck/lint/internal/discover"
)

func TestPreloadTakesImportsFirstAndSurvivesCycles(t *testing.T) {
	imports := cache.Imports{"edited": {"a", "b"}, "a": {"c", "edited"}, "b": {"c", "d"}, "d": {"e"}, "e": {"d"}, "unused": {"a"}}
	var mutex sync.Mutex
	var order []string
	preload(t.Context(), []*task{{File: discover.File{Path: "edited"}}}, imports, 3, func(path string) {
		mutex.Lock()
		defer mutex.Unlock()
		order = append(order, path)
	})
	if got := slices.Sorted(slices.Values(order)); !slices.Equal(got, []string{"a", "b", "c", "d", "e"}) {
		t.Fatalf("loaded %v", order)
	}
	for _, pair := range [][2]string{{"c", "a"}, {"c", "b"}, {"d", "b"}} {
		if slices.Index(order, pair[0]) > slices.Index(order, pair[1]) {
			t.Errorf("%s came after %s: %v", pair[0], pair[1], order)
		}
	}
}
