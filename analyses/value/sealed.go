package value

import (
	"slices"

	"ocheck/analyses/effort"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// sealedInvariants holds, for each sealed type of one file that has one, what is true
// of every value that the file's exports can produce.
type sealedInvariants struct {
	arena  *term.Arena
	byType map[*core.TypeDecl]*exit
}

func (tk *task) assumeInvariant(s state.State, n *term.Node, source *term.Arena, e *exit) state.State {
	s = tk.translate(source, state.Pair(e.results, []term.Value{n})).Conjoin(s, e.disjuncts(), true)
	s.Disjuncts = tk.Limit(s.Disjuncts, tk.Plan.Cases)
	return s
}

// invariantOf returns the invariants that have one for t, or nil.
func (a *Analyzer) invariantOf(t *core.Type) *sealedInvariants {
	decl := sealedHead(t)
	if decl == nil {
		return nil
	}
	known := a.sealed.Get(decl.File, func() *sealedInvariants { return a.inferInvariants(decl.File) })
	if e := known.byType[decl]; e == nil || len(e.rows) == 0 || state.AlwaysTrue(e.disjuncts()) {
		return nil
	}
	return known
}

// sealedSolver is the least fixpoint of what the exports of one file give.
type sealedSolver struct {
	task *task
	file *core.File
	made map[*core.TypeDecl]*relation
	// open holds the types that callers may get in a way that is not followed.
	open map[*core.TypeDecl]bool
	grew bool
}

func (a *Analyzer) inferInvariants(file *core.File) *sealedInvariants {
	found := &sealedInvariants{byType: map[*core.TypeDecl]*exit{}}
	if file.Partial {
		return found
	}
	// The effort depends on the exports that produce sealed values, and on no other code.
	root := &core.Def{Name: file.Module, File: file, Component: new(core.Component)}
	for _, e := range file.Exports {
		if _, result := signatureOf(e.Type); len(handedOut(file, result, true)) > 0 {
			root.Uses = append(root.Uses, e.Def)
		}
	}
	var p *sealedSolver
	finished := slices.ContainsFunc(a.policy.SealedPlans(root), func(plan effort.Plan) bool {
		return a.runWith(root, plan, func(tk *task) {
			p = &sealedSolver{task: tk, file: file, made: map[*core.TypeDecl]*relation{}, open: map[*core.TypeDecl]bool{}, grew: true}
			found.arena = tk.Arena
			p.solve()
		}).abandoned == ""
	})
	if !finished {
		return found
	}
	for decl, r := range p.made {
		if !p.open[decl] {
			found.byType[decl] = r.exits[0]
		}
	}
	return found
}

func (p *sealedSolver) solve() {
	for p.grew {
		p.grew = false
		var producer state.Label
		for _, entry := range p.file.Exports {
			params, result := signatureOf(entry.Type)
			for _, t := range params {
				p.markOpen(t, false)
			}
			if len(handedOut(p.file, result, true)) > 0 {
				producer++
			}
			if p.produces(result) {
				p.task.path, p.task.caller.entered = producer, map[*core.Fun]int{}
				p.call(entry.Def, params, result)
			}
		}
	}
}

func (p *sealedSolver) call(def *core.Def, params []*core.Type, result *core.Type) {
	tk := p.task
	s, args := tk.Start(), make([]term.Value, len(params))
	for i, t := range params {
		n := tk.Fresh(t, term.Modelled)
		switch decl := sealedHead(t); {
		case decl == nil || decl.File != p.file || p.open[decl]:
		case p.made[decl] == nil:
			return
		default:
			s = tk.assumeInvariant(s, n, tk.Arena, p.made[decl].exits[0])
		}
		args[i] = n
	}
	s.Mem.Heap = tk.Havoc()
	returned, _ := tk.raiser.catching(s, func() state.Outcomes { return tk.caller.callDef(def, args, result) })
	for _, o := range returned {
		p.handOut(o.State, o.Value, result, term.MaxTypeDepth)
	}
}

// add notes that v is a value of the sealed type decl that a caller gets in state s.
func (p *sealedSolver) add(decl *core.TypeDecl, s state.State, v term.Value) {
	r := p.made[decl]
	if r == nil {
		result := p.task.Fresh(term.TypeOf(v), term.Modelled)
		r = &relation{exits: []*exit{{template: result, results: []*term.Node{result}}}}
		p.made[decl] = r
	}
	s, _ = p.task.escaper.moveToHeap(s, v)
	before := r.version
	p.task.solver.extend(r, r.exits[0], state.Outcome{State: s, Value: v}, nil, nil)
	p.grew = p.grew || r.version != before
}

func (p *sealedSolver) produces(t *core.Type) bool {
	return slices.ContainsFunc(handedOut(p.file, t, true), func(d *core.TypeDecl) bool { return !p.open[d] })
}

// markOpen gives up on the types that a value of type t hands to a caller who holds
// it, if positive is set, or who supplies it, if not.
func (p *sealedSolver) markOpen(t *core.Type, positive bool) {
	for _, d := range handedOut(p.file, t, positive) {
		p.grew = p.grew || !p.open[d]
		p.open[d] = true
	}
}

// handOut notes that a caller gets v, of type t, in state s.
func (p *sealedSolver) handOut(s state.State, v term.Value, t *core.Type, depth int) {
	if !s.Reachable() || !p.produces(t) {
		return
	}
	decl := t.Expand().Decl
	switch sealed := sealedHead(t); {
	case sealed != nil && sealed.File == p.file:
		p.add(sealed, s, v)
		for _, inner := range visibleParts(sealed, asSealed(t).Args) {
			p.markOpen(inner, true)
			p.markOpen(inner, false)
		}
	case sealed == nil && decl == core.ListDecl && depth > 0 && p.task.Plan.Members:
		p.handOutElements(s, v, t.Expand().Args[0], depth-1)
	case sealed != nil || depth == 0 || decl == nil || len(decl.Ctors) == 0 || decl.GADT || decl.HasMutable() || term.IsContainer(decl):
		p.markOpen(t, true)
	default:
		for _, ctor := range decl.Ctors {
			passed, _ := p.task.TestCtor(s, v, ctor)
			for i := range ctor.Fields {
				p.handOut(passed, p.task.builder.Field(v, ctor, i), ctor.FieldType(t, i), depth-1)
			}
		}
	}
}

// handOutElements notes that a caller gets each element of list, which has type t.
func (p *sealedSolver) handOutElements(s state.State, list term.Value, t *core.Type, depth int) {
	each := p.task.Fresh(t, term.Modelled)
	p.handOut(p.task.AssumeMember(s, each, list), each, t, depth)
}
