package core

// MayWrite reports whether e may write to memory, as far as a short look at it and its callees tells.
func MayWrite(e Expr) bool {
	const maxCallees = 8
	met := map[*Def]bool{}
	found := false
	var visit func(Expr)
	visit = func(e Expr) {
		switch e := e.(type) {
		case *Set:
			found = true
		case *Opaque:
			found = found || !e.Inert
		case *Prim:
			found = found || e.Op == OpStore || e.Op == OpForce
		case *Apply:
			def := saturated(e)
			found = found || def == nil || len(met) > maxCallees
			if !found && !met[def] {
				met[def] = true
				Walk(def.Body, visit)
			}
		}
	}
	Walk(e, visit)
	return found
}

// saturated returns the top-level function that e calls with just enough arguments, or nil.
func saturated(e *Apply) *Def {
	if callee, ok := e.Fun.(*Global); ok {
		if fun, ok := callee.Def.Body.(*Fun); ok && len(fun.Params) == len(e.Args) {
			return callee.Def
		}
	}
	return nil
}
