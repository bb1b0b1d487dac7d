package state

import (
	"ocheck/analyses/effort"
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/term"
)

// Space is where the states of one task live: its nodes, and the meter that
// operations on them are charged to. Only one goroutine may use it.
type Space struct {
	*term.Arena
	*effort.Meter
	// Top says nothing.
	Top *facts.Facts
	// OnTest, if set, is told each expression that is compared with zero.
	OnTest func(numeric.Expr)
	epochs term.Epoch
}

// NewSpace returns a space with no nodes.
func NewSpace(symbols *term.Symbols, meter *effort.Meter) *Space {
	return &Space{Arena: term.NewArena(symbols), Meter: meter, Top: facts.Of(meter.Plan.Domain)}
}

// SpendOn spends what walking through v costs, which is nothing unless it is large.
func (sp *Space) SpendOn(v term.Value) {
	const partsPerStep = 16
	sp.Spend(v.Size() / partsPerStep)
}
