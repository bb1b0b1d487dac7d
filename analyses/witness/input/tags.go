package input

import (
	"slices"

	"ocheck/frontend/core"
)

// tagged returns entry's type, with a variant in the place of each parameter
// that is seen to be a polymorphic variant. Where their type is not
// written, a parameter that is only matched admits every tag of the patterns.
func tagged(entry core.Entry, choice *Instance) *core.Type {
	fun, ok := entry.Def.Body.(*core.Fun)
	whole := choice.Ground(entry.Type)
	if !ok || entry.Def.Fixed || entry.Def.Component.Recursive {
		return whole
	}
	// The arrows of a type that was grounded are its own, unless an alias hides them.
	arrow := whole
	for i := 0; i < len(fun.Params) && arrow.Kind == core.TypeArrow; i++ {
		if Head(arrow.Args[0]).Kind == core.TypeVar {
			if match := onlyMatch(fun, fun.Params[i]); match != nil {
				arrow.Args[0] = core.Named(variantOf(match, choice))
			}
		}
		arrow = arrow.Args[1]
	}
	return whole
}

// onlyMatch returns the match on param, or nil unless that is its one mention.
func onlyMatch(fun *core.Fun, param *core.Var) (match *core.Match) {
	isParam := func(e core.Expr) bool {
		local, ok := e.(*core.Local)
		return ok && local.Var == param
	}
	mentions := 0
	core.Walk(fun.Body, func(e core.Expr) {
		if m, ok := e.(*core.Match); ok && isParam(m.Subject) {
			match = m
		} else if isParam(e) {
			mentions++
		}
	})
	if mentions != 1 {
		return nil
	}
	return match
}

// variantOf declares a type with the tags at the top of match's patterns.
func variantOf(match *core.Match, choice *Instance) *core.TypeDecl {
	decl := &core.TypeDecl{Kind: core.DeclVariant}
	var add func(core.Pattern)
	add = func(p core.Pattern) {
		switch p := p.(type) {
		case *core.PatOr:
			for _, alt := range p.Alts {
				add(alt)
			}
		case *core.PatCtor:
			if p.Ctor.Kind != core.CtorPolymorphic || slices.ContainsFunc(decl.Ctors, func(c *core.Ctor) bool { return c.Name == p.Ctor.Name }) {
				return
			}
			tag := &core.Ctor{Name: p.Ctor.Name, Kind: core.CtorPolymorphic, Index: len(decl.Ctors), Decl: decl}
			for _, arg := range p.Args {
				tag.Fields = append(tag.Fields, core.Field{Type: choice.Ground(patternType(arg))})
			}
			decl.Ctors = append(decl.Ctors, tag)
		}
	}
	for _, clause := range match.Clauses {
		add(clause.Pattern)
	}
	return decl
}

var literalTypes = map[core.LitKind]*core.Type{
	core.LitInt: core.Int, core.LitChar: core.Char, core.LitString: core.String, core.LitFloat: core.Float,
}

// patternType is what p shows of the type that it matches. It is nil, for unknown, if that is nothing.
func patternType(p core.Pattern) *core.Type {
	switch p := p.(type) {
	case *core.PatBind:
		if p.Inner == nil {
			return p.Var.Type
		}
	case *core.PatConst:
		return literalTypes[p.Kind]
	case *core.PatCtor:
		if decl := p.Ctor.Decl; decl != nil && (decl.Kind == core.DeclTuple || len(decl.Params) == 0) {
			var parts []*core.Type
			for _, arg := range p.Args[:len(decl.Params)] {
				parts = append(parts, patternType(arg))
			}
			return core.Named(decl, parts...)
		}
	}
	return nil
}
