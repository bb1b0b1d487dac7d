package value

import (
	"slices"

	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// table stands for closures that nest without bound, such as continuations. It
// relates some integers, its indices, to the closures that go with them, whose
// parts may be functions of the table again. It plays the part of the function domain
// of §5 of the paper, but keeps each behaviour as code until it is called, where
// a [term.Relation] keeps only a numeric relation.
type table struct {
	relation
	id      int
	key     tableKey
	indices []*term.Node
}

// tableKey names the table for one argument of an instance, or for its result if position is negative.
type tableKey struct {
	owner             *instance
	position, indices int
}

// indicesAmong lists those of vs that can index a table.
func indicesAmong(vs []term.Value) []term.Value {
	return slices.DeleteFunc(slices.Clone(vs), func(v term.Value) bool { return !term.IsInteger(term.TypeOf(v)) })
}

func (sv *solver) tableFor(key tableKey) *table {
	if i := slices.IndexFunc(sv.tables, func(t *table) bool { return t.key == key }); i >= 0 {
		return sv.tables[i]
	}
	t := &table{id: len(sv.tables), key: key}
	for i := range key.indices {
		t.indices = append(t.indices, sv.NewRoot(term.Local, i, core.Int, term.Modelled))
	}
	sv.tables = append(sv.tables, t)
	return t
}

// fold adds f to a table, and returns a function of the table that may be f.
func (sv *solver) fold(s state.State, key tableKey, f term.Value, indices []term.Value) (state.State, term.Value) {
	t := sv.tableFor(key)
	s = sv.escaper.escapeCells(s, f)
	f = s.Mem.Resolve(f)
	if len(t.exits) >= 2*maxExits {
		return sv.escaper.escapeToNode(s, f, term.BuiltFunction)
	}
	indexed := s
	for i, index := range indices {
		indexed = sv.Equate(indexed, t.indices[i], index)
	}
	sv.extend(&t.relation, sv.exitWith(&t.relation, f, false, true), state.Outcome{State: indexed, Value: f}, t.indices, nil)
	return s, term.NewTableFun(t.id, indices)
}

// callTable evaluates the tuple of a table function and its arguments: it calls each
// function of the table that goes with the indices.
func (sv *solver) callTable(call term.Value) state.Outcomes {
	f, _ := term.PartsOf(call)[0].(*term.TableFun)
	t := sv.tables[f.Table]
	t.readBy(sv.partition)
	var outs state.Outcomes
	for i, e := range t.exits {
		s, member := sv.applyExit(sv.cur.OnBranch(int64(i)), e, state.Pair(t.indices, f.Indices), true)
		path := sv.path
		sv.path = path.Then(int64(i))
		outs = append(outs, sv.evalIn(s, func() state.Outcomes { return sv.caller.apply(member, term.PartsOf(call)[1:], nil) })...)
		sv.path = path
	}
	return outs
}
