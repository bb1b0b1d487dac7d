// Package intent tells a failure that the author means from one that the author does not.
//
// A verdict says what is true: `String.sub s 0 n` does raise for some n. Whether
// a person should stop for it is decided here, by two tables. An [Excuse] is a
// reason to think that the author knows of the failure. A [Sign] is a reason to
// think that it is a bug. Each is a rule that one sentence states, and that
// sentence is what `ocheck explain` prints. Nothing here changes a verdict.
package intent

// Excuse names a reason to think that a failure is meant. The empty one is none.
type Excuse string

// The excuses.
const (
	Stub         Excuse = "stub"
	Precondition Excuse = "precondition"
	Documented   Excuse = "documented"
	Forwarded    Excuse = "forwarded"
	Forged       Excuse = "forged"
	Internal     Excuse = "internal"
	Test         Excuse = "test"
	Unfair       Excuse = "unfair"
)

// Sign names a reason to think that a failure is a bug. The empty one is none.
type Sign string

// The signs, the most telling first.
const (
	Run      Sign = "run"
	Text     Sign = "text"
	WeakTest Sign = "weak-test"
	Computed Sign = "computed"
	Total    Sign = "total"
	Called   Sign = "called"
	Claimed  Sign = "claimed"
)

// Opinion is what is made of one failure. At most one of its fields is set.
type Opinion struct {
	Excuse Excuse
	Sign   Sign
}
