package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// binder collects what a pattern binds.
type binder struct {
	values  []*scope.Value
	modules []unpacked
	// seen lists each binding of a variable, so those of an or-pattern several times.
	seen []*core.Var
	// alternative says that variables may have been bound by an earlier alternative.
	alternative bool
}

const packageCause = "a first-class module"

type unpacked struct {
	name   string
	module *scope.Module
}

// enter brings the names of b into scope.
func (l *lowerer) enter(b *binder) {
	for _, v := range b.values {
		l.env.Bind(valueKey(v.Var.Name), scope.Entry{Value: v})
	}
	for _, m := range b.modules {
		l.env.Bind(moduleKey(m.name), scope.Entry{Module: m.module})
	}
}

func (l *lowerer) variable(b *binder, n syntax.Node, t *core.Type) *scope.Value {
	name := nameOf(n)
	if b.alternative {
		if i := slices.IndexFunc(b.values, func(v *scope.Value) bool { return v.Var.Name == name }); i >= 0 {
			l.Unify(b.values[i].Type, t)
			b.seen = append(b.seen, b.values[i].Var)
			return b.values[i]
		}
	}
	v := &scope.Value{Var: &core.Var{Span: n.Span(), Name: name, Type: t}, Type: t}
	b.values = append(b.values, v)
	b.seen = append(b.seen, v.Var)
	return v
}

// pattern lowers a pattern for values of type t.
func (l *lowerer) pattern(n syntax.Node, t *core.Type, b *binder) core.Pattern {
	n = bare(n)
	switch n.Kind() {
	case syntax.ValueName, syntax.ValuePattern, syntax.ParenthesizedOperator:
		if isWildcard(n) {
			return wildcard
		}
		return &core.PatBind{Var: l.variable(b, n, t).Var}
	case syntax.TypedPattern:
		return l.pattern(n.FirstNamed(), l.annotated(n.LastNamed(), t), b)
	case syntax.AliasPattern:
		inner := l.pattern(n.FirstNamed(), t, b)
		return &core.PatBind{Var: l.variable(b, n.LastNamed(), l.aliasType(inner, t)).Var, Inner: inner}
	case syntax.OrPattern:
		return l.alternatives(chain(n), b, func(alt syntax.Node) core.Pattern { return l.pattern(alt, t, b) })
	case syntax.Number, syntax.SignedNumber, syntax.Character, syntax.String, syntax.QuotedString:
		if literal, ok := n.Literal(); ok {
			l.Unify(t, literalType(literal))
			return &core.PatConst{Literal: literal}
		}
	case syntax.RangePattern:
		lo, _ := n.FirstNamed().Literal()
		if hi, _ := n.LastNamed().Literal(); lo.Kind == core.LitChar && hi.Kind == core.LitChar {
			l.Unify(t, core.Char)
			return &core.PatRange{Lo: min(lo.Int, hi.Int), Hi: max(lo.Int, hi.Int)}
		}
	case syntax.LazyPattern:
		inner := l.Fresh()
		l.Unify(t, core.Named(core.LazyDecl, inner))
		return &core.PatLazy{Inner: l.pattern(n.LastNamed(), inner, b)}
	case syntax.ArrayPattern, syntax.ArrayBindingPattern:
		element, p := l.Fresh(), &core.PatArray{}
		l.Unify(t, core.Named(core.ArrayDecl, element))
		for c := range n.Named() {
			p.Elems = append(p.Elems, l.pattern(c, element, b))
		}
		return p
	case syntax.LocalOpenPattern:
		if inner := n.FirstNamed().NextNamed(); inner.Exists() {
			defer l.env.Reset(l.env.Mark())
			l.env.Include(scope.Inclusion{Module: l.within(n)})
			return l.pattern(inner, t, b)
		}
		return wildcard
	case syntax.PackagePattern:
		l.Blur(t)
		l.item.refining = true
		m := l.unpack(after(n, syntax.TokColon))
		b.modules = append(b.modules, unpacked{n.Child(syntax.ModuleName).Text(), m})
		return &core.PatOpaque{Cause: packageCause, Parts: integersOf(m, n.Span())}
	default:
		return l.dataPattern(n, t, b)
	}
	return l.opaquePattern(n, t, b)
}

// annotated unifies t with a written type, and returns the more telling of the two.
func (l *lowerer) annotated(annotation syntax.Node, t *core.Type) *core.Type {
	written := l.annotation(annotation)
	l.Unify(t, written)
	if written.Expand() == core.Unknown && t.Expand() != core.Unknown {
		return t
	}
	return written
}

func (l *lowerer) alternatives(alts []syntax.Node, b *binder, lower func(syntax.Node) core.Pattern) core.Pattern {
	p, from := &core.PatOr{}, len(b.seen)
	defer func(was bool) { b.alternative = was }(b.alternative)
	for _, alt := range alts {
		p.Alts = append(p.Alts, lower(alt))
		b.alternative = true
	}
	for _, v := range b.seen[from:] {
		if !slices.Contains(p.Vars, v) {
			p.Vars = append(p.Vars, v)
		}
	}
	return wellFormed(p)
}

// wellFormed returns p, or an opaque pattern if its alternatives bind different names, which the compiler refuses.
func wellFormed(p *core.PatOr) core.Pattern {
	bindsLess := func(alt core.Pattern) bool {
		bound := map[*core.Var]bool{}
		core.WalkPattern(alt, func(q core.Pattern) {
			if bind, ok := q.(*core.PatBind); ok {
				bound[bind.Var] = true
			}
		})
		return len(bound) < len(p.Vars)
	}
	if len(p.Vars) == 0 || !slices.ContainsFunc(p.Alts, bindsLess) {
		return p
	}
	unknown := &core.PatOpaque{Cause: "alternatives that bind different names", Refutable: true}
	for _, v := range p.Vars {
		unknown.Parts = append(unknown.Parts, &core.PatBind{Var: v})
	}
	return unknown
}

// aliasType is the type of x in `p as x`, which is as general as p allows:
// `Error _ as e` may be returned at another type of result.
func (l *lowerer) aliasType(p core.Pattern, t *core.Type) *core.Type {
	switch p := p.(type) {
	case *core.PatBind:
		return l.aliasType(p.Inner, t)
	case *core.PatOpaque:
		if p.Cause == tagsCause {
			return l.strangeType()
		}
	case *core.PatOr:
		own := l.aliasType(p.Alts[0], t)
		for _, alt := range p.Alts[1:] {
			l.Unify(own, l.aliasType(alt, t))
		}
		return own
	case *core.PatCtor:
		if p.Ctor.Kind == core.CtorPolymorphic {
			own := l.strangeType()
			l.AddTag(own, p.Ctor)
			return own
		}
		d := p.Ctor.Decl
		if d == nil || d.GADT || d.Sealed || len(d.Params) == 0 || !t.Is(d) || t.Resolve().Decl != d && t.Resolve().Decl.Sealed {
			return t
		}
		own := l.Instance(d)
		for i, arg := range p.Args {
			l.Unify(p.Ctor.FieldType(own, i), l.aliasType(arg, p.Ctor.FieldType(t, i)))
		}
		return own
	}
	return t
}

func (l *lowerer) dataPattern(n syntax.Node, t *core.Type, b *binder) core.Pattern {
	switch n.Kind() {
	case syntax.Unit, syntax.Boolean:
		return l.ctorPattern(l.namedCtor(l.env, constantName(n), t, false), nil, t, b)
	case syntax.ConstructorPath:
		return l.namedPattern(l.within(n), ctorName(n), nil, t, b)
	case syntax.Tag:
		return l.ctorPattern(l.constructor(n, t, false), nil, t, b)
	case syntax.ConstructorPattern:
		l.abstractTypes(n.Child(syntax.AbstractType))
		return l.namedPattern(l.within(n.FirstNamed()), ctorName(n.FirstNamed()), []syntax.Node{n.LastNamed()}, t, b)
	case syntax.TagPattern:
		return l.ctorPattern(l.constructor(n.FirstNamed(), t, true), []syntax.Node{n.LastNamed()}, t, b)
	case syntax.TuplePattern:
		parts := chain(n)
		return l.ctorPattern(core.Tuple(len(parts)), parts, t, b)
	case syntax.ConsPattern:
		return l.namedPattern(l.env, "::", []syntax.Node{n.FirstNamed(), n.LastNamed()}, t, b)
	case syntax.ListPattern, syntax.ListBindingPattern:
		return l.listPattern(n.FirstNamed(), t, b)
	case syntax.RecordPattern, syntax.RecordBindingPattern:
		return l.recordPattern(n, l.record(fieldPaths(n), t, false), t, b)
	}
	return l.opaquePattern(n, t, b)
}

func constantName(n syntax.Node) string {
	if n.Kind() == syntax.Unit {
		return "()"
	}
	return n.Text()
}

func (l *lowerer) listPattern(element syntax.Node, t *core.Type, b *binder) core.Pattern {
	if !element.Exists() {
		return l.namedPattern(l.env, "[]", nil, t, b)
	}
	c := l.namedCtor(l.env, "::", t, true)
	own := l.built(c, t)
	if len(c.Fields) != 2 {
		pair := []core.Pattern{l.pattern(element, core.Unknown, b), l.listPattern(element.NextNamed(), core.Unknown, b)}
		return &core.PatCtor{Ctor: c, Args: []core.Pattern{&core.PatCtor{Ctor: core.Tuple(2), Args: pair}}}
	}
	head := l.pattern(element, c.FieldType(own, 0), b)
	return &core.PatCtor{Ctor: c, Args: []core.Pattern{head, l.listPattern(element.NextNamed(), c.FieldType(own, 1), b)}}
}

// namedPattern matches the constructor that name means in a module.
func (l *lowerer) namedPattern(in *scope.Module, name string, args []syntax.Node, t *core.Type, b *binder) core.Pattern {
	c := l.namedCtor(in, name, t, len(args) > 0)
	p := l.ctorPattern(c, args, t, b)
	if p, ok := p.(*core.PatCtor); ok && c.Kind == core.CtorForeign {
		p.Meanings = l.meanings(in, name, t)
	}
	return p
}

// ctorPattern matches c with args, which are one for each field or else one for them all.
func (l *lowerer) ctorPattern(c *core.Ctor, args []syntax.Node, t *core.Type, b *binder) core.Pattern {
	l.item.refining = l.item.refining || c.Decl != nil && c.Decl.GADT
	if len(args) == 1 && isInline(c) {
		return l.inlinePattern(args[0], c, l.built(c, t), b)
	}
	own, p := l.built(c, t), &core.PatCtor{Ctor: c, Args: wildcards(len(c.Fields))}
	if c.Decl == nil || len(c.Decl.Params) > 0 {
		p.Type = t
	}
	if len(args) == 1 && len(c.Fields) != 1 {
		arg := bare(args[0])
		if arg.Kind() == syntax.TypedPattern { // C (type a) (x, y : a * a t)
			arg = bare(arg.FirstNamed())
		}
		if isWildcard(arg) {
			return p
		} else if arg.Kind() == syntax.TuplePattern {
			args = chain(arg)
		}
	}
	switch {
	case len(args) == len(c.Fields):
		for i, arg := range args {
			p.Args[i] = l.pattern(arg, l.fieldType(c, own, i), b)
		}
	case len(args) > 1 && len(c.Fields) == 1:
		p.Args[0] = l.ctorPattern(core.Tuple(len(args)), args, c.FieldType(own, 0), b)
	default:
		l.Conflicts++
		return l.opaqueParts("a constructor of unknown type", args, b)
	}
	return p
}

// fieldType is the type of a field that is being matched. A foreign constructor may hide an existential.
func (l *lowerer) fieldType(c *core.Ctor, own *core.Type, i int) *core.Type {
	if t := tagArgument(c, own); t != nil {
		return t
	}
	if c.Kind == core.CtorPolymorphic {
		return l.strangeType()
	}
	return c.FieldType(own, i)
}

func isInline(c *core.Ctor) bool { return c.Name != "" && len(c.Fields) > 0 && c.Fields[0].Name != "" }

// inlinePattern matches the inline record of c. A variable for it is bound to the whole value.
func (l *lowerer) inlinePattern(n syntax.Node, c *core.Ctor, own *core.Type, b *binder) core.Pattern {
	var whole core.Pattern = &core.PatCtor{Ctor: c, Args: wildcards(len(c.Fields))}
	n = bare(n)
	switch n.Kind() {
	case syntax.RecordPattern, syntax.RecordBindingPattern:
		return l.recordPattern(n, c, own, b)
	case syntax.OrPattern:
		return l.alternatives(chain(n), b, func(alt syntax.Node) core.Pattern { return l.inlinePattern(alt, c, own, b) })
	case syntax.AliasPattern:
		whole, n = l.inlinePattern(n.FirstNamed(), c, own, b), n.LastNamed()
	}
	switch {
	case isWildcard(n):
		return whole
	case isVariable(n):
		v := l.variable(b, n, own)
		v.Inline = c
		return &core.PatBind{Var: v.Var, Inner: whole}
	}
	return l.opaquePattern(n, own, b)
}

func fieldPaths(record syntax.Node) []syntax.Node {
	var paths []syntax.Node
	for f := range record.Named() {
		if f.Kind() == syntax.FieldPattern || f.Kind() == syntax.FieldExpression {
			paths = append(paths, f.FirstNamed())
		}
	}
	return paths
}

// recordPattern matches the record c, which is nil if it is unknown.
func (l *lowerer) recordPattern(n syntax.Node, c *core.Ctor, t *core.Type, b *binder) core.Pattern {
	fields := childrenOf(n, syntax.FieldPattern)
	if c == nil || !fills(fields, c, false) {
		l.Blur(t)
		p := &core.PatOpaque{Cause: "a record of unknown type"}
		for _, f := range fields {
			p.Parts = append(p.Parts, l.fieldPattern(f, l.strangeType(), b))
			p.Fields = append(p.Fields, fieldName(f.FirstNamed()))
		}
		return p
	}
	own, p := l.built(c, t), &core.PatCtor{Ctor: c, Args: wildcards(len(c.Fields))}
	for _, f := range fields {
		i := fieldIndex(c, fieldName(f.FirstNamed()))
		p.Args[i] = l.fieldPattern(f, c.FieldType(own, i), b)
	}
	return p
}

func (l *lowerer) fieldPattern(f syntax.Node, t *core.Type, b *binder) core.Pattern {
	if annotation := after(f, syntax.TokColon); annotation.Exists() {
		t = l.annotated(annotation, t)
	}
	if p := after(f, syntax.TokEqual); p.Exists() {
		return l.pattern(p, t, b)
	}
	return &core.PatBind{Var: l.variable(b, f.FirstNamed().LastNamed(), t).Var}
}

// opaquePattern stands for a pattern that is not modelled, and binds the variables in it.
func (l *lowerer) opaquePattern(n syntax.Node, t *core.Type, b *binder) core.Pattern {
	l.Blur(t)
	switch n.Kind() {
	case syntax.LabeledTuple:
		p := l.opaqueParts("a labelled tuple", slices.Collect(n.Named()), b)
		p.Refutable = false
		return p
	case syntax.EffectPattern:
		return l.opaqueParts("an effect", slices.Collect(n.Named()), b)
	case syntax.PolymorphicVariantPattern:
		return l.tagsPattern(n, t)
	}
	p := &core.PatOpaque{Cause: "a preprocessor's pattern", Refutable: true}
	for c := range n.Descendants() {
		if name := boundBy(c); name.Exists() {
			p.Parts = append(p.Parts, &core.PatBind{Var: l.variable(b, name, core.Unknown).Var})
		}
	}
	return p
}

func (l *lowerer) opaqueParts(cause string, parts []syntax.Node, b *binder) *core.PatOpaque {
	p := &core.PatOpaque{Cause: cause, Refutable: true}
	for _, part := range parts {
		p.Parts = append(p.Parts, l.pattern(part, core.Unknown, b))
	}
	return p
}
