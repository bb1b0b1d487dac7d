package guarded

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
)

// same reports whether two pure expressions are written alike, and their names mean the same.
func same(a, b core.Expr) bool {
	left, right := nodesOf(a), nodesOf(b)
	return len(left) <= maxCompared && slices.EqualFunc(left, right, func(x, y core.Expr) bool {
		switch x := x.(type) {
		case *core.Local:
			y, ok := y.(*core.Local)
			return ok && (x.Var == y.Var || binds(a, x.Var) && binds(b, y.Var))
		case *core.Global:
			y, ok := y.(*core.Global)
			return ok && x.Def == y.Def
		case *core.Get:
			y, ok := y.(*core.Get)
			return ok && x.Ctor == y.Ctor && x.Index == y.Index
		case *core.Construct:
			y, ok := y.(*core.Construct)
			return ok && x.Ctor == y.Ctor
		case *core.Match:
			y, ok := y.(*core.Match)
			return ok && len(x.Handlers) == 0 && slices.EqualFunc(x.Clauses, y.Clauses, func(c, d core.Clause) bool { return samePattern(c.Pattern, d.Pattern) })
		case *core.Opaque:
			y, ok := y.(*core.Opaque)
			return ok && x.Cause == y.Cause && isUnknownField(x)
		}
		return true
	}) && core.Sprint(a) == core.Sprint(b)
}

// samePattern compares the constructors of two patterns that are written alike.
func samePattern(p, q core.Pattern) bool {
	switch p := p.(type) {
	case *core.PatBind:
		q, ok := q.(*core.PatBind)
		return ok && samePattern(p.Inner, q.Inner)
	case *core.PatCtor:
		q, ok := q.(*core.PatCtor)
		return ok && p.Ctor == q.Ctor && slices.EqualFunc(p.Args, q.Args, samePattern)
	case *core.PatOr:
		q, ok := q.(*core.PatOr)
		return ok && slices.EqualFunc(p.Alts, q.Alts, samePattern)
	case *core.PatArray, *core.PatLazy, *core.PatOpaque:
		return false
	}
	return true
}

// maxCompared bounds the nodes of an argument.
const maxCompared = 100

func nodesOf(e core.Expr) (all []core.Expr) {
	core.Walk(e, func(e core.Expr) { all = append(all, e) })
	return all
}

// binds reports whether v is a variable of the function e.
func binds(e core.Expr, v *core.Var) bool {
	fun, ok := e.(*core.Fun)
	return ok && (slices.Contains(fun.Params, v) || v.Name != "" && fun.Start <= v.Start && v.End <= fun.End)
}

// isUnknownField reports whether e reads a field of a record whose type is not known.
func isUnknownField(e *core.Opaque) bool {
	return e.Inert && len(e.Parts) == 1 && strings.HasPrefix(e.Cause, "the field ")
}

// isPath reports whether e gives a value that is there already, and not a new one that `==` could tell from its like.
func isPath(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Const:
		return e.Kind == core.LitInt || e.Kind == core.LitChar
	case *core.Local, *core.Global:
		return true
	case *core.Get:
		return isPath(e.Of)
	}
	return false
}

// isFixed reports whether e has the same value whatever is written.
func isFixed(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Const, *core.Local, *core.Global:
		return true
	case *core.Get:
		return !e.Ctor.Fields[e.Index].Mutable && isFixed(e.Of)
	}
	return false
}

// survivesAdding reports whether adding to any table leaves a table's path, and a key, as they are.
func survivesAdding(table, key core.Expr) bool { return isPath(table) && isPlainKey(key) }

func isPlainKey(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Const:
		return true
	case *core.Local:
		return isImmutable(e.Var.Type, maxTypeDepth)
	case *core.Global:
		return isImmutable(e.Def.Type, maxTypeDepth)
	case *core.Get:
		return isPath(e) && isImmutable(e.Ctor.Fields[e.Index].Type, maxTypeDepth)
	case *core.Construct:
		return !e.Ctor.HasMutable() && !slices.ContainsFunc(e.Args, func(arg core.Expr) bool { return !isPlainKey(arg) })
	}
	return false
}

const maxTypeDepth = 3

// isImmutable reports whether t is seen, within depth levels, to hold nothing that can be written.
func isImmutable(t *core.Type, depth int) bool {
	t = t.Expand()
	switch d := t.Decl; {
	case d == core.IntDecl, d == core.CharDecl, d == core.StringDecl, d == core.FloatDecl, d == core.Int32Decl, d == core.Int64Decl:
		return true
	case d == nil, depth == 0, len(d.Ctors) == 0, d.HasMutable():
		return false
	case d == core.ListDecl:
		return isImmutable(t.Args[0], depth-1)
	}
	for _, c := range t.Decl.Ctors {
		for i := range c.Fields {
			if !isImmutable(c.FieldType(t, i), depth-1) {
				return false
			}
		}
	}
	return true
}
