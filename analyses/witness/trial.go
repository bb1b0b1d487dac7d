package witness

import (
	"math"

	"ocheck/analyses/concrete"
	"ocheck/analyses/interp"
	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// trial is one run of an input. It evaluates terms as OCaml does their text.
type trial struct {
	*concrete.Run
	candidate
	mode        concrete.Mode
	program     *concrete.Program
	environment concrete.Environment

	values map[numeric.Var]concrete.Value // of shared terms
	// calls holds the first few argument lists that each lambda was given.
	calls map[numeric.Var][][]concrete.Value

	helperFailed bool
	strayed      bool        // an exception came from another call than the entry point's
	raiser       *input.Term // the latest call outside a lambda that raised
	finished     bool
	ending       concrete.Ending
	escaped      []concrete.Escape
}

// maxCalls bounds the calls of a lambda that a trial remembers.
const maxCalls = 6

// activation is one call of a lambda.
type activation struct {
	args []concrete.Value
	turn int
}

// prepare evaluates all that comes before the input's call.
func (t *trial) prepare() concrete.Outcome {
	for _, shared := range t.in.Shared() {
		out := t.eval(shared, nil)
		if out.Ending != concrete.Returned {
			return out
		}
		if t.values == nil {
			t.values = map[numeric.Var]concrete.Value{}
		}
		t.values[shared.ID] = out.Value
	}
	_, out := t.all(t.in.Statements(), nil, interp.LeftToRight)
	return out
}

func (t *trial) all(terms []*input.Term, act *activation, order interp.Order) ([]concrete.Value, concrete.Outcome) {
	values := make([]concrete.Value, len(terms))
	for i := range terms {
		if order == interp.RightToLeft {
			i = len(terms) - 1 - i
		}
		out := t.eval(terms[i], act)
		if out.Ending != concrete.Returned {
			return nil, out
		}
		values[i] = out.Value
	}
	return values, concrete.Outcome{}
}

func (t *trial) eval(e *input.Term, act *activation) concrete.Outcome {
	if v, ok := t.values[e.ID]; ok {
		return concrete.Outcome{Value: v}
	}
	order := t.mode.Order
	switch e.Kind {
	case input.Lambda:
		return concrete.Outcome{Value: t.lambda(e)}
	case input.Lazy:
		return concrete.Outcome{Value: concrete.Lazy(func() concrete.Outcome { return t.eval(e.Parts[0], act) })}
	case input.Table:
		return t.lookUp(e, act)
	case input.Turns:
		return t.eval(e.Parts[min(act.turn, len(e.Parts)-1)], act)
	case input.Set:
		return concrete.Outcome{}
	case input.Steps:
		order = interp.LeftToRight
	}
	parts, out := t.all(e.Parts, act, order)
	if out.Ending != concrete.Returned {
		return out
	}
	switch e.Kind {
	case input.Stock:
		return t.stock(e.Def)
	case input.Named:
		return concrete.Outcome{Value: t.Global(e.Def)}
	case input.Apply:
		return t.noting(e, act, t.apply(e, parts))
	case input.Pick:
		if parts[0].Ctor() != e.Ctor {
			return concrete.Outcome{Ending: concrete.Exited}
		}
		return concrete.Outcome{Value: t.Part(parts[0], int(e.N))}
	case input.Force:
		return t.noting(e, act, t.Force(parts[0]))
	case input.Steps:
		return concrete.Outcome{Value: parts[len(parts)-1]}
	case input.Param:
		return concrete.Outcome{Value: act.args[e.N]}
	case input.Raise:
		return concrete.Outcome{Ending: concrete.Raised, Value: parts[0]}
	}
	return concrete.Outcome{Value: literal(e, parts).AsInput(e.ID)}
}

// noting passes on out, the outcome of call, and keeps t.raiser up to date.
func (t *trial) noting(call *input.Term, act *activation, out concrete.Outcome) concrete.Outcome {
	if act == nil && out.Ending == concrete.Raised {
		t.raiser = call
	}
	return out
}

// apply makes a call. What a function raises that is no entry point is its caller's fault, and ends the trial.
func (t *trial) apply(e *input.Term, parts []concrete.Value) concrete.Outcome {
	out := t.Apply(parts[0], parts[1:]...)
	fun := e.Parts[0]
	t.strayed = t.strayed || out.Ending == concrete.Raised && fun.Kind == input.Named && fun != t.in.Entry()
	if out.Ending == concrete.Raised && fun.Helper {
		t.helperFailed = true
		return concrete.Outcome{Ending: concrete.Exited}
	}
	return out
}

// stock gets a value from def, a model that looks at no argument. It is unknown if there is none.
func (t *trial) stock(def *core.Def) concrete.Outcome {
	if def == nil {
		return concrete.Outcome{}
	}
	var args []concrete.Value
	if fun, ok := def.Body.(*core.Fun); ok {
		args = make([]concrete.Value, len(fun.Params))
	}
	return t.Call(def, args...)
}

var sequenceKinds = map[*core.TypeDecl]concrete.Kind{
	core.StringDecl: concrete.KindString, core.BytesDecl: concrete.KindBytes, core.ArrayDecl: concrete.KindArray,
}

func literal(e *input.Term, parts []concrete.Value) concrete.Value {
	switch e.Kind {
	case input.Unknown:
		return concrete.Value{}
	case input.Int:
		return concrete.Int(e.N)
	case input.Char:
		return concrete.Char(byte(e.N))
	case input.Float:
		return concrete.Float(math.Float64frombits(uint64(e.N)))
	case input.Boxed:
		return concrete.Literal(core.Literal{Kind: core.LitBoxed, Int: e.N})
	case input.Sequence:
		return concrete.Sequence(sequenceKinds[e.Type.Decl], parts...)
	}
	return concrete.Data(e.Ctor, parts...)
}

func (t *trial) lambda(e *input.Term) concrete.Value {
	turns := 0
	return concrete.Func(int(e.N), func(args []concrete.Value) concrete.Outcome {
		if t.calls == nil {
			t.calls = map[numeric.Var][][]concrete.Value{}
		}
		if len(t.calls[e.ID]) < maxCalls {
			t.calls[e.ID] = append(t.calls[e.ID], args)
		}
		turns++
		return t.eval(e.Parts[0], &activation{args: args, turn: turns - 1})
	})
}

func (t *trial) lookUp(table *input.Term, act *activation) concrete.Outcome {
	for i := 0; i+1 < len(table.Parts); i += 2 {
		found := t.Equal(act.args[table.N], t.eval(table.Parts[i], act).Value)
		if found.Ending != concrete.Returned {
			return found
		}
		if found.Value.Ctor() == core.True {
			return t.eval(table.Parts[i+1], act)
		}
	}
	return t.eval(table.Last(), act)
}
