package effort

import (
	"slices"

	"ocheck/frontend/core"
)

// profile is what the policy knows of a definition.
type profile struct {
	compact bool
	// numeric says that it is, with all that it uses, a small program of its own about
	// integers and lists. The relational domains are at their best there.
	numeric bool
	// closed says that all that it uses is in its own file, and is modelled.
	closed            bool
	hasLocalFunctions bool
	// calculates says that it does arithmetic, on which more steps are best spent.
	calculates bool
	// outsideTypes says that it takes apart values of another file's types, whose
	// invariants are seldom to be found near it.
	outsideTypes bool
	// readsConfined says that it reads a record or a reference that may have an invariant.
	readsConfined bool
}

func (p *Policy) profile(def *core.Def) profile {
	return p.profiles.Get(def, func() profile {
		var f profile
		core.Walk(def.Body, func(e core.Expr) {
			switch e := e.(type) {
			case *core.Prim:
				f.calculates = f.calculates || e.Op.IsArithmetic()
			case *core.Fun:
				f.hasLocalFunctions = f.hasLocalFunctions || e != def.Body
			case *core.Get:
				global, _ := e.Of.(*core.Global)
				f.readsConfined = f.readsConfined || e.Ctor.Decl != nil && e.Ctor.Decl.Confined || global != nil && global.Def.Hidden
			case *core.Match:
				f.outsideTypes = f.outsideTypes || matchesOutsideTypes(e, def.File)
			}
		})
		r := reachOf(def)
		f.closed, f.numeric = r.closed, r.numeric
		f.compact = f.numeric || r.closed && r.size <= maxClosed || r.size <= maxCompact || f.calculates && def.Size <= maxCompact && r.size <= 2*maxCompact
		return f
	})
}

// The greatest reach of a compact definition: of any, of a closed one and of a numeric one.
const (
	maxCompact = 200
	maxClosed  = 600
	maxNumeric = 1200
)

// reach describes a definition together with all that it uses, but for the models.
type reach struct {
	size            int32 // not exact past maxNumeric
	closed, numeric bool  // as in a profile
}

func reachOf(def *core.Def) reach {
	// Code that leans on other files and on libraries is seldom decided by more effort.
	const externalPenalty = 100
	r := reach{size: def.Size, closed: true}
	defs, met := []*core.Def{def}, map[*core.Def]bool{def: true}
	for i := 0; i < len(defs) && r.size <= maxNumeric; i++ {
		for _, used := range defs[i].Uses {
			if met[used] || used.File.Model {
				continue
			}
			met[used] = true
			defs = append(defs, used)
			r.size += used.Size
			if used.Foreign || used.File != def.File {
				r.size, r.closed = r.size+externalPenalty, false
			}
		}
	}
	r.closed = r.closed && r.size <= maxNumeric && !slices.ContainsFunc(defs, leansOutside)
	r.numeric = r.closed && !slices.ContainsFunc(defs, handlesOtherData)
	return r
}

// leansOutside reports whether def has code that is not modelled, or takes apart another file's types.
func leansOutside(def *core.Def) bool {
	found := false
	core.Walk(def.Body, func(e core.Expr) {
		switch e := e.(type) {
		case *core.Opaque:
			found = true
		case *core.Match:
			found = found || matchesOutsideTypes(e, def.File)
		}
	})
	return found
}

// handlesOtherData reports whether def works on text or on containers, or is large and takes apart declared types.
func handlesOtherData(def *core.Def) bool {
	found := slices.ContainsFunc(def.Uses, func(used *core.Def) bool {
		return used.File.Model && !slices.Contains([]string{"Stdlib", "List", "Array", "Random"}, used.File.Module)
	})
	core.Walk(def.Body, func(e core.Expr) {
		if match, ok := e.(*core.Match); ok && def.Size > maxSmall/2 {
			for _, clause := range match.Clauses {
				core.WalkPattern(clause.Pattern, func(p core.Pattern) {
					built, ok := p.(*core.PatCtor)
					found = found || ok && built.Ctor.Decl != nil && built.Ctor.Decl.File == def.File
				})
			}
		}
	})
	return found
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
