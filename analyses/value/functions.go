package value

import (
	"slices"

	"ocheck/analyses/numeric"
	"ocheck/analyses/numeric/function"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// joinReturned puts one value of the function domain (§5.2 of the paper) in the place of
// the different functions that outs give, if all are pure functions on integers.
func (mg *merger) joinReturned(outs state.Outcomes) {
	if mg.integerArity(outs[0].Value) == 0 {
		return
	}
	if joined := mg.joinOf(outs, column(outs, func(o state.Outcome) term.Value { return o.Value })); joined != nil {
		for i := range outs {
			outs[i].Value = joined
		}
	}
}

// joinStored does the same in the cells. After
//
//	let step = ref succ in if wide then step := (fun n -> n + 2)
//
// the cell holds "n + 1 <= result <= n + 2".
func (mg *merger) joinStored(outs state.Outcomes) {
	for _, c := range outs[0].Mem.Cells {
		if !c.Fields.Tracked() || !allHold(outs, c.Cell) {
			continue
		}
		for field := range c.Fields.Fields {
			fieldsOf := func(o state.Outcome) []term.Value { return o.Mem.Cells[o.Mem.Find(c.Cell)].Fields.Fields }
			joined := mg.joinOf(outs, column(outs, func(o state.Outcome) term.Value { return fieldsOf(o)[field] }))
			for i := 0; joined != nil && i < len(outs); i++ {
				fields := slices.Clone(fieldsOf(outs[i]))
				fields[field] = joined
				outs[i].Mem = outs[i].Mem.With(outs[i].Mem.Find(c.Cell), term.Tuple(fields...))
			}
		}
	}
}

// joinOf returns a relation that stands for each of values, one for each of outs, or nil.
func (mg *merger) joinOf(outs state.Outcomes, values []term.Value) term.Value {
	arity := mg.integerArity(values[0])
	// A recursive function's exits are told apart by their functions, so these must not keep changing.
	if arity == 0 || mg.partition != nil || all(values, term.Alike) || slices.ContainsFunc(values, func(v term.Value) bool { return mg.integerArity(v) != arity }) {
		return nil
	}
	// The relation's inputs are the integers that the functions captured before they parted, then the parameters.
	var inputs []*term.Node
	for _, v := range values {
		mg.NodesOf(v, func(n *term.Node) {
			if n.ID < mg.cur.mark && n.Type.Is(core.IntDecl) && !slices.Contains(inputs, n) {
				inputs = append(inputs, n)
			}
		})
	}
	captured := term.Values(inputs)
	for range arity {
		inputs = append(inputs, mg.Fresh(core.Int, term.Modelled))
	}
	var joined function.Function
	for i, v := range values {
		f, pure := mg.relationOf(outs[i].State, v, inputs, arity)
		switch {
		case !pure:
			return nil
		case joined.Includes(f):
		case len(joined.Cases()) < 2*mg.Plan.Cases:
			joined = joined.Join(f)
		default:
			joined = joined.Widen(f, 2*mg.Plan.Cases)
		}
	}
	return term.NewRelation(&joined, len(inputs), captured)
}

// integerArity counts the arguments that v lacks, if it is a function on integers
// that holds no cell and leads to no check. Otherwise it is 0.
func (mg *merger) integerArity(v term.Value) int {
	switch v := v.(type) {
	case *term.Relation:
		return v.Missing()
	case *term.Closure:
		plain := !mg.log.mayFail(v)
		term.Walk(v, func(part term.Value) {
			switch part := part.(type) {
			case *term.Cell, *term.TableFun:
				plain = false
			case *term.Node:
				plain = plain && !part.Callable
			}
		})
		missing := v.Fun.Params[len(v.Fun.Params)-v.Missing():]
		if plain && !slices.ContainsFunc(missing, func(p *core.Var) bool { return !p.Type.Is(core.IntDecl) }) {
			return len(missing)
		}
	}
	return 0
}

// relationOf relates inputs to what f returns for the last arity of them, in s. It fails
// if f may raise, touches the heap or returns no integer, which a relation cannot say.
func (mg *merger) relationOf(s state.State, f term.Value, inputs []*term.Node, arity int) (_ function.Function, pure bool) {
	s.Mem = state.Memory{Heap: mg.Havoc()}
	readsHeap := false
	returned, raised := mg.isolated(s, func() state.Outcomes {
		mg.reads, mg.forks = readSet{}, maxForks
		outs := mg.caller.apply(f, term.Values(inputs[len(inputs)-arity:]), core.Int)
		readsHeap = mg.reads.fields != 0
		return outs
	})
	if readsHeap || len(raised) > 0 {
		return function.Function{}, false
	}
	result := mg.Fresh(core.Int, term.Modelled)
	slots := map[numeric.Var]numeric.Var{result.Variable(term.Identity): function.Result}
	for i, n := range inputs {
		slots[n.Variable(term.Identity)] = numeric.Var(i + 1)
	}
	var cases []numeric.Domain
	for _, o := range returned {
		if !o.Mem.Heap.Equal(s.Mem.Heap) || !term.TypeOf(o.Value).Is(core.IntDecl) {
			return function.Function{}, false
		}
		for _, d := range mg.Equate(o.State, result, o.Value).Disjuncts {
			cases = append(cases, mg.renumbered(d.Facts, slots))
		}
	}
	return function.Of(cases...), true
}

// renumbered is what f says of the variables in slots, in their new numbers.
func (mg *merger) renumbered(f *facts.Facts, slots map[numeric.Var]numeric.Var) numeric.Domain {
	mg.Charge(f)
	constraints := slices.Clone(f.Numeric().Project(func(v numeric.Var) bool { _, kept := slots[v]; return kept }).Constraints())
	for i, c := range constraints {
		constraints[i].Expr = c.Expr.Substitute(func(v numeric.Var) numeric.Expr { return numeric.Variable(slots[v]) })
	}
	return mg.Plan.Domain.Assume(constraints...)
}

// applyRelation gives r arguments (§5.3). Its result is an integer, so there are not too many.
func (cl *caller) applyRelation(r *term.Relation, args []term.Value) state.Outcomes {
	parts := slices.Concat(r.Parts, args)
	if len(args) < r.Missing() {
		return cl.control.Return(term.NewRelation(r.Function, r.Inputs, parts))
	}
	inputs := make([]numeric.Expr, len(parts))
	for i, part := range parts {
		inputs[i] = cl.IdentityOf(part)
	}
	result := cl.Fresh(core.Int, term.OneOfSeveral)
	var s state.State
	for i, constraints := range r.Function.Apply(inputs, result.Expr(term.Identity)) {
		s = s.Or(cl.Assume(cl.cur.OnBranch(int64(i)), constraints...))
	}
	cl.cutPaths++
	return s.Yield(result)
}
