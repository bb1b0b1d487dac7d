package witness

import (
	"math"
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// pool holds numbers that are worth a guess: hints, and the constants in and near some code.
type pool struct {
	hints []int64
	defs  []*core.Def

	filled      bool
	rich        bool
	least, most int64
	integers    []int64
	texts       []string
	fractions   []float64
}

// Limits on a pool.
const (
	maxPoolDefs      = 12
	maxPoolConstants = 8
)

func (p *pool) ints() []int64 {
	p.fill()
	return p.integers
}

// beyond returns a number above all the constants and one below, if there are more than the pool holds.
func (p *pool) beyond() []int64 {
	if p.fill(); !p.rich {
		return nil
	}
	return []int64{concrete.Clamp(p.most + 1), concrete.Clamp(p.least - 1)}
}

// tokens is the dictionary: the characters and short strings that the code names.
func (p *pool) tokens() []string {
	if p.texts != nil {
		return p.texts
	}
	const maxTokens, maxToken = 64, 16
	p.texts = []string{string(input.PlainChar)}
	add := func(lit core.Literal) {
		switch {
		case len(p.texts) >= maxTokens:
		case lit.Kind == core.LitChar:
			p.texts = appendNew(p.texts, string([]byte{byte(lit.Int)}))
		case lit.Kind == core.LitString && lit.Text != "" && len(lit.Text) <= maxToken:
			p.texts = appendNew(p.texts, lit.Text)
		}
	}
	for _, def := range p.nearby() {
		core.Walk(def.Body, func(e core.Expr) { eachLiteral(e, add) })
	}
	return p.texts
}

// eachLiteral visits the constant that e is, or those in its patterns.
func eachLiteral(e core.Expr, visit func(core.Literal)) {
	switch e := e.(type) {
	case *core.Const:
		visit(e.Literal)
	case *core.Match:
		for _, clause := range e.Clauses {
			core.WalkPattern(clause.Pattern, func(p core.Pattern) {
				switch p := p.(type) {
				case *core.PatConst:
					visit(p.Literal)
				case *core.PatRange:
					visit(core.Literal{Kind: core.LitChar, Int: p.Lo})
				}
			})
		}
	}
}

func (p *pool) floats() []float64 {
	p.fill()
	return p.fractions
}

func (p *pool) fill() {
	if p.filled {
		return
	}
	p.filled = true
	var constants []int64
	for _, def := range p.nearby() {
		core.Walk(def.Body, func(e core.Expr) {
			c, ok := e.(*core.Const)
			switch {
			case !ok:
			case c.Kind == core.LitInt && abs(c.Int) > 2:
				p.least, p.most = min(p.least, c.Int), max(p.most, c.Int)
				if len(constants) < maxPoolConstants {
					constants = appendNew(constants, c.Int)
				} else if !slices.Contains(constants, c.Int) {
					p.rich = true
				}
			case c.Kind == core.LitFloat && len(p.fractions) < maxPoolConstants:
				p.fractions = appendNew(p.fractions, concrete.Literal(c.Literal).Float())
			}
		})
	}
	p.integers = appendNew(nil, p.hints...)
	for _, n := range constants {
		p.integers = appendNew(p.integers, n+1, n)
	}
	p.integers = appendNew(p.integers, 1, 2, -1, 3, 5, -2, 10, 100)
	for _, n := range constants {
		p.integers = appendNew(p.integers, n-1, -n)
	}
	p.fractions = appendNew(p.fractions, 0.5, 2, -2, 0.1, 1e20, math.Inf(1))
}

// nearby lists the pool's definitions, and then those that they use.
func (p *pool) nearby() []*core.Def {
	defs := appendNew(nil, p.defs[:min(len(p.defs), maxPoolDefs/2)]...)
	for i := 0; i < len(defs); i++ {
		for _, used := range defs[i].Uses {
			if len(defs) < maxPoolDefs && !used.File.Model {
				defs = appendNew(defs, used)
			}
		}
	}
	return defs
}

func appendNew[T comparable](list []T, items ...T) []T {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
