package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// minHeap is the size up to which the heap is not collected. A run on a few files ends below it.
	minHeap = 112 << 20
	// softHeap is the size that the heap is held to while little is live.
	softHeap = 352 << 20
	// largeHeap is about what a project of a quarter of a million lines needs. Up to it the heap may grow to
	// two and a half times what is live: with much less room, collecting takes a third of such a run.
	largeHeap = 640 << 20
	// smallestHeap is the size below which the runtime does not scale the percentage.
	smallestHeap = 4 << 20
	// shortRun is the time that a run on a small file takes. It gains nothing from huge pages.
	shortRun = 30 * time.Millisecond
)

// tuneCollector makes small runs collect seldom and large ones stay small, which
// no one value of GOGC does. Settings that the user has made are left alone.
func tuneCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	reserveHugePages(largeHeap)
	time.AfterFunc(shortRun, func() {
		debug.FreeOSMemory() // From here on the heap grows into what was reserved.
		retune()
	})
}

// retune sets how much the heap may grow before the next collection.
func retune() {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	live := max(int64(sample[0].Value.Uint64()), smallestHeap)
	goal := max(minHeap, min(7*live, softHeap), min(live*5/2, largeHeap), live*3/2)
	debug.SetGCPercent(int(100 * (goal - live) / live))
	// The percentage also applies to what the next collection finds, until this runs again. The limit keeps
	// that from overshooting. It counts stacks and half-empty spans too, and so must be well above the goal.
	debug.SetMemoryLimit(goal + goal/2)
	// The cleanup runs after the next collection. An object without a pointer might be batched with live ones.
	runtime.AddCleanup(new(*byte), func(struct{}) { retune() }, struct{}{})
}
