package rules

import (
	"cmp"
	"regexp"
	"slices"

	"ocheck/analyses/intent"
	"ocheck/analyses/value"
	"ocheck/analyses/witness"
	"ocheck/frontend/core"
)

var raisesRule = &Rule{
	ID:      core.RuleRaises,
	Summary: "A function lets out an exception that its `ocheck.raises` attribute does not list.",
	Doc: "`[@@ocheck.raises \"Not_found, Parse_error\"]` says that no other exception escapes a call, with any arguments. " +
		"`\"\"` lists none. What a function argument raises is its caller's, and `Stack_overflow` and `Out_of_memory` are left aside.\n\n" +
		"`ocheck summary` prints the attribute that holds of each function, and an input for each exception. " +
		"An exception that has no name in scope, such as a local one, goes by its own, unless that means another.",
	Example: `let port text =
  match String.index_opt text ':' with
  | None -> None
  | Some i -> Some (int_of_string (String.sub text 0 i))
[@@ocheck.raises ""]
`,
	Worst: Fails,
}

// decideRaises judges one list of the exceptions of def.
func (c *Checker) decideRaises(def *core.Def, claim *core.RaisesClaim) Finding {
	f := Finding{Place: placeOf(def.File, claim.Span), Rule: core.RuleRaises, Function: def.Name}
	unlisted := func(exception *core.Ctor) bool {
		return exception != core.StackOverflow && exception != core.OutOfMemory &&
			!slices.Contains(claim.Exceptions, exception) && !slices.Contains(claim.Unbound, exceptionName(exception, def.File))
	}
	inferred := c.values.Raises(def)
	stray := slices.IndexFunc(inferred.Known, func(r value.Raise) bool { return unlisted(r.Ctor) })
	if stray < 0 && inferred.Unknown == (value.Cause{}) {
		f.Verdict, f.Message = Proved, "no other exception escapes"
		return f
	}
	if run, ok := c.raising(def, unlisted); ok {
		f.Verdict, f.Witness, f.Sign = Fails, run.Expr, intent.Claimed
		f.describeRun(wording{
			subject: "`" + exceptionName(run.Exception, def.File) + "`", fails: "escapes", given: func(given) string { return "" },
		}, &run)
		f.traceRaise(inferred, run.Exception)
		f.noteSign()
		return f
	}
	if stray < 0 {
		f.Verdict = Opaque
		f.Message = "exceptions are not decided: they depend on " + cmp.Or(inferred.Unknown.What, "code that is too large to follow")
		return f
	}
	exception := inferred.Known[stray].Ctor
	f.Verdict, f.Message = Unproved, "`"+exceptionName(exception, def.File)+"` may escape"
	if condition := inferred.Conditions[exception]; isReadable(condition) {
		f.Message += " when `" + condition + "`"
	} else {
		f.Message += neither
	}
	f.traceRaise(inferred, exception)
	return f
}

// exceptionName is how an attribute in file can name an exception.
func exceptionName(exception *core.Ctor, file *core.File) string {
	qualifier, named := file.Scope.Qualifier(exception)
	switch home := exception.File; {
	case named:
	case home != nil && home.Path != file.Path:
		qualifier = home.Module + "." + exception.Prefix
	default:
		qualifier = exception.Prefix
	}
	return qualifier + exception.Name
}

// raising looks for a call of def that lets a wanted exception out.
func (c *Checker) raising(def *core.Def, wanted func(*core.Ctor) bool) (witness.Witness, bool) {
	entry := core.Entry{Def: def, Type: def.Type}
	for _, export := range def.File.Exports {
		if export.Def == def {
			entry.Type = export.Type
		}
	}
	var named bool
	if entry.Name, named = def.File.Scope.Name(def); !named {
		return witness.Witness{}, false
	}
	return c.searcher.Raising(entry, wanted, c.searches.Raising())
}

// traceRaise tells where an exception comes from, if the run did not. One place
// gives the calls that lead there, and several are listed side by side.
func (f *Finding) traceRaise(inferred *value.Raises, exception *core.Ctor) {
	if len(f.Trace) == 1 {
		f.Related = []Step{{Place: f.Trace[0].Place, Message: f.Trace[0].Message + ", which raises it"}}
	}
	if len(f.Trace) > 0 {
		return
	}
	var traces [][]Step
	for _, r := range inferred.Known {
		if trace := stepsOf(r); r.Ctor == exception && len(trace) > 0 {
			traces = append(traces, trace)
		}
	}
	if len(traces) == 1 {
		if f.Trace = traces[0]; len(f.Trace) == 1 {
			f.Related = f.Trace
		}
		return
	}
	for _, trace := range traces {
		f.Related = append(f.Related, Step{Place: trace[len(trace)-1].Place, Message: "may raise `" + exception.Name + "`"})
	}
}

// stepsOf ends at the last place in the project, since Stdlib's models are no source that a user has.
func stepsOf(r value.Raise) []Step {
	var steps []Step
	for i, site := range r.Trace {
		if site.Def.File.Model {
			continue
		}
		message := "raises `" + r.Ctor.Name + "`"
		if i+1 < len(r.Trace) {
			next := r.Trace[i+1].Def
			message = "calls `" + next.NameIn(site.Def.File) + "`"
			if !slices.ContainsFunc(r.Trace[i+1:], func(s value.Site) bool { return !s.Def.File.Model }) {
				message += ", which raises `" + r.Ctor.Name + "`"
			}
		}
		steps = append(steps, Step{Place: placeOf(site.Def.File, site.Span), Message: message})
	}
	return steps
}

// Exception is one that may escape a function.
type Exception struct {
	Name string
	// Witness, if one was found, is a call that raises it. Condition, if one is known, tells when it may be raised.
	Witness, Condition string
}

// describeRaises gives the attribute that holds of def, which is empty if no list can say what escapes, and the exceptions that are known.
func (c *Checker) describeRaises(def *core.Def) (pasted string, exceptions []Exception) {
	if arityOf(def.Type) == 0 {
		return "", nil
	}
	inferred := c.values.Raises(def)
	var names []string
	for _, r := range inferred.Known {
		e := Exception{Name: exceptionName(r.Ctor, def.File)}
		if slices.Contains(names, e.Name) {
			continue
		}
		if run, ok := c.raising(def, func(raised *core.Ctor) bool { return raised == r.Ctor }); ok && environmentOf(run.Environment) == nil {
			e.Witness = run.Expr
		}
		if condition := inferred.Conditions[r.Ctor]; isReadable(condition) {
			e.Condition = condition
		}
		names, exceptions = append(names, e.Name), append(exceptions, e)
	}
	if inferred.Unknown != (value.Cause{}) || slices.ContainsFunc(inferred.Known, func(r value.Raise) bool { return isShadowed(r.Ctor, def.File) }) {
		return "", exceptions
	}
	return attribute("raises", names), exceptions
}

// isShadowed reports whether exception has no name in scope, and the file declares another of the same name.
func isShadowed(exception *core.Ctor, file *core.File) bool {
	if _, named := file.Scope.Qualifier(exception); named || exception.Prefix != "" {
		return false
	}
	declaration := regexp.MustCompile(`\bexception\s+` + regexp.QuoteMeta(exception.Name) + `\b`)
	return len(declaration.FindAll(file.Text, 2)) > 1
}
