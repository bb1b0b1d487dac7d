package input

import (
	"cmp"
	"slices"

	"ocheck/frontend/core"
	"ocheck/internal/memo"
)

// Vocabulary is what can be written after one file's last line. All searches of
// the file share it, and none is charged for what it works out.
type Vocabulary struct {
	File *core.File

	qualifiers memo.Map[*core.Ctor, Qualification]
	ctors      memo.Map[*core.TypeDecl, []*core.Ctor]
	writable   memo.Map[*core.TypeDecl, []*core.Ctor]
	exported   memo.Map[*core.File, []core.Entry]
	producers  memo.Map[*core.TypeDecl, []Producer]
}

// Qualification is how a constructor can be written, if it can.
type Qualification struct {
	// Path is the module in which its name means it.
	Path string
	// Annotation, where its name is hidden by another's, is the type that tells the compiler which is meant.
	Annotation string
	Ok         bool
}

// Qualifier tells how c can be written.
func (v *Vocabulary) Qualifier(c *core.Ctor) Qualification {
	return v.qualifiers.Get(c, func() (q Qualification) {
		if c.Decl == nil {
			return q
		}
		q.Path, q.Ok = v.File.Scope.Qualifier(c)
		if q.Ok || c.Kind != core.CtorDeclared || c.Decl.GADT {
			return q
		}
		q.Annotation, q.Ok = v.File.Scope.TypeName(c.Decl)
		if !q.Ok {
			return Qualification{}
		}
		if len(c.Decl.Params) > 0 {
			q.Annotation = "_ " + q.Annotation
		}
		return q
	})
}

// CanRead reports whether a witness can take apart what c built. It stands inside
// the file, so it sees through the file's own interface.
func (v *Vocabulary) CanRead(c *core.Ctor) bool { return v.Qualifier(c).Ok }

// canWrite reports whether a caller can build a value with c.
func (v *Vocabulary) canWrite(c *core.Ctor) bool { return v.CanRead(c) && !c.Decl.Sealed }

// Constructors lists those of decl that a caller can write, the ones with fewest fields first.
func (v *Vocabulary) Constructors(decl *core.TypeDecl) []*core.Ctor {
	return v.writable.Get(decl, func() []*core.Ctor {
		return slices.DeleteFunc(slices.Clone(v.allConstructors(decl)), func(c *core.Ctor) bool { return !v.canWrite(c) })
	})
}

// allConstructors is Constructors with those whose names are not in scope.
func (v *Vocabulary) allConstructors(decl *core.TypeDecl) []*core.Ctor {
	return v.ctors.Get(decl, func() []*core.Ctor {
		if !IsOpen(decl) {
			return nil
		}
		ctors := slices.Clone(decl.Ctors)
		slices.SortStableFunc(ctors, func(a, b *core.Ctor) int { return cmp.Compare(len(a.Fields), len(b.Fields)) })
		return ctors
	})
}

// Exports lists the values of file that a witness may call and can name: its entry points,
// then what else other files can use. Of a model it lists the makers.
func (v *Vocabulary) Exports(file *core.File) []core.Entry {
	if file == nil {
		return nil
	}
	return v.exported.Get(file, func() (entries []core.Entry) {
		add := func(entry core.Entry) {
			if CanCall(entry) {
				entries = append(entries, entry)
			}
		}
		for _, entry := range file.Entries {
			if file != v.File && entry.Name != "" {
				entry.Name, _ = v.File.Scope.Name(entry.Def)
			}
			add(entry)
		}
		restricted := slices.ContainsFunc(file.Entries, isNamed)
		for _, entry := range file.Exports {
			if !entry.Def.Entered && !file.Model && !restricted {
				entry.Name, _ = v.File.Scope.Name(entry.Def)
				add(entry)
			}
		}
		for _, def := range file.Defs {
			if file.Model && slices.Contains(makers, def.Name) {
				name, _ := v.File.Scope.Name(def)
				add(core.Entry{Def: def, Name: name, Type: def.Type})
			}
		}
		return entries
	})
}

func isNamed(e core.Entry) bool { return e.Kind == core.EntryNamed }

// Operations lists what may make or take values of decl: its file's entry
// points, and the other members of a functor's application that it is part of.
func (v *Vocabulary) Operations(decl *core.TypeDecl) []core.Entry {
	members := slices.DeleteFunc(v.File.Scope.Operations(decl), func(e core.Entry) bool { return !CanCall(e) })
	return slices.Concat(v.Exports(decl.File), members)
}

// CanCall reports whether entry has a name, and the labels that its type shows.
// Under -nolabels an interface may give it others than its definition does.
func CanCall(entry core.Entry) bool {
	shown, _ := Signature(entry.Type)
	own, _ := Signature(entry.Def.Type)
	n := min(len(shown), len(own))
	return entry.Name != "" && slices.EqualFunc(shown[:n], own[:n], func(a, b *core.Type) bool { return a.Label == b.Label })
}

// maxPicks bounds how deep in a result a function or a sealed value is looked for.
const maxPicks = 2

// Producer is an export from whose result a value of some sealed type can be picked.
type Producer struct {
	entry core.Entry
	path  []core.Step
	gives *core.Type // at the end of path
	Arity int
}

// circular is the least weight of a producer that needs a value of the type that it gives.
const circular = 100

// weight is least for the simplest producer.
func (p Producer) weight() int {
	const large = 200 // nodes
	weight := p.Arity + 2*len(p.path)
	if p.entry.Def.Component.Reach > large {
		weight += 3 // it may well read a file
	}
	arrows, _ := Signature(p.entry.Type)
	if slices.ContainsFunc(arrows, func(a *core.Type) bool { return Head(a.Args[0]).Decl == p.gives.Decl }) {
		weight += circular
	}
	return weight
}

// ProducersOf lists the ways to get a value of a type that cannot be built, simplest first.
func (v *Vocabulary) ProducersOf(decl *core.TypeDecl) []Producer {
	if decl.File == nil {
		return nil
	}
	return v.producers.Get(decl, func() (producers []Producer) {
		for _, entry := range v.Operations(decl) {
			arrows, result := Signature(entry.Type)
			v.parts(result, nil, func(part *core.Type, path []core.Step) {
				if part.Decl == decl && !v.hasAmbiguous(part) {
					producers = append(producers, Producer{entry: entry, path: path, gives: part, Arity: len(arrows)})
				}
			})
		}
		slices.SortStableFunc(producers, func(a, b Producer) int {
			return cmp.Compare(a.weight(), b.weight())
		})
		return producers
	})
}

// hasAmbiguous reports whether t mentions a declaration that stands for several types of the compiler's.
func (v *Vocabulary) hasAmbiguous(t *core.Type) bool {
	queue := []*core.Type{t}
	for i := 0; i < len(queue) && i < maxTypeSize; i++ {
		part := Head(queue[i])
		if part.Decl != nil && v.File.Scope.IsAmbiguous(part.Decl) {
			return true
		}
		queue = append(queue, part.Args...)
	}
	return false
}

// parts visits t and the types of what a caller can pick out of it.
func (v *Vocabulary) parts(t *core.Type, path []core.Step, visit func(*core.Type, []core.Step)) {
	t = Head(t)
	visit(t, path)
	if t.Kind != core.TypeNamed || len(path) == maxPicks {
		return
	}
	const maxChoices = 3
	ctors := v.Constructors(t.Decl)
	if len(ctors) > maxChoices {
		return
	}
	for _, c := range ctors {
		for i := range c.Fields {
			if c != core.Cons || i == 0 {
				v.parts(c.FieldType(t, i), append(slices.Clip(path), core.Step{Ctor: c, Index: i}), visit)
			}
		}
	}
}
