package project

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ocheck/frontend/core"
	"ocheck/lint/internal/dune"
)

// Build tells how the unit at path is compiled. Of a file that several stanzas compile, it says what holds in all.
func (p *Project) Build(path string) core.Build {
	scopes := p.scopesOf(path)
	effect := scopes[0].effect()
	build := core.Build{Test: true, Internal: true, Installed: isInstalled(path), Reader: scopes[0].reader(path)}
	for _, s := range scopes {
		effect = effect.Join(s.effect())
		build.Test = build.Test && s.isTest()
		build.Internal = build.Internal && s.isInternal()
		build.Untraced = build.Untraced || !s.isTraced(p.abs(path))
		if reader := s.reader(path); reader == core.ReadByProgram || build.Reader != core.ReadByProgram && reader > build.Reader {
			build.Reader = reader
		}
	}
	build.Opens, build.Unsafe = effect.Opens, effect.Unsafe
	switch {
	case effect.DropsAsserts && effect.KeepsAsserts:
		build.Asserts = core.AssertsMaybe
	case effect.DropsAsserts:
		build.Asserts = core.AssertsDropped
	}
	return build
}

// effect puts a wrapped group's own aliases after the -open flags, as dune does,
// so that its modules hide those of the same name in what was opened.
func (s *scope) effect() dune.Effect {
	if s.group == nil {
		return dune.EffectOf(nil)
	}
	effect := s.group.effect()
	if len(effect.Opens) > 0 && s.group.wrapped() {
		effect.Opens = slices.Clone(effect.Opens)
		for i := range s.levels {
			effect.Opens = append(effect.Opens, aliasPrefix+strconv.Itoa(i))
		}
	}
	return effect
}

func (s *scope) reader(path string) core.Reader {
	switch {
	case isInstalled(path):
		return core.ReadByNothing
	case s.group == nil && s.folder.inDuneProject():
		return core.ReadByNothing
	case s.group == nil:
		return core.ReadByCompiler
	}
	reader := s.group.reader(s.self)
	// The build may pick another file, or make a new one out of this one or in its place.
	name := filepath.Base(path)
	if reader.MustParse() && (strings.Contains(extensionOf(name), ".") || s.standsFor != "" ||
		len(s.folder.rulesFor(name)) > 0 || !s.folder.dune().Files.Holds(name, true) || s.module().doubtful) {
		return core.ReadByNothing
	}
	return reader
}

// module is the file's entry in the innermost namespace.
func (s *scope) module() *module {
	if m := s.levels[len(s.levels)-1].modules[s.self]; m != nil {
		return m
	}
	return &module{}
}

// isTraced reports whether the files that use the one at abs are seen to.
func (s *scope) isTraced(abs string) bool {
	if s.group == nil {
		return true
	}
	copied, _ := s.folder.copyOf(filepath.Base(abs))
	return copied == "" && s.group.Implements == "" && s.levels[len(s.levels)-1].lookup(s.self).path == abs
}

func (s *scope) isTest() bool {
	if s.group == nil {
		return s.folder.holdsTests()
	}
	return s.group.isTest()
}

// isTest takes in the programs and libraries that only serve tests. Nothing that is installed does.
func (g *group) isTest() bool {
	switch {
	case g.Kind == dune.Tests:
		return true
	case g.installed || g.Installed || g.PublicName != "":
		return false
	}
	runs := func(word string) bool {
		return slices.ContainsFunc(g.Programs, func(name string) bool {
			return strings.HasSuffix(strings.TrimSuffix(word, "}"), name+".exe")
		})
	}
	return g.folder.holdsTests() || slices.ContainsFunc(g.folder.dune().Rules, func(rule *dune.Rule) bool {
		return rule.RunsTests && slices.ContainsFunc(rule.Words, runs)
	})
}

// testFolder matches the names that projects give to folders of tests and benchmarks.
var testFolder = regexp.MustCompile(`(?i)(^|[-_])((q|unit)?tests?|testsuite|bench(s|es|marks?)?|fuzz)($|[-_])|\.t$`)

// holdsTests reports whether f is, or is in, a folder of tests. Folders around the project do not count.
func (f *folder) holdsTests() bool {
	below, _ := filepath.Rel(f.top().path, f.path)
	return slices.ContainsFunc(strings.Split(below, string(filepath.Separator)), testFolder.MatchString)
}
