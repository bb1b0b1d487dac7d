package lower

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/functor"
	"ocheck/frontend/scope"
)

// A file may export a function whose code is another file's: by `include B`, by
// `module M = B`, or as a member of `B.Make (X)`. Callers outside the project may
// then reach a failure that B does not report, so a guard at that item is an entry point.

// borrowed is a module that an item of the file includes or names, and does not spell out.
type borrowed struct {
	module *scope.Module
	at     core.Span
}

// borrow notes that the names of m are bound under the present prefix.
func (l *lowerer) borrow(m *scope.Module, at core.Span) {
	if l.block == nil && !l.inFunctor() && !l.inSignature {
		l.borrowed[l.prefix] = append(l.borrowed[l.prefix], borrowed{m, at})
	}
}

// borrowedAt finds the innermost item by which the export e has its name.
func (l *lowerer) borrowedAt(e export) (core.Span, bool) {
	for n := range slices.Backward(e.path) {
		prefix := strings.Join(append(slices.Clone(e.path[:n]), ""), ".")
		for _, b := range slices.Backward(l.borrowed[prefix]) {
			m := l.force(b.module)
			for _, name := range e.path[n : len(e.path)-1] {
				m = l.force(l.submodule(m, name))
			}
			if v := firstKnown(m, valueKey(e.path[len(e.path)-1])).Value; v != nil && v.Def == e.value.Def {
				return b.at, true
			}
		}
	}
	return core.Span{}, false
}

// guardExports defines the guards of exports, and returns what each stands for.
func (l *lowerer) guardExports(exports []export) map[*core.Def]export {
	if len(l.Entries) > 0 {
		return nil
	}
	guards, done := map[*core.Def]export{}, map[*core.Def]bool{}
	if !l.isPublished() {
		// Without an interface, only what the file does not use is an entry point.
		for _, def := range l.file.Defs {
			core.Walk(def.Body, func(e core.Expr) {
				if global, ok := e.(*core.Global); ok && global.Def.Deferred != nil {
					done[global.Def] = true
				}
			})
		}
	}
	for _, e := range exports {
		def := e.value.Def
		if def == nil || done[def] || !l.needsGuard(def) {
			continue
		}
		done[def] = true
		at, ok := l.borrowedAt(e)
		if !ok {
			continue
		}
		// Its own file offers the function too, so that its callers know of the precondition.
		offered, cause := def.Reported(), ""
		if offered {
			cause = "the callers of the export `" + spell(e.path) + "`"
		}
		if guard := l.guard(e.value, at, cause); guard != e.value {
			guard.Def.Name, e.sure = strings.Join(e.path, "."), e.sure && !offered
			guards[guard.Def] = e
		}
	}
	return guards
}

// isPublished reports whether all of the file's exports are entry points.
func (l *lowerer) isPublished() bool { return l.Intf != nil || l.Build.Untraced }

// needsGuard reports whether exporting def may bring callers that nobody else answers for.
func (l *lowerer) needsGuard(def *core.Def) bool {
	switch {
	case def.File == l.file || def.File.Model || l.Build.Internal && !l.Build.Untraced:
		return false
	case def.Applier == l.file, def.Applier != nil && def.Applier.Build.Internal && l.isPublished():
		return functor.FailsByArgument(def)
	}
	return l.isPublished() && def.Deferred == nil
}
