// Package sanity checks that a lowered file keeps what package core promises the
// analyses: scoping, slots, arities, no sharing, and the links between checks,
// definitions and components. It is for tests, and shares no code with [core.Finish].
package sanity

import (
	"errors"
	"fmt"
	"slices"

	"ocheck/frontend/core"
)

// maxReported bounds the errors for one file.
const maxReported = 10

type checker struct {
	file   *core.File
	def    *core.Def
	errors []error
	nodes  map[core.Expr]bool

	// The rest is about def.
	bound  map[*core.Var]bool
	uses   map[*core.Def]bool
	checks []*core.Check
	copied bool // the code at hand may have been written in another file
}

// Check returns the invariants that file, or its likely reading, breaks.
func Check(file *core.File) error {
	c := checker{file: file, nodes: map[core.Expr]bool{}}
	for i, def := range file.Defs {
		c.def = def
		c.require(def.Index == int32(i), def, "has the index %d at place %d", def.Index, i)
		c.definition(def)
	}
	c.def = nil
	c.listedChecks()
	c.entries()
	if likely := file.Likely; likely != nil {
		c.require(likely.Assumed && !file.Assumed && likely.Likely == nil, core.Span{}, "is not the sound reading of its likely one")
		c.errors = append(c.errors, Check(likely))
	}
	return errors.Join(c.errors...)
}

type placed interface{ Pos() core.Span }

func (c *checker) require(holds bool, at placed, format string, args ...any) bool {
	if !holds && len(c.errors) < maxReported {
		name := "the file"
		if c.def != nil {
			name = fmt.Sprintf("definition %q", c.def.Name)
		}
		c.errors = append(c.errors, fmt.Errorf("%s, byte %d: %s %s", c.file.Path, at.Pos().Start, name, fmt.Sprintf(format, args...)))
	}
	return holds
}

func (c *checker) definition(def *core.Def) {
	c.bound, c.uses, c.checks = map[*core.Var]bool{}, map[*core.Def]bool{}, nil
	c.require(def.File == c.file, def, "belongs to another file")
	c.require(def.Deferred == nil, def, "is a deferred copy, which no file lists")
	c.require(len(def.Assumes) == 0 || c.file.Assumed, def, "assumes something in the sound reading")
	if unknown, ok := def.Body.(*core.Opaque); def.Foreign {
		c.require(ok && unknown.Inert, def, "is foreign, but has code")
	}
	c.copied = def.Copy
	c.expr(def.Body, newActivation(def.Slots))
	if !def.Copy {
		c.require(slices.Equal(c.checks, def.Checks), def, "lists %d checks, and holds %d", len(def.Checks), len(c.checks))
	}
	if def.Requires != nil {
		c.requirement(def)
	}
	c.graph(def)
}

func (c *checker) requirement(def *core.Def) {
	test, before := def.Requires.Test, len(c.checks)
	if c.require(test != nil, def, "requires something with no test") {
		c.copied = true
		c.expr(test, newActivation(0))
		c.require(len(c.checks) == before, def, "has a check in its requirement")
	}
}

// graph checks the edges from def, and the order of components.
func (c *checker) graph(def *core.Def) {
	c.require(len(def.Uses) == len(c.uses), def, "lists %d uses, and has %d", len(def.Uses), len(c.uses))
	if !c.require(def.Component != nil && slices.Contains(def.Component.Defs, def), def, "is not in its component") {
		return
	}
	for _, used := range def.Uses {
		c.require(c.uses[used], def, "lists %s, which it does not mention", used.Name)
		if !c.require(used.Component != nil && used.Body != nil, def, "uses %s, which is not finished", used.Name) ||
			used.File != c.file || used.Deferred != nil {
			continue
		}
		c.require(int(used.Index) < len(c.file.Defs) && c.file.Defs[used.Index] == used, def, "uses %s, which is not in the file", used.Name)
		c.require(slices.Contains(used.UsedBy, def), def, "is not among the users of %s", used.Name)
		if used.Component == def.Component {
			c.require(def.Component.Recursive, def, "is in a cycle, but not recursive")
		} else {
			c.require(used.Component.Rank < def.Component.Rank, def, "does not rank above %s", used.Name)
		}
	}
}

// check is for the one that is judged at e. It may be nil.
func (c *checker) check(check *core.Check, e core.Expr, rules ...core.Rule) {
	if check == nil {
		return
	}
	c.checks = append(c.checks, check)
	c.require(len(rules) == 0 || slices.Contains(rules, check.Rule), e, "has a check of the rule %s at a %T", check.Rule, e)
	if !c.def.Copy {
		c.require(check.Def == c.def && check.Node == e, e, "has a check that belongs elsewhere")
		c.require(0 <= check.Start && check.Start <= check.End && int(check.End) <= len(c.file.Text), e, "has a check outside the text")
	}
}

// listedChecks compares File.Checks with the checks of the definitions.
func (c *checker) listedChecks() {
	listed, last := map[*core.Check]bool{}, int32(0)
	for _, check := range c.file.Checks {
		c.require(check.Start >= last && !listed[check], check, "lists a check twice, or out of order")
		listed[check], last = true, check.Start
		for _, variant := range check.Variants {
			listed[variant] = c.require(variant.Repeat && variant.Rule == check.Rule, check, "has a variant that is another check")
		}
		if !c.require(check.Def != nil, check, "lists a check of no definition") {
			continue
		}
		c.require(check.Def.File == c.file || check.Def.File == c.file.Likely && check.OnlyIf != nil, check, "lists a check of another file")
		c.require(check.Likely == nil || check.Likely.Def.File.Assumed, check, "has a likely check in the sound reading")
	}
	for _, def := range c.file.Defs {
		for _, check := range def.Checks {
			c.require(listed[check], check, "does not list a check of %q", def.Name)
		}
	}
}

func (c *checker) entries() {
	entered := map[*core.Def]bool{}
	for _, e := range c.file.Entries {
		entered[e.Def] = c.require(e.Def.Entered, e.Def, "has the entry point %q, which is not marked as one", e.Def.Name)
	}
	for _, def := range c.file.Defs {
		c.require(!def.Entered || entered[def], def, "does not list the entry point %q", def.Name)
	}
}
