package solve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ocheck/analyses/numeric"
)

// Each problem is made around a point, so it has a solution.
func TestSolverFindsPlantedPoints(t *testing.T) {
	const problems = 2000
	random := rand.New(rand.NewPCG(1, 2))
	solved := 0
	for range problems {
		planted := Point{1: random.Int64N(2001) - 1000, 2: random.Int64N(2001) - 1000, 3: random.Int64N(21) - 10}
		cs := make([]Condition, 1+random.IntN(6))
		for i := range cs {
			var e numeric.Expr
			for v := range numeric.Var(3) {
				e = e.AddScaled(random.Int64N(9)-4, numeric.Variable(v+1))
			}
			at, _ := planted.value(e)
			cs[i] = Condition{Expr: e.Plus(-at), Relation: Relation(random.IntN(3))}
			if cs[i].Relation != IsZero {
				cs[i].Expr.Const += 1 + random.Int64N(5)
			}
		}
		p, ok := (&Solver{Steps: Effort}).Solve(cs, Point{1: 0, 2: 0, 3: 0})
		if ok && slices.ContainsFunc(cs, p.violates) {
			t.Fatalf("%v does not solve %v", p, cs)
		}
		if ok {
			solved++
		}
	}
	if solved < problems*99/100 {
		t.Errorf("solved %d of %d", solved, problems)
	}
}

func TestSolverGivesUpWithoutAnIntegerPoint(t *testing.T) {
	x, y := numeric.Variable(1), numeric.Variable(2)
	for _, cs := range [][]Condition{
		{{x.Scale(2).AddScaled(4, y).Plus(1), IsZero}},
		{{x.Sub(y), AtLeastZero}, {y.Sub(x), AtLeastZero}, {x.Sub(y), notZero}},
		{{x.Scale(3).Plus(-1), AtLeastZero}, {x.Scale(-3).Plus(2), AtLeastZero}},
	} {
		if p, ok := (&Solver{Steps: Effort}).Solve(cs, Point{}); ok {
			t.Errorf("%v is said to solve %v", p, cs)
		}
	}
}
