package value

import (
	"maps"
	"slices"

	"ocheck/frontend/core"
)

// Some records are confined: all the code that builds or writes them is known. Of
// these the analysis infers an invariant, and assumes it wherever one is read.
//
// The invariant must hold after each construction and after each write, so it holds
// whenever a callback runs or an exception leaves. Only within a run of writes to
// one record, with nothing between them that can call or raise, may it be broken:
//
//	let clear v = v.data <- [||]; v.size <- 0

// subject names a set of confined records: those of a type, a top-level value, or
// those that a local variable is bound to.
type subject struct {
	ctor *core.Ctor
	// def is the top-level value, or holds the variable. It is nil for a type.
	def      *core.Def
	variable *core.Var
}

// typ is the type of the records.
func (s subject) typ() *core.Type {
	switch {
	case s.variable != nil:
		return s.variable.Type
	case s.def != nil:
		return s.def.Type
	}
	return nil
}

// sites tells what the expressions of one definition do to confined records.
type sites struct {
	// subjects has those that read, build or write one.
	subjects map[core.Expr]subject
	// opening has each write of a run but the last, after which the invariant need not
	// hold. inside has the reads and writes that follow one, where it is not assumed.
	opening, inside map[core.Expr]bool
}

func (a *Analyzer) sitesOf(def *core.Def) *sites {
	return a.sites.Get(def, func() *sites {
		found := &sites{subjects: map[core.Expr]subject{}, opening: map[core.Expr]bool{}, inside: map[core.Expr]bool{}}
		if def.File.Model {
			return found
		}
		locals := confinedLocals(def)
		note := func(e, record core.Expr, ctor *core.Ctor) {
			if s, ok := a.subjectOf(def, record, ctor, locals); ok {
				found.subjects[e] = s
			}
		}
		core.Walk(def.Body, func(e core.Expr) {
			switch e := e.(type) {
			case *core.Get:
				note(e, e.Of, e.Ctor)
			case *core.Set:
				note(e, e.Of, e.Ctor)
			case *core.Update:
				note(e, nil, e.Ctor)
			case *core.Construct:
				if e == def.Body {
					note(e, &core.Global{Def: def}, e.Ctor)
				} else {
					note(e, nil, e.Ctor)
				}
			case *core.Let:
				if made, ok := e.Value.(*core.Construct); ok && e.Var != nil {
					note(made, &core.Local{Var: e.Var}, made.Ctor)
				}
				found.noteRun(e)
			}
		})
		return found
	})
}

// subjectOf returns the subject of record, an expression in def that ctor built, which may be nil.
func (a *Analyzer) subjectOf(def *core.Def, record core.Expr, ctor *core.Ctor, locals map[*core.Var]bool) (subject, bool) {
	if ctor.Decl == nil || ctor.Decl.Kind != core.DeclRecord {
		return subject{}, false
	}
	if ctor.Decl.Confined {
		return subject{ctor: ctor}, true
	}
	switch record := record.(type) {
	case *core.Global:
		return subject{ctor: ctor, def: record.Def}, a.confined.Get(record.Def, func() bool {
			return isMutableRecord(record.Def.Body) && onlyUsedAs(record.Def, accessed)
		})
	case *core.Local:
		return subject{ctor: ctor, def: def, variable: record.Var}, locals[record.Var]
	}
	return subject{}, false
}

func isMutableRecord(e core.Expr) bool {
	made, ok := e.(*core.Construct)
	return ok && made.Ctor.HasMutable()
}

// accessed returns the record that e reads or writes a field of, or nil.
func accessed(e core.Expr) core.Expr {
	switch e := e.(type) {
	case *core.Get:
		return e.Of
	case *core.Set:
		return e.Of
	}
	return nil
}

// confinedLocals finds the variables of def that are bound to a new mutable record, and are used only to reach its fields.
func confinedLocals(def *core.Def) map[*core.Var]bool {
	locals, others := map[*core.Var]bool{}, map[*core.Var]int{}
	core.Walk(def.Body, func(e core.Expr) {
		if let, ok := e.(*core.Let); ok && let.Var != nil && isMutableRecord(let.Value) {
			locals[let.Var] = true
		} else if local, ok := e.(*core.Local); ok && locals[local.Var] {
			others[local.Var]++
		} else if local, ok := accessed(e).(*core.Local); ok && locals[local.Var] {
			others[local.Var]--
		}
	})
	maps.DeleteFunc(locals, func(v *core.Var, _ bool) bool { return others[v] != 0 })
	return locals
}

// noteRun notes whether e is one write to a record and then another.
func (found *sites) noteRun(e *core.Let) {
	next := e.Body
	if let, ok := next.(*core.Let); ok {
		next = let.Value
	}
	first, _ := e.Value.(*core.Set)
	second, _ := next.(*core.Set)
	if first == nil || second == nil || first.Ctor != second.Ctor || !sameVariable(first.Of, second.Of) || !isInert(second.Value) {
		return
	}
	found.opening[first] = true
	core.Walk(second, func(e core.Expr) { found.inside[e] = true })
}

func sameVariable(a, b core.Expr) bool {
	switch a := a.(type) {
	case *core.Local:
		b, ok := b.(*core.Local)
		return ok && a.Var == b.Var
	case *core.Global:
		b, ok := b.(*core.Global)
		return ok && a.Def == b.Def
	}
	return false
}

// isInert reports whether e only reads, adds and builds immutable data, and so cannot call, raise or branch.
func isInert(e core.Expr) bool {
	inert := true
	core.Walk(e, func(e core.Expr) {
		switch e := e.(type) {
		case *core.Const, *core.Local, *core.Global, *core.Get:
		case *core.Construct:
			inert = inert && (e.Ctor.Decl == nil || e.Ctor.Decl.Kind != core.DeclRecord)
		case *core.Prim:
			inert = inert && slices.Contains([]core.Op{core.OpAdd, core.OpSub, core.OpMul, core.OpLength, core.OpArray}, e.Op)
		default:
			inert = false
		}
	})
	return inert
}
