package lower

import (
	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/types"
)

// escape hands to unknown code the part of m that a signature needs, or all of it.
func (l *lowerer) escape(m, needs *scope.Module, at core.Span, cause string) {
	l.release(l.contents(m, needs), at, cause)
}

// release hands values to unknown code.
func (l *lowerer) release(values []*scope.Value, at core.Span, cause string) {
	l.letOut(values)
	if parts := l.handOver(values, at); l.block != nil && len(parts) > 0 {
		l.effect(at, inert(at, cause, core.Unknown, parts...), core.Unknown)
	}
}

// defines reports whether def, which may be nil, is among this file's definitions.
func (l *lowerer) defines(def *core.Def) bool {
	return def != nil && def.File == l.file && def.Deferred == nil
}

// letOut makes entry points of the definitions among values.
func (l *lowerer) letOut(values []*scope.Value) {
	for _, v := range values {
		if l.defines(v.Def) {
			l.escaped = append(l.escaped, v.Def)
		}
		l.Blur(v.Type)
		l.leak(v.Type)
	}
}

// contents lists the values of m and of its submodules, as far as a signature, which
// may be nil, needs them. The types that it meets leak, and its functors may be applied.
func (l *lowerer) contents(m, needs *scope.Module) []*scope.Value {
	values, functors := l.parts(m, needs)
	l.offer(functors...)
	return values
}

// offer notes that functors may be applied to anything, and the functions of their results called with anything.
// A function that a signature hides from all who apply its functor is judged by the calls in the body.
func (l *lowerer) offer(functors ...*scope.Functor) {
	for ; len(functors) > 0; functors = functors[1:] {
		f := functors[0]
		if l.offered[f] {
			continue
		}
		l.offered[f] = true
		_, inParam := l.parts(f.Param, nil)
		values, inResult := l.parts(f.Result, nil)
		functors = append(append(functors, inParam...), inResult...)
		for _, v := range values {
			if l.defines(v.Def) {
				l.members = append(l.members, v.Def)
			}
		}
	}
}

// parts is [lowerer.contents], but stops at functors and lists them.
func (l *lowerer) parts(m, needs *scope.Module) (values []*scope.Value, functors []*scope.Functor) {
	seen := map[[2]*scope.Module]bool{}
	var walk func(m, needs *scope.Module)
	walk = func(m, needs *scope.Module) {
		if seen[[2]*scope.Module{m, needs}] {
			return
		}
		seen[[2]*scope.Module{m, needs}] = true
		for _, key := range wantedKeys(m, needs) {
			for _, e := range m.Search(nil, key, false) {
				switch {
				case e.Value != nil:
					values = append(values, e.Value)
					l.leak(e.Value.Type)
				case e.Type != nil:
					l.leak(core.Named(e.Type))
				case e.Module != nil && needs != nil:
					if inner, _ := needs.Lookup(key); inner.Module != nil && !inner.Alias {
						walk(l.force(e.Module), inner.Module)
					} else {
						walk(e.Module, nil)
					}
				case e.Module != nil:
					walk(e.Module, nil)
				}
			}
		}
		functors = append(functors, m.Functors()...)
	}
	walk(m, needs)
	return values, functors
}

func wantedKeys(m, needs *scope.Module) []scope.Key {
	if needs != nil && needs.Unit == "" && needs.Model == "" {
		if keys, open := needs.Keys(); !open {
			return keys
		}
	}
	keys, _ := m.Keys()
	return keys
}

// leak notes that callers may come by values of the types in t in a way that no entry point's type shows.
func (l *lowerer) leak(t *core.Type) {
	t = t.Resolve()
	if t.Kind != core.TypeVar {
		l.leaked = append(l.leaked, t)
	}
}

// markLeaks follows the leaks through aliases and fields, once all signatures are matched.
func (l *lowerer) markLeaks() {
	seen := map[*core.TypeDecl]bool{}
	for len(l.leaked) > 0 {
		t := l.leaked[len(l.leaked)-1]
		l.leaked = l.leaked[:len(l.leaked)-1]
		types.Mentions(t, func(d *core.TypeDecl) {
			if d.File != l.file || seen[d] {
				return
			}
			seen[d] = true
			d.Leaks = d.Sealed
			l.leak(d.Alias)
			for _, c := range d.Ctors {
				l.leakFields(c)
			}
		})
	}
	l.markHidden(seen)
}

func (l *lowerer) leakFields(c *core.Ctor) {
	for _, f := range c.Fields {
		l.leak(f.Type)
	}
}
