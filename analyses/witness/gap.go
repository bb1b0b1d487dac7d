package witness

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/frontend/core"
)

// refusals lists the clauses of m whose pattern fits subject, so that their guard is what passed it over.
func refusals(run *concrete.Run, m *core.Match, subject concrete.Value) []core.Clause {
	return slices.DeleteFunc(slices.Clone(m.Clauses), func(c core.Clause) bool { return c.Guard == nil || !fits(run, c.Pattern, subject) })
}

// fits is false of a pattern that cannot be tried without running code.
func fits(run *concrete.Run, p core.Pattern, v concrete.Value) bool {
	switch p := p.(type) {
	case nil, *core.PatAny:
		return true
	case *core.PatBind:
		return fits(run, p.Inner, v)
	case *core.PatConst:
		return run.Equal(v, concrete.Literal(p.Literal)).Value.Ctor() == core.True
	case *core.PatRange:
		for c := p.Lo; c <= p.Hi; c++ {
			if fits(run, &core.PatConst{Literal: core.Literal{Kind: core.LitChar, Int: c}}, v) {
				return true
			}
		}
	case *core.PatOr:
		return slices.ContainsFunc(p.Alts, func(alt core.Pattern) bool { return fits(run, alt, v) })
	case *core.PatCtor:
		c := v.Ctor()
		same := c == p.Ctor || c != nil && c.Kind == core.CtorPolymorphic && c.Name == p.Ctor.Name && len(c.Fields) == len(p.Args)
		for i, arg := range p.Args {
			same = same && fits(run, arg, run.Part(v, i))
		}
		return same
	}
	return false
}
