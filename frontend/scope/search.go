package scope

import "math"

// manyPaths is the number of chains of inclusions from which a search remembers where it
// has been. Modules that each include the one before twice have exponentially many.
const manyPaths = 64

func (m *Module) paths() int32 {
	if len(m.inclusions) == 0 {
		return 0
	}
	return m.inclusions[len(m.inclusions)-1].paths
}

// filter is a Bloom filter of names, which spares a search the modules that cannot bind its name.
type filter [4]uint64

func bitOf(key Key) uint8 {
	const factor = 37
	bit := uint8(key.Space)
	for i := range len(key.Name) {
		bit = bit*factor + key.Name[i]
	}
	return bit
}

func (f *filter) add(bit uint8) { f[bit/64] |= 1 << (bit % 64) }

func (f *filter) addAll(m *Module) {
	for i := range f {
		f[i] |= m.names[i]
		if m.Unknown || m.Find != nil {
			f[i] = math.MaxUint64
		}
	}
}

func (m *Module) mayBind(bit uint8) bool {
	return m.names[bit/64]&(1<<(bit%64)) != 0 || m.Unknown || m.Find != nil
}

// search is one lookup of a name.
type search struct {
	key      Key
	bit      uint8
	shadowed bool
	visited  map[visit]bool
}

// visit is a module as a chain of inclusions shows it.
type visit struct {
	module          *Module
	unsure, lenient bool
}

// Search appends the meanings of key to found, newest first. It stops after the
// first that is sure, unless shadowed ones are wanted too.
func (m *Module) Search(found []Entry, key Key, shadowed bool) []Entry {
	s := search{key: key, shadowed: shadowed}
	if len(m.inclusions) > 0 {
		s.bit = bitOf(key)
	}
	return s.in(visit{module: m}, found)
}

func (s *search) in(v visit, found []Entry) []Entry {
	m := v.module
	at, next := m.newest[s.key.Space][s.key.Name], len(m.inclusions)-1
	for at > 0 || next >= 0 {
		before := len(found)
		if next >= 0 && m.inclusions[next].after >= at {
			in := &m.inclusions[next]
			if inner := (visit{in.Module, v.unsure || in.Unsure, v.lenient || in.Lenient}); in.Module.mayBind(s.bit) && s.isNew(inner) {
				found = s.in(inner, found)
			}
			for i := range found[before:] {
				e := &found[before+i]
				e.Unsure, e.Lenient = e.Unsure || in.Unsure, e.Lenient || in.Lenient
			}
			next--
		} else {
			found = append(found, m.bindings[at-1].entry)
			at = m.bindings[at-1].shadowed
		}
		if !s.shadowed && len(found) > before && !found[len(found)-1].Unsure {
			return found
		}
	}
	if m.Unknown {
		return append(found, Entry{From: m, Unsure: true, Lenient: m.Standard})
	}
	if m.Find != nil {
		if e, ok := m.Find(s.key); ok {
			return append(found, e)
		}
	}
	return found
}

// isNew reports whether v may give a meaning that has not been found yet.
func (s *search) isNew(v visit) bool {
	if v.module.paths() < manyPaths {
		return true
	}
	if s.visited == nil {
		s.visited = map[visit]bool{}
	}
	met := s.visited[v]
	s.visited[v] = true
	return !met
}

// Lookup returns the meaning of key, if it has just one candidate. A program
// that compiles uses no unbound name, so that one need not be sure.
func (m *Module) Lookup(key Key) (Entry, bool) {
	var room [2]Entry
	if found := m.Search(room[:0], key, false); len(found) == 1 {
		return found[0], true
	}
	return Entry{}, false
}
