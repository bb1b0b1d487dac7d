package project

import (
	"regexp"
	"slices"

	"ocheck/frontend/core"
	"ocheck/lint/internal/dune"
)

// preprocessor returns what reads the source of g's module before the compiler does.
func (g *group) preprocessor(module string) dune.Preprocessor {
	return max(g.Preprocessor(module), g.effect().Preprocessor)
}

// reader tells how far the source of g's module can be taken as written.
//
// A program whose inputs hold directives, such as `##V>=5## let x = 1`, is taken to be a
// filter like cppo, which leaves other lines alone. One that is given nothing but plain
// OCaml must be there to rewrite it.
func (g *group) reader(module string) core.Reader {
	switch preprocessor := g.preprocessor(module); {
	case preprocessor == dune.Program && !g.hasDirectives():
		return core.ReadByProgram
	case preprocessor >= dune.Cppo:
		return core.ReadByCppo
	case g.Conditional:
		return core.ReadByNothing
	case preprocessor == dune.Ppx:
		return core.ReadByPpx
	}
	return core.ReadByCompiler
}

func (g *group) findDirectives() bool {
	for name, m := range g.claimed().all {
		if g.preprocessor(name) == dune.Program && g.folder.project.hasDirectives(m) {
			return true
		}
	}
	return false
}

// directive matches a line that opens as no OCaml item does.
var directive = regexp.MustCompile(`\n(?:#[#a-z]|%)`)

func (p *Project) hasDirectives(m *module) bool {
	return slices.ContainsFunc(slices.Concat(m.impls, m.intfs), func(path string) bool {
		text, _ := p.files.ReadFile(path, p.maxBytes)
		return directive.Match(append([]byte{'\n'}, text...))
	})
}

// withoutRewritten returns n with those modules unknown that a program may rewrite. Of one
// that holds the directives of a filter which ocheck does not know, the interface remains.
func (g *group) withoutRewritten(n *namespace) *namespace {
	known := newNamespace()
	for name, m := range n.modules {
		switch {
		case m.folder != nil:
			m = &module{doubtful: m.doubtful, folder: g.withoutRewritten(m.folder)}
		case g.preprocessor(name) != dune.Program:
		case !g.hasDirectives():
			m = &module{doubtful: true}
		case g.folder.project.hasDirectives(m):
			changed := *m
			changed.madeImpl = true
			m = &changed
		}
		known.modules[name] = m
	}
	return known
}
