// Package usage bounds how often a call uses each of its arguments (Graf, Peyton
// Jones and Keidel, "Abstracting Denotational Interpreters", §2.2 and §6.1).
//
// To use a value is to match it, read a field of it, call it, give it to a
// primitive or return it. To name it, put it in data or hand it to a known
// function is not: that counts for whatever is then done with it. What gets out
// of sight, in the heap or in unknown code, may be used any number of times.
//
// It is a domain of the generic interpreter that follows one argument at a time,
// so a question visits only the functions that the argument is handed to.
package usage

import (
	"maps"
	"sync"

	"ocheck/analyses/interp"
	"ocheck/frontend/core"
	"ocheck/internal/memo"
)

// Count is an upper bound on uses.
type Count uint8

// The bounds, in order.
const (
	Never Count = iota
	Once
	Many
)

func (c Count) String() string {
	return [...]string{Never: "never", Once: "at most once", Many: "many times"}[c]
}

func (c Count) plus(d Count) Count { return min(c+d, Many) }

func (c Count) times(d Count) Count { return min(c*d, Many) }

// input is one of a function's captures or, after those, parameters.
type input struct {
	fun   *core.Fun
	index int
}

// summary is what a function does with one input.
type summary struct {
	uses   Count
	result reach
}

// Analyzer counts uses. Any number of goroutines may use it. What it remembers
// are least fixpoints, which do not depend on what was asked before.
type Analyzer struct {
	mutex     sync.RWMutex
	summaries map[input]summary
	scans     memo.Map[*core.Component, *scan]
}

// New returns an analyzer that knows nothing yet.
func New() *Analyzer { return &Analyzer{summaries: map[input]summary{}} }

// Of bounds how often one call of fun uses its parameter param.
func (a *Analyzer) Of(fun *core.Fun, param int) Count {
	s := solver{analyzer: a, summaries: map[input]summary{}, readers: map[input][]input{}, queued: map[input]bool{}}
	asked := input{fun, len(fun.Captures) + param}
	s.get(asked)
	for len(s.queue) > 0 {
		next := s.queue[0]
		s.queue = s.queue[1:]
		s.queued[next] = false
		s.update(next)
	}
	found := s.get(asked)
	a.mutex.Lock()
	defer a.mutex.Unlock()
	maps.Copy(a.summaries, s.summaries)
	return found.uses.plus(found.result.total())
}

// solver finds the summaries that one question needs, by a work list.
type solver struct {
	analyzer  *Analyzer
	summaries map[input]summary
	readers   map[input][]input // to update when a summary grows
	queue     []input
	queued    map[input]bool
}

func (s *solver) get(in input) summary {
	if found, ok := s.summaries[in]; ok {
		return found
	}
	s.analyzer.mutex.RLock()
	found, ok := s.analyzer.summaries[in]
	s.analyzer.mutex.RUnlock()
	if ok {
		return found
	}
	s.summaries[in] = summary{}
	s.update(in)
	return s.summaries[in]
}

func (s *solver) update(in input) {
	values := make([]value, len(in.fun.Captures)+len(in.fun.Params))
	values[in.index].is = Once
	m := &machine{summary: func(callee input) summary {
		found := s.get(callee)
		s.readers[callee] = append(s.readers[callee], in)
		return found
	}}
	n := len(in.fun.Captures)
	out := interp.New[value, outcome](m).Enter(interp.Closure[value]{Fun: in.fun, Captured: values[:n], Args: values[n:]})

	old := s.summaries[in]
	grown := summary{max(old.uses, m.most), old.result.join(out.value.reach)}
	if in.fun.Def.File.Model {
		// A model leaves out what does not matter to checks: its print_string ignores the string.
		grown.uses = max(grown.uses, Once)
	}
	if grown == old {
		return
	}
	s.summaries[in] = grown
	for _, reader := range s.readers[in] {
		if !s.queued[reader] {
			s.queue = append(s.queue, reader)
			s.queued[reader] = true
		}
	}
	delete(s.readers, in)
}
