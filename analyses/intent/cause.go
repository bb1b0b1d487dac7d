package intent

import (
	"fmt"
	"slices"
	"strings"

	"ocheck/analyses/witness"
	"ocheck/analyses/witness/input"
)

// SuspectCall identifies the call in w that turns one of the module's values into another, by
// a number, as `slice (empty ()) 1` does. It is empty if there is none. If many failures
// need the same such call, it is likely to be the one bug behind them all.
func SuspectCall(w *witness.Witness) string {
	if w.Input == nil {
		return ""
	}
	isCall := func(t *input.Term) bool { return t.Kind == input.Apply || t.Kind == input.Named }
	isNumber := func(t *input.Term) bool { return t.Kind == input.Int }
	for _, t := range w.Input.Nodes {
		if t.Kind == input.Apply && t != w.Input.Call() && slices.ContainsFunc(t.Parts[1:], isCall) && slices.ContainsFunc(t.Parts[1:], isNumber) {
			var key strings.Builder
			anyTerm(t, func(part *input.Term) bool {
				fmt.Fprintf(&key, "%d %s %d %d;", part.Kind, part.Name, part.N, len(part.Parts))
				return false
			})
			return key.String()
		}
	}
	return ""
}
