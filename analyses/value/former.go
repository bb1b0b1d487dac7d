package value

import (
	"ocheck/analyses/effort"
	"ocheck/frontend/core"
)

// The former names of the depths.
const (
	Generic     = effort.Generic
	Specialised = effort.Specialised
	Exhaustive  = effort.Exhaustive
)

// Depth is the former name of [effort.Depth].
type Depth = effort.Depth

// Expose is the former name of [Analyzer.Analyse].
func (a *Analyzer) Expose(def *core.Def, depth effort.Depth) *Result { return a.Analyse(def, depth) }

// IsCompact gives way to [effort.Policy.WorthSearching].
func IsCompact(def *core.Def) bool { return effort.New(effort.Options{}).Compact(def) }

// MatchesOutsideTypes gives way to [effort.Policy.WorthSearching].
func MatchesOutsideTypes(def *core.Def) bool {
	return !effort.New(effort.Options{}).WorthSearching(def, true)
}

// Fault is the message of the first of [Analyzer.Faults], or empty.
func (a *Analyzer) Fault() string {
	if faults := a.Faults(); len(faults) > 0 {
		return faults[0].Message
	}
	return ""
}
