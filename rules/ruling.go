package rules

import (
	"cmp"
	"fmt"
	"strings"

	"ocheck/analyses/intent"
	"ocheck/analyses/judge"
	"ocheck/analyses/witness"
	"ocheck/frontend/core"
)

// wording is how a rule speaks of one of its checks.
type wording struct {
	subject string // "index"
	fails   string // what the subject does in a failing run: "is out of bounds"
	may     string // what it does if it is not proved: "may be out of bounds"
	proved  string // the whole message
	// given words what the check was given when it failed, or is empty.
	given func(given) string
	note  string // said of every failure, or empty
}

// given is what a check was handed in a failing run.
type given struct {
	text     string // as [witness.Witness.Subject]
	operands []witness.Operand
	refusals []core.Clause
}

// decide judges check, and puts the ruling into words.
func (c *Checker) decide(check *core.Check) Finding {
	r := c.judge.DecideExcusing(check, func(w *witness.Witness) bool { return c.intent.IsWorthBettering(check, w) })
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
		f.Verdict, f.Witness, f.Opinion = Fails, r.Witness.Expr, c.intent.Of(check, &r.Witness)
		f.suspect = intent.SuspectCall(&r.Witness)
		f.describeRun(w, &r.Witness)
	case r.Counterexample != nil:
		f.Verdict, f.Counterexample, f.Excuse = Unproved, r.Counterexample.Expr, c.intent.Of(check, r.Counterexample).Excuse
		f.describeRun(w, r.Counterexample)
		f.assume(r.Counterexample.Assuming, r.Unhidden)
	case r.Cause != "":
		f.Verdict = Opaque
		f.Message = w.subject + " is not decided: it depends on " + r.Cause
	default:
		f.Verdict = Unproved
		if !byID(check.Rule).Routine {
			f.Excuse = c.intent.OfUnproved(check, r.From)
		}
		f.Message = w.subject + " " + w.may + circumstances(check, r)
		if lacks := cmp.Or(check.Lacks, cmp.Or(check.Likely, check).Lacks); lacks != "" {
			f.Message = "match has no clause for " + quoteConstructor(lacks)
		}
		if strings.Contains(f.Message, "$") {
			f.note("$1 stands for the first argument, $2 for the second, and so on")
		}
		f.Suppressed = check.Deliberate
	}
	f.note(w.note)
	f.noteSign()
	return f
}

// quoteConstructor leaves a polymorphic variant's tag as it is, since that opens with a backquote of its own.
func quoteConstructor(name string) string {
	if strings.HasPrefix(name, "`") {
		return name
	}
	return "`" + name + "`"
}

func (f *Finding) note(text string) {
	if text != "" {
		f.Notes = append(f.Notes, text)
	}
}

// noteSign tells why f is an error.
func (f *Finding) noteSign() {
	for _, sign := range intent.Signs() {
		if sign.Name == f.Sign {
			f.note("likely a bug: " + sign.Doc)
		}
	}
}

// describeRun tells what goes wrong in run, for which input, and through which calls.
func (f *Finding) describeRun(w wording, run *witness.Witness) {
	f.Environment = environmentOf(run.Environment)
	f.Message = w.subject + " " + w.fails + describeInput(run.Expr, f.Environment)
	f.note(w.given(given{run.Subject, run.Operands, run.Refusals}))
	for _, call := range run.Calls {
		message := "calls a function"
		if call.Callee != "" {
			message = "calls `" + call.Callee + "`"
		}
		f.Trace = append(f.Trace, Step{Place: placeOf(call.File, call.Span), Message: message})
	}
	if origin := run.Origin; origin != nil && !origin.Stated {
		inner := byID(origin.Rule).wording(origin)
		message := inner.subject + " " + inner.fails
		if detail := inner.given(given{operands: run.OriginOperands}); detail != "" && origin.Rule == core.RuleBounds {
			message += ": " + detail
		}
		f.Related = []Step{{Place: placeOf(origin.Def.File, origin.Span), Message: message}}
	}
}

// maxAssumptions is the most that a message lists.
const maxAssumptions = 3

// assume adds to a counterexample's message what it rests on.
func (f *Finding) assume(calls []string, unhidden []core.Assumption) {
	var quoted []string
	for _, call := range calls {
		quoted = append(quoted, "`"+call+"`")
		f.Assuming = append(f.Assuming, "`"+call+"` returns")
	}
	for i := 0; i < len(unhidden); {
		module := unhidden[i].Module
		var names []string
		for ; i < len(unhidden) && unhidden[i].Module == module; i++ {
			names = append(names, "`"+unhidden[i].Name+"`")
		}
		if module != "" {
			module = "`" + module + "`"
		}
		f.Assuming = append(f.Assuming, cmp.Or(module, "an opened module")+" does not redefine "+enumerate(names, "or"))
	}
	if len(f.Assuming) == 0 {
		f.Assuming = []string{"a caller can make this input"}
	}
	said := f.Assuming
	if len(calls) > 1 {
		said = append([]string{enumerate(quoted, "and") + " return"}, said[len(calls):]...)
	}
	f.Message += ", if " + strings.Join(said, ", and ")
}

// enumerate writes "a, b and c", and leaves out the end of a long list.
func enumerate(items []string, conjunction string) string {
	switch last := len(items) - 1; {
	case last == 0:
		return items[0]
	case last > maxAssumptions:
		return fmt.Sprintf("%s %s %d more", strings.Join(items[:maxAssumptions], ", "), conjunction, len(items)-maxAssumptions)
	default:
		return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
	}
}

// isReadable is false of a condition that tells a reader nothing.
func isReadable(condition string) bool {
	// One with many cases mostly just lists the paths through the function.
	const longest, mostCases = 120, 2
	return condition != "" && len(condition) <= longest && strings.Count(condition, " || ") < mostCases
}

// neither ends the message of a check that may fail under no known condition.
const neither = ": ocheck found neither a proof nor a failing input"

// circumstances says from where, and on which arguments, an open check may fail.
func circumstances(check *core.Check, r judge.Ruling) string {
	_, isFun := r.From.Body.(*core.Fun)
	readable := isReadable(r.Condition)
	switch {
	case !isFun && r.From.Name == "":
		return " when the file is loaded" + neither
	case readable && r.From == check.Def:
		return " when `" + r.Condition + "`"
	case readable:
		return " when `" + r.From.Name + "` is called with `" + r.Condition + "`"
	case r.From == check.Def:
		return neither
	}
	return " in a call of `" + r.From.Name + "`" + neither
}
