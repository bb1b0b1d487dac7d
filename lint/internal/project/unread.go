package project

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"sync"

	"ocheck/lint/internal/dune"
)

// unread collects the build files that could not be read, or not wholly.
type unread struct {
	mutex  sync.Mutex
	errors map[string]error // by absolute path
}

func (u *unread) note(path string, err error) {
	if err == nil {
		return
	}
	u.mutex.Lock()
	defer u.mutex.Unlock()
	if u.errors == nil {
		u.errors = map[string]error{}
	}
	u.errors[path] = err
}

// Remarks tells, a line each, which of dune's files the questions so far could not read. All scripts share one line.
func (p *Project) Remarks() []string {
	p.unread.mutex.Lock()
	defer p.unread.mutex.Unlock()
	const outcome = "names that it may change are unknown"
	var lines, scripts []string
	for _, path := range slices.Sorted(maps.Keys(p.unread.errors)) {
		err := p.unread.errors[path]
		if pathError, ok := err.(*fs.PathError); ok { //nolint:errorlint // A wrapped one is about an included file, which it must name.
			err = pathError.Err
		}
		if errors.Is(err, dune.ErrScript) {
			scripts = append(scripts, p.rel(path))
		} else {
			lines = append(lines, fmt.Sprintf("%s cannot be read (%v): %s", p.rel(path), err, outcome))
		}
	}
	if len(scripts) > 1 {
		scripts[0] += fmt.Sprintf(", like %d more,", len(scripts)-1)
	}
	if len(scripts) > 0 {
		lines = append(lines, fmt.Sprintf("%s is an OCaml script, which ocheck does not run: %s", scripts[0], outcome))
	}
	return lines
}
