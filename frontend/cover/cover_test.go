package cover

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"ocheck/frontend/core"
)

var wild core.Pattern = &core.PatAny{}

func is(c *core.Ctor, args ...core.Pattern) core.Pattern { return &core.PatCtor{Ctor: c, Args: args} }
func tuple(ps ...core.Pattern) core.Pattern              { return is(core.Tuple(len(ps)), ps...) }
func number(n int) core.Pattern                          { return &core.PatConst{Literal: core.Literal{Int: int64(n)}} }
func take(p core.Pattern) core.Clause                    { return core.Clause{Pattern: p} }
func when(p core.Pattern) core.Clause                    { return core.Clause{Pattern: p, Guard: &core.Const{}} }

func variant(gadt bool, fields ...[]core.Field) []*core.Ctor {
	d := &core.TypeDecl{Kind: core.DeclVariant, GADT: gadt}
	for i, f := range fields {
		d.Ctors = append(d.Ctors, &core.Ctor{Name: string(rune('A' + i)), Index: i, Decl: d, Fields: f})
		if gadt {
			d.Ctors[i].Result, d.Ctors[i].Indices = d.Ctors[i].Name, []*core.Type{[]*core.Type{core.Int, core.Bool}[i]}
		}
	}
	return d.Ctors
}

var (
	yes, no    = is(core.True), is(core.False)
	tagA, tagB = is(&core.Ctor{Name: "A", Kind: core.CtorPolymorphic}), is(&core.Ctor{Name: "B", Kind: core.CtorPolymorphic})
)

func describe(c Coverage) string {
	switch {
	case c.Total:
		return "total"
	case c.Gaps != nil:
		return "gaps"
	case c.Check:
		return "check"
	}
	return "assumed"
}

func TestClauses(t *testing.T) {
	gadt := variant(true, nil, nil)
	empty := variant(false, nil, []core.Field{{Type: core.Named(&core.TypeDecl{Kind: core.DeclVariant})}})
	foreign := is(&core.Ctor{Name: "F", Kind: core.CtorForeign})
	type cs = []core.Clause
	for name, tc := range map[string]struct {
		clauses cs
		want    string
	}{
		"guards do not count":  {cs{take(yes), when(no)}, "check"},
		"all characters":       {cs{take(&core.PatRange{Hi: 99}), take(&core.PatRange{Lo: 100, Hi: 255})}, "total"},
		"one character short":  {cs{take(&core.PatRange{Hi: 254})}, "check"},
		"exceptions":           {cs{take(foreign), take(is(core.StackOverflow))}, "check"},
		"arrays":               {cs{take(&core.PatArray{}), take(&core.PatArray{Elems: []core.Pattern{wild}})}, "check"},
		"lazy":                 {cs{take(&core.PatLazy{Inner: yes}), take(&core.PatLazy{Inner: no})}, "total"},
		"tags":                 {cs{take(tagA), take(tagB)}, "assumed"},
		"tags and a wildcard":  {cs{take(tagA), take(wild)}, "total"},
		"a guarded tag":        {cs{take(tagA), when(tagB)}, "gaps"},
		"a guarded tag, again": {cs{when(tagB), take(tagA), take(tagB)}, "assumed"},
		"foreign in an option": {cs{take(is(core.Some, foreign))}, "gaps"},
		"a whole GADT":         {cs{take(is(gadt[0])), take(is(gadt[1]))}, "total"},
		"a GADT's diagonal":    {cs{take(tuple(is(gadt[0]), is(gadt[0]))), take(tuple(is(gadt[1]), is(gadt[1])))}, "assumed"},
		"an empty argument":    {cs{take(is(empty[0]))}, "total"},
		"a mutable field":      {cs{take(is(core.Ref, yes)), take(is(core.Ref, no))}, "total"},
		"a guard that reads":   {cs{take(is(core.Ref, yes)), when(wild), take(is(core.Ref, no))}, "total"},
		"a guard that writes":  {cs{take(is(core.Ref, yes)), {Pattern: wild, Guard: &core.Set{}}, take(is(core.Ref, no))}, "check"},
		"an unknown field":     {cs{take(&core.PatOpaque{Parts: []core.Pattern{yes}, Fields: []string{"a"}})}, "gaps"},
		"unknown fields": {cs{
			take(&core.PatOpaque{Parts: []core.Pattern{yes}, Fields: []string{"a"}}),
			take(&core.PatOpaque{Parts: []core.Pattern{wild, no}, Fields: []string{"b", "a"}}),
		}, "assumed"},
		"an unknown record":     {cs{take(&core.PatOpaque{Parts: []core.Pattern{wild}})}, "total"},
		"tests in an unknown":   {cs{take(&core.PatOpaque{Parts: []core.Pattern{yes}})}, "assumed"},
		"an unknown, but guard": {cs{when(&core.PatOpaque{Refutable: true})}, "check"},
	} {
		if got := describe(Clauses(tc.clauses)); got != tc.want {
			t.Errorf("%s: got %s, want %s", name, got, tc.want)
		}
	}
}

func TestLargeMatchFitsTheBudget(t *testing.T) {
	var clauses []core.Clause
	ctors := variant(false, make([][]core.Field, 5000)...)
	for _, c := range ctors {
		clauses = append(clauses, take(tuple(is(c), yes)), take(tuple(is(c), no)))
	}
	if got := describe(Clauses(clauses)); got != "total" {
		t.Errorf("got %s, want total", got)
	}
}

func TestSpentBudgetGivesACheck(t *testing.T) {
	const width = 40
	var clauses []core.Clause
	for i := range width {
		for _, p := range []core.Pattern{yes, no} {
			parts := slices.Repeat([]core.Pattern{wild}, width+1)
			parts[i], parts[width] = p, yes
			clauses = append(clauses, take(tuple(parts...)))
		}
	}
	last := slices.Repeat([]core.Pattern{wild}, width+1)
	last[width] = no
	if got := describe(Clauses(append(clauses, take(tuple(last...))))); got != "check" {
		t.Errorf("got %s, want check", got)
	}
}

// matches takes a value as a pattern with no choice in it.
func matches(p, value core.Pattern) bool {
	switch p := p.(type) {
	case *core.PatOr:
		return slices.ContainsFunc(p.Alts, func(alt core.Pattern) bool { return matches(alt, value) })
	case *core.PatConst:
		return p.Literal == value.(*core.PatConst).Literal
	case *core.PatRange:
		return p.Lo <= value.(*core.PatConst).Int && value.(*core.PatConst).Int <= p.Hi
	case *core.PatCtor:
		v := value.(*core.PatCtor)
		return p.Ctor == v.Ctor && slices.EqualFunc(p.Args, v.Args, matches)
	}
	return true
}

// universe is a type: enough of its values to tell its patterns apart, and those patterns.
type universe struct {
	values   []core.Pattern
	patterns *rapid.Generator[core.Pattern]
}

func newUniverse(values []core.Pattern, heads *rapid.Generator[core.Pattern]) universe {
	return universe{values, rapid.Custom(func(t *rapid.T) core.Pattern {
		switch rapid.IntRange(0, 4).Draw(t, "form") {
		case 3:
			return &core.PatOr{Alts: rapid.SliceOfN(heads, 2, 3).Draw(t, "alternatives")}
		case 2:
			return wild
		}
		return heads.Draw(t, "head")
	})}
}

func drawUniverse(t *rapid.T, depth int, tags bool) universe {
	flat := func(values []core.Pattern, heads ...core.Pattern) universe {
		return newUniverse(values, rapid.SampledFrom(heads))
	}
	char := func(c int64) core.Pattern { return &core.PatConst{Literal: core.Literal{Kind: core.LitChar, Int: c}} }
	switch form := rapid.IntRange(0, 3+4*min(depth, 1)).Draw(t, "type"); {
	case form == 0 && tags:
		return flat([]core.Pattern{tagA, tagB, is(&core.Ctor{Name: "C", Kind: core.CtorPolymorphic})}, tagA, tagB)
	case form <= 1:
		return flat([]core.Pattern{yes, no}, yes, no)
	case form == 2:
		return flat([]core.Pattern{number(0), number(1), number(2)}, number(0), number(1))
	case form == 3:
		return flat([]core.Pattern{char(0), char(9), char(10)}, &core.PatRange{Hi: 8}, char(9), &core.PatRange{Lo: 9, Hi: 255})
	}
	a, b := drawUniverse(t, depth-1, tags), drawUniverse(t, depth-1, tags)
	ctors := variant(false, make([]core.Field, 2), nil)
	values := []core.Pattern{is(ctors[1])}
	for _, x := range a.values {
		for _, y := range b.values {
			values = append(values, is(ctors[0], x, y))
		}
	}
	return newUniverse(values, rapid.OneOf(rapid.Just(values[0]), rapid.Custom(func(t *rapid.T) core.Pattern {
		return is(ctors[0], a.patterns.Draw(t, "left"), b.patterns.Draw(t, "right"))
	})))
}

func TestAgainstEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tags := rapid.Bool().Draw(t, "tags")
		u := drawUniverse(t, 2, tags)
		for range 20 {
			var clauses []core.Clause
			for _, p := range rapid.SliceOfN(u.patterns, 1, 6).Draw(t, "patterns") {
				clauses = append(clauses, rapid.SampledFrom([]core.Clause{take(p), take(p), when(p)}).Draw(t, "clause"))
			}
			missed := slices.DeleteFunc(slices.Clone(u.values), func(v core.Pattern) bool {
				return slices.ContainsFunc(clauses, func(c core.Clause) bool { return c.Guard == nil && matches(c.Pattern, v) })
			})
			got := Clauses(clauses)
			if got.Total != (len(missed) == 0) || !tags && (got.Check == got.Total || got.Gaps != nil) {
				t.Fatalf("got %s with %d values missed", describe(got), len(missed))
			}
			for _, gap := range got.Gaps {
				if !slices.ContainsFunc(missed, func(v core.Pattern) bool { return matches(gap, v) }) {
					t.Fatalf("a gap holds no missed value")
				}
			}
		}
	})
}
