package value

import (
	"maps"
	"slices"

	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// invariant is what holds of the records of a subject. It never changes once it is inferred.
type invariant struct {
	always *recordBounds
	// written holds of those that have been written. It is nil unless the subject is a local reference.
	written *recordBounds
}

// inference is the least fixpoint of an invariant: each definition that builds or
// writes the records is analysed under it, and makes it grow, until none does.
type inference struct {
	invariant
	analyzer *Analyzer
	subject  subject
	// roots are analysed for any use. Helpers are functions that only roots and other
	// helpers can call, and are analysed at those calls alone.
	roots   []*core.Def
	helpers map[*core.Def]bool
	called  int // the helpers that some code mentions

	// Of the task under way:
	root    *core.Def
	leading map[*core.Def]map[*core.Fun]bool // the answers of leadsToSite
	assumed bool                             // it has assumed the invariant
	grew    bool
}

// infer returns the invariant of a subject, or nil if there is none.
func (a *Analyzer) infer(of subject) *invariant {
	in := &inference{analyzer: a, subject: of, helpers: map[*core.Def]bool{}}
	in.always = newRecordBounds(of.ctor, of.typ())
	if of.variable != nil && of.ctor == core.Ref {
		in.written = newRecordBounds(of.ctor, of.typ())
	}
	if in.saysNothing() {
		return nil
	}
	for _, def := range a.writersOf(of) {
		in.add(def)
	}
	if !a.policy.InfersInvariant(in.roots) || !in.solve() || !in.always.shown {
		return nil
	}
	if in.written != nil && !in.written.shown {
		in.written = nil
	}
	return &in.invariant
}

func (known *invariant) saysNothing() bool {
	return known.always.saysNothing() && (known.written == nil || known.written.saysNothing())
}

// writersOf lists the definitions that build or write the records of a subject.
func (a *Analyzer) writersOf(of subject) []*core.Def {
	switch {
	case of.variable != nil:
		return []*core.Def{of.def}
	case of.def != nil:
		return slices.DeleteFunc(append([]*core.Def{of.def}, of.def.UsedBy...), func(def *core.Def) bool { return !a.writes(def, of) })
	}
	file := of.ctor.Decl.File
	return a.makers.Get(file, func() map[*core.Ctor][]*core.Def {
		makers := map[*core.Ctor][]*core.Def{}
		for _, def := range file.Defs {
			core.Walk(def.Body, func(e core.Expr) {
				if c := core.RecordMadeBy(e); c != nil && c.Decl.Confined && !slices.Contains(makers[c][max(0, len(makers[c])-1):], def) {
					makers[c] = append(makers[c], def)
				}
			})
		}
		return makers
	})[of.ctor]
}

func (a *Analyzer) writes(def *core.Def, of subject) bool {
	for site, s := range a.sitesOf(def).subjects {
		if s == of && core.RecordMadeBy(site) != nil {
			return true
		}
	}
	return false
}

// add makes def a helper if it can be one, and else a root.
func (in *inference) add(def *core.Def) {
	if in.helpers[def] || slices.Contains(in.roots, def) {
		return
	}
	_, isFun := def.Body.(*core.Fun)
	if !isFun || !def.Hidden || !in.analyzer.policy.InfersAtCalls(def, in.called) {
		in.roots = append(in.roots, def)
		return
	}
	in.helpers[def] = true
	if len(def.UsedBy) > 0 {
		in.called++
	}
	for _, user := range def.UsedBy {
		in.add(user)
	}
}

// missed notes that the task did not follow some use of def. A helper must then be a root.
func (in *inference) missed(def *core.Def) {
	if in != nil && in.helpers[def] {
		delete(in.helpers, def)
		in.roots = append(in.roots, def)
	}
}

// watches reports whether what def builds and writes counts in the task under way.
func (in *inference) watches(def *core.Def) bool { return def == in.root || in.helpers[def] }

// leadsToSite reports whether calling fun may build or write a record in a way that counts.
func (in *inference) leadsToSite(fun *core.Fun) bool {
	if !in.watches(fun.Def) {
		return false
	}
	if in.leading[fun.Def] == nil {
		sites := in.analyzer.sitesOf(fun.Def)
		in.leading[fun.Def] = funsLeadingTo(fun.Def, func(e core.Expr) bool {
			global, ok := e.(*core.Global)
			return ok && in.helpers[global.Def] || sites.subjects[e] == in.subject && core.RecordMadeBy(e) != nil
		})
	}
	return in.leading[fun.Def][fun]
}

// solve reports whether it reached a fixpoint that says something.
func (in *inference) solve() bool {
	// A root is stable until the invariant that it assumed grows.
	stable, dependent := map[*core.Def]bool{}, map[*core.Def]bool{}
	for {
		i := slices.IndexFunc(in.roots, func(def *core.Def) bool { return !stable[def] })
		if i < 0 {
			return true
		}
		def := in.roots[i]
		in.assumed, in.grew = false, false
		if !in.analyse(def) || in.saysNothing() {
			return false
		}
		stable[def], dependent[def] = true, in.assumed
		if in.grew {
			maps.DeleteFunc(stable, func(def *core.Def, _ bool) bool { return dependent[def] })
			// The others go first, so that the invariant grows in few large steps.
			in.roots = slices.Concat(in.roots[i+1:], in.roots[:i+1])
		}
	}
}

// analyse shows the invariant all that any use of def builds and writes. It fails if no plan finishes.
func (in *inference) analyse(def *core.Def) bool {
	for _, plan := range in.analyzer.policy.InferencePlans(def) {
		in.root, in.leading = def, map[*core.Def]map[*core.Fun]bool{}
		found := in.analyzer.runWith(def, plan, func(tk *task) {
			tk.keeper.inferring = in
			// What earlier code has written is not known.
			start := tk.Start()
			start.Mem.Heap = tk.Havoc()
			returned, raised := tk.raiser.catching(start, func() state.Outcomes {
				if fun, ok := def.Body.(*core.Fun); ok {
					return tk.caller.callRoot(term.Values(tk.inputs(paramTypes(fun))))
				}
				return tk.interp.Load(def)
			})
			tk.escaper.escapeAll(term.Modelled, append(returned, raised...))
		})
		if found.abandoned == "" {
			return true
		}
	}
	return false
}
