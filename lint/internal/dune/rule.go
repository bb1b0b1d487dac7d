package dune

import (
	"slices"
	"strings"
)

// Rule is a stanza that makes files, or runs a program.
type Rule struct {
	// Targets name the files that it makes in its folder.
	Targets []string
	// Fallback says that a target which is in the source tree is used as it is.
	Fallback bool
	// CopyOf lists the files of which the only target may be a copy. Select says that they serve for nothing else.
	CopyOf []string
	Select bool
	// Writes says that the only target is exactly Text.
	Writes bool
	Text   string
	// FromGrammar says that each target has just the names of the .mll or .mly of the same name.
	FromGrammar bool
	// Words are all the atoms and strings of the stanza.
	Words []string
	// RunsTests says that it belongs to the runtest alias, or to one for benchmarks.
	RunsTests bool
}

func readRule(s sexp) *Rule {
	rule := &Rule{Fallback: s.has("fallback") || s.first("mode") == "fallback", Words: s.words()}
	aliases := slices.Concat(s.atoms("alias"), s.atoms("aliases"), s.atoms("name"))
	rule.RunsTests = slices.ContainsFunc(aliases, func(name string) bool {
		return strings.HasPrefix(name, "runtest") || strings.Contains(name, "bench")
	})
	rule.addTargets(s)
	action := s.args()[0]
	if args, _ := s.field("action"); len(args) == 1 {
		action = args[0]
	}
	if len(rule.Targets) == 1 {
		rule.readAction(action, s.atoms("deps"))
	}
	return rule
}

// addTargets finds the targets, whether listed or left for dune to infer from the action.
func (r *Rule) addTargets(s sexp) {
	var found []string
	args := s.args()
	switch head := s.head(); {
	case len(args) == 0:
	case head == "target" || head == "targets":
		found = atomsOf(args)
	case head == "with-stdout-to" || head == "with-stderr-to" || head == "with-outputs-to" || head == "write-file":
		found = []string{args[0].atom}
	case head == "copy" || head == "copy#" || head == "format-dune-file":
		found = []string{args[len(args)-1].atom}
	}
	for _, name := range found {
		if name = strings.TrimPrefix(name, "./"); !hasVariable(name) && !slices.Contains(r.Targets, name) {
			r.Targets = append(r.Targets, name)
		}
	}
	for _, arg := range args {
		r.addTargets(arg)
	}
}

// readAction knows the actions whose result can be told without a build.
func (r *Rule) readAction(action sexp, deps []string) {
	args := action.args()
	if len(args) != 2 {
		return
	}
	switch head := action.head(); {
	case head == "write-file":
		r.Text = args[1].atom
		r.Writes = !hasVariable(r.Text)
	case head == "with-stdout-to" && args[1].head() == "echo":
		r.Text = strings.Join(atomsOf(args[1].args()), " ")
		r.Writes = !hasVariable(r.Text)
	case head != "copy" && head != "copy#":
	case !hasVariable(args[0].atom):
		r.CopyOf = []string{args[0].atom}
	case args[0].atom == "%{deps}" && len(deps) == 1:
		r.CopyOf = deps
	}
}

// generatorRule reads a stanza that makes modules and lists them, such as `(ocamllex lexer)`.
func generatorRule(s sexp) *Rule {
	rule := &Rule{Fallback: s.first("mode") == "fallback"}
	names := slices.Concat(atomsOf(s.args()), s.atoms("modules"), s.atoms("module"))
	rule.FromGrammar = s.head() != "generate_sites_module" && !slices.ContainsFunc(s.words(), func(word string) bool {
		return word == "merge_into" || word == ":include" || strings.HasSuffix(word, "-tokens") || word == "--table" || word == "--inspection"
	})
	if merged := s.first("merge_into"); merged != "" {
		names = []string{merged}
	}
	for _, name := range names {
		rule.Targets = append(rule.Targets, name+".ml")
	}
	return rule
}
