package lower

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// typeVars gives the type variables of type expressions their meaning.
type typeVars struct {
	named map[string]*core.Type
	// level is that of a new variable, or closed.
	level int32
}

// closed is the level in a type's declaration, where a variable that is no parameter is unknown.
const closed = -1

func (v *typeVars) set(name string, t *core.Type) {
	if v.named == nil {
		v.named = map[string]*core.Type{}
	}
	v.named[name] = t
}

func (l *lowerer) typeVariable(name string, vars *typeVars) *core.Type {
	switch {
	case vars.named[name] != nil:
		return vars.named[name]
	case vars.level == closed:
		return core.Unknown
	case name == "_" && vars.level != core.Generic:
		return l.Fresh()
	}
	t := &core.Type{Level: vars.level}
	if name != "_" {
		vars.set(name, t)
	}
	return t
}

// annotation reads a type that stands in an expression or a pattern.
func (l *lowerer) annotation(n syntax.Node) *core.Type { return l.typeExpr(n, &l.item.typeVars) }

// scheme reads the type of a value in a signature.
func (l *lowerer) scheme(n syntax.Node) *core.Type {
	if n.Kind() == syntax.PolymorphicType {
		n = n.LastNamed()
	}
	return l.typeExpr(n, &typeVars{level: core.Generic})
}

func (l *lowerer) typeExpr(n syntax.Node, vars *typeVars) *core.Type {
	switch n.Kind() {
	case syntax.TypeVariable:
		return l.typeVariable(n.Text(), vars)
	case syntax.ParenthesizedType:
		return l.typeExpr(n.FirstNamed(), vars)
	case syntax.TypeConstructorPath:
		if isWildcard(n) {
			return l.typeVariable("_", vars)
		}
		return l.namedType(n, nil, vars)
	case syntax.ConstructedType:
		parts := slices.Collect(n.Named())
		return l.namedType(parts[len(parts)-1], l.typeExprs(parts[:len(parts)-1], vars), vars)
	case syntax.TupleType:
		return core.TupleType(l.typeExprs(chain(n), vars)...)
	case syntax.FunctionType:
		return l.functionType(n, vars)
	case syntax.AliasedType:
		t, name := l.typeExpr(n.FirstNamed(), vars), n.LastNamed().Text()
		if known := vars.named[name]; known != nil && vars == &l.item.typeVars {
			l.Unify(known, t)
		} else if known == nil {
			vars.set(name, t)
		}
		return t
	case syntax.PolymorphicType:
		if n.Has(syntax.AbstractType) {
			return l.quantified(n, vars, func() *core.Type { return core.Rigid })
		}
		return l.quantified(n, vars, func() *core.Type { return core.Unknown })
	case syntax.PolymorphicVariantType:
		return l.variantType(n, vars)
	case syntax.LocalOpenType:
		defer l.env.Reset(l.env.Mark())
		l.env.Include(scope.Inclusion{Module: l.within(n)})
		return l.typeExpr(n.LastNamed(), vars)
	}
	l.loseInside(n, vars)
	return core.Unknown
}

func (l *lowerer) typeExprs(ns []syntax.Node, vars *typeVars) []*core.Type {
	all := make([]*core.Type, len(ns))
	for i, n := range ns {
		all[i] = l.typeExpr(n, vars)
	}
	return all
}

func (l *lowerer) functionType(n syntax.Node, vars *typeVars) *core.Type {
	from, label := n.FirstNamed(), core.Label{}
	if from.Kind() == syntax.TypedLabel {
		label = core.Label{Name: from.FirstNamed().Text(), Optional: from.Has(syntax.TokQuestion)}
		from = from.LastNamed()
	}
	arg := l.typeExpr(from, vars)
	if label.Optional {
		arg = core.Named(core.OptionDecl, arg)
	}
	return core.Arrow(label, arg, l.typeExpr(n.LastNamed(), vars))
}

// knownTypes spares the commonest types a node for each mention.
var knownTypes = map[*core.TypeDecl]*core.Type{
	core.IntDecl: core.Int, core.BoolDecl: core.Bool, core.UnitDecl: core.Unit, core.StringDecl: core.String,
}

func (l *lowerer) namedType(path syntax.Node, args []*core.Type, vars *typeVars) *core.Type {
	if t := vars.named[string(path.Bytes())]; t != nil {
		return t // of `type a. ...`
	}
	d := l.typePath(path)
	if d != nil && len(args) == 1 && args[0].Kind == core.TypeVar {
		for len(args) < len(d.Params) { // one _ stands for all
			args = append(args, l.typeVariable("_", vars))
		}
	}
	switch {
	case d == nil || len(args) != len(d.Params):
		for _, arg := range args {
			l.lose(arg, vars)
		}
		return core.Unknown
	case knownTypes[d] != nil:
		return knownTypes[d]
	}
	return core.Named(d, args...)
}

// lose notes that t is part of a type that is not modelled, through which its values may travel unseen.
func (l *lowerer) lose(t *core.Type, vars *typeVars) {
	l.leak(t)
	if vars.level == core.Generic {
		blurScheme(t)
	} else {
		l.Blur(t)
	}
}

// blurScheme is for a type that was just read, whose generic variables nobody shares yet.
func blurScheme(t *core.Type) {
	if t.Kind == core.TypeVar && !t.Vague {
		t.Vague = true
	}
	for _, arg := range t.Args {
		blurScheme(arg)
	}
}

// loseInside loses the types that an object, package or polymorphic variant type mentions.
func (l *lowerer) loseInside(n syntax.Node, vars *typeVars) {
	for c := range n.Descendants() {
		switch c.Kind() {
		case syntax.TypeVariable:
			if !n.Has(syntax.MethodType) || vars.named[c.Text()] != nil {
				l.lose(l.typeVariable(c.Text(), vars), vars)
			}
		case syntax.TypeConstructorPath:
			if d := l.typePath(c); d != nil {
				l.leak(core.Named(d))
			}
		}
	}
}

// quantified reads `'a. t` or `type a. t`, with a type from each for each quantified name.
func (l *lowerer) quantified(n syntax.Node, vars *typeVars, each func() *core.Type) *core.Type {
	names := childrenOf(n, syntax.TypeVariable)
	if n.LastNamed().Kind() == syntax.TypeVariable {
		names = names[:len(names)-1]
	}
	for _, name := range append(names, childrenOf(n.Child(syntax.AbstractType), syntax.TypeConstructor)...) {
		defer vars.set(name.Text(), vars.named[name.Text()])
		vars.set(name.Text(), each())
	}
	return l.typeExpr(n.LastNamed(), vars)
}

// existentials are the type variables of the GADT constructor n that its result type does not have.
func existentials(n syntax.Node) *typeVars {
	vars, result := &typeVars{level: closed}, n.LastNamed().Span()
	for c := range n.Descendants() {
		switch {
		case c.Kind() != syntax.TypeVariable:
		case c.Span().Start < result.Start:
			vars.set(c.Text(), core.Rigid)
		default:
			vars.set(c.Text(), core.Unknown)
		}
	}
	return vars
}

// abstractTypes binds the names of `(type a b)`. A match may refine them, so they are unknown.
func (l *lowerer) abstractTypes(n syntax.Node) {
	for name := range n.Named() {
		l.item.refining = true
		for word := range strings.FieldsSeq(name.Text()) { // those of `let C (type a b) p` are one node
			l.env.Bind(scope.Key{Space: scope.Types, Name: word}, scope.Entry{Type: core.Rigid.Decl})
		}
	}
}
