package witness

import (
	"slices"
	"strconv"
	"strings"

	"ocheck/analyses/concrete"
	"ocheck/analyses/interp"
	"ocheck/analyses/witness/input"
	"ocheck/analyses/witness/render"
	"ocheck/frontend/core"
)

// Refute looks for a call of def that breaks claim.
func (s *Searcher) Refute(def *core.Def, claim *core.Claim, budget int) (Violation, bool) {
	file := def.File
	if file.Scope == nil || def.InFunctor {
		return Violation{}, false
	}
	name, ok := file.Scope.Name(def)
	r := &refutation{def: def, claim: claim}
	x := s.newSearch(file, r, concrete.Mode{}, budget)
	if !ok || x.program(x.mode).Ending != concrete.Returned {
		return Violation{}, false
	}
	x.plain, x.target = true, def
	x.pool = &pool{defs: []*core.Def{def}}
	r.search = x
	entry := core.Entry{Def: def, Name: name, Type: def.Type}
	if i := slices.IndexFunc(file.Entries, func(e core.Entry) bool { return e.Def == def && e.Name == name && input.CanCall(e) }); i >= 0 {
		entry = file.Entries[i]
	} else if isSigned(def) {
		return Violation{}, false
	}
	call := x.Apply(x.Named(entry, (&input.Instance{Rest: core.Int}).Ground(entry.Type)), claim.Arity, nil)
	if call.Kind != input.Apply || len(call.Parts) != claim.Arity+1 {
		return Violation{}, false
	}
	x.start(call, 0)
	x.run()
	if !x.done || !x.startsBare(r.found, x.mode) || !x.program(x.mode).Linked(nil) {
		return Violation{}, false
	}
	r.found.in = x.shrink(r.found, shrinkBudget, r.holdsInOtherOrder)
	return r.violation(r.found.in, r.breach(x.newTrial(r.found, x.mode, setup{}))), true
}

// isSigned reports whether a module's signature may give def another type after the file's last line.
func isSigned(def *core.Def) bool { return def.Fixed && strings.Contains(def.Name, ".") }

// refutation is the goal of breaking one claim.
type refutation struct {
	*search
	def   *core.Def
	claim *core.Claim
	found candidate
}

func (r *refutation) reached(t *trial) bool { return r.breach(t) != nil }

func (r *refutation) offer(c candidate) bool {
	r.found = c
	return r.holdsInOtherOrder(c)
}

func (r *refutation) holdsInOtherOrder(c candidate) bool {
	other := concrete.Mode{Order: interp.LeftToRight}
	if r.program(other).Ending != concrete.Returned {
		return false
	}
	_, reached := r.attempt(candidate{c.in, 2 * c.fuel}, other, nil)
	return reached
}

// breach is a broken equality. For a write, left is the location and right is unused.
type breach struct {
	left, right core.Path
	global      *core.Def // at the root of left, in the place of an argument
	cell        cell      // that was written
	place       concrete.Place
}

// frameRun is a call whose arguments and result are at hand.
type frameRun struct {
	*trial
	*input.Maker
	args   []concrete.Value
	result concrete.Value
}

// breach runs t's input and returns what it breaks, or nil.
func (r *refutation) breach(t *trial) *breach {
	call := t.in.Call()
	out := t.prepare()
	f := &frameRun{trial: t, Maker: r.Maker}
	if out.Ending == concrete.Returned {
		f.args, out = t.all(call.Parts[1:], nil, interp.LeftToRight)
	}
	var before []location
	if out.Ending == concrete.Returned {
		if r.claim.Kind == core.ClaimWrites {
			before = f.locations(r.def, r.claim)
		}
		t.TrackPlaces()
		out = t.Call(r.def, f.args...)
	}
	t.ending, f.result = out.Ending, out.Value
	if out.Ending != concrete.Returned {
		return nil
	}
	switch r.claim.Kind {
	case core.ClaimWrites:
		return f.written(before)
	case core.ClaimModifies:
		if len(r.claim.Paths) == 0 {
			return nil
		}
		return f.modified(core.Path{Root: r.claim.Paths[0].Root}, r.claim.Paths)
	}
	for _, eq := range r.claim.Equalities {
		if b := f.unequal(eq.Left, eq.Right); b != nil {
			return b
		}
	}
	return nil
}

// violation writes the call of in, and the assert that fails after it.
func (r *refutation) violation(in *input.Input, b *breach) Violation {
	p := render.New(r.Vocabulary, in)
	call := in.Call()
	global := render.Text{Level: render.Atomic}
	if b.global != nil {
		global.Source, _ = r.File.Scope.Name(b.global)
		p.Taken[global.Source] = true
	}
	for i, arg := range call.Parts[1:] {
		isRead := b.global == nil && (i == b.left.Root || i == b.right.Root)
		// A call among the arguments is bound too, to fix the order in which they run.
		if isRead || arg.HasCall() {
			p.Bind(arg, r.parameter(i, "arg"))
		}
	}
	result := p.Term(call)
	if r.claim.Kind != core.ClaimWrites && (b.left.Root == core.Result) == (b.right.Root == core.Result) {
		result = p.Let("result", result)
	}
	read := func(path core.Path) render.Text {
		from := result
		if b.global != nil {
			from = global
		} else if path.Root != core.Result {
			from = p.Term(call.Parts[1+path.Root])
		}
		for _, step := range path.Steps {
			from = p.Pick(from, step)
		}
		return from
	}
	left, right := read(b.left), read(b.right)
	if r.claim.Kind == core.ClaimWrites {
		if b.cell.isElement() {
			left = p.Element(left, b.cell.of.Kind(), b.cell.index)
		}
		right = p.Let("before", left)
		p.Statement(call)
	}
	equality := left.At(render.Applied) + " = " + right.At(render.Applied)
	if !r.File.Scope.Standard("=") {
		equality = p.Standard("=") + " " + left.At(render.Atomic) + " " + right.At(render.Atomic)
	}
	return Violation{Expr: p.Finish("assert (" + equality + ")"), Path: r.describe(b), Site: b.place.Expr, File: b.place.File}
}

// parameter is the name of argument i, if it has one.
func (r *refutation) parameter(i int, otherwise string) string {
	fun, _ := r.def.Body.(*core.Fun)
	for fun != nil && i >= len(fun.Params) {
		i -= len(fun.Params)
		fun, _ = fun.Body.(*core.Fun)
	}
	if fun == nil || fun.Params[i].Name == "" || render.IsOperator(fun.Params[i].Name) {
		return otherwise
	}
	return fun.Params[i].Name
}

// describe names the part that changed, as an attribute would.
func (r *refutation) describe(b *breach) string {
	path, name := b.left, "result"
	if r.claim.Kind == core.ClaimModifies {
		path = b.right
	}
	if b.global != nil {
		name = b.global.Name
	} else if path.Root != core.Result {
		name = r.parameter(path.Root, "$"+strconv.Itoa(path.Root+1))
	}
	for _, step := range path.Steps {
		name += step.Spelling()
	}
	return name
}
