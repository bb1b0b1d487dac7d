package witness

import (
	"ocheck/analyses/concrete"
	"ocheck/analyses/witness/internal/digest"
	"ocheck/frontend/core"
)

// coverage is the set of branches that a search has taken.
type coverage [1 << 10]uint64

// branch numbers one way from a site.
func branch(site concrete.Site, way bool) uint32 {
	n := uint32(digest.Mix(uint64(site), 0)) << 1
	if way {
		n++
	}
	return n
}

func (c *coverage) has(site concrete.Site, way bool) bool {
	i := branch(site, way)
	return c[i/64%uint32(len(c))]&(1<<(i%64)) != 0
}

// add reports whether the branch is new.
func (c *coverage) add(site concrete.Site, way bool) bool {
	isNew, i := !c.has(site, way), branch(site, way)
	c[i/64%uint32(len(c))] |= 1 << (i % 64)
	return isNew
}

// How many steps a search goes on without coming nearer to its goal. Most
// searches of real code have nothing to find, and end this way.
const (
	surveyPatience = 2000
	parserPatience = 10_000 // in its place, where the next branch may be several characters away
	shortPatience  = 30_000
	longPatience   = 100_000 // once the inputs are seen to move a comparison that guards the goal
)

// maxDataSurvey bounds a survey that reads no text. Large data types have new branches without end, and few that matter.
const maxDataSurvey = 12_000

// maxCallSurvey bounds one that builds its arguments by calls.
const maxCallSurvey = 40_000

// aim is what is known of the way to a goal that is in one place.
type aim struct {
	target *core.Def
	// watched are the comparisons that guard the goal in target.
	watched []concrete.Site
	// leads and words are the constructors and the strings to try before others.
	leads []*core.Ctor
	words []string
	// routine says that the goal is the failure of a Stdlib operation. Those are many, and seldom fail on rare inputs only.
	routine bool
}

// progress is how near the trials of a search have come to its goal.
type progress struct {
	// A survey has no aim: its goals are all over file, and it notes what it entered.
	aim
	file    *core.File
	entered map[*core.Def]bool

	covered coverage
	// finely tells branches apart by their callers, and by how often one trial takes them.
	finely    coverage
	counts    [1 << 10]uint8 // for the current trial
	fineSteps int            // trials that added only to finely
	longest   int            // of the inputs that added to covered, in terms

	// advanced says that a trial took a new branch where the goal is, or halved a gap.
	advanced bool
	nearest  [maxGuards]gap
	moved    bool // some gap has taken two values

	parses bool   // some run has looked at the characters of a string
	sought []byte // the characters that runs have looked for
	builds bool   // some run was given a value that calls had built, and met no unknown code
}

// hasTokens tells a parser from code that only treats each character by its class or its code.
func (p *progress) hasTokens() bool { return len(p.sought) > 0 }

// patience is given the steps that were spent when the search last advanced.
func (p *progress) patience(spent int) int {
	switch {
	case p.target == nil && p.builds:
		return min(2*surveyPatience+spent/3, maxCallSurvey-spent)
	case p.target == nil && p.parses:
		return min(parserPatience+spent/3, p.surveyLimit()-spent)
	case p.target == nil:
		return min(surveyPatience, maxDataSurvey-spent)
	case p.routine && p.moved && !p.parses:
		return min(shortPatience, longPatience-spent)
	case p.routine:
		return min(parserPatience, shortPatience-spent)
	case p.moved:
		return longPatience
	}
	return shortPatience
}

// surveyLimit grows with the grammar that a survey has met, and is least where it has met none.
func (p *progress) surveyLimit() int {
	const least, perCharacter = 20_000, 20_000
	return least + perCharacter*len(p.sought)
}

// branchedIn notes a new branch in def, which may be nil.
func (p *progress) branchedIn(def *core.Def) {
	if p.entered != nil && def != nil && def.File == p.file {
		p.entered[def] = true
		p.advanced = p.advanced || def.Copy || def.Component.Checked
	}
	p.advanced = p.advanced || def == p.target && def != nil
}

// narrow notes how far apart the sides of a watched comparison were.
func (p *progress) narrow(guard int, distance int64) {
	g := &p.nearest[guard]
	p.moved = p.moved || g.seen && g.difference != distance
	if !g.seen || distance < g.difference-g.difference/2 {
		*g = gap{difference: distance, seen: true}
		p.advanced = true
	}
}
