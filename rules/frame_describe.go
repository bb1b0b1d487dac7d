package rules

import (
	"fmt"
	"slices"
	"strings"

	"ocheck/analyses/frame"
	"ocheck/analyses/usage"
	"ocheck/analyses/writes"
	"ocheck/frontend/core"
)

// describe gives the frame attributes that hold of def, ready to paste, and how
// often it uses each parameter.
func (f *frames) describe(def *core.Def) (attributes []string, counts string) {
	arity := arityOf(def.Type)
	if arity == 0 {
		return nil, ""
	}
	names := namePaths(def)
	attributes = describeResult(f.analyzer.Frame(def, arity), arity, names)
	if paths, ok := writtenPaths(def, arity, names); ok {
		attributes = append(attributes, attribute("writes", paths))
	}
	return attributes, f.describeUsage(def, names)
}

func attribute(name string, items []string) string {
	return fmt.Sprintf(`[@@ocheck.%s "%s"]`, name, strings.Join(items, ", "))
}

// describeResult says with modifies what it can, and the rest with frame.
func describeResult(inferred *frame.Frame, arity int, names pathNames) []string {
	var attributes, rest []string
	equalities := inferred.Equalities()
	for root := range arity {
		paths, ok := inferred.Modified(root, equalities)
		if !ok || !names.sameType(root) || slices.ContainsFunc(paths, names.unwritable) {
			continue
		}
		texts := make([]string, len(paths))
		for i, path := range paths {
			texts[i] = names.path(path)
		}
		attributes = append(attributes, attribute("modifies", texts))
		said := frame.Obligations(&core.Claim{Kind: core.ClaimModifies, Paths: paths})
		equalities = slices.DeleteFunc(equalities, func(eq core.Equality) bool {
			return slices.ContainsFunc(said, func(o frame.Obligation) bool { return frame.Implies(o.Equality, eq) })
		})
		break
	}
	slices.SortStableFunc(equalities, func(a, b core.Equality) int {
		return slices.CompareFunc(a.Left.Steps, b.Left.Steps, compareSteps)
	})
	for _, eq := range equalities {
		if !names.unwritable(eq.Left) && !names.unwritable(eq.Right) {
			rest = append(rest, names.path(eq.Left)+" = "+names.path(eq.Right))
		}
	}
	if len(rest) > 0 {
		attributes = append(attributes, attribute("frame", rest))
	}
	return attributes
}

func compareSteps(a, b core.Step) int {
	if a.Ctor.Index != b.Ctor.Index {
		return a.Ctor.Index - b.Ctor.Index
	}
	return a.Index - b.Index
}

// writtenPaths fails if def may write something that an attribute cannot list.
func writtenPaths(def *core.Def, arity int, names pathNames) ([]string, bool) {
	found, ok := writes.Listed(def, arity)
	if !ok {
		return nil, false
	}
	// A path covers all that it leads to, so the shortest go first.
	slices.SortStableFunc(found, func(a, b writes.Write) int {
		return len(names.writable(*a.Path).Steps) - len(names.writable(*b.Path).Steps)
	})
	var paths []core.Path
	var texts []string
	for _, w := range found {
		if path := names.writable(*w.Path); !w.Allowed(paths) {
			paths = append(paths, path)
			texts = append(texts, names.path(path))
		}
	}
	slices.Sort(texts)
	return texts, true
}

func (f *frames) describeUsage(def *core.Def, names pathNames) string {
	fun, ok := def.Body.(*core.Fun)
	if !ok {
		return ""
	}
	var parts []string
	for i, param := range fun.Params {
		if !param.Type.Is(core.UnitDecl) {
			parts = append(parts, names.root(i)+": "+f.usage.Of(fun, i).String())
		}
	}
	return strings.Join(parts, ", ")
}

func strictParameters(def *core.Def) []string {
	fun, ok := def.Body.(*core.Fun)
	if !ok {
		return nil
	}
	var strict []string
	names := namePaths(def)
	for i, always := range usage.Strict(fun) {
		if always && !fun.Params[i].Type.Is(core.UnitDecl) {
			strict = append(strict, names.root(i))
		}
	}
	return strict
}
