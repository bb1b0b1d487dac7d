package judge

import (
	"cmp"
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/value"
	"ocheck/frontend/core"
)

// maxEscapes bounds the callers in a row that are taken to fail only because a
// definition that may fail escapes from them.
const maxEscapes = 64

// backwardWalk goes from the definition of a check up through those that mention
// it, until each is shown not to fail the check or an entry point may.
type backwardWalk struct {
	*Judge
	policy *effort.Policy
	check  *core.Check
	depth  effort.Depth // the greatest that may be used
	// failing holds the definitions of which some use may fail the check.
	failing map[*core.Def]*failurePath
	// waiting holds, for a definition, those that are safe unless it turns out to fail.
	waiting map[*core.Def][]*core.Def
	// large counts those of failing that are not compact.
	large int
	// exhausted is [effort.Attempt.CalleeExhausted].
	exhausted bool
}

// failurePath is a way in which a definition may lead to the failure of a check.
type failurePath struct {
	def     *core.Def
	failure *value.Failure // nil if the analysis did not follow the way
	cause   value.Cause
	escapes int // in a row, on the way
}

// failurePaths tells whether loading a definition, and whether using it, may fail a check.
type failurePaths struct{ load, use *failurePath }

// backward returns an entry point or a top-level effect that may fail check, or nil if none can.
func (j *Judge) backward(check *core.Check, depth effort.Depth) *failurePath {
	found := j.newWalk(check, depth).run()
	if found != nil && depth >= effort.Specialised && j.holdsInLocalFunction(check) {
		return nil
	}
	return found
}

// holdsInLocalFunction reports whether some local function around check cannot fail it,
// whatever that captures. It asks only if the whole definition was too much to follow.
func (j *Judge) holdsInLocalFunction(check *core.Check) bool {
	own := j.newWalk(check, effort.Specialised).pathsOf(check.Def)
	if path := cmp.Or(own.load, own.use); path == nil || !path.cause.Oversize {
		return false
	}
	return slices.ContainsFunc(j.values.Policy().LocalFunctions(check), func(fun *core.Fun) bool {
		risks := j.values.AnalyseLocal(fun)
		return risks.Abandoned == "" && len(risks.Of(check)) == 0
	})
}

// mayFailLocally reports whether some call of the function that holds check may fail it.
func (j *Judge) mayFailLocally(check *core.Check) bool {
	return j.newWalk(check, effort.Generic).pathsOf(check.Def).use != nil
}

func (j *Judge) newWalk(check *core.Check, depth effort.Depth) *backwardWalk {
	return &backwardWalk{
		Judge: j, policy: j.values.Policy(), check: check, depth: depth,
		failing: map[*core.Def]*failurePath{}, waiting: map[*core.Def][]*core.Def{},
	}
}

func (w *backwardWalk) run() *failurePath {
	for queue := []*core.Def{w.check.Def}; len(queue) > 0; queue = queue[1:] {
		def := queue[0]
		if w.failing[def] != nil {
			continue
		}
		p := w.pathsOf(def)
		switch {
		case p.load != nil:
			return p.load
		case p.use == nil:
			continue
		case p.use.escapes > maxEscapes:
			return p.use
		case def.Entered:
			if w.failsAsEntry(def, p.use) {
				return p.use
			}
		case w.givesUpAt(def, p.use) && w.isLive(def):
			return p.use
		case !w.policy.Follows(def, w.depth):
			if w.isLive(def) {
				return escapingFrom(def, p.use, value.Cause{What: "the calls of `" + def.Name + "`, which is too large to follow"})
			}
			continue
		case def.File.Partial:
			return &failurePath{def: def, cause: value.Cause{What: "code that ocheck could not read"}}
		}
		w.failing[def] = p.use
		if !w.policy.Compact(def) {
			w.large++
		}
		queue = append(append(queue, def.UsedBy...), w.waiting[def]...)
	}
	return nil
}

// givesUpAt reports whether the callers of def are taken to fail as it does, without a look at them.
func (w *backwardWalk) givesUpAt(def *core.Def, use *failurePath) bool {
	return use.cause.What != "" && !w.policy.AsksCallers(def, use.unavoidable(), w.large)
}

// failsAsEntry judges def as an entry point. Its callers cannot make up values of
// sealed types, so it may be safe though some use of it is not.
func (w *backwardWalk) failsAsEntry(def *core.Def, use *failurePath) bool {
	depth, worthwhile := w.policy.EntryDepth(def, w.depth)
	if use.unavoidable() || def.File.Partial || !worthwhile {
		return true
	}
	if _, isFun := def.Body.(*core.Fun); isFun && use.unconditional() && w.depth == effort.Generic {
		return true
	}
	for _, entry := range def.File.Entries {
		if entry.Def != def {
			continue
		}
		risks, ok := w.values.AnalyseEntry(entry, depth)
		// What escapes from it may be found to fail only later.
		if !ok || len(risks.Escaped) > 0 || w.pathIn(def, &risks) != nil {
			return true
		}
	}
	return false
}

// pathsOf analyses def at each depth in turn. Both paths come from one depth, as a
// function that escapes while def is loaded at one may be part of its value at another.
func (w *backwardWalk) pathsOf(def *core.Def) failurePaths {
	var best failurePaths
	for depth := effort.Generic; ; {
		r := w.values.Analyse(def, depth)
		p := failurePaths{load: w.pathIn(def, &r.Load), use: w.pathIn(def, &r.Use)}
		if p.load == nil && p.use == nil {
			return p
		}
		finished := r.Load.Abandoned == "" && r.Use.Abandoned == ""
		w.exhausted = w.exhausted || !finished && depth > effort.Wide && !w.policy.Compact(def)
		if depth == effort.Generic || finished && (p.load == nil || best.load != nil) {
			best = p
		}
		path := cmp.Or(best.load, best.use)
		attempt := effort.Attempt{
			Depth: depth, Finished: finished, Steps: r.Load.Steps + r.Use.Steps,
			Unmodelled: path.unmodelled(), Shortcut: path.cause.Shortcut, Oversize: path.cause.Oversize,
			HoldsCheck: def == w.check.Def, CalleeExhausted: w.exhausted,
		}
		next, worthwhile := w.policy.Next(def, attempt)
		if !worthwhile || next > w.depth {
			return best
		}
		depth = next
	}
}

// unmodelled reports whether the failure depends on something that no depth models.
func (p *failurePath) unmodelled() bool { return p.cause.What != "" && !p.cause.Shortcut }

// unconditional reports whether no argument is known to avoid the failure.
func (p *failurePath) unconditional() bool { return p.failure == nil || p.failure.Always }

// unavoidable reports whether callers could avoid the failure only by never making the call.
func (p *failurePath) unavoidable() bool {
	return (p.unmodelled() || p.cause.Oversize) && p.unconditional()
}

// escapingFrom is the path of def, from which escapes a definition that may fail as below says.
func escapingFrom(def *core.Def, below *failurePath, cause value.Cause) *failurePath {
	return &failurePath{def: def, cause: cmp.Or(below.cause, cause), escapes: below.escapes + 1}
}

// pathIn returns the most telling way in which the risks of def lead to the failure, or nil.
func (w *backwardWalk) pathIn(def *core.Def, risks *value.Risks) *failurePath {
	var found *failurePath
	for _, f := range risks.Of(w.check) {
		if found == nil || found.cause.What != "" && f.Cause.What == "" {
			found = &failurePath{def: def, failure: f, cause: f.Cause}
		}
	}
	if found != nil {
		return found
	}
	for _, escaped := range risks.Escaped {
		if below := w.failing[escaped.Def]; below != nil {
			return escapingFrom(def, below, escaped.Cause)
		}
		if !slices.Contains(w.waiting[escaped.Def], def) {
			w.waiting[escaped.Def] = append(w.waiting[escaped.Def], def)
		}
	}
	if risks.Abandoned != "" {
		return &failurePath{def: def, cause: value.Cause{What: risks.Abandoned, Shortcut: true, Oversize: true}}
	}
	return nil
}
