package input

import "slices"

// Rebuild returns t with a call in the place of each value that is written by hand and
// has to be produced. The call takes over as many of the value's fields as it can:
//
//	{ text = "a"; start = 0 }   becomes   cursor "a"
//
// It need not make the same value, but is a good place to search from. The result may be nil.
func (m *Maker) Rebuild(t *Term) *Term {
	failed := false
	rebuilt := t.rewrite(func(u *Term) *Term {
		if u.Kind != Data || u.Ctor.Decl == nil || !IsOwn(u.Ctor.Decl) || !m.mustProduce(u.Ctor.Decl) {
			return u
		}
		best, most := u, -1
		for _, p := range m.ProducersOf(u.Ctor.Decl) {
			if call, taken := m.produceFrom(p, u); call != nil && taken > most && p.weight() < circular {
				best, most = call, taken
			}
		}
		failed = failed || best == u
		return best
	})
	if failed {
		return nil
	}
	return rebuilt
}

// produceFrom calls p with the fields of old, each for the first argument of its type, and counts those that it takes.
func (m *Maker) produceFrom(p Producer, old *Term) (made *Term, taken int) {
	if made = m.Produce(p, Head(old.Type), nil); made == nil {
		return nil, 0
	}
	call := made
	for call.Kind == Pick {
		call = call.Parts[0]
	}
	fields := slices.Clone(old.Parts)
	// The call was just made, so nothing else holds it.
	for i := 1; i < len(call.Parts); i++ {
		if j := slices.IndexFunc(fields, func(f *Term) bool { return SameType(f.Type, call.Parts[i].Type) }); j >= 0 {
			call.Parts[i], taken = fields[j], taken+1
			fields = slices.Delete(fields, j, j+1)
		}
	}
	return made, taken
}
