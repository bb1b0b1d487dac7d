package core

// Children calls visit on each expression directly inside e.
func Children(e Expr, visit func(Expr)) {
	each := func(es ...Expr) {
		for _, e := range es {
			if e != nil {
				visit(e)
			}
		}
	}
	switch e := e.(type) {
	case *Fun:
		each(e.Body)
	case *Apply:
		each(e.Fun)
		each(e.Args...)
	case *Let:
		each(e.Value, e.Body)
	case *LetRec:
		for _, f := range e.Funs {
			visit(f)
		}
		each(e.Body)
	case *If:
		each(e.Cond, e.Then, e.Else)
	case *Match:
		each(e.Subject)
		for _, c := range e.Clauses {
			each(c.Guard, c.Body)
		}
		for _, c := range e.Handlers {
			each(c.Guard, c.Body)
		}
	case *Construct:
		each(e.Args...)
	case *Update:
		each(e.Base)
		each(e.Args...)
	case *Get:
		each(e.Of)
	case *Set:
		each(e.Of, e.Value)
	case *Prim:
		each(e.Args...)
	case *Assert:
		each(e.Cond)
	case *Model:
		each(e.Exact, e.Contract)
	case *Opaque:
		each(e.Parts...)
	}
}

// Walk calls visit on e and every expression inside it, outermost first.
func Walk(e Expr, visit func(Expr)) {
	var walk func(Expr)
	walk = func(e Expr) {
		visit(e)
		Children(e, walk)
	}
	walk(e)
}

// CheckOf returns the check that is judged at e itself, or nil.
func CheckOf(e Expr) *Check {
	switch e := e.(type) {
	case *Assert:
		return e.Check
	case *Match:
		return e.Check
	case *Apply:
		return e.Check
	}
	return nil
}

// RecordMadeBy returns the constructor of the record that e builds or writes, or nil.
func RecordMadeBy(e Expr) *Ctor {
	var c *Ctor
	switch e := e.(type) {
	case *Construct:
		c = e.Ctor
	case *Update:
		c = e.Ctor
	case *Set:
		c = e.Ctor
	}
	if c == nil || c.Decl == nil || c.Decl.Kind != DeclRecord {
		return nil
	}
	return c
}
