package runner

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/internal/fault"
	"ocheck/internal/suggest"
	"ocheck/rules"
)

// Summarise describes the named definitions of the unit at path, or all its
// functions. Problems tell what it had to leave out.
func Summarise(ctx context.Context, path string, names []string, o Options) (summaries []rules.Summary, problems []error, err error) {
	var failure error
	if err := await(ctx, func() { summaries, problems, failure = summarise(ctx, path, names, o) }); err != nil {
		return nil, nil, err
	}
	return summaries, problems, failure
}

func summarise(ctx context.Context, path string, names []string, o Options) (summaries []rules.Summary, problems []error, err error) {
	var unit *frontend.Unit
	crash := fault.Guard(func() {
		unit, err = frontend.NewLoader(&view{Project: o.Project, ctx: ctx}, frontend.Options{Rules: o.Settings.Rules}).Load(path)
	})
	if err = cmp.Or(crash, err); err != nil {
		p := problem(path, err)
		return nil, nil, fmt.Errorf("%s: %s", p.Path, p.Message)
	}
	defs, err := pick(unit.File.Defs, names)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, e := range unit.Errors {
		file, text := path, unit.File.Text
		if e.InInterface {
			file, text = unit.IntfPath, unit.IntfText
		}
		problems = append(problems, fmt.Errorf("%s:%d: %s", file, 1+bytes.Count(text[:e.Start], []byte("\n")), e.Message))
	}
	checker := rules.NewCheckerUntil(ctx.Done(), o.Settings)
	for _, def := range defs {
		if ctx.Err() != nil {
			break
		}
		if err := fault.Guard(func() { summaries = append(summaries, checker.Summarise(def)) }); err != nil {
			problems = append(problems, fmt.Errorf("%s: no summary of %s: %w", path, def.Name, err))
		}
	}
	return summaries, problems, nil
}

// pick returns the definitions with these names, in the order of the file, or else all functions.
func pick(defs []*core.Def, names []string) ([]*core.Def, error) {
	var picked []*core.Def
	var known []string
	for _, def := range defs {
		if def.Name == "" {
			continue
		}
		known = append(known, def.Name)
		if slices.Contains(names, def.Name) || len(names) == 0 && isFunction(def) {
			picked = append(picked, def)
		}
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, suggest.Unknown("top-level value", name, known)
		}
	}
	return picked, nil
}

func isFunction(def *core.Def) bool {
	_, literal := def.Body.(*core.Fun)
	return literal || def.Type != nil && def.Type.Expand().Kind == core.TypeArrow
}
