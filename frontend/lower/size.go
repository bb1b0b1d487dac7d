package lower

import "ocheck/frontend/scope"

// maxNames bounds the names in a module or a signature that is copied. One that has more
// is taken for unknown: those that each hold the one before twice have exponentially many.
const maxNames = 6000

// isTooLarge reports whether a copy of m would have more than [maxNames] names and
// modules. The copy shares the modules that keeps accepts.
func isTooLarge(m *scope.Module, keeps func(m *scope.Module, alias bool) bool) bool {
	names, met := 0, map[*scope.Module]bool{}
	var visit func(*scope.Module)
	visit = func(m *scope.Module) {
		met[m] = true
		names += 1 + m.Len()
		if m.Oversized {
			names += maxNames
		}
		for inner, alias := range m.Modules() {
			if names <= maxNames && !met[inner] && !keeps(inner, alias) {
				visit(inner)
			}
		}
	}
	visit(m)
	return names > maxNames
}

// isTooLargeToApply is [isTooLarge] for the copy that an application makes of a functor, which shares files.
func isTooLargeToApply(f *scope.Module) bool {
	return isTooLarge(f, func(m *scope.Module, _ bool) bool { return m.IsFile() })
}
