package effort

import "ocheck/frontend/core"

// profile is what the policy knows of a definition.
type profile struct {
	compact bool
	// calculates says that it does arithmetic, on which more steps are best spent.
	calculates bool
	// outsideTypes says that it takes apart values of another file's types, whose
	// invariants are seldom to be found near it.
	outsideTypes bool
}

func (p *Policy) profile(def *core.Def) profile {
	return p.profiles.Get(def, func() profile {
		var f profile
		core.Walk(def.Body, func(e core.Expr) {
			switch e := e.(type) {
			case *core.Prim:
				f.calculates = f.calculates || e.Op.IsArithmetic()
			case *core.Match:
				f.outsideTypes = f.outsideTypes || matchesOutsideTypes(e, def.File)
			}
		})
		limit := int32(1200)
		if def.File.Size > 900 {
			limit = 200
			if def.Size <= limit && f.calculates {
				limit *= 2
			}
		}
		f.compact = reachOf(def, limit) <= limit
		return f
	})
}

// reachOf adds up the sizes of def and of all that it uses but the models. It stops once past limit.
func reachOf(def *core.Def, limit int32) int32 {
	// Code that leans on other files and on libraries is seldom decided by more effort.
	const externalPenalty = 100
	size, met := def.Size, map[*core.Def]bool{def: true}
	for queue := []*core.Def{def}; len(queue) > 0 && size <= limit; queue = queue[1:] {
		for _, used := range queue[0].Uses {
			if met[used] || used.File.Model {
				continue
			}
			met[used] = true
			queue = append(queue, used)
			size += used.Size
			if used.Foreign || used.File != def.File {
				size += externalPenalty
			}
		}
	}
	return size
}

func matchesOutsideTypes(match *core.Match, file *core.File) bool {
	found := false
	for _, clause := range match.Clauses {
		core.WalkPattern(clause.Pattern, func(p core.Pattern) {
			if p, ok := p.(*core.PatCtor); ok && p.Ctor.Decl != nil {
				found = found || isOutside(p.Ctor.Decl, file)
			}
		})
	}
	return found
}

// isOutside reports whether decl is declared in another file than file, and not in a model.
func isOutside(decl *core.TypeDecl, file *core.File) bool {
	return decl.File != nil && decl.File != file && !decl.File.Model
}
