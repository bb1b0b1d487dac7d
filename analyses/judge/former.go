package judge

import (
	"ocheck/analyses/effort"
	"ocheck/frontend/core"
)

// The former names of what backward.go declares.

type suspicion = failurePath

func (j *Judge) newTrail(check *core.Check, depth effort.Depth) *backwardWalk {
	return j.newWalk(check, depth)
}

func (w *backwardWalk) follow() *failurePath { return w.run() }

func (w *backwardWalk) standing(def *core.Def) failurePaths { return w.pathsOf(def) }
