package concrete

import (
	"strings"

	"ocheck/analyses/interp"
	"ocheck/frontend/core"
)

func (m *machine) Test(v Value, t interp.Test, next func() Outcome) Outcome {
	m.fuel--
	m.site++
	site := m.site
	passes, known := m.passes(v, t)
	if !known {
		return inconclusive
	}
	if m.observer != nil {
		m.observer.Branched(site, passes)
	}
	if !passes {
		return m.Reject()
	}
	return next()
}

// IsTrue implements [interp.Sequential].
func (m *machine) IsTrue(v Value) (holds bool, end Outcome, known bool) {
	end = m.Test(v, interp.Test{Ctor: core.True}, func() Outcome { return Outcome{Ending: Returned} })
	return end.Ending == Returned, end, end.Ending != Inconclusive
}

func (m *machine) passes(v Value, t interp.Test) (passes, known bool) {
	if t.Kind == interp.IsCtor && t.Ctor.Sole() {
		return true, true
	}
	if v.kind == KindUnknown {
		if t.Kind == interp.IsCtor {
			m.inspect(v, Data(t.Ctor))
		}
		return false, false
	}
	switch t.Kind {
	case interp.IsCtor:
		m.inspect(v, Data(t.Ctor))
		if c := v.Ctor(); v.input != 0 && t.Ctor.Kind == core.CtorForeign && c != nil && c.Decl == nil {
			// An input of an unread variant type: two names are two constructors.
			return unqualified(c.Name) == unqualified(t.Ctor.Name), true
		}
		if t.Ctor.Kind == core.CtorGenerative && v.Ctor() == t.Ctor {
			return true, m.isMadeOnce(t.Ctor)
		}
		return sameCtor(v.Ctor(), t.Ctor)
	case interp.InRange:
		return !m.less(v, Int(t.Lo)) && !m.less(Int(t.Hi), v), true
	case interp.HasLength:
		return m.equal(v.length(), Int(t.Lo)), true
	}
	d := m.comparison(core.OpEq, v, Literal(t.Literal))
	return d.Value.Ctor() == core.True, d.Ending == Returned
}

func unqualified(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

// sameCtor reports whether a and b are one constructor, if that is known.
func sameCtor(a, b *core.Ctor) (same, known bool) {
	switch {
	case a == nil || b == nil:
		return false, false
	case a == b:
		return true, a.Kind != core.CtorGenerative
	case a.Kind == core.CtorPolymorphic && b.Kind == core.CtorPolymorphic:
		return a.Name == b.Name, true
	case a.Kind == core.CtorDeclared && b.Kind == core.CtorDeclared:
		// A type that repeats another's definition has the same constructors.
		return a.Index == b.Index, true
	}
	return false, a.Kind != core.CtorForeign && b.Kind != core.CtorForeign && a.Decl == b.Decl
}
