package rules

import (
	"fmt"

	"ocheck/analyses/intent"
	"ocheck/analyses/judge"
	"ocheck/analyses/witness"
	"ocheck/frontend/core"
)

// wording is how a rule speaks of one of its checks.
type wording struct {
	subject string // what fails: "match"
	proved  string // the whole message
	// given words what the check was given when it failed.
	given func(string) string
	note  string // said of every failure, or empty
}

// findingOf puts the judge's ruling on check into words.
func findingOf(check *core.Check, r judge.Ruling) Finding {
	w := byID(check.Rule).wording(check)
	f := Finding{Place: placeOf(check.Def.File, check.Span), Rule: check.Rule, Function: check.Def.Name}
	switch {
	case r.Outcome == judge.Holds:
		f.Verdict, f.Message = Proved, w.proved
		return f
	case r.Outcome == judge.Stated:
		f.Verdict, f.Message = Assumed, "stated precondition, checked at each call"
		return f
	case r.Outcome == judge.Refuted:
		describeWitness(&f, w, r.Witness)
		if !byID(check.Rule).Routine {
			f.Sign = intent.Claimed
		}
	case r.Cause != "":
		f.Verdict = Opaque
		f.Message = w.subject + " is not decided: it depends on " + r.Cause
	default:
		f.Verdict = Unproved
		f.Message = w.subject + " may fail" + circumstances(check, r)
		f.Suppressed = check.Deliberate
	}
	if w.note != "" {
		f.Notes = append(f.Notes, w.note)
	}
	return f
}

func describeWitness(f *Finding, w wording, found witness.Witness) {
	f.Verdict = Fails
	f.Witness = found.Expr
	f.Message = fmt.Sprintf("%s fails for `%s`", w.subject, found.Expr)
	if found.Expr == "()" {
		f.Message = w.subject + " fails when the file is loaded"
	}
	if found.Subject != "" {
		f.Notes = append(f.Notes, w.given(found.Subject))
	}
	for _, call := range found.Calls {
		message := "calls a function"
		if call.Callee != "" {
			message = "calls `" + call.Callee + "`"
		}
		f.Trace = append(f.Trace, Step{Place: placeOf(call.File, call.Span), Message: message})
	}
}

// circumstances says from where, and on which arguments, an open check may fail.
func circumstances(check *core.Check, r judge.Ruling) string {
	_, isFun := r.From.Body.(*core.Fun)
	switch {
	case !isFun && r.From.Name == "":
		return " when the file is loaded"
	case r.Condition != "" && r.From == check.Def:
		return " when `" + r.Condition + "`"
	case r.Condition != "":
		return " when `" + r.From.Name + "` is called with `" + r.Condition + "`"
	case !isFun:
		return " through `" + r.From.Name + "`"
	}
	return " on some call of `" + r.From.Name + "`"
}
