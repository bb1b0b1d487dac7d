package intent

import (
	"slices"

	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// isForged takes it that the search has tried the module's own functions, and found no failure with what they make.
func (x *run) isForged() bool {
	if x.isProgram() {
		return false
	}
	at, tests := x.origin(), guards(x.steps)
	// A match, or an `assert false` that only matches lead to, fails for a constructor, whatever it holds.
	byShape := (x.Origin.Rule == core.RuleMatch || isAssertFalse(at.site)) && all(tests, func(t test) bool { return t.matched })
	return x.matters().has(func(s source) bool {
		return anyTerm(x.argument(s), func(t *input.Term) bool { return t.Kind == input.Data && x.isForgery(t.Ctor, byShape) })
	})
}

// isForgery reports whether a value that a caller builds with c is likely to be none that its module makes.
func (x *run) isForgery(c *core.Ctor, byShape bool) bool {
	decl := c.Decl
	if decl == nil || decl.File == nil || decl.File.Model || c.Kind != core.CtorDeclared {
		return false
	}
	if x.reader.builds(decl.File, c) || x.reader.builds(x.Check.Def.File, c) {
		// A record's makers may keep an `assert false` out of reach, but a gap in a match is one for any caller.
		return len(c.Fields) > 0 && (!byShape || decl.Kind == core.DeclRecord && x.Origin.Rule != core.RuleMatch)
	}
	return slices.ContainsFunc(decl.File.Defs, func(def *core.Def) bool { return makes(def, decl) }) &&
		slices.ContainsFunc(decl.Ctors, func(other *core.Ctor) bool { return x.reader.builds(decl.File, other) })
}

// builds reports whether some code in file builds a value with c.
func (r *Reader) builds(file *core.File, c *core.Ctor) bool { return r.constructed(file)[c] }

func (r *Reader) constructed(file *core.File) map[*core.Ctor]bool {
	return r.built.Get(file, func() map[*core.Ctor]bool {
		built := map[*core.Ctor]bool{}
		for _, def := range file.Defs {
			core.Walk(def.Body, func(e core.Expr) {
				if construct, ok := e.(*core.Construct); ok {
					built[construct.Ctor] = true
				}
			})
		}
		return built
	})
}

// makes reports whether def is a function that returns a value of decl's type without being given one.
func makes(def *core.Def, decl *core.TypeDecl) bool {
	t := def.Type.Expand()
	if t.Kind != core.TypeArrow {
		return false
	}
	for ; t.Kind == core.TypeArrow; t = t.Args[1].Expand() {
		if t.Args[0].Is(decl) {
			return false
		}
	}
	return t.Decl == decl || slices.ContainsFunc(t.Args, func(arg *core.Type) bool { return arg.Is(decl) })
}
