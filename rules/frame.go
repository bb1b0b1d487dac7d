package rules

import (
	"cmp"
	"fmt"
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/frame"
	"ocheck/analyses/intent"
	"ocheck/analyses/witness"
	"ocheck/analyses/writes"
	"ocheck/frontend/core"
)

var frameRule = &Rule{
	ID:      core.RuleFrame,
	Summary: "A function changes something that its frame attribute says it leaves alone.",
	Doc: "`[@@ocheck.modifies \"a.balance\"]` says that the result is the argument `a` but for the listed paths. " +
		"`[@@ocheck.frame \"result.1 = p.2\"]` says that two parts are equal. " +
		"`[@@ocheck.writes \"c.hits\"]` says that no other mutable field, ref or array that existed before the call is written.\n\n" +
		"A path starts at `result`, a parameter's name or `$1`, and goes on with `.field`, `.1` or `@Ctor`. " +
		"`ocheck summary` prints the attributes that hold of each function. The compiler ignores all three.",
	Example: `type box = { x : int; w : int; h : int }

let shift b d = { x = b.x + d; w = b.w; h = b.w }
[@@ocheck.modifies "b.x"]
`,
	Worst: Fails,
}

// doubt is a reason why a claim is not proved.
type doubt struct {
	message string
	// cause is what is not modelled, if that is why.
	cause string
	// site, if it is known, may break the claim.
	site []Step
}

// decide judges a frame attribute of def.
func (f *frames) decide(def *core.Def, claim *core.Claim) Finding {
	finding := Finding{Place: placeOf(def.File, claim.Span), Rule: core.RuleFrame, Function: def.Name}
	f.judge(def, claim, &finding)
	return finding
}

func (f *frames) judge(def *core.Def, claim *core.Claim, finding *Finding) {
	var doubts []doubt
	if claim.Kind == core.ClaimWrites {
		doubts = strayWrites(def, claim)
	} else {
		doubts = f.unmetObligations(def, claim)
	}
	if len(doubts) == 0 {
		finding.Verdict, finding.Message = Proved, "frame holds"
		return
	}
	if violation, ok := f.searcher.Refute(def, claim, effort.ThoroughSteps); ok {
		describeViolation(claim, violation, finding)
		return
	}
	// A doubt about modelled code is worth a warning, whatever else is opaque.
	first := doubts[max(0, slices.IndexFunc(doubts, func(d doubt) bool { return d.cause == "" }))]
	finding.Related = first.site
	if first.cause == "" {
		finding.Verdict = Unproved
		finding.Message = "frame may not hold: " + first.message
	} else {
		finding.Verdict = Opaque
		finding.Message = fmt.Sprintf("frame depends on %s: %s", first.cause, first.message)
	}
}

func describeViolation(claim *core.Claim, v witness.Violation, finding *Finding) {
	what, there := "`%s` changes", "`%s` gets its value here"
	switch claim.Kind {
	case core.ClaimWrites:
		what, there = "`%s` is written", "`%s` is written here"
	case core.ClaimFrame:
		what = "`%s` differs"
	}
	finding.Verdict, finding.Witness, finding.Sign = Fails, v.Expr, intent.Claimed
	finding.Message = fmt.Sprintf("frame fails: "+what+" in `%s`", v.Path, v.Expr)
	finding.Related = stepAt(v.File, v.Site, fmt.Sprintf(there, v.Path))
}

func (f *frames) unmetObligations(def *core.Def, claim *core.Claim) []doubt {
	inferred, names := f.analyzer.Frame(def, claim.Arity), namePaths(def)
	var doubts []doubt
	for _, o := range frame.Obligations(claim) {
		if inferred.Meets(o) || f.equal != nil && inferred.Tracks(o.Equality) && f.equal(def, claim.Arity, o.Equality) {
			continue
		}
		message := "`%s` may differ from `%s`"
		if o.Variant != nil {
			message = "`%s` may have another constructor than `%s`"
		}
		doubts = append(doubts, doubt{
			message: fmt.Sprintf(message, names.path(o.Left), names.path(o.Right)),
			cause:   inferred.Cause(o.Equality),
		})
	}
	return doubts
}

func strayWrites(def *core.Def, claim *core.Claim) []doubt {
	names := namePaths(def)
	var doubts []doubt
	for _, w := range writes.Of(def, claim.Arity) {
		if w.Allowed(claim.Paths) {
			continue
		}
		var target string
		if w.Path != nil {
			target = "`" + names.path(*w.Path) + "`"
		}
		d := doubt{cause: w.Cause}
		switch w.Kind {
		case writes.Field:
			d.message = target + " may be written"
		case writes.Inside:
			d.message = "something inside " + target + " may be written"
		case writes.Unnamed:
			d.message = "something that no listed path leads to may be written"
		case writes.Call:
			d.message = cmp.Or(target, "unknown code") + " may write anything"
		}
		d.site = stepAt(w.File, w.Site, d.message+" here")
		doubts = append(doubts, d)
	}
	return doubts
}
