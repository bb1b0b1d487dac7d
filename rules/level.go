package rules

// Level tells whether a person should stop for a finding.
type Level string

// The levels, most severe first.
const (
	Error   Level = "error"
	Warning Level = "warning"
	Note    Level = "note"
	// None is for a check that is listed but is no problem: one that was proved, say, or excused.
	None Level = "none"
)

// StrictLevel is the level of a verdict where the author's intent plays no part.
func (v Verdict) StrictLevel() Level {
	switch v {
	case Fails:
		return Error
	case Unproved:
		return Warning
	case Advice:
		return Note
	}
	return None
}

// Level is f's level under the default policy: only a failure that looks like a bug is an error.
func (f *Finding) Level() Level {
	switch {
	case f.Excuse != "":
		return None
	case f.Verdict == Fails && f.Sign == "" && f.Witness != "":
		return Warning
	case f.Verdict == Unproved && f.Counterexample == "" && byID(f.Rule).Routine:
		return None
	}
	return f.Verdict.StrictLevel()
}
