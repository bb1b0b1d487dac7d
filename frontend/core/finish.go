package core

import (
	"cmp"
	"slices"
)

// Finish fills in all that follows from the bodies of file.Defs: slots and
// captures, the list of checks, and the graph of definitions. Every definition
// of another file that they mention must be finished already.
func Finish(file *File) {
	for i, def := range file.Defs {
		def.Index = int32(i)
	}
	for _, def := range file.Defs {
		layOut(def)
		file.Size += def.Size
		file.Checks = append(file.Checks, def.Checks...)
		for _, used := range def.Uses {
			if used.Deferred != nil {
				layOutCopy(used)
			} else if used.File == file {
				used.UsedBy = append(used.UsedBy, def)
			}
		}
	}
	for _, def := range file.Defs {
		useThroughCopies(def)
	}
	slices.SortStableFunc(file.Checks, func(a, b *Check) int { return cmp.Compare(a.Start, b.Start) })
	findComponents(file.Defs)
}

// useThroughCopies makes def a user of what its deferred copies use and repeat in its file,
// so that a search for a witness can start from def.
func useThroughCopies(def *Def) {
	if !slices.ContainsFunc(def.Uses, func(used *Def) bool { return used.Deferred != nil }) {
		return
	}
	met := map[*Def]bool{}
	for queue := slices.Clone(def.Uses); len(queue) > 0; queue = queue[1:] {
		switch used := queue[0]; {
		case met[used]:
		case used.Deferred == nil:
			if used.File == def.File && !slices.Contains(def.Uses, used) {
				used.UsedBy = append(used.UsedBy, def)
			}
		case used.Applier == def.File:
			queue = append(append(queue, used.Origin), used.Uses...)
		}
		met[queue[0]] = true
	}
}

// FinishCopy is [Finish] for a deferred copy and those that it uses, if they are made after their file was finished.
func FinishCopy(def *Def) {
	if def.Component == nil {
		layOutCopy(def)
		findComponents([]*Def{def})
	}
}

// Beside makes a function that counts as code of origin's file, which is finished.
// Like a deferred copy, it is in no list of that file.
func Beside(origin *Def, name string, t *Type, body *Fun) *Def {
	def := &Def{Span: origin.Span, Name: name, File: origin.File, Type: t, Body: body, Origin: origin, Deferred: complete{}}
	FinishCopy(def)
	return def
}

// complete is code that has been made already.
type complete struct{}

func (complete) Complete() {}

func layOutCopy(def *Def) {
	if def.Size > 0 {
		return
	}
	def.Index = def.Origin.Index
	layOut(def)
	for _, used := range def.Uses {
		if used.Deferred != nil {
			layOutCopy(used)
		}
	}
}

// layout numbers the variables of one definition.
type layout struct {
	def   *Def
	used  map[*Def]bool
	owner map[*Var]*activation
	nodes int32
}

// activation is the function, or the definition's body, being laid out.
type activation struct {
	parent  *activation
	fun     *Fun
	group   map[*Var]*Fun // the LetRec that binds fun, or nil
	slots   int32
	outside map[*Var]int32 // the slots given to variables that are bound elsewhere
}

func (a *activation) newSlot() int32 {
	a.slots++
	return a.slots - 1
}

func layOut(def *Def) {
	l := layout{def: def, used: map[*Def]bool{}, owner: map[*Var]*activation{}}
	top := &activation{}
	l.expr(def.Body, top)
	def.Slots, def.Size = top.slots, l.nodes
	if def.Requires != nil {
		l.expr(def.Requires.Test, &activation{})
	}
}

func (l *layout) bind(v *Var, in *activation) {
	if v != nil && l.owner[v] != in {
		// Resolving a type lets go of the variables that inference linked on the way to it.
		l.owner[v] = in
		v.Slot = in.newSlot()
		v.Type = v.Type.Resolve()
	}
}

// slot finds v in an activation, capturing it on the way if need be.
func (l *layout) slot(v *Var, in *activation) int32 {
	if l.owner[v] == in {
		return v.Slot
	}
	if slot, ok := in.outside[v]; ok {
		return slot
	}
	if in.parent == nil {
		panic("core: unbound variable " + v.Name + " in " + l.def.Name)
	}
	slot := in.newSlot()
	if in.outside == nil {
		in.outside = map[*Var]int32{}
	}
	in.outside[v] = slot
	if sibling := in.group[v]; sibling != nil {
		in.fun.Siblings = append(in.fun.Siblings, Sibling{Fun: sibling, Slot: slot})
		return slot
	}
	in.fun.Captures = append(in.fun.Captures, Capture{Var: v, From: l.slot(v, in.parent), To: slot})
	return slot
}

func (l *layout) expr(e Expr, in *activation) {
	l.nodes++
	switch check := CheckOf(e); {
	case check == nil:
	case l.def.Deferred != nil:
		l.def.Checks = append(l.def.Checks, check)
	case l.def.Copy:
		check.Copies = append(check.Copies, l.def)
	default:
		check.Def, check.Node = l.def, e
		l.def.Checks = append(l.def.Checks, check)
	}
	switch e := e.(type) {
	case *Local:
		e.Slot = l.slot(e.Var, in)
	case *Global:
		if !l.used[e.Def] {
			l.used[e.Def] = true
			l.def.Uses = append(l.def.Uses, e.Def)
		}
	case *Fun:
		l.fun(e, nil, in)
		return
	case *LetRec:
		l.letRec(e, in)
		return
	case *Apply:
		e.Type = e.Type.Resolve()
	case *Construct:
		l.def.Generates = l.def.Generates || e.Ctor.Kind == CtorGenerative
	case *Prim:
		e.Type = e.Type.Resolve()
	case *Let:
		l.bind(e.Var, in)
	case *Match:
		l.patterns(e, in)
	}
	Children(e, func(child Expr) { l.expr(child, in) })
}

func (l *layout) patterns(m *Match, in *activation) {
	bind := func(p Pattern) {
		if b, ok := p.(*PatBind); ok {
			l.bind(b.Var, in)
		}
	}
	for _, c := range m.Clauses {
		WalkPattern(c.Pattern, bind)
	}
	for _, c := range m.Handlers {
		WalkPattern(c.Pattern, bind)
	}
	for _, gap := range m.Gaps {
		WalkPattern(gap, bind)
	}
}

func (l *layout) fun(f *Fun, group map[*Var]*Fun, parent *activation) *activation {
	in := &activation{parent: parent, fun: f, group: group}
	for _, p := range f.Params {
		l.bind(p, in)
	}
	before := l.nodes
	l.expr(f.Body, in)
	f.Def, f.Slots, f.Size = l.def, in.slots, l.nodes-before
	return in
}

// letRec gives all the functions the same captures in the same order, so that
// any of them can rebuild the others.
func (l *layout) letRec(e *LetRec, in *activation) {
	group := make(map[*Var]*Fun, len(e.Vars))
	for i, v := range e.Vars {
		l.bind(v, in)
		group[v] = e.Funs[i]
	}
	members := make([]*activation, len(e.Funs))
	var shared []Capture
	seen := map[*Var]bool{}
	for i, f := range e.Funs {
		members[i] = l.fun(f, group, in)
		for _, c := range f.Captures {
			if !seen[c.Var] {
				seen[c.Var] = true
				shared = append(shared, c)
			}
		}
	}
	for i, f := range e.Funs {
		captures := slices.Clone(shared)
		for j := range captures {
			captures[j].To = l.slot(captures[j].Var, members[i])
		}
		f.Captures, f.Slots, f.Cyclic = captures, members[i].slots, mayRecur(f)
	}
	l.expr(e.Body, in)
}

// mayRecur reports whether f's siblings lead back to it, or to too many to tell.
func mayRecur(f *Fun) bool {
	const enough = 64
	met := []*Fun{f}
	for i := 0; i < len(met); i++ {
		for _, s := range met[i].Siblings {
			if s.Fun == f || len(met) > enough {
				return true
			}
			if !slices.Contains(met, s.Fun) {
				met = append(met, s.Fun)
			}
		}
	}
	return false
}
