package intent

import (
	"slices"

	"ocheck/frontend/core"
)

// test is a look at some values that a run takes on its way to a failure.
type test struct {
	flow // of all that is looked at
	// sides are the operands, or the subject of a match.
	sides []flow
	// ordered says that it asks which is the greater, or calls a predicate.
	ordered bool
	// matched says that it is a match, and no condition.
	matched bool
	// refuses says that its other outcome is an exception, raised on purpose.
	refuses bool
}

// maxTests is how many of the nearest tests are looked at.
const maxTests = 32

// guards lists the tests that decide whether a run of the frame gets to site.
func (f *frame) guards(site core.Expr) []test {
	var tests []test
	for child, e := site, f.parent[site]; e != nil && len(tests) < maxTests; child, e = e, f.parent[e] {
		switch e := e.(type) {
		case *core.If:
			if child != e.Cond {
				tests = append(tests, f.condition(e)...)
			}
		case *core.Match:
			if child != e.Subject && e.Span != child.Pos() {
				tests = append(tests, f.cases(e, child)...)
			}
		case *core.Let:
			if child == e.Body && e.Var == nil {
				tests = append(tests, f.refusals(e.Value)...)
			}
		}
	}
	return tests
}

// cases lists the tests of a match, up to the clause that holds until.
func (f *frame) cases(m *core.Match, until core.Expr) []test {
	var tests []test
	if len(m.Clauses) > 1 || m.Check != nil {
		subjects := []core.Expr{m.Subject}
		if tuple, ok := m.Subject.(*core.Construct); ok {
			subjects = tuple.Args
		}
		for _, subject := range subjects {
			t := f.look(subject)
			t.matched = true
			tests = append(tests, t)
		}
	}
	for _, c := range m.Clauses {
		if c.Guard != nil && c.Guard != until {
			tests = append(tests, f.tests(c.Guard)...)
		}
		if c.Guard == until || c.Body == until {
			break
		}
	}
	return tests
}

// refusals lists the tests of a statement that turns bad input away: `assert c` or `if c then raise e`.
func (f *frame) refusals(statement core.Expr) []test {
	switch e := statement.(type) {
	case *core.Assert:
		return refusing(f.tests(e.Cond))
	case *core.If:
		if raises(e.Then) || raises(e.Else) {
			return f.condition(e)
		}
	}
	return nil
}

func (f *frame) condition(e *core.If) []test {
	if raises(e.Then) || raises(e.Else) {
		return refusing(f.tests(e.Cond))
	}
	return f.tests(e.Cond)
}

func refusing(tests []test) []test {
	for i := range tests {
		tests[i].refuses = true
	}
	return tests
}

// raises reports whether e plainly ends in an exception.
func raises(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Let:
		return raises(e.Body)
	case *core.Prim:
		return e.Op == core.OpRaise
	case *core.Apply:
		return slices.Contains([]string{"raise", "raise_notrace", "failwith", "invalid_arg", "exit"}, calleeName(e))
	}
	return isAssertFalse(e)
}

// tests takes a condition apart.
func (f *frame) tests(cond core.Expr) []test {
	if left, right, ordered := comparison(cond); left != nil {
		t := f.look(left, right)
		t.ordered = ordered
		return []test{t}
	}
	switch e := cond.(type) {
	case *core.Construct:
		return nil
	case *core.If:
		return slices.Concat(f.tests(e.Cond), f.tests(e.Then), f.tests(e.Else))
	case *core.Apply:
		if calleeName(e) == "not" {
			return f.tests(e.Args[0])
		}
		t := f.look(e.Args...)
		t.ordered = true
		return []test{t}
	}
	return []test{f.look(cond)}
}

func (f *frame) look(at ...core.Expr) test {
	var t test
	for _, e := range at {
		side := f.flow(e)
		t.flow, t.sides = t.join(side), append(t.sides, side)
	}
	return t
}
