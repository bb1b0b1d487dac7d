package concrete

import (
	"slices"

	"ocheck/analyses/interp"
	"ocheck/frontend/core"
)

// Run is a sequence of calls made after a file's last line. It belongs to one goroutine.
type Run struct{ m machine }

// Start begins a run from the state that loading left. Fuel counts steps.
func (p *Program) Start(fuel int) *Run {
	r, loading := p.start(fuel), &p.Loading.m
	r.m.world.argv, r.m.world.read, r.m.wrapped = loading.world.argv, loading.world.read, loading.wrapped
	r.m.worldLost = loading.worldLost
	return r
}

func (p *Program) start(fuel int) *Run {
	r := &Run{m: machine{program: p, fuel: fuel}}
	r.m.in = interp.New[Value, Outcome](&r.m)
	return r
}

// Fuel returns the steps that are left.
func (r *Run) Fuel() int { return max(r.m.fuel, 0) }

// Running returns the definition whose code is being run, or nil between calls.
func (r *Run) Running() *core.Def { return r.m.def }

// InPartial reports whether the code that is running is a partial Stdlib function or a callee's requirement.
func (r *Run) InPartial() bool {
	m := &r.m
	if m.requiring > 0 || m.def == nil || !m.def.File.Model {
		return m.requiring > 0
	}
	for _, call := range slices.Backward(m.calls) {
		if !call.File.Model {
			callee, ok := call.Apply.Fun.(*core.Global)
			return ok && callee.Def.Requires != nil
		}
	}
	return m.def.Requires != nil
}

// LeftTrace reports whether the run wrote to what loading made, or may have kept its random draws from varying.
func (r *Run) LeftTrace() bool { return len(r.m.overlay) > 0 || r.m.stateLost || r.m.world.reseeded }

// Site is the place of the test that the run is about to make.
func (r *Run) Site() Site { return r.m.site + 1 }

// Wrapped reports whether an integer has left its range.
func (r *Run) Wrapped() bool { return r.m.wrapped }

// Global returns the value of a top-level definition.
func (r *Run) Global(def *core.Def) Value { return r.m.global(def) }

// Call applies def to args, of which there may be none.
func (r *Run) Call(def *core.Def, args ...Value) Outcome { return r.Apply(r.Global(def), args...) }

// Apply applies fun to args, of which there may be none.
func (r *Run) Apply(fun Value, args ...Value) Outcome {
	if len(args) == 0 {
		return returned(fun)
	}
	return r.m.finish(r.m.Apply(nil, fun, args))
}

// Force forces a lazy value.
func (r *Run) Force(v Value) Outcome { return r.m.force(v) }

// Equal is OCaml's a = b.
func (r *Run) Equal(a, b Value) Outcome { return r.m.comparison(core.OpEq, a, b) }

// Part returns, as it is now, field i of data or element i of an array, string or bytes.
func (r *Run) Part(v Value, i int) Value { return r.m.read(v, i) }

// Blamed lists the checks that have failed, each once, whether or not a handler caught the failure.
func (r *Run) Blamed() []*core.Check { return r.m.blamed }

// Failure returns the story of the exception that out raised, or nil if no check is to blame.
func (r *Run) Failure(out Outcome) *Failure {
	if out.Ending != Raised {
		return nil
	}
	return r.m.failures[out.Value.object()]
}

// TrackPlaces makes the run remember, from now on, what [Run.Built] and [Run.Written] tell.
func (r *Run) TrackPlaces() { r.m.places = map[cell]Place{} }

// Built returns the expression that built v.
func (r *Run) Built(v Value) (Place, bool) { return r.Written(v, whole) }

// Written returns the expression that last wrote part i of v. It is never inside
// a Stdlib model: the call of the model stands for it.
func (r *Run) Written(v Value, i int) (Place, bool) {
	place, ok := r.m.places[cell{v.object(), i}]
	return place, ok
}

// Is reports whether v is known to be built by ctor. An observer hears of it as of a match.
func (r *Run) Is(v Value, ctor *core.Ctor) bool {
	passes, known := r.m.passes(v, interp.Test{Ctor: ctor})
	return passes && known
}
