package judge

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/value"
	"ocheck/frontend/core"
)

// calleeIsSafe reports whether the function that check calls fails no check of its file,
// whatever it is given. The caller then need not be analysed.
func (j *Judge) calleeIsSafe(check *core.Check) bool {
	call, _ := check.Node.(*core.Apply)
	callee, ok := call.Fun.(*core.Global)
	if !ok {
		return false
	}
	defs := []*core.Def{callee.Def}
	for i := 0; i < len(defs); i++ {
		result := j.values.Analyse(defs[i], effort.Generic)
		for _, risks := range []*value.Risks{&result.Load, &result.Use} {
			if len(risks.Failures) > 0 || risks.Abandoned != "" {
				return false
			}
			for _, escape := range risks.Escaped {
				if !slices.Contains(defs, escape.Def) {
					defs = append(defs, escape.Def)
				}
			}
		}
	}
	return true
}

// calleeFailsPlainly reports whether the function that check calls may fail for a reason that is
// modelled. If not, analysing a large caller would seldom tell more than the callee's own checks do.
func (j *Judge) calleeFailsPlainly(check *core.Check) bool {
	call, _ := check.Node.(*core.Apply)
	callee, ok := call.Fun.(*core.Global)
	return !ok || slices.ContainsFunc(j.values.Analyse(callee.Def, effort.Generic).Use.Failures, func(f *value.Failure) bool {
		return f.Cause.What == ""
	})
}
