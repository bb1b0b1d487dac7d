package runner

import (
	"regexp"
	"slices"
	"strings"

	"ocheck/frontend"
	"ocheck/frontend/stdlib"
	"ocheck/rules"
)

// Unread is a module whose source ocheck did not find or cannot trust.
type Unread struct {
	Module string
	// Built says that the project has it, and that only a build can tell its text.
	Built bool
	// Checks counts those that are undecided for its sake.
	Checks int
}

// pathRoot matches the first name of a path, such as Lwt in Lwt.Infix.bind.
var pathRoot = regexp.MustCompile(`(?:^|[^\w.'])([A-Z][\w']*)`)

// blame counts the undecided checks of unit by the first unread module that each names as its cause.
// An unknown name that leads to none is put down to an unread module that the file opens.
func blame(unit *frontend.Unit, findings []rules.Finding) []Unread {
	var opened string
	if unit.File.Likely != nil {
		for _, def := range unit.File.Likely.Defs {
			if opened == "" && len(def.Assumes) > 0 {
				opened = def.Assumes[0].Module
			}
		}
	}
	var unread []Unread
	for _, f := range findings {
		cause := strings.Join(f.Assuming, " ")
		if f.Verdict == rules.Opaque {
			cause = f.Message
		}
		if strings.Contains(cause, " unknown ") {
			cause += " " + opened
		}
		for _, match := range pathRoot.FindAllStringSubmatch(cause, -1) {
			kind, ok := unit.Unread[match[1]]
			if !ok || kind == frontend.ModuleOutside && stdlib.Ships(match[1]) {
				continue
			}
			i := slices.IndexFunc(unread, func(u Unread) bool { return u.Module == match[1] })
			if i < 0 {
				i, unread = len(unread), append(unread, Unread{Module: match[1], Built: kind == frontend.ModuleUnknown})
			}
			unread[i].Checks++
			break
		}
	}
	return unread
}
