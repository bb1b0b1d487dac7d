package value

import (
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// keeper assumes and infers the invariants of confined records in one task.
type keeper struct {
	*task
	// inferring is set if the task is a step in the inference of one. It then assumes no other.
	inferring *inference
}

// Inspect implements [interp.Merger].
func (kp *keeper) Inspect(site core.Expr, v term.Value, ctor *core.Ctor, next func() state.Outcomes) state.Outcomes {
	if s, assumed := kp.assume(kp.cur.State, site, v, ctor); assumed {
		return kp.evalIn(s, next)
	}
	return next()
}

// assume adds to s the invariant of v, a record that site reads or is about to write.
// A nil site is a pattern. It reports whether there is one.
func (kp *keeper) assume(s state.State, site core.Expr, v term.Value, ctor *core.Ctor) (state.State, bool) {
	owner, isNode := s.Mem.Resolve(v).(*term.Node)
	if !kp.Plan.Invariants && kp.inferring == nil || !isNode || ctor.Decl == nil || ctor.Decl.Kind != core.DeclRecord {
		return s, false
	}
	of, confined := subject{ctor: ctor}, ctor.Decl.Confined
	if site != nil {
		sites := kp.analyzer.sitesOf(kp.caller.current())
		of, confined = sites.subjects[site]
		confined = confined && !sites.inside[site]
	}
	if !confined {
		return s, false
	}
	known := kp.invariantOf(of)
	if known == nil {
		return s, false
	}
	bounds, field := known.always, allFields
	if get, ok := site.(*core.Get); ok {
		field = get.Index
		if get.Written && known.written != nil {
			bounds = known.written
		}
	}
	return bounds.assume(kp.Space, s, kp.recordOf(s, owner, of), field), true
}

func (kp *keeper) invariantOf(of subject) *invariant {
	switch in := kp.inferring; {
	case in == nil:
		return kp.analyzer.invariants.Get(of, func() *invariant { return kp.analyzer.infer(of) })
	case in.subject == of:
		in.assumed = true
		return &in.invariant
	}
	return nil
}

// recordOf gives the fields of v, a record of a subject, as they are in s.
func (kp *keeper) recordOf(s state.State, v term.Value, of subject) record {
	return record{typ: of.typ(), field: func(i int) term.Value {
		before := kp.cur.State
		kp.cur.State = s
		field := kp.builder.Field(v, of.ctor, i)
		kp.cur.State = before
		return field
	}}
}

// made notes that site has built or written the record v, which leaves the state s.
func (kp *keeper) made(s state.State, site core.Expr, v term.Value) {
	in := kp.inferring
	if in == nil || site == nil || !in.watches(kp.caller.current()) {
		return
	}
	sites := kp.analyzer.sitesOf(kp.caller.current())
	if sites.subjects[site] != in.subject || sites.opening[site] {
		return
	}
	of := kp.recordOf(s, v, in.subject)
	in.grew = in.always.show(kp.Space, s, of) || in.grew
	if _, isWrite := site.(*core.Set); isWrite && in.written != nil {
		in.grew = in.written.show(kp.Space, s, of) || in.grew
	}
}
