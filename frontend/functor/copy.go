package functor

import (
	"cmp"
	"sync"

	"ocheck/frontend/core"
)

// Store guards the applications of one file. Once the file is finished, any
// goroutine may complete their copies. A copy mentions only its own store's copies
// and those of files that were finished before, so the locks are taken in one order.
type Store struct {
	file     *core.File
	mutex    sync.Mutex
	finished bool
}

// NewStore returns the store of a file that is being lowered.
func NewStore(file *core.File) *Store { return &Store{file: file} }

// Finished notes that [core.Finish] has been called on the store's file.
func (s *Store) Finished() { s.finished = true }

// deferred is how to make the code of a copy.
type deferred struct {
	*Application
	def, generic *core.Def
	// function says that def's body is a function, and delays that it is one only to put off generic's.
	function, delays bool
	copied           bool
}

// Complete implements [core.Deferred].
func (d *deferred) Complete() {
	d.store.mutex.Lock()
	defer d.store.mutex.Unlock()
	d.copy()
	if d.store.finished {
		core.FinishCopy(d.def)
	}
}

// complete is for callers that hold the lock of a's store, or are lowering its file.
func (a *Application) complete(def *core.Def) {
	if d, ok := def.Deferred.(*deferred); ok && d.store == a.store {
		d.copy()
	} else {
		def.Complete()
	}
}

func (d *deferred) copy() {
	if d.copied {
		return
	}
	d.copied = true
	d.Copy(d.def, d.generic)
	if at := d.def.Span; d.delays {
		d.def.Body = &core.Fun{Span: at, Params: []*core.Var{{Span: at, Type: core.Unit}}, Body: d.def.Body}
	}
}

// IsFunction reports whether the body of def, which may be deferred, is a [core.Fun].
func IsFunction(def *core.Def) bool {
	if d, ok := def.Deferred.(*deferred); ok {
		return d.function
	}
	_, ok := def.Body.(*core.Fun)
	return ok
}

// Defer returns a copy of generic that has no code yet.
func (a *Application) Defer(generic *core.Def, inFunctor bool) *core.Def {
	return a.newCopy(generic, inFunctor).def
}

// Delay is [Application.Defer] for a function of unit that computes generic's value.
func (a *Application) Delay(generic *core.Def, inFunctor bool) *core.Def {
	d := a.newCopy(generic, inFunctor)
	d.function, d.delays = true, true
	d.def.Type = core.Arrow(core.Label{}, core.Unit, d.def.Type)
	d.def.Name = cmp.Or(d.def.Name, a.prefix+"_")
	return d.def
}

func (a *Application) newCopy(generic *core.Def, inFunctor bool) *deferred {
	d := &deferred{Application: a, generic: generic, function: IsFunction(generic)}
	d.def = &core.Def{
		Span: generic.Span, Name: a.Name(generic.Name), File: generic.File, Type: a.Type(generic.Type), InFunctor: inFunctor,
		Copy: true, Fixed: true, Origin: cmp.Or(generic.Origin, generic), Applier: a.store.file, Deferred: d,
	}
	return d
}

// Copy gives def the code of generic, and completes the copies that it mentions.
func (a *Application) Copy(def, generic *core.Def) {
	a.complete(generic)
	r := core.Rewriter{Type: a.types(), Ctor: a.Ctor, Global: a.Global}
	def.Body, def.Assumes = r.Expr(generic.Body), generic.Assumes
	if generic.Requires != nil {
		requires := *generic.Requires
		requires.Test = r.Fun(requires.Test)
		def.Requires = &requires
	}
}

// Global returns what stands for a mention of a definition.
func (a *Application) Global(e *core.Global) core.Expr {
	def := a.Def(e.Def)
	if def == nil {
		return &core.Opaque{Span: e.Span, Cause: "the unknown value " + e.Def.Name, Type: a.Type(e.Def.Type), Inert: true}
	}
	a.complete(def)
	return &core.Global{Span: e.Span, Def: def}
}

// FailsByArgument reports whether the copy def may reach a check whose outcome may
// depend on the functor's argument. The functor's file must be finished.
func FailsByArgument(def *core.Def) bool {
	for checked := range reached(def.Origin) {
		if len(checked.Checks) == 0 {
			continue
		}
		for used := range reached(checked) {
			if used.Foreign && used.InFunctor {
				return true
			}
		}
	}
	return false
}

// reached returns generic and the definitions of functors that it uses, however far.
func reached(generic *core.Def) map[*core.Def]bool {
	met := map[*core.Def]bool{generic: true}
	for queue := []*core.Def{generic}; len(queue) > 0; queue = queue[1:] {
		for _, used := range queue[0].Uses {
			if used.InFunctor && !met[used] {
				met[used] = true
				queue = append(queue, used)
			}
		}
	}
	return met
}
