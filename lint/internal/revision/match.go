package revision

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/lint/internal/report"
	"ocheck/rules"
)

// identity is what two findings must share to be taken for one.
type identity struct {
	rule                          core.Rule
	path, function, code, message string
}

// function is a top-level definition, by its place and name.
type function struct{ path, name string }

// Match tells which of the checks that a run has now are findings that it had
// before. Each old finding accounts for one new finding that is no more severe, so
// a copy of a faulty line is new. Line numbers play no part.
func Match(before, now []report.Check) []bool {
	m := matcher{before: before, now: now, taken: make([]bool, len(before)), old: make([]bool, len(now))}
	// Exact matches go first, so that a merely similar finding takes no other's place.
	m.pair(func(id identity) identity { return id })
	m.pair(func(id identity) identity { id.message = ""; return id })              // its witness changed
	m.pair(func(id identity) identity { id.code = ""; return id })                 // its line was edited
	m.pair(func(id identity) identity { id.path, id.message = "", ""; return id }) // its file was renamed, or its function moved
	m.pair(func(id identity) identity { id.path, id.code = "", ""; return id })

	// A function was renamed if one name went and another came. Mending `assert false`
	// in f and writing it into g is no such thing: that finding is new.
	had, has := functions(before), functions(now)
	m.pair(func(id identity) identity {
		if f := (function{id.path, id.function}); had[f] != has[f] {
			name := id.function[strings.LastIndex(id.function, ".")+1:]
			id.code, id.function, id.message = strings.Replace(id.code, "let"+name, "let", 1), "", ""
		}
		return id
	})
	return m.old
}

type matcher struct {
	before, now []report.Check
	taken, old  []bool // by index into before and into now
}

// pair pairs the findings that are left and that are equal once blur has erased parts of their identities.
func (m *matcher) pair(blur func(identity) identity) {
	waiting := map[identity][]int{}
	for i := range m.before {
		if c := &m.before[i]; !m.taken[i] && isFinding(c) {
			id := blur(identify(c))
			waiting[id] = append(waiting[id], i)
		}
	}
	for i := range m.now {
		c := &m.now[i]
		if m.old[i] || !isFinding(c) {
			continue
		}
		id := blur(identify(c))
		if k := slices.IndexFunc(waiting[id], func(j int) bool { return !worse(c, &m.before[j]) }); k >= 0 {
			m.taken[waiting[id][k]], m.old[i] = true, true
			waiting[id] = slices.Delete(waiting[id], k, k+1)
		}
	}
}

func isFinding(c *report.Check) bool {
	return c.Level != rules.None && c.Suppression != report.InSource
}

// identify leaves out the white space, which formatters move.
func identify(c *report.Check) identity {
	return identity{c.Rule, c.Place.Path, c.Function, strings.Join(strings.Fields(c.Place.Source), ""), c.Message}
}

func worse(now, before *report.Check) bool {
	levels := []rules.Level{rules.Note, rules.Warning, rules.Error}
	return slices.Index(levels, now.Level) > slices.Index(levels, before.Level) ||
		now.Verdict == rules.Fails && before.Verdict != rules.Fails
}

func functions(checks []report.Check) map[function]bool {
	set := map[function]bool{}
	for i := range checks {
		set[function{checks[i].Place.Path, checks[i].Function}] = true
	}
	return set
}
