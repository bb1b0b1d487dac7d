package intent

import (
	"slices"
	"strings"

	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// Sign names a reason to think that a failure is a bug. The empty one is none.
type Sign string

// The signs.
const (
	Run      Sign = "run"
	WeakTest Sign = "weak-test"
	Computed Sign = "computed"
	Total    Sign = "total"
	Text     Sign = "text"
	Called   Sign = "called"
	Claimed  Sign = "claimed"
)

// SignRule declares a sign.
type SignRule struct {
	Name Sign
	// Doc completes "It looks like a bug because ...".
	Doc string
	// OfLookups says that it holds even of a search or a conversion that lets its exception out.
	OfLookups bool

	shows func(*run) bool
}

// Signs lists the signs, the most telling first.
func Signs() []SignRule {
	return []SignRule{
		{Run, "running the program gets there", true, (*run).isRun},
		{WeakTest, "the function tests the value first, and the test lets it through", true, (*run).hasWeakTest},
		{Computed, "the function computed the bad number itself", false, (*run).isComputed},
		{Total, "the function returns an option or a result, so its callers expect no exception", true, (*run).isTotal},
		{Text, "the input is only text, which the function cannot count on", false, (*run).isText},
		{Called, "the project's own code makes the call", false, (*run).isCalled},
		{Claimed, "the code says that this cannot happen", false, (*run).isClaimed},
	}
}

// isRun leaves out a lookup or a conversion that fails for what the user typed or did
// not set, and a script that takes its arguments for granted.
func (x *run) isRun() bool {
	e := x.Environment
	misused := e.HasArgs && len(e.Args) == 0 || slices.ContainsFunc(e.Args, func(arg string) bool { return strings.HasPrefix(arg, "-") })
	trusting := misused && x.Origin.Rule == core.RuleBounds && len(guards(x.steps)) == 0
	return x.isProgram() && !trusting && (!x.isLookup() || !x.needsInput())
}

func (x *run) needsInput() bool {
	e := x.Environment
	return e.HasArgs || e.HasStdin || len(e.Env) > 0
}

func (x *run) hasWeakTest() bool {
	// No test of a table or a text tells what a search will find in it, but that of a list tells its length.
	searches := x.isLookup() && !slices.Contains([]string{"hd", "tl", "nth"}, x.operation())
	return x.demand != nil && !searches && x.isTested()
}

// operation is the name of the function that the origin calls, or empty.
func (x *run) operation() string {
	if call, ok := x.Origin.Node.(*core.Apply); ok {
		return calleeName(call)
	}
	return ""
}

// isComputed leaves out a mere offset from the caller's index into the caller's collection, as in `m.(y * w + x)`.
func (x *run) isComputed() bool {
	if x.demand == nil {
		return false
	}
	indexed := joined(x.demand.others)
	return slices.ContainsFunc(x.demand.numbers, func(number flow) bool {
		worked := number.computed || number.has(isLength)
		offset := number.has(x.isChosen) && indexed.unchanged() && !number.has(isLength)
		return number.reduced || worked && !offset
	})
}

func (x *run) isTotal() bool {
	if x.Entry.Def == nil {
		return false
	}
	t := x.Entry.Type.Expand()
	for t.Kind == core.TypeArrow {
		t = t.Args[1].Expand()
	}
	return t.Decl == core.OptionDecl || t.Decl != nil && t.Decl.Name == "result"
}

func (x *run) isText() bool { return !x.isLookup() && x.isOnlyText() }

// isOnlyText leaves aside the arguments that the run never looks at, those that say where the output goes, and flags.
func (x *run) isOnlyText() bool {
	return x.readsText(0) && all(x.args, func(t *input.Term) bool {
		return !x.PlaysPart(t) || t.Kind == input.Stock || holdsOnlyText(t)
	})
}

// isParsed reports whether the input is only text, and the failure needs more than that it is empty.
func (x *run) isParsed() bool { return x.isText() && x.readsText(1) }

// readsText reports whether the run looks at a text among its arguments, of at least this length.
func (x *run) readsText(length int) bool {
	return slices.ContainsFunc(x.args, func(arg *input.Term) bool {
		return holdsOnlyText(arg) && anyTerm(arg, func(t *input.Term) bool { return isText(t) && len(t.Parts) >= length && x.PlaysPart(t) })
	})
}

func isText(t *input.Term) bool {
	return t.Kind == input.Sequence && (t.Type.Is(core.StringDecl) || t.Type.Is(core.BytesDecl))
}

// holdsOnlyText is true of a text, a constant constructor, and lists, options and tuples of those.
func holdsOnlyText(t *input.Term) bool {
	return isText(t) || t.Kind == input.Data && (len(t.Parts) == 0 || !input.IsOwn(t.Ctor.Decl)) && all(t.Parts, holdsOnlyText)
}

// isCalled reports whether the failure is in a call into another file, or the code that makes the call chose all that matters.
func (x *run) isCalled() bool {
	return x.Check.Rule == core.RulePrecondition ||
		x.demand != nil && len(joined(slices.Concat(x.demand.numbers, x.demand.others)).sources) == 0
}

func (x *run) isClaimed() bool {
	return !slices.Contains([]core.Rule{core.RuleBounds, core.RuleDivision, core.RulePartialCall}, x.Check.Rule)
}
