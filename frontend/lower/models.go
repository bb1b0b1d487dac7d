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

// model is a lowered Stdlib model. It depends on no setting, so a process lowers each once.
type model struct {
	out        Output
	exports    *scope.Module
	primitives map[string]*scope.Value
}

var models memo.Map[string, *model] // by module name

// Model returns the lowered model of a Stdlib module, which must have one.
func Model(name string) Output { return loadModel(name).out }

func loadModel(name string) *model {
	return models.Get(name, func() *model { return lowerModel(name) })
}

func lowerModel(name string) *model {
	source, _ := stdlib.Source(name)
	tree, err := syntax.Parse(syntax.Text{Bytes: source}, syntax.Implementation)
	if err != nil {
		panic(err)
	}
	l := newLowerer(Input{Path: strings.ToLower(name[:1]) + name[1:] + ".ml", Impl: tree}, true)
	l.primitives = map[string]*scope.Value{}
	if name == "Stdlib" {
		l.env.Include(scope.Inclusion{Module: predefined()})
	} else {
		l.env.Include(scope.Inclusion{Module: loadModel("Stdlib").exports})
		l.env.Include(scope.Inclusion{Module: formatField()})
	}
	l.implementation(nil)
	l.finish()
	l.out.Problems = append(l.out.Problems, tree.Problems...)
	return &model{out: l.out, exports: publicPart(name, l.module), primitives: l.primitives}
}

// formatField lets models take a format apart.
func formatField() *scope.Module {
	m := &scope.Module{}
	m.Bind(scope.Key{Space: scope.Fields, Name: "take"}, scope.Entry{Ctor: formatDecl().Ctors[0]})
	return m
}

func formatDecl() *core.TypeDecl {
	e, _ := loadModel("Stdlib").exports.Lookup(scope.Key{Space: scope.Types, Name: "format6"})
	return e.Type
}

func isReal(module string, key scope.Key) bool {
	if key.Space == scope.Types {
		return stdlib.HasType(module, key.Name)
	}
	return key.Space != scope.Fields && stdlib.Has(module, key.Name)
}

// publicPart hides a model's helpers, and adds as unknown the real names that it leaves out.
func publicPart(name string, whole *scope.Module) *scope.Module {
	public, rest := &scope.Module{}, &scope.Module{Standard: true}
	if name == "Stdlib" {
		public.Include(scope.Inclusion{Module: predefined()})
	}
	keys, _ := whole.Keys()
	for _, key := range keys {
		if e, ok := whole.Lookup(key); ok && isReal(name, key) {
			if name == "Stdlib" && e.Value != nil && shortcuts[key.Name] != nil {
				e.Value.Intrinsic = key.Name
			}
			public.Bind(key, e)
		}
	}
	public.Find = func(key scope.Key) (scope.Entry, bool) {
		if !isReal(name, key) {
			return scope.Entry{}, false
		}
		if name == "Stdlib" && key.Space == scope.Modules {
			if _, ok := stdlib.Source(key.Name); ok {
				return scope.Entry{Module: &scope.Module{Model: key.Name}}, true
			}
		}
		if name != "Stdlib" && key.Space == scope.Ctors {
			if e, ok := loadModel("Stdlib").exports.Lookup(key); ok && e.Ctor != nil {
				return e, true // Option.Some, Result.Ok
			}
		}
		return scope.Entry{From: rest, Unsure: true}, true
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
			if _, modelled := stdlib.Source(key.Name); modelled {
				return &scope.Module{Model: key.Name}
			}
			return &scope.Module{Unknown: true, Name: key.Name, Standard: stdlib.Has("Stdlib", key.Name)}
		})
		return scope.Entry{Module: m}, true
	}
}

// modelAttributes reads what a model says of its value v, which n defines.
func (l *lowerer) modelAttributes(n syntax.Node, v *scope.Value) {
	if !l.file.Model {
		return
	}
	for _, a := range childrenOf(n, syntax.ItemAttribute) {
		payload := a.Child(syntax.AttributePayload).FirstNamed().FirstNamed()
		switch a.FirstNamed().Text() {
		case "ocheck.primitive":
			name, _ := payload.Literal()
			l.primitives[name.Text] = v
		case "ocheck.requires":
			rule, _ := payload.FirstNamed().Literal()
			written := bare(payload.LastNamed())
			l.Level++
			test, _ := l.expr(written, testType(l.Instantiate(v.Type), arityOf(v))).(*core.Fun)
			l.Level--
			v.Def.Requires = &core.Requirement{Rule: core.Rule(rule.Text), Test: test, Text: written.Field(syntax.AsBody).Text()}
		}
	}
}

// testType is the type of a test of the first arguments of a function of type t.
func testType(t *core.Type, arity int) *core.Type {
	t = t.Expand()
	if arity == 0 || t.Kind != core.TypeArrow {
		return core.Bool
	}
	return arrow(t.Args[0], testType(t.Args[1], arity-1))
}
