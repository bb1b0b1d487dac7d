package lower

import "ocheck/frontend/scope"

// maxNames bounds the names in a module that is copied. One that has more is taken
// for unknown, as modules that each hold the one before twice have exponentially many.
const maxNames = 20_000

// exceeds reports whether a copy of m would have more than limit names and modules.
func exceeds(m *scope.Module, limit int) bool {
	met := map[*scope.Module]bool{}
	var visit func(*scope.Module)
	visit = func(m *scope.Module) {
		if limit < 0 || m.IsFile() || met[m] {
			return
		}
		met[m] = true
		limit -= 1 + m.Len()
		for inner := range m.Modules() {
			visit(inner)
		}
	}
	visit(m)
	return limit < 0
}
