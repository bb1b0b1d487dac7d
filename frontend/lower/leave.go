package lower

import (
	"cmp"
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
)

// A call of a function with a precondition is a check. Where such a function leaves
// sight inside a module, no call will be seen, so it leaves wrapped in one:
//
//	module S = Lib.Make (Key)    (* passes  fun a b -> Key.compare a b  *)

// crossing returns the check of a call of def, if that may fail in another file which does not report it.
func (l *lowerer) crossing(def *core.Def, at core.Span) *core.Check {
	switch generic := cmp.Or(def.Origin, def); {
	case def.File == l.file || def.File.Model || def.Entered || def.Type.Expand().Kind != core.TypeArrow:
	case def.Deferred != nil && generic.Component.Checked:
		// The functor's own file cannot tell what this argument does to its checks.
		check := l.check(core.RulePrecondition, at)
		if check != nil {
			check.Doubt = cmp.Or(check.Doubt, "what the functor behind `"+def.NameIn(l.file)+"` keeps true of its values")
		}
		return check
	case def.Deferred == nil && def.Component.Checked:
		return l.check(core.RulePrecondition, at)
	}
	return nil
}

// guard returns v, or a function that calls it with a check if its calls need one.
// If that goes to unknown code, cause names the code.
func (l *lowerer) guard(v *scope.Value, at core.Span, cause string) *scope.Value {
	if v.Def == nil || !l.mayNeedCheck(v.Def) {
		return v
	}
	defer func(doubt string) { l.item.doubt = doubt }(l.item.doubt)
	l.item.doubt = cmp.Or(cause, l.item.doubt)
	f := callee{expr: l.mention(meaning{value: v}, at), typ: v.Def.Type, value: &scope.Value{Def: v.Def}}
	call := l.apply(f, nil, at, f.typ)
	if call == f.expr {
		return v
	}
	guarded := l.define(temporary(at, f.typ), call)
	guarded.Type = v.Type
	return guarded
}

// mayNeedCheck spares the copies whose calls are no checks from being completed.
func (l *lowerer) mayNeedCheck(def *core.Def) bool {
	if def.Deferred == nil {
		return true
	}
	_, partial := searchIn(def.Origin)
	return partial || def.Origin.Requires != nil || def.File != l.file && def.Origin.Component.Checked
}

// guardAll adds to values the guards that they need. Stdlib's partial functions get
// none: a module that holds them is seldom handed over for their sake.
func (l *lowerer) guardAll(values []*scope.Value, at core.Span, cause string) []*scope.Value {
	all, met := slices.Clip(values), map[*core.Def]bool{}
	for _, v := range values {
		if v.Def != nil && !v.Def.File.Model && !met[v.Def] {
			met[v.Def] = true
			if guarded := l.guard(v, at, cause); guarded != v {
				all = append(all, guarded)
			}
		}
	}
	return all
}

// leave is [lowerer.escape] for code that will make the calls of m's functions.
func (l *lowerer) leave(m, needs *scope.Module, at core.Span, cause string) {
	l.release(l.guardAll(l.contents(l.force(m), needs), at, cause), at, cause)
}
