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
	d.copyAs(d.def, d.generic, d.delays)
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
	def := a.newCopy(generic, inFunctor).def
	a.takeLocals(def)
	return def
}

// Delay is [Application.Defer] for a function of unit that computes generic's value.
func (a *Application) Delay(generic *core.Def, inFunctor bool) *core.Def {
	d := a.newCopy(generic, inFunctor)
	d.function, d.delays = true, true
	d.def.Type = core.Arrow(core.Label{}, core.Unit, d.def.Type)
	d.def.Name = cmp.Or(d.def.Name, a.prefix+"_")
	a.takeLocals(d.def)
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
func (a *Application) Copy(def, generic *core.Def) { a.copyAs(def, generic, false) }

func (a *Application) copyAs(def, generic *core.Def, delayed bool) {
	a.complete(generic)
	code := generic.Body
	if delayed {
		code = &core.Fun{Span: def.Span, Params: []*core.Var{{Span: def.Span, Type: core.Unit}}, Body: code}
	}
	def.Body, def.Assumes = a.rewrite(def, code), generic.Assumes
	if generic.Requires != nil {
		requires := *generic.Requires
		requires.Test, _ = a.rewrite(def, requires.Test).(*core.Fun)
		def.Requires = &requires
	}
}

// rewrite copies code for def.
func (a *Application) rewrite(def *core.Def, code core.Expr) core.Expr {
	params := a.parameters(def)
	r := core.Rewriter{Type: a.types(), Ctor: a.Ctor, Global: func(e *core.Global) core.Expr { return a.mention(e, params) }}
	code = r.Expr(code)
	if fun, ok := code.(*core.Fun); ok {
		fun.Params = append(params, fun.Params...)
	}
	return code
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
