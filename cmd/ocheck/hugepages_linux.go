package main

import "syscall"

// reserveHugePages asks Linux to back a part of the heap with huge pages. A run touches most of its
// memory only a few times, so that in a virtual machine faults on small pages take a sixth of its time.
//
// No page is touched here. The advice belongs to the slice's addresses, and outlasts it. Once a collection
// has freed them they are used first, since the runtime prefers the lowest.
func reserveHugePages(bytes int) {
	_ = syscall.Madvise(make([]byte, bytes), syscall.MADV_HUGEPAGE) // Without huge pages a run is only slower.
}
