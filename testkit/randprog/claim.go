package randprog

import (
	"fmt"
	"slices"
	"strings"

	"ocheck/analyses/concrete"
	"ocheck/frontend/core"
)

// claim is an assert whose condition is chosen once the program has been run.
type claim struct {
	node *node
	// measures are integer expressions that can be evaluated there without effect.
	measures []string
	// seen holds their values, for each time that a run came by.
	seen [][]int64
}

const maxMeasures = 3

// measuresOf lists ways to get an integer from a value of each type.
var measuresOf = map[string][]string{
	"int":     {"#"},
	"bool":    {"(if # then 1 else 0)"},
	"char":    {"Char.code #"},
	"float":   {"(if # >= 0. then 1 else 0)", "(if # = # then 1 else 0)"},
	"string":  {"String.length #", `(if # = "a" then 1 else 0)`},
	"list":    {"List.length #", "List.length #", "(if # = [] then 0 else 1)"},
	"option":  {"(match # with Some _ -> 1 | None -> 0)"},
	"array":   {"Array.length #"},
	"tree":    {"(size #)"},
	"term":    {"(eval #)", "(match # with Num n -> n | Neg _ -> 0 | Add _ -> 1)"},
	"shape":   {"(match # with Dot -> 0 | Circle _ -> 1 | Rect _ -> 2)", "(match # with Dot -> 0 | Circle n | Rect (n, _) -> n)"},
	"point":   {"#.px", "#.py"},
	"counter": {"#.hits", "#.hits", "#.limit"},
}

// measure returns an integer expression that depends on e, of type t, or nothing.
func (g *generator) measure(e string, t *typ) string {
	switch {
	case t.name == "ref":
		return g.measure("(!"+e+")", t.args[0])
	case t.name == "pair":
		i := g.IntN(2)
		return g.measure(fmt.Sprintf("(%s %s)", []string{"fst", "snd"}[i], e), t.args[i])
	case len(t.args) == 1 && g.IntN(2) == 0:
		if inner := g.measure("v", t.args[0]); inner != "" {
			patterns := map[string][]string{
				"list": {"v :: _", "_ :: v :: _"}, "option": {"Some v"}, "array": {"[|v|] | [|_; v|]"},
				"tree": {"Node (_, v, _)", "Node (Node (_, v, _), _, _)"},
			}[t.name]
			return fmt.Sprintf("(match %s with %s -> %s | _ -> %d)", e, patterns[g.IntN(len(patterns))], inner, g.IntN(2))
		}
	}
	if ways := measuresOf[t.name]; ways != nil {
		return strings.ReplaceAll(ways[g.IntN(len(ways))], "#", e)
	}
	return ""
}

// claim returns a node that for now logs the measures of some recent variables.
func (g *generator) claim(s scope) *node {
	c := &claim{}
	for _, v := range slices.Backward(s) {
		if len(c.measures) == maxMeasures || len(c.measures) > 0 && g.IntN(4) == 0 {
			continue
		}
		if m := g.measure(v.name, v.typ); m != "" {
			c.measures = append(c.measures, m)
		}
	}
	c.node = &node{typ: unitType, text: fmt.Sprintf("(log := (%d, [|%s|]) :: !log)", len(g.claims), strings.Join(c.measures, "; "))}
	g.claims = append(g.claims, c)
	return c.node
}

// settleClaims runs the draft p and turns each of its claims into an assert.
func (g *generator) settleClaims(p *Program) {
	// A draft that does not load leaves its claims unreached, and the program fails its test in turn.
	if unit, err := Lower(declarations + "let log = ref []\n" + p.body()); err == nil {
		g.observe(unit.File, p.Seed)
	}
	for _, c := range g.claims {
		c.node.text = "(assert " + g.condition(c) + ")"
	}
}

// draftCalls is the number of calls of each entry point on which claims are based.
const draftCalls = 12

func (g *generator) observe(file *core.File, seed uint64) {
	i := slices.IndexFunc(file.Defs, func(def *core.Def) bool { return def.Name == "log" })
	if i < 0 {
		return
	}
	program := concrete.Load(file)
	if program.Ending != concrete.Returned {
		return
	}
	for _, call := range Calls(file, seed, draftCalls) {
		run := program.Start(Fuel)
		call.Run(run)
		for log := run.Part(run.Global(file.Defs[i]), 0); log.Ctor() == core.Cons; log = run.Part(log, 1) {
			record := run.Part(log, 0)
			c, measures := g.claims[run.Part(record, 0).Int()], run.Part(record, 1)
			values := make([]int64, measures.Len())
			for j := range values {
				values[j] = run.Part(measures, j).Int()
			}
			c.seen = append(c.seen, values)
		}
	}
}

// combinations are the coefficients with which measures are added up.
var combinations = [][]int64{{1}, {0, 1}, {1, -1}, {1, 1}, {1, 0, -1}, {1, -2}, {0, 1, -1}, {1, -1, -1}, {1, -1, 1}, {1, 1, -1}}

// maxConstant keeps the sums of measures clear of overflow, and the constants readable.
const maxConstant = 1 << 20

// candidate is a condition that held whenever it was seen.
type candidate struct {
	sum, relation string
	bound         int64
	// support grows with the evidence that the condition always holds.
	support int
}

func (g *generator) condition(c *claim) string {
	var best candidate
	for _, coefs := range combinations {
		for _, next := range c.candidates(coefs) {
			next.support *= 1 + g.IntN(8)
			if next.support > best.support {
				best = next
			}
		}
	}
	switch {
	case len(c.seen) == 0 && g.IntN(2) == 0:
		return "false"
	case len(c.measures) == 0:
		return "true"
	case best.support == 0:
		best = candidate{sum: c.measures[0], relation: ">="}
	case g.IntN(4) != 0:
	case best.relation == "<=":
		best.bound--
	case best.relation == "=":
		best.relation = []string{"<>", "<", ">"}[g.IntN(3)]
	default:
		best.bound++
	}
	return fmt.Sprintf("(%s %s %s)", best.sum, best.relation, integer(best.bound))
}

func (c *claim) candidates(coefs []int64) []candidate {
	if len(coefs) > len(c.measures) || len(c.seen) == 0 {
		return nil
	}
	var terms []string
	values := make([]int64, len(c.seen))
	for i, coef := range coefs {
		if coef != 0 {
			terms = append(terms, map[int64]string{1: "+ ", -1: "- ", -2: "- 2 * "}[coef]+c.measures[i])
		}
		for j, seen := range c.seen {
			values[j] += coef * seen[i]
		}
	}
	sum := strings.TrimPrefix(strings.Join(terms, " "), "+ ")
	lo, hi := slices.Min(values), slices.Max(values)
	if lo < -maxConstant || hi > maxConstant {
		return nil
	}
	count := func(holds func(int64) bool) int {
		return len(slices.DeleteFunc(slices.Clone(values), func(v int64) bool { return !holds(v) }))
	}
	if lo == hi {
		return []candidate{{sum, "=", lo, len(values) * len(terms)}}
	}
	out := []candidate{
		{sum, ">=", lo, 2 * count(func(v int64) bool { return v == lo })},
		{sum, "<=", hi, 2 * count(func(v int64) bool { return v == hi })},
	}
	for _, modulus := range []int64{2, 3} {
		if count(func(v int64) bool { return v%modulus == lo%modulus }) == len(values) {
			out = append(out, candidate{fmt.Sprintf("(%s) mod %d", sum, modulus), "=", lo % modulus, len(values)})
		}
	}
	return out
}
