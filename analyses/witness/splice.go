package witness

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/internal/digest"
	"ocheck/analyses/witness/solve"
)

// keyword is a constant that a run compared with a piece of some string.
//
//	match String.split_on_char ':' line with [ "size"; amount ] -> ...
//
// No condition tells how to make the piece longer, so the constant is spliced into the input, as fuzzers do.
type keyword struct {
	text string
	// piece lists the characters of the input that the other string was made of.
	piece []numeric.Var
	key   uint64 // of the text and the site
}

// Limits on splicing.
const (
	maxKeywords = 64 // of one trial
	maxSplices  = 8  // trials in which one keyword is spliced
	maxPlaces   = 8  // in one trial, at which a keyword is inserted for an empty piece
)

// ComparedText implements [concrete.Observer].
func (t *trace) ComparedText(site concrete.Site, constant string, piece []numeric.Var, equal bool) {
	key := digest.Mix(digest.Text(constant), uint64(site))
	t.Branched(concrete.Site(key), equal)
	if !equal && len(t.keywords) < maxKeywords && !t.covered.has(concrete.Site(key), true) {
		t.keywords = append(t.keywords, keyword{constant, piece, key})
	}
}

// splice proposes inputs with the keywords that no trial has matched yet.
func (s *search) splice(at *step) {
	if len(at.keywords) == 0 {
		return
	}
	examined := at.examined(at.trial)
	texts := slices.DeleteFunc(slices.Clone(at.in.Nodes), func(t *input.Term) bool { return !t.IsText() || !examined[t.ID] })
	for _, k := range at.keywords {
		if len(texts) == 0 || s.spliced[k.key] >= maxSplices || !s.once(digest.Mix(at.path, k.key)) {
			continue
		}
		s.spliced[k.key]++
		places := maxPlaces
		for _, t := range texts {
			for _, span := range placesOf(k, t) {
				if places--; places >= 0 {
					s.vary(at, at.newFamily(answerDistance), t, func() *input.Term { return s.Splice(t, span[0], span[1], k.text) })
				}
			}
		}
	}
}

// extend proposes each string that at's run read, with one more of the characters that the run looked for.
func (s *search) extend(at *step) {
	const maxCharacters, maxTexts = 12, 2
	var wanted []byte
	read := map[numeric.Var]bool{}
	for _, d := range slices.Backward(at.decisions) {
		if len(d.Expr.Terms) != 1 {
			continue
		}
		if term := d.Expr.Terms[0]; at.in.Index[term.Var].Term != nil && at.in.Index[term.Var].Kind == input.Char {
			read[term.Var] = true
			if len(wanted) < maxCharacters && d.Relation != solve.AtLeastZero {
				wanted = appendNew(wanted, byte(-d.Expr.Const/term.Coef))
			}
		}
	}
	texts := 0
	for _, t := range at.in.Nodes {
		if texts < maxTexts && t.IsText() && len(t.Parts) > 0 && read[t.Last().ID] {
			texts, s.parses = texts+1, true
			s.sought = appendNew(s.sought, wanted...)
			add := func(c byte, distance int) {
				s.vary(at, at.child(distance), t, func() *input.Term { return s.Splice(t, len(t.Parts), len(t.Parts), string([]byte{c})) })
			}
			// Any character will show what the code looks for next.
			add(input.PlainChar, 0)
			for _, c := range wanted {
				add(c, callDistance+len(wanted)/4)
			}
		}
	}
}

// placesOf lists the ranges of t that k may replace: its piece, or every gap from the last back if that is empty.
func placesOf(k keyword, t *input.Term) (places [][2]int) {
	if len(k.piece) == 0 {
		for i := len(t.Parts); i >= 0 && len(places) < maxPlaces; i-- {
			places = append(places, [2]int{i, i})
		}
		return places
	}
	position := func(id numeric.Var) int {
		return slices.IndexFunc(t.Parts, func(c *input.Term) bool { return c.ID == id })
	}
	if from, to := position(k.piece[0]), position(k.piece[len(k.piece)-1]); 0 <= from && from <= to {
		places = append(places, [2]int{from, to + 1})
	}
	return places
}
