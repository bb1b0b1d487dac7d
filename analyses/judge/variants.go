package judge

import "ocheck/frontend/core"

// DecideExcusing judges check. It settles for a witness or a counterexample that is
// excused only if it finds no other. A check that a preprocessor's conditionals
// give several readings has the worst of their rulings.
func (j *Judge) DecideExcusing(check *core.Check, excused Excused) Ruling {
	worst := j.decideReading(check, excused)
	for _, variant := range check.Variants {
		if worst.Outcome == Holds || worst.Outcome == Stated {
			if r := j.decideReading(variant, excused); r.Outcome != Holds {
				worst = r
			}
		}
	}
	return worst
}
