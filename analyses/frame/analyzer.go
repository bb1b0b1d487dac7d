// Package frame infers which parts of a function's result are parts of its
// arguments (Montagu and Jensen, "Stable Relations and Abstract Interpretation
// of Higher-Order Programs", §5).
//
// It is a domain of the generic interpreter in which a value is its pointwise
// correlation with the arguments. The paper learns nothing from the call of a
// function argument; here closures stay code for as long as all paths agree on
// it, and a callee is analysed for the code that it is given. Where paths
// disagree, a closure falls back to the paper's function correlation.
//
// What is inferred holds of every call that returns. Equal means the same
// value, so it does not follow that `=` answers true (NaN, functions) or that
// `==` does (a rebuilt record).
package frame

import (
	"errors"

	"ocheck/analyses/frame/correlation"
	"ocheck/analyses/interp"
	"ocheck/frontend/core"
	"ocheck/internal/memo"
)

// The step budget of one question: a fixed part, and one for each node of the
// component that it is about.
const (
	baseSteps    = 150_000
	stepsPerNode = 30
)

// Analyzer infers frames. Any number of goroutines may use it, and an answer
// never depends on what was asked before.
type Analyzer struct {
	summaries memo.Map[question, *summary]
}

// New returns an analyzer that knows nothing yet.
func New() *Analyzer { return &Analyzer{} }

// question asks what def returns after arity arguments. Root i is argument i.
type question struct {
	def   *core.Def
	arity int
}

type summary struct {
	result  *value // nil if no call returns
	effects effects
}

// summary answers a question with every mutable field taken to be volatile. It
// asks only about components below def's and about def's own value, so it cannot wait for itself.
func (a *Analyzer) summary(def *core.Def, arity int) *summary {
	q := question{def, arity}
	return a.summaries.Get(q, func() *summary { return a.answer(q, nil) })
}

func (a *Analyzer) answer(q question, steady fields) *summary {
	s := &summary{}
	err := a.run(q.def, steady, func(m *machine) {
		var out outcome
		if q.arity == 0 {
			out = m.interp.Load(q.def)
		} else {
			out = m.call(m.global(q.def), m.newRoots(q.arity))
		}
		if out.value != nil {
			s.result = m.export(out.value, out.known, 0)
		}
		s.effects = m.effects
	})
	if err != nil {
		return &summary{result: &value{cause: err.Error()}, effects: effects{wild: true}}
	}
	return s
}

// run gives work a new machine, and reports a spent budget as an error.
func (a *Analyzer) run(def *core.Def, steady fields, work func(*machine)) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err, _ = r.(error)
			if !errors.Is(err, errBudget) {
				panic(r)
			}
		}
	}()
	m := &machine{
		analyzer: a, home: def.Component, steady: steady, effects: newEffects(),
		steps:  baseSteps + stepsPerNode*int(def.Component.Size),
		solver: solver{specials: map[string]*special{}, heads: map[head]uint64{}},
	}
	m.interp = interp.New[*value, outcome](m)
	work(m)
	return nil
}

func (m *machine) newRoots(n int) []*value {
	roots := make([]*value, n)
	for i := range roots {
		roots[i] = rootValue(m.newRoot())
	}
	return roots
}

// Frame infers what def keeps of its first arity arguments. A mutable field is
// tracked if the call cannot write it.
func (a *Analyzer) Frame(def *core.Def, arity int) *Frame {
	s := a.summary(def, arity)
	if steady := s.effects.steady(); len(steady) > 0 && arity > 0 {
		// The first run covers every path of the second, so its effects stand.
		s = &summary{result: a.answer(question{def, arity}, steady).result, effects: s.effects}
	}
	return a.frameOf(def, s)
}

// Lasting is like [Analyzer.Frame], but gives only equalities that no later write can break.
func (a *Analyzer) Lasting(def *core.Def, arity int) *Frame {
	return a.frameOf(def, &summary{result: a.summary(def, arity).result, effects: effects{wild: true}})
}

func (a *Analyzer) frameOf(def *core.Def, s *summary) *Frame {
	f := &Frame{summary: *s, relation: correlation.Never}
	if s.result == nil {
		return f
	}
	if err := a.run(def, nil, func(m *machine) { f.relation = m.relate(s.result) }); err != nil {
		f.result, f.relation = &value{cause: err.Error()}, correlation.Pointwise{}
	}
	return f
}
