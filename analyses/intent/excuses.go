package intent

import (
	"slices"

	"ocheck/frontend/core"
)

// Excuse names a reason to think that a failure is meant. The empty one is none.
type Excuse string

// The excuses.
const (
	Stub         Excuse = "stub"
	Test         Excuse = "test"
	Documented   Excuse = "documented"
	Precondition Excuse = "precondition"
	Forwarded    Excuse = "forwarded"
	Unfair       Excuse = "unfair"
	Forged       Excuse = "forged"
	Internal     Excuse = "internal"
)

// ExcuseRule declares an excuse.
type ExcuseRule struct {
	Name Excuse
	// Doc completes "The failure ...".
	Doc string
	// Example is a file with a failure that it covers, or empty if that takes a project.
	Example string
	// CoversText says that it holds even if the input is only text, which no author controls.
	CoversText bool

	covers func(*run) bool
}

// Excuses lists the excuses in the order in which they are tried.
func Excuses() []ExcuseRule {
	return []ExcuseRule{{
		Name: Stub, CoversText: true, covers: (*run).isStub,
		Doc:     "is an `assert false` that is a function's whole body, as in a placeholder in a ref or a record.",
		Example: "let wait_readable _fd = assert false\n",
	}, {
		Name: Test, CoversText: true, covers: (*run).isTest,
		Doc: "is in a test or a benchmark, and running it does not get there.",
	}, {
		Name: Documented, CoversText: true, covers: (*run).isDocumented,
		Doc: "raises an exception that the function's comment or `[@@ocheck.raises]` names, " +
			"or the function's name says that it may (`_exn`, `unsafe_`; for an `assert`, also `check_` or `invariant`).",
		Example: "(** @raise Invalid_argument if the name is empty. *)\nlet initial name = name.[0]\n",
	}, {
		Name: Precondition, covers: (*run).isPrecondition,
		Doc: "is an `assert` that tests only the parameters, their fields or their lengths before any work is done, " +
			"also ahead of a returned closure or in a helper that a wrapper hands its parameter to.",
		Example: "let slots n = assert (n > 0); Array.make n 0\n\nlet pool n = slots n\n",
	}, {
		Name: Forwarded, covers: (*run).isForwarded,
		Doc: "is the caller's own index, size or divisor, which the function does not test, " +
			"or the function is another name for a partial one.",
		Example: "let prefix s n = String.sub s 0 n\n",
	}, {
		Name: Unfair, covers: (*run).isUnfair,
		Doc: "needs a function argument that answers the same question two ways, or raises what the caller cannot name.",
		Example: "let without eq x l =\n  let rec go = function [] -> assert false | y :: r -> if eq x y then r else y :: go r in\n" +
			"  if List.exists (eq x) l then go l else l\n",
	}, {
		Name: Forged, covers: (*run).isForged,
		Doc: "needs a record or a constructor built by hand, where the module has functions that make such values " +
			"and none of them makes this one.",
		Example: "type word = { text : string }\n\nlet word s = { text = s ^ \".\" }\n\nlet last w = w.text.[String.length w.text - 1]\n",
	}, {
		Name: Internal, covers: (*run).isInternal,
		Doc: "needs a call that no code makes, into a module that dune keeps from outside users. " +
			"Each real call is a `precondition` check instead.",
	}}
}

func (x *run) isStub() bool { return x.origin().isStub(x.Origin.Node) }

// isTest covers all but a sure failure with no input, since the build runs a test with input of its own.
func (x *run) isTest() bool {
	return x.Check.Def.File.Build.Test && (!x.isProgram() || !x.certain || x.needsInput())
}

// isPrecondition asks that some work follows. An assert that is all that a call does is a claim.
func (x *run) isPrecondition() bool {
	followed := slices.ContainsFunc(x.steps, func(s step) bool { return s.isFollowed(s.site) })
	return !x.isProgram() && x.demand != nil && x.demand.written && followed && x.isCallers()
}

func (x *run) isForwarded() bool {
	return !x.isProgram() && x.demand != nil && !x.demand.written && (x.isAlias() || x.isCallers())
}

func (x *run) isUnfair() bool {
	if x.Input != nil {
		return x.Unfair() || slices.ContainsFunc(x.Raised(), func(c *core.Ctor) bool { return isHidden(c, x.Check.Def.File) })
	}
	at := x.origin()
	return !x.isProgram() && (at.asksTwice(at.site) || at.catchesHidden(at.site))
}
