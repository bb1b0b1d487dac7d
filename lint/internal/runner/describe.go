package runner

import (
	"context"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/rules"
)

// Describe summarises the function of the project that is defined or mentioned
// at a byte offset in the unit at path. It returns nil if there is none.
func Describe(ctx context.Context, path string, offset int32, o Options) (*rules.Summary, error) {
	var summary *rules.Summary
	var failure error
	err := await(ctx, func() {
		var unit *frontend.Unit
		if unit, failure = frontend.NewLoader(&view{Project: o.Project, ctx: ctx}, frontend.Options{Rules: o.Settings.Rules}).Load(path); failure != nil {
			return
		}
		if def := definitionAt(unit.File, offset); def != nil && !def.Foreign && !def.File.Model && isFunction(def) {
			summary = new(rules.NewCheckerUntil(ctx.Done(), o.Settings).Summarise(def))
		}
	})
	if err != nil {
		return nil, err
	}
	return summary, failure
}

// definitionAt takes the shortest mention, since one that lowering makes up spans a whole expression.
func definitionAt(file *core.File, offset int32) *core.Def {
	var found *core.Def
	var length int32
	consider := func(span core.Span, def *core.Def) {
		if span.Start <= offset && offset < span.End && def.Name != "" && (found == nil || span.End-span.Start < length) {
			found, length = def, span.End-span.Start
		}
	}
	for _, def := range file.Defs {
		if def.Copy || def.Foreign {
			continue
		}
		consider(def.Span, def)
		core.Walk(def.Body, func(e core.Expr) {
			if global, ok := e.(*core.Global); ok {
				consider(global.Span, global.Def)
			}
		})
	}
	return found
}
