package value

import (
	"ocheck/analyses/numeric"
	"ocheck/analyses/value/arith"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Two things are known of the elements of an array: what was last read or written at
// an index, and, where the plan follows members, what holds of all of them. The
// second is a list in the heap, at the location [state.Elements], which each store
// makes longer.

// maxListed bounds the size of that list while it is a term.
const maxListed = 24

func elementsOf(array term.Value) state.Location {
	owner, _ := array.(*term.Node)
	return state.Location{Owner: owner, Ctor: state.Elements}
}

// filled adds that each element of the new array that outs give is one of values.
func (pr *primitives) filled(outs state.Outcomes, values []term.Value) state.Outcomes {
	if !pr.Plan.Members {
		return outs
	}
	for i, o := range outs {
		if s, list := pr.listOf(o.State, values); list != nil {
			s.Mem.Heap = s.Mem.Heap.Bind(elementsOf(o.Value), list)
			outs[i].State = s
		}
	}
	return outs
}

// listOf returns a list that has values among its members, or nil.
func (pr *primitives) listOf(s state.State, values []term.Value) (state.State, term.Value) {
	var list term.Value = term.NewData(core.Nil)
	for _, v := range values {
		list = term.NewData(core.Cons, v, list)
		if list.Size() > maxListed {
			return pr.hullOf(s, values)
		}
	}
	return s, list
}

// hullOf returns a list of integers between the least and the greatest of values. It is nil unless all are constants.
func (pr *primitives) hullOf(s state.State, values []term.Value) (state.State, term.Value) {
	lo, hi := int64(numeric.PosInf), int64(numeric.NegInf)
	for _, v := range values {
		n, ok := v.(*term.Number)
		if !ok || !n.IsConstant() {
			return s, nil
		}
		lo, hi = min(lo, n.Const), max(hi, n.Const)
	}
	list := pr.Fresh(core.Named(core.ListDecl, core.Int), term.Modelled)
	member := pr.Child(list, term.Step{Kind: term.ToMember, Ctor: core.Cons})
	each := member.Expr(term.Identity)
	var d facts.Draft
	d.ForEach(member.Variable(term.Identity), pr.Top.Assume(numeric.Le(numeric.Constant(lo), each), numeric.Le(each, numeric.Constant(hi))))
	return pr.Add(s, &d), list
}

// index reads an element of an array or of bytes.
func (pr *primitives) index(s state.State, array, index term.Value, typ *core.Type) state.Outcomes {
	element, at := pr.element(s.Mem.Heap, array, index, typ), elementsOf(array)
	pr.reads.fields |= at.Place().Fields()
	list := s.Mem.Heap.Bound(at)
	if constants := pr.analyzer.constantsIn(at.Owner); constants != nil {
		element.Cause = term.TrackedElement
		if pr.Plan.Members {
			s, list = pr.listOf(s, constants)
		}
	}
	if list != nil {
		s = pr.AssumeMember(s, element, list)
	}
	return s.Yield(element)
}

// store writes v, which has escaped, to an element of an array or of bytes.
func (pr *primitives) store(s state.State, array, index, v term.Value) state.Outcomes {
	at := elementsOf(array)
	list := s.Mem.Heap.Bound(at)
	s.Mem.Heap = pr.Write(s.Mem.Heap, at.Place())
	if list != nil && list.Size() < maxListed {
		s.Mem.Heap = s.Mem.Heap.Bind(at, term.NewData(core.Cons, v, list))
	}
	return pr.Equate(s, pr.element(s.Mem.Heap, array, index, nil), v).Yield(term.Unit)
}

// element is what array holds at index. It is one node until the next write to its place.
func (pr *primitives) element(h state.Heap, array, index term.Value, typ *core.Type) *term.Node {
	switch owner := term.TypeOf(array).Expand(); owner.Decl {
	case core.ArrayDecl:
		typ = term.Sharper(owner.Args[0].Resolve(), typ.Resolve())
	case core.BytesDecl:
		typ = core.Char
	}
	var when term.Key
	when.Number('e', int(h.Epoch(elementsOf(array).Place())))
	typ = pr.Erase(typ, term.MaxTypeDepth, &when)
	n := pr.arith.DerivedNode(arith.Derivation{Op: core.OpIndex, When: string(when)}, pr.IdentityOf(array), pr.IdentityOf(index))
	n.Type, n.Cause = typ, term.ArrayElement
	return n
}

// constantsIn lists the elements of array if it is a top-level table of constants that nothing can write.
func (a *Analyzer) constantsIn(array *term.Node) []term.Value {
	if array == nil || array.WholeGlobal() == nil {
		return nil
	}
	def := array.WholeGlobal()
	return a.tables.Get(def, func() []term.Value {
		literal, ok := def.Body.(*core.Prim)
		if !ok || literal.Op != core.OpArray || !onlyUsedAs(def, readArray) {
			return nil
		}
		var constants []term.Value
		for _, arg := range literal.Args {
			switch k, _ := arg.(*core.Const); {
			case k != nil && k.Kind == core.LitInt:
				constants = append(constants, term.Constant(k.Int))
			case k != nil && k.Kind == core.LitString:
				constants = append(constants, term.Text(k.Text))
			default:
				return nil
			}
		}
		return constants
	})
}

// readArray returns the array that e only reads an element or the length of, or nil.
func readArray(e core.Expr) core.Expr {
	switch e := e.(type) {
	case *core.Prim:
		if e.Op == core.OpLength || e.Op == core.OpIndex {
			return e.Args[0]
		}
	case *core.Apply:
		callee, ok := e.Fun.(*core.Global)
		if ok && callee.Def.File.Model && callee.Def.File.Module == "Array" && (callee.Def.Name == "get" || callee.Def.Name == "unsafe_get") {
			return e.Args[0]
		}
	}
	return nil
}

// onlyUsedAs reports whether each mention of def, anywhere, is what operand returns for the expression around it.
func onlyUsedAs(def *core.Def, operand func(core.Expr) core.Expr) bool {
	others := 0
	mentions := func(e core.Expr) bool { global, ok := e.(*core.Global); return ok && global.Def == def }
	for _, user := range def.UsedBy {
		core.Walk(user.Body, func(e core.Expr) {
			if mentions(e) {
				others++
			} else if mentions(operand(e)) {
				others--
			}
		})
	}
	return def.Hidden && others == 0
}
