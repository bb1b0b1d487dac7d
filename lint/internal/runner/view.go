package runner

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"sync"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/frontend/stdlib"
	"ocheck/lint/internal/cache"
	"ocheck/rules"
)

// view is the project as one run sees it. Once the run is cancelled it has no
// more sources, so that a unit which is being lowered loads no other.
type view struct {
	cache.Project
	ctx context.Context //nolint:containedctx // The view lasts for one run.

	unread sync.Map // of the mentions that led to no source
}

// mention is a module name in a unit.
type mention struct{ path, name string }

// Source implements [frontend.Project].
func (v *view) Source(path string) (frontend.Source, error) {
	if err := v.ctx.Err(); err != nil {
		return frontend.Source{}, err
	}
	return v.Project.Source(path)
}

// Resolve implements [frontend.Project].
func (v *view) Resolve(from, name string) frontend.Module {
	m := v.Project.Resolve(from, name)
	if m.Kind == frontend.ModuleUnknown || m.Kind == frontend.ModuleOutside && !stdlib.Ships(name) {
		v.unread.Store(mention{from, name}, m.Kind)
	}
	return m
}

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

// blame counts the undecided checks of file by the first unread module that each names as its cause.
// An unknown name that leads to none is put down to an unread module that the file opens.
func (v *view) blame(file *core.File, findings []rules.Finding) []Unread {
	var opened string
	if file.Likely != nil {
		for _, def := range file.Likely.Defs {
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
			kind, ok := v.unread.Load(mention{file.Path, match[1]})
			if !ok {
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
