package lower

import (
	"cmp"
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
)

// A file in which an unread module may hide a known name is lowered twice: once
// with each such name unknown, and once with its known meaning. See [core.Assumption].

// reading is what the lowerer keeps about the names that unread modules may hide.
type reading struct {
	// hidden says that such a name has been met.
	hidden bool
	// pending holds the assumptions of the items being lowered, and inherited
	// those of earlier items that define no value, such as `module L = List`.
	pending, inherited []core.Assumption
	// doubted holds the assumptions that the source speaks against.
	doubted map[core.Assumption]bool
	// refuted holds those about an operator whose operands or result are of the wrong type.
	refuted map[core.Assumption]bool
	// inParentheses says that the expression at hand is inside an `M.( ... )`.
	inParentheses bool
}

// isUnread reports whether e only says that an unread module may bind the name.
func isUnread(e scope.Entry) bool { return e.From != nil && e.From.Unknown && e.Unsure }

// isKnown reports whether ocheck knows anything of e.
func isKnown(e scope.Entry) bool { return e.From == nil && (e.Module == nil || !e.Module.Unknown) }

// isStandard reports whether e is a modelled value or module of Stdlib.
func isStandard(e scope.Entry) bool {
	return e.Value != nil && e.Value.Def != nil && e.Value.Def.File.Model || e.Module != nil && e.Module.Model != ""
}

// unreadBefore counts the unread modules in found that stand before a known meaning.
// Before one of Stdlib's, it counts a preprocessor's branches too, which often fill in for an older Stdlib.
func unreadBefore(found []scope.Entry) int {
	// A masked `module String` most likely adds to Stdlib's, while a masked `let compare` is another function.
	isSeen := func(e scope.Entry) bool { return e.From != nil && !isUnread(e) }
	if last := len(found) - 1; last > 0 && isStandard(found[last]) && (found[last].Module != nil || !slices.ContainsFunc(found, isSeen)) {
		return last
	}
	if n := slices.IndexFunc(found, func(e scope.Entry) bool { return !isUnread(e) }); n > 0 && isKnown(found[n]) {
		return n
	}
	return 0
}

// likeliest drops from found, in the likely reading only, the unread modules that may hide a known meaning of name.
func (l *lowerer) likeliest(found []scope.Entry, name string) []scope.Entry {
	n := unreadBefore(found)
	// `Z.(succ a / b)` is written for the sake of Z's own functions. One of Stdlib's is assumed there only if it is a check.
	unlikely := n > 0 && found[n].Value != nil && isStandard(found[n]) &&
		(l.reading.inParentheses || slices.ContainsFunc(found[:n], func(e scope.Entry) bool { return e.From != nil && e.From.Standard }))
	if unlikely && !isPartial(found[n].Value.Def) {
		return found
	}
	l.reading.hidden = l.reading.hidden || n > 0
	if !l.file.Assumed {
		return found
	}
	for _, e := range found[:n] {
		a := core.Assumption{Module: cmp.Or(e.From, &scope.Module{}).Name, Name: name}
		l.reading.pending = append(l.reading.pending, a)
		if unlikely {
			l.reading.doubted[a] = true
		}
	}
	return found[n:]
}

func isPartial(def *core.Def) bool {
	_, searches := searchIn(def)
	return searches || def.Requires != nil
}

// likelyValue is [lowerer.likeliest] for a name that an unread module may hide behind a signature.
func (l *lowerer) likelyValue(v *scope.Value, name string) *scope.Value {
	l.reading.hidden = l.reading.hidden || v.Likely != nil
	if v.Likely == nil || !l.file.Assumed {
		return v
	}
	l.reading.pending = append(l.reading.pending, core.Assumption{Module: v.Unless, Name: name})
	return v.Likely
}

// refuteOnConflict notes that a is false if there are more than so many conflicts by now:
// the `/` of `Fpath.(dir / "file")` is no division.
func (l *lowerer) refuteOnConflict(a core.Assumption, conflicts int) {
	if l.Conflicts > conflicts {
		l.reading.refuted[a] = true
	}
}

// noteAssumptions moves an item's assumptions, which are pending from index first, to its
// definitions, which start at index firstDef. Later items inherit them if it has none.
func (l *lowerer) noteAssumptions(firstDef, first int) {
	r, defs := &l.reading, l.file.Defs[firstDef:]
	own := core.SortAssumptions(slices.Concat(r.inherited, r.pending[first:]))
	r.pending = r.pending[:first]
	if len(defs) == 0 {
		r.inherited = own[:min(len(own), maxInherited)]
	}
	for _, def := range defs {
		if def.Assumes == nil {
			def.Assumes = own
		}
	}
}

// maxInherited keeps the work for each item constant.
const maxInherited = 32

// addLikelyReading lowers the file again if an unread module may hide a name, and links the checks of the two readings.
func (l *lowerer) addLikelyReading() {
	if !l.reading.hidden || l.Impl == nil || len(l.Rules) == 0 || l.OnlyImported {
		return
	}
	likely := newLowerer(l.Input, false)
	likely.file.Assumed, likely.imported, likely.reading.doubted = true, l.imported, map[core.Assumption]bool{}
	likely.reading.refuted = map[core.Assumption]bool{}
	likely.unit()
	if len(l.out.Faults) == 0 {
		l.out.Faults = likely.out.Faults
	}
	confirmLacks(l.file, likely.file)
	if len(likely.file.Checks) == 0 {
		return
	}
	likely.doubtConflicts(l.out.Doubts)
	l.file.Likely = likely.file
	likely.reading.pairChecks(l.file)
}

// confirmLacks keeps a match's plain lack of a constructor only if the likely reading sees a lack too.
// That reading knows more types, and so may find that the clauses mean a namesake's constructors.
func confirmLacks(file, likely *core.File) {
	lacking := map[core.Span]bool{}
	for _, check := range likely.Checks {
		lacking[check.Span] = lacking[check.Span] || check.Lacks != ""
	}
	for _, check := range file.Checks {
		if !lacking[check.Span] {
			check.Lacks = ""
		}
	}
}

// doubtConflicts doubts what is assumed by the items whose types conflict in this reading only.
// So `List.map l ~f` after `open Base` shows that List is not Stdlib's.
func (l *lowerer) doubtConflicts(anyway []core.Span) {
	byStart := func(s core.Span, at int32) int { return cmp.Compare(s.Start, at) }
	conflicts := slices.DeleteFunc(slices.Clone(l.out.Doubts), func(s core.Span) bool { return slices.Contains(anyway, s) })
	slices.SortFunc(conflicts, func(a, b core.Span) int { return byStart(a, b.Start) })
	for _, def := range l.file.Defs {
		if i, _ := slices.BinarySearchFunc(conflicts, def.Start+1, byStart); i > 0 && def.End <= conflicts[i-1].End {
			for _, a := range def.Assumes {
				l.reading.doubted[a] = true
			}
		}
	}
}

// pairChecks links each check of file to its likely reading, and adds those that only the likely reading has.
func (r *reading) pairChecks(file *core.File) {
	sure := make(map[checkPlace]*core.Check, len(file.Checks))
	for _, check := range file.Checks {
		sure[checkPlace{check.Rule, check.Span}] = check
	}
	stating := map[core.Span]bool{}
	for _, def := range file.Defs {
		stating[def.Span] = stating[def.Span] || def.Requires != nil
	}
	for _, check := range file.Likely.Checks {
		own := sure[checkPlace{check.Rule, check.Span}]
		if own == nil {
			if callee := calledBy(check.Node); callee != nil && callee.File == file.Likely && !stating[callee.Span] {
				continue // its opening assert is judged as any other
			}
			onlyIf := decisive(check)
			if check.Rule == core.RuleDivision && r.refuted[*onlyIf] {
				continue
			}
			own, check.OnlyIf = check, onlyIf
			file.Checks = append(file.Checks, check)
		}
		// A constructor that a match lacks is lacking whatever an operator nearby means.
		isDoubted := func(a core.Assumption) bool { return r.doubted[a] && (check.Lacks == "" || isCapitalised(a.Name)) }
		if !slices.ContainsFunc(check.Def.Assumes, isDoubted) {
			own.Likely = check
		}
	}
	slices.SortStableFunc(file.Checks, func(a, b *core.Check) int { return cmp.Compare(a.Start, b.Start) })
}

func isCapitalised(name string) bool { return name != "" && 'A' <= name[0] && name[0] <= 'Z' }

// decisive picks the assumption that most likely makes check a check.
func decisive(check *core.Check) *core.Assumption {
	all := check.Def.Assumes
	if len(all) == 0 {
		all = core.Assumptions(check.Def)
	}
	if len(all) == 0 {
		return &core.Assumption{Name: "of a type"}
	}
	names := func(a core.Assumption) bool { return isCapitalised(a.Name) }
	if callee := calledBy(check.Node); callee != nil {
		path := pathOf(callee.Name)
		names = func(a core.Assumption) bool { return a.Name == callee.File.Module || slices.Contains(path, a.Name) }
	}
	return &all[max(0, slices.IndexFunc(all, names))]
}
