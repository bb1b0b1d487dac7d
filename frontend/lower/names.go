package lower

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// stranger identifies a name of an unknown module, so that two mentions of it mean the same.
type stranger struct {
	from *scope.Module
	key  scope.Key
	// rival stands for the other modules that it may come from.
	rival *stranger
}

func valueKey(name string) scope.Key { return scope.Key{Space: scope.Values, Name: name} }

func moduleKey(name string) scope.Key { return scope.Key{Space: scope.Modules, Name: name} }

// bind gives a name a meaning in the environment, and in the module being built.
func (l *lowerer) bind(space scope.Space, name string, e scope.Entry) {
	key := scope.Key{Space: space, Name: name}
	l.env.Bind(key, e)
	if l.module != nil {
		l.module.Bind(key, e)
	}
}

func (l *lowerer) unknownModule() *scope.Module {
	return &scope.Module{Unknown: true, Transient: l.block != nil}
}

// unknownSource is where a name comes from that unknown code is seen to bind.
func (l *lowerer) unknownSource() *scope.Module { return &scope.Module{Transient: l.block != nil} }

// force loads the file or the model that m stands for.
func (l *lowerer) force(m *scope.Module) *scope.Module {
	switch {
	case m.Model != "":
		return loadShipped(m.Model)
	case m.Unit == "":
		return m
	}
	if l.imported[m.Unit] == nil {
		exports := l.Import(m.Unit)
		if exports == nil {
			exports = &scope.Module{Unknown: true}
		}
		l.imported[m.Unit] = exports
	}
	return l.imported[m.Unit]
}

// within returns the module in which the last name of path is to be looked up.
func (l *lowerer) within(path syntax.Node) *scope.Module {
	if prefix := qualifier(path); prefix.Exists() {
		return l.force(l.modulePath(prefix))
	}
	return l.env
}

func (l *lowerer) modulePath(path syntax.Node) *scope.Module {
	name := path.LastNamed()
	if name.Kind() != syntax.ModuleName {
		return l.unknownModule() // F(X), in a type
	}
	return l.submodule(l.within(path), name.Text())
}

// submodule resolves a module's name. One with several meanings has the names of them all.
func (l *lowerer) submodule(in *scope.Module, name string) *scope.Module {
	found := l.likeliest(plausible(in.Search(nil, moduleKey(name), false), name), name)
	if len(found) == 1 && found[0].Module != nil {
		return found[0].Module
	}
	id, transient := l.identify(in, moduleKey(name), found)
	if known, ok := l.strangers[id]; ok && areStrange(found) {
		return known.Module
	}
	m := &scope.Module{Unknown: true, Transient: transient, Standard: len(found) == 1 && id.from.Standard, Name: name}
	m.Computed = id.from.Computed
	if in.Name != "" {
		m.Name = in.Name + "." + name
	}
	for _, e := range found {
		// Another file's definitions are not this one's to keep track of.
		if e.Module != nil && e.Module.Unit == "" && e.Module.Model == "" {
			m.Include(scope.Inclusion{Module: e.Module, Unsure: true})
		}
	}
	if areStrange(found) {
		l.strangers[id] = scope.Entry{Module: m}
	}
	return m
}

func areStrange(found []scope.Entry) bool {
	return !slices.ContainsFunc(found, func(e scope.Entry) bool { return e.From == nil })
}

// identify names what key means in a module that has no known meaning for it.
func (l *lowerer) identify(in *scope.Module, key scope.Key, found []scope.Entry) (id stranger, transient bool) {
	id = stranger{from: in, key: key}
	for i, e := range slices.Backward(found) {
		if i < len(found)-1 {
			if l.rivals[id] == nil {
				l.rivals[id] = new(stranger)
			}
			id.rival = l.rivals[id]
		}
		if e.From != nil {
			id.from = e.From
			transient = transient || e.From.Transient
		}
	}
	return id, transient
}

// usualOperators are taken to survive a file-level open of an unknown module.
var usualOperators = strings.Fields("+ - * / mod ~- ~+ land lor lxor lsl lsr asr && || not = <> < <= > >= == !=")

// unrivalled are the other names to which no part of Stdlib gives a second meaning.
var unrivalled = strings.Fields("raise raise_notrace failwith invalid_arg ref ! := |> @@ @ ^ fst snd ignore")

// innerModules are all that the modules of Stdlib, and its functors' results, have inside them.
var innerModules = strings.Fields(`Array Array0 Array1 Array2 Array3 ArrayLabels Binary Bucket Closure Counting DLS Deep
	Ephemeron Extension_constructor GenHashTable Genarray Hashtbl Id K1 K2 Kn LargeFile Loc Make MakeMax MakeMaxPoly MakeMin
	MakeMinPoly MakeSeeded Map Memprof Scanning Set Shallow Slot State Tweak`)

// plausible drops the unknown modules that are taken not to bind name.
func plausible(found []scope.Entry, name string) []scope.Entry {
	switch {
	case len(found) <= 1:
	case slices.Contains(usualOperators, name):
		return slices.DeleteFunc(found, func(e scope.Entry) bool { return e.Lenient && e.From != nil && !e.From.Computed })
	case slices.Contains(unrivalled, name), isCapitalised(name) && !slices.Contains(innerModules, name):
		return slices.DeleteFunc(found, func(e scope.Entry) bool { return e.From != nil && e.From.Unknown && e.From.Standard })
	}
	return found
}

// meaning is a resolved value: one value, or else the known ones among several that it may be.
type meaning struct {
	value  *scope.Value
	rivals []*scope.Value
	name   string // as written
}

func (l *lowerer) valuePath(path syntax.Node) meaning {
	name := nameOf(path.LastNamed())
	m := l.value(l.within(path), name)
	if m.value == nil || m.value.Def == nil && m.value.Var == nil {
		m.name = strings.Join(strings.Fields(path.Text()), "")
	}
	return m
}

func (l *lowerer) value(in *scope.Module, name string) meaning {
	var room [12]scope.Entry
	found := l.likeliest(plausible(in.Search(room[:0], valueKey(name), false), name), name)
	if len(found) == 1 && found[0].Value != nil {
		return meaning{value: l.likelyValue(found[0].Value, name), name: name}
	}
	if !areStrange(found) {
		m := meaning{name: name}
		for _, e := range found {
			if e.Value != nil {
				m.rivals = append(m.rivals, e.Value)
			}
		}
		return m
	}
	id, transient := l.identify(in, valueKey(name), found)
	if _, ok := l.strangers[id]; !ok {
		l.strangers[id] = scope.Entry{Value: &scope.Value{Transient: transient || in == l.env && len(found) == 0}}
	}
	return meaning{value: l.strangers[id].Value, name: name}
}

// instance is the type of one mention of m.
func (l *lowerer) instance(m meaning) *core.Type {
	if m.value == nil || m.value.Type == nil {
		return l.strangeType()
	}
	return l.Instantiate(m.value.Type)
}

func rivalCause(name string) string { return "the name " + name + ", which an unknown module may bind" }

// mention reads m, with no regard for preconditions.
func (l *lowerer) mention(m meaning, at core.Span) core.Expr {
	switch v := m.value; {
	case v == nil:
		return inert(at, rivalCause(m.name), core.Unknown, append(l.handOver(m.rivals, at), l.conditionalCalls(m.rivals, at)...)...)
	case len(v.Given) > 0:
		return &core.Apply{Span: at, Fun: l.mention(meaning{value: &scope.Value{Def: v.Def}}, at), Args: reads(v.Given), Type: v.Type}
	case v.Def != nil:
		v.Def.Complete()
		return &core.Global{Span: at, Def: v.Def}
	case v.Var != nil:
		return &core.Local{Span: at, Var: v.Var}
	case v.Transient:
		return inert(at, "the unknown value "+m.name, v.Type.Resolve())
	}
	return &core.Global{Span: at, Def: l.foreignDef(m.value, m.name)}
}

// foreignDef returns the definition that stands for a value from outside.
func (l *lowerer) foreignDef(v *scope.Value, name string) *core.Def {
	def := l.foreign[v]
	if def == nil {
		t := v.Type.Resolve()
		def = &core.Def{Name: name, File: l.file, Type: t, Foreign: true, Body: inert(core.Span{}, "the unknown value "+name, t)}
		l.foreign[v] = def
		l.outside = append(l.outside, def)
	}
	return def
}

// handOver mentions those of values that are this file's, for unknown code to take.
func (l *lowerer) handOver(values []*scope.Value, at core.Span) []core.Expr {
	var parts []core.Expr
	for _, v := range values {
		if v.Var != nil || len(v.Given) > 0 || l.defines(v.Def) {
			parts = append(parts, l.mention(meaning{value: v}, at))
		}
	}
	return parts
}

// typePath resolves a type's name, to nil if it is not known.
func (l *lowerer) typePath(path syntax.Node) *core.TypeDecl {
	var room [12]scope.Entry
	found := l.within(path).Search(room[:0], scope.Key{Space: scope.Types, Name: path.LastNamed().Text()}, false)
	if len(found) == 0 {
		return nil
	}
	last := found[len(found)-1].Type
	if len(found) == 1 || last != nil && last.File == nil && areStrange(found[:len(found)-1]) {
		return last // libraries that redeclare int or list keep their meaning
	}
	if found = l.likeliest(found, path.LastNamed().Text()); len(found) == 1 {
		return last
	}
	for _, e := range found {
		if e.Type != nil {
			l.leak(core.Named(e.Type))
		}
	}
	return nil
}
