package lower

import (
	"strings"
	"sync"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/stdlib"
	"ocheck/frontend/syntax"
	"ocheck/internal/memo"
)

// model is one lowered file of a model. It depends on no setting, so a process lowers each once.
type model struct {
	out        Output
	whole      *scope.Module // with its helpers
	primitives map[string]*scope.Value
}

var (
	models        memo.Map[stdlib.Place, *model]
	shippedByName memo.Map[string, *scope.Module]
)

// Models returns the lowered parts of a module's model.
func Models(name string) []Output {
	return []Output{loadModel(name, stdlib.Common).out, loadModel(name, stdlib.More).out}
}

func loadModel(name string, part stdlib.Part) *model {
	return models.Get(stdlib.Place{Module: name, Part: part}, func() *model { return lowerModel(name, part) })
}

// lowerModel lowers a part, which may be empty. It sees the helpers of Stdlib, and those of its own first part.
func lowerModel(name string, part stdlib.Part) *model {
	source, _ := stdlib.Source(name, part)
	tree, err := syntax.Parse(syntax.Text{Bytes: source}, syntax.Implementation)
	if err != nil {
		panic(err)
	}
	l := newLowerer(Input{Path: stdlib.FileName(name, part), Impl: tree}, true)
	l.primitives = map[string]*scope.Value{}
	l.env.Find = func(key scope.Key) (scope.Entry, bool) {
		if key.Space == scope.Modules {
			return scope.Entry{Module: &scope.Module{Model: key.Name}}, true
		}
		if name == "Stdlib" || stdlib.Find("Stdlib", key) == stdlib.Never {
			return scope.Entry{}, false
		}
		return loadModel("Stdlib", stdlib.Common).inMore("Stdlib", key)
	}
	l.env.Include(scope.Inclusion{Module: predefined()})
	if name != "Stdlib" {
		l.env.Include(scope.Inclusion{Module: loadModel("Stdlib", stdlib.Common).whole})
	}
	if part == stdlib.More {
		l.env.Include(scope.Inclusion{Module: loadModel(name, stdlib.Common).whole})
	}
	l.implementation(nil)
	l.finish()
	if name == "Stdlib" && part == stdlib.Common {
		for short := range shortcuts {
			e, _ := l.module.Lookup(valueKey(short))
			e.Value.Intrinsic = short
		}
	}
	l.out.Problems = append(l.out.Problems, tree.Problems...)
	return &model{out: l.out, whole: l.module, primitives: l.primitives}
}

// inMore looks key up in the second part of the model of which m is the first, unless m has it.
func (m *model) inMore(name string, key scope.Key) (scope.Entry, bool) {
	_, inFirst := m.whole.Lookup(key)
	_, isPredefined := predefined().Lookup(key)
	if _, hasMore := stdlib.Source(name, stdlib.More); inFirst || !hasMore || isPredefined && name == "Stdlib" {
		return scope.Entry{}, false
	}
	return loadModel(name, stdlib.More).whole.Lookup(key)
}

// shipped stands for the compiler's module of this name, or is an unknown one.
func shipped(name string) *scope.Module {
	if stdlib.Ships(name) {
		return &scope.Module{Model: name}
	}
	return &scope.Module{Unknown: true, Name: name, Standard: stdlib.Find("Stdlib", moduleKey(name)) != stdlib.Never}
}

// loadShipped gives the names of a top-level module that ships with the compiler, or of a helper of the models.
func loadShipped(name string) *scope.Module {
	return shippedByName.Get(name, func() *scope.Module {
		if base, ok := stdlib.Unlabelled(name); ok {
			return labelled(name, loadShipped(base))
		}
		if name == "Pervasives" { // Stdlib's old name, from before it held modules
			return &scope.Module{Find: func(key scope.Key) (scope.Entry, bool) {
				e, ok := loadShipped("Stdlib").Lookup(key)
				e.Unsure = false
				return e, ok && stdlib.Find(name, key) != stdlib.Never
			}}
		}
		m := loadModel(name, stdlib.Common)
		if !stdlib.Ships(name) {
			return m.whole
		}
		return publicPart(name, m.whole, func(key scope.Key) (scope.Entry, bool) { return m.inMore(name, key) })
	})
}

// publicPart hides the helpers of whole, the model of the module at path. The real names that
// it lacks are asked of more, if there is one, and are otherwise unknown.
func publicPart(path string, whole *scope.Module, more func(scope.Key) (scope.Entry, bool)) *scope.Module {
	public, rest := &scope.Module{}, &scope.Module{Standard: true}
	if path == "Stdlib" {
		public.Include(scope.Inclusion{Module: predefined()})
	}
	keys, _ := whole.Keys()
	for _, key := range keys {
		if e, ok := whole.Lookup(key); ok && stdlib.Find(path, key) != stdlib.Never {
			public.Bind(key, publish(path, key, e))
		}
	}
	bound := *public // with no Find
	var later memo.Map[scope.Key, scope.Entry]
	public.Find = func(key scope.Key) (scope.Entry, bool) {
		if stdlib.Find(path, key) == stdlib.Never {
			return scope.Entry{}, false
		}
		if _, ok := bound.Lookup(key); ok {
			return scope.Entry{}, false
		}
		return later.Get(key, func() scope.Entry {
			if key.Space == scope.Modules && path == "Stdlib" {
				return scope.Entry{Module: shipped(key.Name), Unsure: isUnsure(path, key)}
			}
			if base, ok := stdlib.Unlabelled(path + "." + key.Name); ok && key.Space == scope.Modules {
				return scope.Entry{Module: labelled(path+"."+key.Name, shippedAt(base))}
			}
			if more != nil {
				if e, ok := more(key); ok {
					return publish(path, key, e)
				}
			}
			if key.Space == scope.Modules && !strings.HasPrefix(key.Name, "Make") { // which is a functor
				return publish(path, key, scope.Entry{Module: &scope.Module{}})
			}
			return scope.Entry{From: rest, Unsure: isUnsure(path, key)}
		}), true
	}
	return public
}

// isUnsure reports whether some compilers lack a name. After `open List`, `take` may still be the one that was defined before.
func isUnsure(path string, key scope.Key) bool { return stdlib.Find(path, key) == stdlib.Sometimes }

// publish makes e fit for users to see under key in the module at path.
func publish(path string, key scope.Key, e scope.Entry) scope.Entry {
	inner := path + "." + key.Name
	switch {
	case key.Space != scope.Modules || e.Module.Model != "":
	case e.Module.Functor == nil:
		e.Module = publicPart(inner, e.Module, nil)
	default:
		f := *e.Module.Functor
		f.Result = f.Result.Map(func(key scope.Key, e scope.Entry) scope.Entry {
			e.Unsure = isUnsure(inner, key)
			return e
		}, func(m *scope.Module) *scope.Module { return m })
		e.Module = &scope.Module{Functor: &f}
	}
	e.Unsure = isUnsure(path, key)
	return e
}

// shippedAt gives the module at a path such as "Float.Array".
func shippedAt(path string) *scope.Module {
	top, inner, nested := strings.Cut(path, ".")
	if !nested {
		return loadShipped(top)
	}
	e, _ := loadShipped(top).Lookup(moduleKey(inner))
	return e.Module
}

// predefined holds the names that the compiler itself binds, and ref.
var predefined = sync.OnceValue(func() *scope.Module {
	m := &scope.Module{}
	ctors := []*core.Ctor{core.AssertFailure, core.MatchFailure, core.InvalidArgument, core.StackOverflow, core.OutOfMemory}
	for _, d := range []*core.TypeDecl{
		core.IntDecl, core.CharDecl, core.StringDecl, core.BytesDecl, core.FloatDecl, core.Int32Decl, core.Int64Decl,
		core.NativeintDecl, core.ArrayDecl, core.LazyDecl, core.ExnDecl, core.UnitDecl, core.BoolDecl, core.ListDecl,
		core.OptionDecl, core.RefDecl,
	} {
		m.Bind(scope.Key{Space: scope.Types, Name: d.Name}, scope.Entry{Type: d})
		ctors = append(ctors, d.Ctors...)
	}
	for _, c := range ctors {
		eachName(c, func(key scope.Key) { m.Bind(key, scope.Entry{Ctor: c}) })
	}
	return m
})

// eachName visits a constructor's name, or a record's fields.
func eachName(c *core.Ctor, visit func(scope.Key)) {
	if c.Name != "" {
		visit(scope.Key{Space: scope.Ctors, Name: c.Name})
		return
	}
	for _, f := range c.Fields {
		visit(scope.Key{Space: scope.Fields, Name: f.Name})
	}
}

// projectNames gives the names that are bound before a file's first line.
func projectNames(resolve func(string) *scope.Module) func(scope.Key) (scope.Entry, bool) {
	standard := loadShipped("Stdlib")
	var modules memo.Map[string, *scope.Module]
	return func(key scope.Key) (scope.Entry, bool) {
		if key.Space != scope.Modules {
			return standard.Lookup(key)
		}
		m := modules.Get(key.Name, func() *scope.Module {
			if own := resolve(key.Name); own != nil {
				return own
			}
			return shipped(key.Name)
		})
		return scope.Entry{Module: m}, true
	}
}
