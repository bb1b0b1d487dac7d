package term

import (
	"ocheck/analyses/numeric"
	"ocheck/frontend/core"
)

// Origin tells what the root of a node stands for.
type Origin uint8

// The origins.
const (
	Local  Origin = iota // made during one evaluation of a body
	Input                // an argument of the task's function
	Global               // a part of a top-level value
	Formal               // an argument of an instance, or an index of a table
)

// StepKind tells how a node is reached from its parent.
type StepKind uint8

// The kinds of step.
const (
	ToField   StepKind = iota // an immutable field
	ToMutable                 // a mutable field, as it was in one epoch
	ToMember                  // this field of any constructor in a recursive value
	ToMatches                 // whether a foreign constructor matches it
)

// Step leads from a node to a part of it.
type Step struct {
	Kind  StepKind
	Ctor  *core.Ctor
	Index int
	Epoch Epoch
}

// Node names an unknown value. Each path from a root has one node. A field under
// a constructor that did not build the value is some value of no importance.
type Node struct {
	ID       int
	Type     *core.Type
	Cause    Cause // why the value is not modelled, if it is not
	Root     *Node
	Parent   *Node
	Step     Step
	Children []*Node // by immutable steps

	Depth     int  // steps from the root
	Recursion int  // of those, the ones into a recursive field
	Mutable   bool // one of them reads a mutable field
	Stale     bool // and does so after the heap may have changed
	InVariant bool // one of them is into a variant with several constructors
	Member    bool // one of them is to a member
	// Callable says that it is an input of a higher-order summary, or a part of one,
	// that may stand for a closure which the caller tracks.
	Callable bool

	// Of a root.
	Origin Origin
	Index  int
	Def    *core.Def // of a global
	Birth  int       // the greatest ID of the nodes that it is computed from, or its own
}

// Measure is one of the three numbers that facts know a node by.
type Measure uint8

// The measures.
const (
	// Identity is an integer's value. Other values have equal identities if they
	// cannot be told apart, and immutable data is ordered by it as compare orders it.
	Identity Measure = iota
	// Length is the length of a string or an array, or the number of constructors
	// with a recursive field in a recursive value.
	Length
	// Tag is the tag of a constructor or of a string constant, or a character's code.
	Tag
	measures
)

// Variable is how facts name a measure of n.
func (n *Node) Variable(m Measure) numeric.Var { return numeric.Var(n.ID*int(measures) + int(m)) }

// Expr is a measure of n as an expression.
func (n *Node) Expr(m Measure) numeric.Expr { return numeric.Variable(n.Variable(m)) }

func idOf(v numeric.Var) int { return int(v) / int(measures) }

// MeasureOf tells which measure of its node v is.
func MeasureOf(v numeric.Var) Measure { return Measure(v % numeric.Var(measures)) }

// Under reports whether n is ancestor or a part of it.
func (n *Node) Under(ancestor *Node) bool {
	for n.Depth > ancestor.Depth {
		n = n.Parent
	}
	return n == ancestor
}

// MaxPathDepth is how far into a value facts are carried.
const MaxPathDepth = 4

// InRelations reports whether relations between calls speak of n.
func (n *Node) InRelations() bool { return !n.Mutable && n.Depth <= MaxPathDepth && n.Recursion == 0 }

// Epoch names a stretch of time in which a mutable field does not change.
type Epoch int32

// EntryEpoch is the one in which the task's function is called.
const EntryEpoch Epoch = 0

// VisibleToCallers reports whether n means something to the task's callers.
func (n *Node) VisibleToCallers() bool {
	return (n.Root.Origin == Input || n.Root.Origin == Global) && !n.Stale && !n.Member && n.Depth <= MaxPathDepth && n.Recursion <= 2
}

// WholeGlobal returns the top-level definition whose value n is, or nil.
func (n *Node) WholeGlobal() *core.Def {
	if n.Parent == nil && n.Origin == Global && n.Index == WholeValue {
		return n.Def
	}
	return nil
}
