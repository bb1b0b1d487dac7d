package scope

import "slices"

// Since returns a module of all that m has bound and included since mark.
func (m *Module) Since(mark Mark) *Module {
	out, inclusions := &Module{}, m.inclusions[mark.inclusions:]
	for i := mark.bindings; i <= len(m.bindings); i++ {
		for ; len(inclusions) > 0 && int(inclusions[0].after) <= i; inclusions = inclusions[1:] {
			out.Include(inclusions[0])
		}
		if i < len(m.bindings) {
			out.Bind(m.bindings[i].key, m.bindings[i].entry)
		}
	}
	return out
}

// MayInclude gives each name of other one more meaning that it may have in m. If it
// can, it adds no inclusion, which every later search would have to pass.
func (m *Module) MayInclude(other *Module) {
	if len(other.inclusions) > 0 {
		m.Include(Inclusion{Module: other, Unsure: true})
		return
	}
	keys, _ := other.Keys()
	for _, key := range keys {
		// Constructors and fields that are shadowed can still be chosen by their type.
		for _, e := range slices.Backward(other.Search(nil, key, key.Space == Ctors || key.Space == Fields)) {
			e.Unsure = true
			m.Bind(key, e)
		}
	}
}
