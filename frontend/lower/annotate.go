package lower

import (
	"ocheck/frontend/attribute"
	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
)

// claimRaises keeps the claim even if its rule is off, since it also documents def.
func (l *lowerer) claimRaises(a syntax.Node, def *core.Def) {
	l.claimed[a.Span()] = true
	if claim, problem := attribute.Raises(a, def, l.exceptionsNamed); claim != nil {
		def.Raises = append(def.Raises, claim)
	} else {
		l.out.Problems = append(l.out.Problems, problem)
	}
}

// exceptionsNamed lists the constructors that path means as an exception. One
// from outside has two: with an argument and without.
func (l *lowerer) exceptionsNamed(path []string) []*core.Ctor {
	in, last := l.env, len(path)-1
	for _, name := range path[:last] {
		in = l.force(l.submodule(in, name))
	}
	return []*core.Ctor{l.namedCtor(in, path[last], core.Exn, false), l.namedCtor(in, path[last], core.Exn, true)}
}
