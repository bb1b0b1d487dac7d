package term

import (
	"cmp"

	"ocheck/analyses/numeric"
	"ocheck/frontend/core"
)

// Arena holds the nodes of one task. Only that task adds to it.
type Arena struct {
	*Symbols
	Nodes   []*Node // by ID
	reads   map[read]*Node
	calls   map[*Node][]Value
	globals map[globalPart]*Node
}

// NewArena returns an arena with no nodes.
func NewArena(symbols *Symbols) *Arena {
	return &Arena{Symbols: symbols, reads: map[read]*Node{}, globals: map[globalPart]*Node{}}
}

// Globals yields the definitions of which a node names a part, in no order.
func (a *Arena) Globals(yield func(*core.Def) bool) {
	for part := range a.globals {
		if !yield(part.def) {
			return
		}
	}
}

type read struct {
	owner *Node
	step  Step
}

// WholeValue is the index of the global node that is its definition's value, and not just a part of it.
const WholeValue = -1

type globalPart struct {
	def   *core.Def
	index int
}

// NodeOf returns the node that v is a measure of.
func (a *Arena) NodeOf(v numeric.Var) *Node { return a.Nodes[idOf(v)] }

// NewRoot makes a node that is no part of another.
func (a *Arena) NewRoot(o Origin, index int, typ *core.Type, cause Cause) *Node {
	n := &Node{ID: len(a.Nodes), Birth: len(a.Nodes), Type: typ, Cause: cause, Origin: o, Index: index}
	n.Root = n
	a.Nodes = append(a.Nodes, n)
	return n
}

// Fresh makes a node for a new value of which nothing is known.
func (a *Arena) Fresh(typ *core.Type, cause Cause) *Node { return a.NewRoot(Local, 0, typ, cause) }

// GlobalNode returns the one node for a numbered part of the value of def.
func (a *Arena) GlobalNode(def *core.Def, index int, typ *core.Type, cause Cause) *Node {
	key := globalPart{def, index}
	n := a.globals[key]
	if n == nil {
		n = a.NewRoot(Global, index, typ, cause)
		n.Def, n.Birth = def, -1
		a.globals[key] = n
	}
	return n
}

// Child returns the node that is one step from n.
func (a *Arena) Child(n *Node, s Step) *Node {
	if s.Kind == ToMutable {
		if a.reads[read{n, s}] == nil {
			a.reads[read{n, s}] = a.newChild(n, s)
		}
		return a.reads[read{n, s}]
	}
	for _, child := range n.Children {
		if child.Step == s {
			return child
		}
	}
	child := a.newChild(n, s)
	n.Children = append(n.Children, child)
	return child
}

// FieldOf returns the node for the immutable field i of n, where ctor built n.
func (a *Arena) FieldOf(n *Node, ctor *core.Ctor, i int) *Node {
	return a.Child(n, Step{Ctor: ctor, Index: i})
}

func (a *Arena) newChild(n *Node, s Step) *Node {
	child := &Node{
		ID: len(a.Nodes), Cause: n.Cause, Root: n.Root, Parent: n, Step: s,
		Depth: n.Depth + 1, Recursion: n.Recursion, Type: core.Bool,
		Mutable:   n.Mutable || s.Kind == ToMutable,
		Stale:     n.Stale || s.Epoch != EntryEpoch,
		InVariant: n.InVariant || !s.Ctor.Sole(),
		Member:    n.Member || s.Kind == ToMember,
	}
	if s.Kind != ToMatches {
		child.Type = s.Ctor.FieldType(n.Type, s.Index)
	}
	child.Callable = n.Callable && s.Kind == ToField && MayHoldFunction(child.Type)
	if s.Kind == ToField && a.Recurs(s) {
		child.Recursion++
	}
	switch {
	case child.Cause != Modelled:
	case s.Kind == ToMutable:
		child.Cause = MutableCause(s.Ctor, s.Index)
	case s.Ctor.Kind == core.CtorForeign:
		child.Cause = ForeignCause(s.Ctor)
	}
	a.Nodes = append(a.Nodes, child)
	return child
}

// NodesOf calls visit on every node that v is written with.
func (a *Arena) NodesOf(v Value, visit func(*Node)) {
	Walk(v, func(v Value) {
		switch v := v.(type) {
		case *Node:
			visit(v)
		case *Cell:
			visit(v.Node)
		case *Number:
			for _, t := range v.Terms {
				visit(a.NodeOf(t.Var))
			}
		}
	})
}

// CauseOf tells why some part of vs is not modelled, if one is not.
func (a *Arena) CauseOf(vs ...Value) Cause {
	cause := Modelled
	for _, v := range vs {
		if v != nil {
			a.NodesOf(v, func(n *Node) { cause = cmp.Or(cause, n.Cause, n.Root.Cause) })
		}
	}
	return cause
}

// NumberOf returns the integer that e computes.
func (a *Arena) NumberOf(e numeric.Expr) Value {
	switch {
	case e.Lost:
		return a.Fresh(core.Int, Unmodelled("a number too large to follow"))
	case e.IsConstant():
		return Constant(Wrap(e.Const))
	}
	return &Number{Expr: e}
}
