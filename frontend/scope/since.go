package scope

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
