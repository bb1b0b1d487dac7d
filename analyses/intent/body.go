package intent

import (
	"strings"

	"ocheck/frontend/core"
)

// body is an index of one definition: where each expression stands, and where
// each variable gets its value.
type body struct {
	def    *core.Def
	parent map[core.Expr]core.Expr
	// position numbers the definition's parameters, those of a closure that it returns included.
	position map[*core.Var]int
	bound    map[*core.Var]binding
	params   map[*core.Var]parameter // of every function inside
	names    map[*core.Fun]*core.Var // of the functions that a let binds
	calls    map[*core.Var][]*core.Apply
	// stored holds what is written to a local reference, and compared what a variable is compared with.
	stored, compared map[*core.Var][]core.Expr
}

// binding says that a variable is the part of an expression's value that path leads to.
type binding struct {
	of   core.Expr
	path string
}

type parameter struct {
	fun   *core.Fun
	index int
}

func index(def *core.Def) *body {
	b := &body{
		def: def, parent: map[core.Expr]core.Expr{}, position: map[*core.Var]int{}, bound: map[*core.Var]binding{},
		params: map[*core.Var]parameter{}, names: map[*core.Fun]*core.Var{}, calls: map[*core.Var][]*core.Apply{},
		stored: map[*core.Var][]core.Expr{}, compared: map[*core.Var][]core.Expr{},
	}
	b.number(def.Body, 0)
	core.Walk(def.Body, func(e core.Expr) {
		core.Children(e, func(child core.Expr) { b.parent[child] = e })
		b.note(e)
	})
	return b
}

// number gives positions, from first on, to the parameters of the functions that e may return.
func (b *body) number(e core.Expr, first int) {
	switch e := e.(type) {
	case *core.Fun:
		for i, p := range e.Params {
			b.position[p] = first + i
		}
		b.number(e.Body, first+len(e.Params))
	default:
		for _, result := range results(e) {
			b.number(result, first)
		}
	}
}

// results lists the expressions directly inside e whose value may be e's.
func results(e core.Expr) []core.Expr {
	switch e := e.(type) {
	case *core.Let:
		return []core.Expr{e.Body}
	case *core.LetRec:
		return []core.Expr{e.Body}
	case *core.If:
		return []core.Expr{e.Then, e.Else}
	case *core.Match:
		var all []core.Expr
		if len(e.Clauses) == 0 {
			all = append(all, e.Subject)
		}
		for _, c := range e.Clauses {
			all = append(all, c.Body)
		}
		for _, c := range e.Handlers {
			all = append(all, c.Body)
		}
		return all
	}
	return nil
}

func (b *body) note(e core.Expr) {
	switch e := e.(type) {
	case *core.Fun:
		for i, p := range e.Params {
			b.params[p] = parameter{e, i}
		}
	case *core.Let:
		if e.Var != nil {
			b.bind(&core.PatBind{Var: e.Var}, binding{of: e.Value})
		}
	case *core.LetRec:
		for i, v := range e.Vars {
			b.names[e.Funs[i]] = v
		}
	case *core.Match:
		for _, c := range e.Clauses {
			b.bind(c.Pattern, binding{of: e.Subject})
		}
	case *core.Set:
		b.store(e.Of, e.Value)
	case *core.Apply:
		if f, ok := e.Fun.(*core.Local); ok {
			b.calls[f.Var] = append(b.calls[f.Var], e)
		}
	}
	if left, right, _ := comparison(e); left != nil {
		b.compare(left, right)
		b.compare(right, left)
	}
}

func (b *body) bind(p core.Pattern, to binding) {
	switch p := p.(type) {
	case *core.PatBind:
		b.bound[p.Var] = to
		if fun, ok := to.of.(*core.Fun); ok {
			b.names[fun] = p.Var
		}
		b.bind(p.Inner, to)
	case *core.PatOr:
		b.bind(p.Alts[0], to)
	case *core.PatCtor:
		built, ok := to.of.(*core.Construct)
		for i, arg := range p.Args {
			if ok && to.path == "" && built.Ctor == p.Ctor {
				b.bind(arg, binding{of: built.Args[i]})
			} else {
				b.bind(arg, binding{to.of, to.path + core.Step{Ctor: p.Ctor, Index: i}.Spelling()})
			}
		}
	case *core.PatArray:
		for _, elem := range p.Elems {
			b.bind(elem, binding{to.of, to.path + element})
		}
	case *core.PatLazy:
		b.bind(p.Inner, to)
	case *core.PatOpaque:
		for _, part := range p.Parts {
			b.bind(part, binding{to.of, to.path + element})
		}
	}
}

func (b *body) store(into, value core.Expr) {
	if local, ok := into.(*core.Local); ok {
		b.stored[local.Var] = append(b.stored[local.Var], value)
	}
}

func (b *body) compare(e, with core.Expr) {
	if get, ok := e.(*core.Get); ok && get.Ctor == core.Ref {
		e = get.Of
	}
	if local, ok := e.(*core.Local); ok {
		b.compared[local.Var] = append(b.compared[local.Var], with)
	}
}

// holds reports whether e is in the definition.
func (b *body) holds(e core.Expr) bool { return b.parent[e] != nil || e == b.def.Body }

// callee is the top-level definition that call names, or nil.
func callee(call *core.Apply) *core.Def {
	if global, ok := call.Fun.(*core.Global); ok {
		return global.Def
	}
	return nil
}

// calleeName is the name, without its modules, of the top-level definition that call names.
func calleeName(call *core.Apply) string {
	if def := callee(call); def != nil {
		return shortName(def)
	}
	return ""
}

func shortName(def *core.Def) string {
	name := def.Name
	for name != "" && 'A' <= name[0] && name[0] <= 'Z' {
		_, name, _ = strings.Cut(name, ".")
	}
	return name
}

// comparison takes apart `a < b` and its like, with Stdlib's operators or the
// project's own. Ordered is false for a test of equality.
func comparison(e core.Expr) (left, right core.Expr, ordered bool) {
	switch e := e.(type) {
	case *core.Prim:
		if e.Op.IsComparison() {
			return e.Args[0], e.Args[1], e.Op != core.OpEq && e.Op != core.OpNe && e.Op != core.OpSame
		}
	case *core.Apply:
		switch name := calleeName(e); {
		case len(e.Args) != 2:
		case name == "<" || name == "<=" || name == ">" || name == ">=" || name == "compare":
			return e.Args[0], e.Args[1], true
		case name == "=" || name == "<>" || name == "==" || name == "!=" || name == "equal":
			return e.Args[0], e.Args[1], false
		}
	}
	return nil, nil, false
}

// measured returns x if e is the length of x, and else nil.
func measured(e core.Expr) core.Expr {
	switch e := e.(type) {
	case *core.Prim:
		if e.Op == core.OpLength {
			return e.Args[0]
		}
	case *core.Apply:
		if name := calleeName(e); len(e.Args) == 1 && (name == "length" || name == "dim") {
			return e.Args[0]
		}
	}
	return nil
}

func isInteger(t *core.Type) bool {
	d := t.Expand().Decl
	return d == core.IntDecl || d == core.Int32Decl || d == core.Int64Decl || d == core.NativeintDecl
}

func isFunction(t *core.Type) bool { return t.Expand().Kind == core.TypeArrow }

// isAssertFalse reports whether e is `assert false`.
func isAssertFalse(e core.Expr) bool {
	assert, ok := e.(*core.Assert)
	if !ok {
		return false
	}
	cond, ok := assert.Cond.(*core.Construct)
	return ok && cond.Ctor == core.False
}

func isRemainder(e core.Expr) bool {
	prim, isPrim := e.(*core.Prim)
	call, isCall := e.(*core.Apply)
	return isPrim && prim.Op == core.OpMod || isCall && calleeName(call) == "mod"
}

func isIndexing(call *core.Apply) bool {
	return call.Check != nil && call.Check.Rule == core.RuleBounds
}
