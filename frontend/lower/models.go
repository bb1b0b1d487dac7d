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

// model is a module that ships with the compiler, with its model lowered if it
// has one. It depends on no setting, so a process lowers each once.
type model struct {
	out Output
	// whole has the model's helpers too, and exports just the real module's names.
	whole, exports *scope.Module
	primitives     map[string]*scope.Value
}

var models memo.Map[string, *model] // by module name

// Model returns the lowered model of a module that ships with the compiler.
func Model(name string) Output { return loadModel(name).out }

func loadModel(name string) *model {
	return models.Get(name, func() *model { return lowerModel(name) })
}

func lowerModel(name string) *model {
	source, _ := stdlib.Source(name) // with no model, all its names are unknown values
	tree, err := syntax.Parse(syntax.Text{Bytes: source}, syntax.Implementation)
	if err != nil {
		panic(err)
	}
	l := newLowerer(Input{Path: strings.ToLower(name[:1]) + name[1:] + ".ml", Impl: tree}, true)
	l.primitives = map[string]*scope.Value{}
	l.env.Find = func(key scope.Key) (scope.Entry, bool) {
		return scope.Entry{Module: shipped(key.Name)}, key.Space == scope.Modules
	}
	l.env.Include(scope.Inclusion{Module: predefined()})
	if name != "Stdlib" {
		l.env.Include(scope.Inclusion{Module: loadModel("Stdlib").whole})
	}
	l.implementation(nil)
	l.finish()
	l.out.Problems = append(l.out.Problems, tree.Problems...)
	return &model{out: l.out, whole: l.module, exports: publicPart(name, l.module), primitives: l.primitives}
}

// shipped is the compiler's module of this name, or an unknown one.
func shipped(name string) *scope.Module {
	if stdlib.Ships(name) {
		return &scope.Module{Model: name}
	}
	return &scope.Module{Unknown: true, Name: name, Standard: stdlib.Find("Stdlib", moduleKey(name)) != stdlib.Never}
}

func formatDecl() *core.TypeDecl {
	e, _ := loadModel("Stdlib").exports.Lookup(scope.Key{Space: scope.Types, Name: "format6"})
	return e.Type
}

// publicPart hides the helpers of whole, the model of the module at path, and adds as
// unknown the real names that it leaves out. A name that some compilers lack
// is unsure: after `open List`, `take` may still be the one that was defined before.
func publicPart(path string, whole *scope.Module) *scope.Module {
	public, rest := &scope.Module{}, &scope.Module{Standard: true}
	if path == "Stdlib" {
		public.Include(scope.Inclusion{Module: predefined()})
	}
	keys, _ := whole.Keys()
	for _, key := range keys {
		e, ok := whole.Lookup(key)
		presence := stdlib.Find(path, key)
		if !ok || presence == stdlib.Never || e.From != nil {
			continue
		}
		if path == "Stdlib" && e.Value != nil && shortcuts[key.Name] != nil {
			e.Value.Intrinsic = key.Name
		}
		if key.Space == scope.Modules && e.Module.Model == "" && e.Module.Functor == nil {
			e.Module = publicPart(path+"."+key.Name, e.Module)
		}
		e.Unsure = presence == stdlib.Sometimes
		public.Bind(key, e)
	}
	var inner memo.Map[string, *scope.Module]
	public.Find = func(key scope.Key) (scope.Entry, bool) {
		presence := stdlib.Find(path, key)
		e := scope.Entry{Unsure: presence == stdlib.Sometimes}
		switch {
		case presence == stdlib.Never:
			return e, false
		case key.Space == scope.Modules && path == "Stdlib":
			e.Module = inner.Get(key.Name, func() *scope.Module { return shipped(key.Name) })
		case key.Space == scope.Modules && !strings.HasPrefix(key.Name, "Make"): // which is a functor
			e.Module = inner.Get(key.Name, func() *scope.Module { return publicPart(path+"."+key.Name, &scope.Module{}) })
		default:
			e.From = rest
		}
		return e, true
	}
	return public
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
	standard := loadModel("Stdlib").exports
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
