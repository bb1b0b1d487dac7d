package witness

import (
	"ocheck/analyses/concrete"
	"ocheck/frontend/core"
)

// survey is the search from one entry point for any failure at all. It is guided by
// coverage alone, so that its result serves every check under that entry point.
type survey struct {
	failing map[*core.Check][]candidate
	spent   int
	entered map[*core.Def]bool // the definitions in which a run took a branch
}

type surveyKey struct {
	file   *core.File
	entry  core.Entry
	mode   concrete.Mode
	budget int
}

// maxCandidates bounds the inputs that a survey keeps for one check.
const maxCandidates = 4

func (s *Searcher) survey(file *core.File, entry core.Entry, mode concrete.Mode, budget int) *survey {
	return s.surveys.Get(surveyKey{file, entry, mode, budget}, func() *survey {
		g := &surveyor{survey: &survey{failing: map[*core.Check][]candidate{}, entered: map[*core.Def]bool{}}, file: file}
		x := s.newSearch(file, g, mode, budget)
		x.Sketches, x.entered = mode.Assuming, g.entered
		x.parses = mode.Wrapping // the inputs that wrap are as far off as a parser's
		x.enter(entry, 0)
		x.run()
		g.spent = budget - x.budget
		return g.survey
	})
}

// surveyor is the goal of a survey.
type surveyor struct {
	*survey
	file   *core.File
	failed []*core.Check // in the last trial
}

func (g *surveyor) reached(t *trial) bool {
	g.failed = g.failed[:0]
	for _, e := range t.escapes() {
		for f := e.Failure; f != nil; f = f.Cause {
			g.failed = append(g.failed, f.Check)
			for _, call := range f.Calls {
				if call.Apply.Check != nil && call.File == g.file && f.Check.Def.File != g.file {
					g.failed = append(g.failed, call.Apply.Check)
				}
			}
		}
	}
	return len(g.failed) > 0 && t.Wrapped() == t.mode.Wrapping
}

func (g *surveyor) offer(c candidate) bool {
	for _, check := range appendNew(nil, g.failed...) {
		if len(g.failing[check]) < maxCandidates {
			g.failing[check] = append(g.failing[check], c)
		}
	}
	return false
}
