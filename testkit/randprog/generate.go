// Package randprog makes random well-typed OCaml programs for tests, with inputs
// to call them on, and shrinks them.
//
// Many of a program's asserts are true or nearly so. A draft is run in the
// concrete interpreter, and each assert states a tight bound on the values that
// were seen at its place, sometimes off by one.
package randprog

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
)

// generator makes the nodes of one program.
type generator struct {
	*rand.Rand
	names  int // fresh names made so far
	claims []*claim
}

// scope lists the variables in the order of their binding. Those of a polymorphic
// type are top-level functions.
type scope []variable

// Generate returns the program that seed stands for.
func Generate(seed uint64) *Program {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	p := &Program{Seed: seed}
	// Most programs are small, since an analysis that gives up is never wrong.
	spread := 1 + g.IntN(5)/4
	var globals scope
	for range 1 + g.IntN(1+spread) {
		f := g.pick(definitions, func(*form) bool { return true })
		x := g.expansion(f, instance{}, globals, 2+g.IntN(spread))
		item := x.run()
		item.defines = x.names['f'-'a']
		globals = append(globals, variable{item.defines, x.resolve(f.result).generalised()})
		p.items = append(p.items, item)
	}
	for range 1 + g.IntN(spread) {
		f := g.pick(mains, func(*form) bool { return true })
		p.items = append(p.items, g.expansion(f, instance{}, globals, 2+g.IntN(spread)).run())
	}
	g.settleClaims(p)
	return p
}

// pick returns one of the forms that fit, by weight, or nil.
func (g *generator) pick(forms []*form, fits func(*form) bool) *form {
	var chosen *form
	total := 0
	for _, f := range forms {
		if fits(f) {
			total += f.weight
			if g.IntN(total) < f.weight {
				chosen = f
			}
		}
	}
	return chosen
}

// recent returns one of the variables that fit, the later ones more often.
func (g *generator) recent(s scope, fits func(variable) bool) (chosen variable, found bool) {
	for _, v := range slices.Backward(s) {
		if fits(v) {
			chosen, found = v, true
			if g.IntN(2) == 0 {
				break
			}
		}
	}
	return chosen, found
}

func yields(f *form, t *typ) bool {
	if !f.result.isVariable() && f.result.name != t.name {
		return false
	}
	return new(instance).extend(f.result, t)
}

// expr returns an expression of type t that nests about depth forms deep.
func (g *generator) expr(t *typ, s scope, depth int) *node {
	if depth <= 0 || depth == 1 && g.IntN(4) == 0 {
		return g.leaf(t, s)
	}
	if g.IntN(8) == 0 {
		if n := g.call(t, s, depth); n != nil {
			return n
		}
	}
	// The smallest expressions are mostly of forms that are particular to their type.
	particular := depth == 1 && g.IntN(4) != 0 && t.name != rigid.name
	f := g.pick(expressions, func(f *form) bool {
		if particular && f.result.isVariable() && f.subject == nil || !yields(f, t) {
			return false
		}
		return f.subject == nil || slices.ContainsFunc(s, func(v variable) bool {
			var in instance
			return in.extend(f.result, t) && in.extend(f.subject, v.typ) && v.typ.ground()
		})
	})
	return g.apply(f, t, s, depth)
}

func (g *generator) apply(f *form, t *typ, s scope, depth int) *node {
	var in instance
	in.extend(f.result, t)
	if f.subject != nil {
		if v, ok := g.recent(s, func(v variable) bool { trial := in; return v.typ.ground() && trial.extend(f.subject, v.typ) }); ok {
			in.extend(f.subject, v.typ)
		}
	}
	n := g.expansion(f, in, s, depth-1).run()
	n.typ = t
	return n
}

// leaf returns a variable, the contents of a ref, or a constructor applied to leaves.
func (g *generator) leaf(t *typ, s scope) *node {
	v, ok := g.recent(s, func(v variable) bool { return v.typ.equal(t) || v.typ.name == "ref" && v.typ.args[0].equal(t) })
	switch {
	case !ok || t.name == intType.name && g.IntN(5) == 0:
		return g.apply(g.pick(constructors, func(f *form) bool { return yields(f, t) }), t, s, 0)
	case v.typ.equal(t):
		return &node{typ: t, text: v.name}
	}
	return &node{typ: t, text: "(!" + v.name + ")"}
}

// signature finds how many arguments give a function of type f the type t, and their types.
func signature(f, t *typ) (params []*typ, in instance, ok bool) {
	for f.name == "fun" {
		params = append(params, f.args[0])
		f = f.args[1]
		if in.match(f, t) {
			return params, in, true
		}
	}
	return nil, in, false
}

// call returns a call, maybe partial, of a function in scope, or nil if none gives a t.
func (g *generator) call(t *typ, s scope, depth int) *node {
	v, ok := g.recent(s, func(v variable) bool { _, _, ok := signature(v.typ, t); return ok })
	if !ok {
		return nil
	}
	params, in, _ := signature(v.typ, t)
	x := g.expansion(nil, in, s, depth)
	n := &node{typ: t, firstName: g.names, parts: []*node{{text: "(" + v.name}}}
	for _, param := range params {
		n.parts = append(n.parts, &node{text: " "}, g.expr(x.resolve(param), s, g.IntN(max(depth, 1))))
	}
	n.parts = append(n.parts, &node{text: ")"})
	return n
}

// expansion is one use of a form.
type expansion struct {
	*generator
	form  *form
	types instance
	names [26]string
	scope scope
	depth int // of its holes
}

func (g *generator) expansion(f *form, in instance, s scope, depth int) *expansion {
	return &expansion{generator: g, form: f, types: in, scope: s, depth: depth}
}

func (x *expansion) name(letter string) string {
	slot := &x.names[letter[0]-'a']
	if *slot == "" {
		*slot = letter + strconv.Itoa(x.generator.names)
		x.generator.names++
	}
	return *slot
}

// resolve replaces the variables of t, choosing types for those that have none yet.
func (x *expansion) resolve(t *typ) *typ {
	return t.mapLeaves(func(leaf *typ) *typ {
		if !leaf.isVariable() {
			return leaf
		}
		slot := &x.types[leaf.name[0]-'a']
		if *slot == nil {
			*slot = x.choose(leaf.name)
		}
		return *slot
	})
}

// maxTypeSize keeps types from growing as forms nest.
const maxTypeSize = 4

// choose returns a type for a variable. By convention r is the result of a
// function in scope, and p is its last parameter.
func (x *expansion) choose(variableName string) *typ {
	if variableName == "r" || variableName == "p" {
		if v, ok := x.recent(x.scope, func(v variable) bool { return v.typ.name == "fun" }); ok {
			f := v.typ
			for f.args[1].name == "fun" {
				f = f.args[1]
			}
			callee := x.expansion(nil, instance{}, x.scope, 0)
			x.types['p'-'a'] = cmp.Or(x.types['p'-'a'], callee.resolve(f.args[0]))
			x.types['r'-'a'] = cmp.Or(x.types['r'-'a'], callee.resolve(f.args[1]))
			return x.types[variableName[0]-'a']
		}
	}
	if v, ok := x.recent(x.scope, func(v variable) bool { return v.typ.ground() && v.typ.size() <= maxTypeSize }); ok && x.IntN(3) == 0 {
		return v.typ
	}
	return parameterTypes[x.IntN(len(parameterTypes))]
}

func (x *expansion) run() *node {
	n := &node{firstName: x.generator.names}
	for _, p := range x.form.pieces {
		n.parts = append(n.parts, x.fill(p))
	}
	return n
}

func (x *expansion) fill(p piece) *node {
	s := slices.Clip(x.scope)
	for _, v := range p.binds {
		s = append(s, variable{x.name(v.name), x.resolve(v.typ)})
	}
	switch p.directive {
	case freshName:
		return &node{text: x.name(p.text)}
	case anyExpr:
		return x.expr(x.resolve(p.typ), s, x.depth-x.IntN(3)/2)
	case leafExpr:
		return x.leaf(x.resolve(p.typ), s)
	case callExpr:
		if n := x.call(x.resolve(p.typ), s, min(x.depth, 2)); n != nil {
			return n
		}
		return x.expr(x.resolve(p.typ), s, x.depth)
	case annotation:
		return &node{text: x.resolve(p.typ).String()}
	case oneOf:
		return &node{text: p.words[x.IntN(len(p.words))]}
	case smallInteger:
		return &node{text: integer(smallNumber(x.Rand))}
	case slip:
		return &node{text: []string{" + 1", " - 1", "", "", "", ""}[x.IntN(6)]}
	case claimExpr:
		return x.claim(s)
	}
	return &node{text: p.text}
}

func smallNumber(r *rand.Rand) int64 {
	switch r.IntN(10) {
	case 0:
		return r.Int64N(61) - 20
	case 1, 2, 3, 4:
		return r.Int64N(13) - 4
	}
	return r.Int64N(4)
}

// integer writes n so that it can be an argument.
func integer(n int64) string {
	if n < 0 {
		return fmt.Sprintf("(%d)", n)
	}
	return strconv.FormatInt(n, 10)
}
