// Package witness looks for an input that makes a check fail.
//
// An input is a term: OCaml that a caller could write after the file's last line.
// The search starts from the simplest call of each entry point and runs it in
// the concrete interpreter, which tells what the run asked of its input. Each
// question is then answered the other way: a linear condition by the solver, a
// constructor or a string by trying the others. Inputs that take a new branch come
// first. Constants from the code, a climb along the gap at a comparison, and
// further calls of exports reach what no question points to.
//
// All of that only guesses. A witness is believed because its run, under both
// orders of evaluation, ends in the failure. If the run had to assume that unknown
// code returns, the input is only a counterexample. Either is then shrunk.
package witness

import (
	"ocheck/analyses/concrete"
	"ocheck/analyses/effort"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
	"ocheck/internal/memo"
)

// Query asks for a witness of one check.
type Query struct {
	Check *core.Check
	// Origins, for a check on a call into another file, are the checks whose
	// failure inside that call counts as a failure of Check.
	Origins []*core.Check
	// Entries are the entry points of Check's file that may reach the failure. One with
	// no Def stands for loading the file in some environment. Plain loading is always tried.
	Entries []core.Entry
	// Hints are integers worth trying, such as a sample of the failure condition.
	Hints []int64
	// SearchPlan holds the budgets.
	effort.SearchPlan
	// Known is what an earlier search found, for this one to better.
	Known Evidence
	// Wrapping asks for a witness in which an integer wraps.
	Wrapping bool
	// Excused, if set, tells the witnesses that are worth less than any other.
	Excused func(*Witness) bool
}

// Violation is an input on which a frame claim does not hold.
type Violation struct {
	// Expr is a call with an assert of the broken equality.
	Expr string
	// Path is the part that changed, as an attribute would name it.
	Path string
	// Site built or wrote that part, in File. Both are nil if it is not known.
	Site core.Expr
	File *core.File
}

// Searcher finds witnesses. Any number of goroutines may use it, and an answer
// never depends on what was asked before.
type Searcher struct {
	done         <-chan struct{}
	loaders      memo.Map[concrete.Mode, *concrete.Loader]
	vocabularies memo.Map[*core.File, *input.Vocabulary]
	surveys      memo.Map[surveyKey, *survey]
}

// New returns a searcher that is never cancelled.
func New() *Searcher { return NewUntil(nil) }

// NewUntil returns a searcher whose searches all give up once done is closed.
func NewUntil(done <-chan struct{}) *Searcher { return &Searcher{done: done} }

func (s *Searcher) cancelled() bool {
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

func (s *Searcher) loader(mode concrete.Mode) *concrete.Loader {
	return s.loaders.Get(mode, func() *concrete.Loader { return &concrete.Loader{Mode: mode} })
}
