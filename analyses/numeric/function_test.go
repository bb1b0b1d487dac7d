package numeric_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ocheck/analyses/numeric"
	"ocheck/analyses/numeric/function"
	"ocheck/analyses/numeric/polyhedra"
)

// cases reads a function such as "b > 0, a = 1 | b <= 0, a = 0", in which a is the result and b the input.
func cases(text string) function.Function {
	var domains []numeric.Domain
	for part := range strings.SplitSeq(text, "|") {
		domains = append(domains, polyhedra.Top().Assume(parse(part)...))
	}
	return function.Of(domains...)
}

func TestFunctionsOfThePaper(t *testing.T) {
	f := cases("b >= 0, 1 <= a, a <= 3 | b < 0, -3 <= a, a <= -1")
	g := cases("b >= 1, 2 <= a, a <= 4 | b = 0, a = 3 | b < 0, -4 <= a, a <= -2")
	narrow, wide := cases("b >= 2, a = 10 | b = 0, a = 10 | b < 0"), cases("b >= 1, a = 10 | b < 1")
	if !wide.Includes(narrow) || narrow.Includes(wide) {
		t.Error("example 5.5: the inclusion is wrong")
	}
	// Polyhedra find more than the paper writes down, so its results are upper bounds.
	if met := f.Meet(g); len(met.Cases()) != 2 || !cases("b >= 0, 2 <= a, a <= 3 | b < 0, -3 <= a, a <= -2").Includes(met) {
		t.Errorf("example 5.7: the meet is %v", met)
	}
	if joined := f.Join(g); len(joined.Cases()) != 2 || !cases("b >= 0, 1 <= a, a <= 4 | b < 0, -4 <= a, a <= -1").Includes(joined) {
		t.Errorf("example 5.9: the join is %v", joined)
	}
}

func randomFunction(r *rand.Rand) function.Function {
	parts := make([]string, 1+r.IntN(3))
	for i := range parts {
		low, slope, offset := r.IntN(9)-4, r.IntN(3)-1, r.IntN(5)-2
		parts[i] = fmt.Sprintf("%d <= b, b <= %d, %db%+d <= a, a <= %db%+d", low, low+r.IntN(5), slope, offset, slope, offset+r.IntN(3))
	}
	return cases(strings.Join(parts, "|"))
}

// allows reports whether a call of f on input may give result.
func allows(f function.Function, input, result int64) bool {
	applied := f.Apply([]numeric.Expr{numeric.Constant(input)}, numeric.Constant(result))
	return slices.ContainsFunc(applied, func(cs []numeric.Constraint) bool { return !polyhedra.Top().Assume(cs...).IsEmpty() })
}

func TestFunctionsLoseNoBehaviour(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		f, g := randomFunction(r), randomFunction(r)
		joined, widened, met := f.Join(g), f.Widen(g, 2), f.Meet(g)
		if !joined.Includes(f) || !joined.Includes(g) || !widened.Includes(f) || !widened.Includes(g) {
			t.Fatalf("a join or a widening of %v and %v is no upper bound", f, g)
		}
		for point := range int64(11 * 11) {
			input, result := point/11-5, point%11-5
			inF, inG := allows(f, input, result), allows(g, input, result)
			if (inF || inG) && (!allows(joined, input, result) || !allows(widened, input, result)) ||
				inF && inG && !allows(met, input, result) || inG && !inF && f.Includes(g) {
				t.Fatalf("%d -> %d is lost between %v and %v", input, result, f, g)
			}
		}
	}
}

func TestWideningOfFunctionsComesToRest(t *testing.T) {
	var f function.Function
	growths := 0
	for n := range 100 {
		if next := cases(fmt.Sprintf("b = %d, a = %d", n, n*n)); !f.Includes(next) {
			f = f.Widen(next, 3)
			growths++
		}
	}
	if growths > 10 || len(f.Cases()) > 3 {
		t.Errorf("it grew %d times, to %d cases", growths, len(f.Cases()))
	}
}
