package rules

import (
	"cmp"
	"slices"
	"time"

	"ocheck/analyses/effort"
	"ocheck/analyses/intent"
	"ocheck/analyses/judge"
	"ocheck/analyses/value"
	"ocheck/analyses/witness"
	"ocheck/frontend"
	"ocheck/frontend/core"
)

// Settings are what verdicts depend on, besides the source.
type Settings struct {
	Rules map[core.Rule]bool
	// Intervals puts intervals in the place of polyhedra as the numeric base.
	Intervals bool
	// MaxCases limits the disjuncts of a summary. Zero is the default.
	MaxCases int
	// Effort scales every step budget, in percent. Zero is 100.
	Effort int
}

// Checker judges files. It remembers summaries from one to the next, and any
// number of goroutines may use it.
type Checker struct {
	rules    map[core.Rule]bool
	values   *value.Analyzer
	judge    *judge.Judge
	frames   *frames
	intent   intent.Reader
	searcher *witness.Searcher
	searches effort.SearchScale
}

// NewChecker returns a checker with these settings.
func NewChecker(s Settings) *Checker { return NewCheckerUntil(nil, s) }

// NewCheckerUntil returns a checker whose jobs give up once done is closed. What they return then means nothing.
func NewCheckerUntil(done <-chan struct{}, s Settings) *Checker {
	c := &Checker{rules: s.Rules, searcher: witness.NewUntil(done), searches: effort.SearchScale(cmp.Or(s.Effort, 100))}
	c.values = value.New(value.Options{
		Intervals: s.Intervals, MaxCases: s.MaxCases, Effort: s.Effort, Done: done,
		Kept: func(def *core.Def) []core.Equality { return c.frames.kept(def) },
	})
	c.judge = judge.New(c.values, c.searcher, c.searches)
	c.frames = newFrames(c.searcher, c.values.Equal)
	return c
}

// Job judges one part of a file. Jobs may run in any order and at once, and
// what each returns is always the same. Faults are the bugs in ocheck that it
// met: its findings are then still true, but may be fewer or weaker than they should be.
type Job func() (findings []Finding, faults []error)

// Plan splits the judging of unit into jobs: one for each component of its
// definitions that holds a check or a claim, in dependency order, and one for the advice.
func (c *Checker) Plan(unit *frontend.Unit) []Job {
	var components []*core.Component
	defs := unit.File.Defs
	if likely := unit.File.Likely; likely != nil {
		defs = slices.Concat(defs, likely.Defs)
	}
	for _, def := range defs {
		if def == def.Component.Defs[0] && slices.ContainsFunc(def.Component.Defs, needsJudging) {
			components = append(components, def.Component)
		}
	}
	slices.SortStableFunc(components, func(a, b *core.Component) int { return cmp.Compare(a.Rank, b.Rank) })
	jobs := make([]Job, 0, len(components)+1)
	for _, component := range components {
		jobs = append(jobs, func() ([]Finding, []error) {
			r := c.judgeComponent(component)
			return suppress(unit, r.findings), append(r.faults, c.valueFaults(component.Defs[0].File)...)
		})
	}
	return append(jobs, func() ([]Finding, []error) {
		r := c.review(unit)
		return suppress(unit, r.findings), r.faults
	})
}

func needsJudging(def *core.Def) bool {
	return slices.ContainsFunc(def.Checks, isReported) || hasClaims(def)
}

// hasClaims is false where the attributes are judged in another reading or definition, or a preprocessor may change the code.
func hasClaims(def *core.Def) bool {
	return len(def.Claims)+len(def.Raises) > 0 && !def.File.Assumed && !def.Copy && def.File.Build.Reader != core.ReadByProgram
}

// isReported is false of a check that another reading of the same text only repeats.
func isReported(check *core.Check) bool {
	return !check.Repeat && (!check.Def.File.Assumed || check.OnlyIf != nil)
}

func (c *Checker) judgeComponent(component *core.Component) (r results) {
	for _, def := range component.Defs {
		for _, check := range def.Checks {
			if isReported(check) {
				r.judge(def, check.Rule, check.Span, func() []Finding { return c.withOverflow(check, c.decide(check)) })
			}
		}
		if hasClaims(def) {
			c.judgeClaims(def, &r)
		}
	}
	return r
}

func (c *Checker) judgeClaims(def *core.Def, r *results) {
	for _, claim := range def.Claims {
		r.judge(def, core.RuleFrame, claim.Span, func() []Finding { return []Finding{c.frames.decide(def, claim)} })
	}
	for _, claim := range def.Raises {
		if c.rules[core.RuleRaises] {
			r.judge(def, core.RuleRaises, claim.Span, func() []Finding { return []Finding{c.decideRaises(def, claim)} })
		}
	}
}

// review gives the findings that need no judge: syntax errors and advice.
func (c *Checker) review(unit *frontend.Unit) results {
	r := results{faults: loweringFaults(unit)}
	if c.rules[core.RuleSyntax] {
		r.findings = syntaxFindings(unit)
	}
	if unit.File.Build.Reader == core.ReadByProgram {
		return r // what it makes of the text is not known
	}
	if c.rules[core.RuleUnusedIgnore] {
		r.findings = append(r.findings, c.suspectIgnores(unit)...)
	}
	for _, def := range unit.File.Defs {
		if def.Copy || def.Conditional { // advice about one reading may be wrong about another
			continue
		}
		if c.rules[core.RuleUnusedArgument] {
			r.guard(def, func() []Finding { return c.frames.unusedArguments(def, unit.IntfPath == "") })
		}
		if c.rules[core.RuleNoopUpdate] {
			r.guard(def, func() []Finding { return c.frames.noopUpdates(def) })
		}
	}
	return r
}

// Cost is the work spent on the summaries of one function.
type Cost struct {
	Path, Function string
	Analysed       int // evaluations of its body, for a summary or at a call
	Local          int // evaluations of the functions inside it
	Reused         int // calls answered by one that was there
	Time           time.Duration
}

// Costs lists the functions that were summarised so far, slowest first.
func (c *Checker) Costs() []Cost {
	var costs []Cost
	for _, cost := range c.values.Costs() {
		if def := cost.Def; !def.File.Model {
			costs = append(costs, Cost{def.File.Path, cmp.Or(def.Name, "_"), cost.Analysed, cost.Local, cost.Reused, cost.Time})
		}
	}
	slices.SortFunc(costs, func(a, b Cost) int { return cmp.Compare(b.Time, a.Time) })
	return costs
}
