package project

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ocheck/lint/internal/dune"
)

// findEffect joins what g's flags do in every profile and context. A verdict must hold in each build.
func (g *group) findEffect() dune.Effect {
	project, root := g.folder.roots()
	workspace := root.workspace()
	var chain []*folder // whose env stanzas count, outermost first
	unread := []string{workspace.Unread}
	for at := g.folder; at != nil; at = at.parent() {
		chain = slices.Insert(chain, 0, at)
		unread = append(unread, at.dune().Unread)
		if at == project {
			break
		}
	}
	var effects []dune.Effect
	for _, context := range workspace.Contexts {
		envs := []dune.Env{workspace.Env, context}
		folders := append([]*folder{root, root}, chain...)
		for _, f := range chain {
			envs = append(envs, f.dune().Env)
		}
		for _, profile := range profilesOf(envs) {
			var arguments dune.Arguments
			for i, env := range envs {
				arguments = env.For(profile).Over(arguments, folders[i].readIncluded)
			}
			effects = append(effects, g.Flags.Over(arguments, g.folder.readIncluded).Effect(strings.Join(unread, "")))
		}
	}
	joined := effects[0]
	for _, effect := range effects[1:] {
		joined = joined.Join(effect)
	}
	return joined
}

// profilesOf lists dune's two profiles, and those that envs name.
func profilesOf(envs []dune.Env) []string {
	profiles := []string{"dev", "release"}
	for _, clause := range slices.Concat(envs...) {
		if !slices.Contains(profiles, clause.Name) {
			profiles = append(profiles, clause.Name)
		}
	}
	return profiles
}

// included is the answer of a [dune.Reader].
type included struct {
	text  string
	exact bool
}

// readIncluded is the [dune.Reader] for the fields of f's dune file.
func (f *folder) readIncluded(name string) (text string, exact bool) {
	path, ok := f.expand(name)
	if !ok {
		return dune.AnyFlags, false
	}
	found := f.project.included.Get(path, func() included { return f.project.readTarget(path) })
	return found.text, found.exact
}

func (p *Project) readTarget(path string) included {
	f, name := p.folder(filepath.Dir(path)), filepath.Base(path)
	rules := f.rulesFor(name)
	if len(rules) == 1 && rules[0].Writes {
		return included{rules[0].Text, true}
	}
	if len(rules) > 0 {
		in := ingredients{project: p, seen: map[string]bool{}}
		in.add(path)
		return included{in.text.String(), false}
	}
	if data, err := f.read(name); err == nil {
		return included{string(data), true}
	}
	if template, err := f.read(name + ".in"); err == nil {
		return included{string(template), false} // A configure script makes it.
	}
	return included{dune.AnyFlags, false}
}

// rulesFor lists the rules that may make the file called name, in the place of any in the source tree.
func (f *folder) rulesFor(name string) []*dune.Rule {
	var rules []*dune.Rule
	for _, rule := range f.dune().Rules {
		if slices.Contains(rule.Targets, name) && (!rule.Fallback || !f.has(name)) {
			rules = append(rules, rule)
		}
	}
	return rules
}

// ingredients gathers the project's text that goes into a generated file: its rules, the
// files that they name, and the sources beside each program of the project that they run.
type ingredients struct {
	project *Project
	seen    map[string]bool
	text    strings.Builder
}

func (in *ingredients) add(path string) {
	if in.seen[path] {
		return
	}
	in.seen[path] = true
	f, name := in.project.folder(filepath.Dir(path)), filepath.Base(path)
	if data, err := f.read(name); err == nil {
		in.text.Write(data)
		in.text.WriteByte('\n')
	}
	if extension := filepath.Ext(name); extension == ".exe" || extension == ".bc" {
		for _, source := range f.listing().files {
			if strings.HasSuffix(source, ".ml") {
				in.add(f.join(source))
			}
		}
	}
	for _, rule := range f.rulesFor(name) {
		text := strings.Join(rule.Words, " ")
		in.text.WriteString(text + "\n")
		for _, word := range pathWord.FindAllString(text, -1) {
			if named, ok := f.expand(word); ok {
				in.add(named)
			}
		}
	}
}

// pathWord matches what may be a path in a rule, be it in `%{dep:a/b}` or in a shell command.
var pathWord = regexp.MustCompile(`(?:%\{\w+\})?[\w./+-]+`)
