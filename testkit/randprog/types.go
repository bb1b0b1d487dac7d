package randprog

import (
	"fmt"
	"slices"
	"strings"
)

// typ is an OCaml type. Forms write one in prefix notation, as "fun int list a".
// A name of one letter is a variable of the form, and 'a is the type variable of
// the polymorphic function being generated.
type typ struct {
	name string
	args []*typ
}

var arity = map[string]int{"list": 1, "option": 1, "ref": 1, "array": 1, "tree": 1, "pair": 2, "fun": 2}

var (
	intType  = parseType("int")
	unitType = parseType("unit")
	rigid    = parseType("'a")
)

func parseType(text string) *typ {
	words := strings.Fields(text)
	var next func() *typ
	next = func() *typ {
		t := &typ{name: words[0]}
		words = words[1:]
		for range arity[t.name] {
			t.args = append(t.args, next())
		}
		return t
	}
	return next()
}

func (t *typ) String() string {
	switch {
	case t.name == "pair":
		return fmt.Sprintf("(%s * %s)", t.args[0], t.args[1])
	case t.name == "fun":
		return fmt.Sprintf("(%s -> %s)", t.args[0], t.args[1])
	case len(t.args) == 1:
		return t.args[0].String() + " " + t.name
	}
	return t.name
}

func (t *typ) isVariable() bool { return len(t.name) == 1 }

func (t *typ) equal(u *typ) bool {
	return t == u || t.name == u.name && slices.EqualFunc(t.args, u.args, (*typ).equal)
}

func (t *typ) size() int {
	n := 1
	for _, arg := range t.args {
		n += arg.size()
	}
	return n
}

// mapLeaves replaces each type without arguments inside t.
func (t *typ) mapLeaves(f func(*typ) *typ) *typ {
	if len(t.args) == 0 {
		return f(t)
	}
	out := &typ{name: t.name}
	for _, arg := range t.args {
		out.args = append(out.args, arg.mapLeaves(f))
	}
	return out
}

// generalised turns 'a into a variable.
func (t *typ) generalised() *typ {
	return t.mapLeaves(func(leaf *typ) *typ {
		if leaf.equal(rigid) {
			return &typ{name: "a"}
		}
		return leaf
	})
}

// ground reports whether t has no variable.
func (t *typ) ground() bool {
	return !t.isVariable() && !slices.ContainsFunc(t.args, func(arg *typ) bool { return !arg.ground() })
}

// instance gives types to the variables a to z.
type instance [26]*typ

// match extends in so that pattern stands for t. If it cannot, in stays as it was.
func (in *instance) match(pattern, t *typ) bool {
	extended := *in
	if !extended.extend(pattern, t) {
		return false
	}
	*in = extended
	return true
}

func (in *instance) extend(pattern, t *typ) bool {
	if !pattern.isVariable() {
		return pattern.name == t.name && slices.EqualFunc(pattern.args, t.args, in.extend)
	}
	slot := &in[pattern.name[0]-'a']
	if *slot == nil {
		*slot = t
	}
	return (*slot).equal(t)
}
