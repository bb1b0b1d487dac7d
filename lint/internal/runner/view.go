package runner

import (
	"context"

	"ocheck/frontend"
	"ocheck/lint/internal/cache"
)

// view is the project as one run sees it. Once the run is cancelled it has no
// more sources, so that a unit which is being lowered loads no other.
type view struct {
	cache.Project
	ctx context.Context //nolint:containedctx // The view lasts for one run.
}

// Source implements [frontend.Project].
func (v *view) Source(path string) (frontend.Source, error) {
	if err := v.ctx.Err(); err != nil {
		return frontend.Source{}, err
	}
	return v.Project.Source(path)
}
