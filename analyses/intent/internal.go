package intent

import (
	"slices"

	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// isKept reports whether only the project can make the run's first call.
func (x *run) isKept() bool {
	return x.Check.Def.File.Build.Internal && !x.isProgram() && x.Entry.Kind == core.EntryExported
}

// isInternal asks that callers can tell which calls to avoid: the function fails for empty
// arguments, or for a plain condition on them. The checks of real calls decide little more than that.
func (x *run) isInternal() bool {
	if !x.isKept() {
		return x.Input != nil && slices.ContainsFunc(x.Input.Nodes, x.isKeptMaker)
	}
	if x.Input == nil || x.lacksOwnConstructor() || x.isOnlyText() && x.readsText(1) || !areCallsChecked(x.Check.Def) {
		return false
	}
	chosen := slices.DeleteFunc(slices.Clone(x.args), func(t *input.Term) bool { return !x.PlaysPart(t) })
	matters := x.matters()
	if len(chosen) == 0 {
		return matters.has(func(s source) bool { return s.argument != state })
	}
	return !matters.derived || all(chosen, func(t *input.Term) bool { return len(t.Parts) == 0 })
}

// areCallsChecked reports whether each call from another file that may lead to def is a check.
// Where one is not, the finding in def is all that tells of the failure.
func areCallsChecked(def *core.Def) bool {
	met := map[*core.Def]bool{def: true}
	for queue := []*core.Def{def}; len(queue) > 0; queue = queue[1:] {
		if queue[0].Entered && !queue[0].IsRelayed() {
			return false
		}
		for _, user := range queue[0].UsedBy {
			if !met[user] {
				met[user] = true
				queue = append(queue, user)
			}
		}
	}
	return true
}

// isKeptMaker reports whether t names a value of another module, which the users of the entry point cannot name.
func (x *run) isKeptMaker(t *input.Term) bool {
	return t.Kind == input.Named && t.Def.File.Build.Internal && !x.Check.Def.File.Build.Internal
}

// lacksOwnConstructor reports whether the check is a match with no clause for a constructor that its own file declares and builds.
func (x *run) lacksOwnConstructor() bool {
	check := x.Check
	if check.Lacks == "" && check.Likely != nil {
		check = check.Likely
	}
	if check.Lacks == "" || x.Check.Deliberate {
		return false
	}
	for c := range x.reader.constructed(check.Def.File) {
		if c.Name == check.Lacks && c.Decl != nil && c.Decl.File == check.Def.File {
			return true
		}
	}
	return false
}
