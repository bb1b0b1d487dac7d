package term

import (
	"encoding/binary"
	"sync"
)

// interner numbers keys in the order in which they are met. That order depends on
// scheduling, so a number may only be compared for equality.
type interner[K comparable] struct {
	mu   sync.RWMutex
	ids  map[K]int
	keys []K
}

func (in *interner[K]) id(key K) int {
	in.mu.RLock()
	id, ok := in.ids[key]
	in.mu.RUnlock()
	if ok {
		return id
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	id, ok = in.ids[key]
	if !ok {
		if in.ids == nil {
			in.ids = map[K]int{}
		}
		id = len(in.keys)
		in.ids[key] = id
		in.keys = append(in.keys, key)
	}
	return id
}

// key returns the key with this number, or the zero key.
func (in *interner[K]) key(id int) (key K) {
	in.mu.RLock()
	defer in.mu.RUnlock()
	if id < 0 || id >= len(in.keys) {
		return key
	}
	return in.keys[id]
}

// Key is a map key under construction.
type Key []byte

// Mark appends kind.
func (s *Key) Mark(kind byte) { *s = append(*s, kind) }

// Number appends kind and n.
func (s *Key) Number(kind byte, n int) { *s = binary.AppendVarint(append(*s, kind), int64(n)) }
