package lower

import (
	"cmp"
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
)

// A call of a function with a precondition is a check. Where a module hands such a
// function to unknown code, no call will be seen, so a guard that calls it is handed over instead:
//
//	module S = Lib.Make (Key)    (* passes  fun a b -> Key.compare a b  *)

// crossing returns the check of a call of def, if that may fail in another file which does not report it.
func (l *lowerer) crossing(def *core.Def, at core.Span) *core.Check {
	if def.File == l.file || def.File.Model || def.Reported() || !isArrow(def.Type.Expand()) || !isChecked(def) {
		return nil
	}
	return l.outsideCheck(def, at)
}

// isChecked reports whether def, which is another file's, may reach a check of that file.
func isChecked(def *core.Def) bool {
	if def.Deferred != nil {
		def = def.Origin
	}
	return def.Component.Checked
}

// outsideCheck returns the check of a call into def, or nil. Where def's own file has judged it
// for any caller, and has said what it could not prove, only a witness makes the call a finding.
// No failure goes unreported if the call is no check, as that file then does not excuse it as internal.
func (l *lowerer) outsideCheck(def *core.Def, at core.Span) *core.Check {
	if !def.Entered && def.Deferred == nil {
		return l.check(core.RulePrecondition, at)
	}
	if !def.IsRelayed() {
		return nil
	}
	check := l.check(core.RulePrecondition, at)
	if check != nil {
		check.Relayed, check.Doubt = true, cmp.Or(check.Doubt, "what `"+def.NameIn(l.file)+"` relies on")
	}
	return check
}

// guard returns v, or a function that calls it with a check if its calls need one.
// If that goes to unknown code, cause names the code.
func (l *lowerer) guard(v *scope.Value, at core.Span, cause string) *scope.Value {
	if v.Def == nil || !l.mayNeedCheck(v.Def) {
		return v
	}
	defer func(doubt string) { l.item.doubt = doubt }(l.item.doubt)
	l.item.doubt = cmp.Or(cause, l.item.doubt)
	f := callee{expr: l.mention(meaning{value: v}, at), typ: v.Def.Type, value: &scope.Value{Def: v.Def, Given: v.Given}}
	if len(v.Given) > 0 {
		f.typ = v.Type
	}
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
	return partial || def.Origin.Requires != nil || def.File != l.file && isChecked(def)
}

// guardAll adds to values the guards that they need. A module is seldom handed over for the sake
// of Stdlib's partial functions in it, or of an application's, whose functor is judged for any caller.
func (l *lowerer) guardAll(values []*scope.Value, at core.Span, cause string) []*scope.Value {
	all, met := slices.Clip(values), map[*core.Def]bool{}
	for _, v := range values {
		if v.Def != nil && !v.Def.File.Model && !met[v.Def] && (v.Def.Deferred == nil || v.Def.Origin.Requires != nil) {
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
	l.release(l.guarded(m, needs, at, cause), at, cause)
}

// guarded lists the [lowerer.contents] of m, with the guards that they and the members of its functors need.
func (l *lowerer) guarded(m, needs *scope.Module, at core.Span, cause string) []*scope.Value {
	m = l.force(m)
	l.contents(m, needs)
	values, functors := l.parts(m, needs)
	all := l.guardAll(values, at, cause)
	for ; len(functors) > 0; functors = functors[1:] {
		members, inner := l.parts(functors[0].Result, nil)
		// Their own file has made them entry points already, so only their guards are added.
		members = slices.DeleteFunc(members, func(v *scope.Value) bool { return v.Def == nil || v.Def.Deferred != nil || v.Def.Requires == nil })
		all, functors = append(all, l.guardAll(members, at, cause)[len(members):]...), append(functors, inner...)
	}
	return all
}
