package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
)

// data lowers the expressions that build, read and write data.
func (l *lowerer) data(n syntax.Node, want *core.Type) core.Expr {
	at := n.Span()
	switch n.Kind() {
	case syntax.Unit, syntax.Boolean:
		return l.ctorExpr(l.namedCtor(l.env, constantName(n), want, false), nil, at, want)
	case syntax.ConstructorPath, syntax.Tag:
		return l.ctorExpr(l.constructor(n, want, false), nil, at, want)
	case syntax.ProductExpression:
		parts := chain(n)
		return l.ctorExpr(core.Tuple(len(parts)), parts, at, want)
	case syntax.ConsExpression:
		return l.ctorExpr(l.namedCtor(l.env, "::", want, true), []syntax.Node{n.FirstNamed(), n.LastNamed()}, at, want)
	case syntax.ListExpression:
		return l.list(n, want)
	case syntax.ArrayExpression:
		return l.array(slices.Collect(n.Named()), at, want)
	case syntax.RecordExpression:
		return l.recordExpr(n, nil, want)
	case syntax.FieldGetExpression:
		of, c, i, t := l.field(n)
		if c == nil {
			l.Unify(want, t)
			return inert(at, "the field "+fieldName(n.LastNamed())+" of an unknown record", t, of)
		}
		return l.fit(&core.Get{Span: at, Of: of, Ctor: c, Index: i}, t, want)
	case syntax.SetExpression:
		return l.assignment(n, want)
	case syntax.ArrayGetExpression, syntax.StringGetExpression, syntax.BigarrayGetExpression:
		return l.indexing(n, syntax.Node{}, at, want)
	}
	return l.unmodelled(n, want)
}

// ctorExpr applies c to args, which are one for each field or else one for them all.
func (l *lowerer) ctorExpr(c *core.Ctor, args []syntax.Node, at core.Span, want *core.Type) core.Expr {
	if len(args) == 1 && isInline(c) {
		if arg := bare(args[0]); arg.Kind() == syntax.RecordExpression {
			return l.recordExpr(arg, c, want)
		}
		return l.expr(args[0], l.built(c, want)) // a variable for an inline record holds the whole value
	}
	if c.Kind == core.CtorPolymorphic {
		l.AddTag(want, c)
	}
	own := l.built(c, want)
	if len(args) == 1 && len(c.Fields) > 1 && bare(args[0]).Kind() == syntax.ProductExpression {
		args = chain(bare(args[0]))
	}
	parts := make([]core.Expr, len(args))
	switch {
	case len(args) == len(c.Fields):
		for i, arg := range args {
			parts[i] = l.expr(arg, l.argumentType(c, own, i))
		}
		return construct(at, c, parts...)
	case len(args) > 1 && len(c.Fields) == 1:
		return construct(at, c, l.ctorExpr(core.Tuple(len(args)), args, at, l.argumentType(c, own, 0)))
	}
	l.Conflicts++
	for i, arg := range args {
		parts[i] = l.expr(arg, l.Vague())
	}
	return inert(at, "a constructor of unknown type", want, parts...)
}

// argumentType is the type of a field that is being built.
func (l *lowerer) argumentType(c *core.Ctor, own *core.Type, i int) *core.Type {
	if t := tagArgument(c, own); t != nil {
		return t
	}
	if c.Decl == nil {
		return l.Vague()
	}
	return c.FieldType(own, i)
}

func (l *lowerer) list(n syntax.Node, want *core.Type) core.Expr {
	var b block
	for element := range n.Named() {
		at, c := between(element.Span(), n.Span()), l.namedCtor(l.env, "::", want, true)
		if b.first == nil {
			at = n.Span()
		}
		own := l.built(c, want)
		cell := &core.Construct{Span: at, Ctor: c, Args: make([]core.Expr, 2)}
		if len(c.Fields) == 2 {
			cell.Args[0] = l.expr(element, c.FieldType(own, 0))
			want = c.FieldType(own, 1)
			b.add(cell, &cell.Args[1])
		} else {
			cell.Ctor = core.Tuple(2)
			cell.Args[0] = l.expr(element, l.Vague())
			want = core.Unknown
			b.add(construct(at, c, cell), &cell.Args[1])
		}
	}
	return b.close(l.ctorExpr(l.namedCtor(l.env, "[]", want, false), nil, n.Span(), want))
}

func (l *lowerer) array(elements []syntax.Node, at core.Span, want *core.Type) core.Expr {
	element, args := l.Fresh(), make([]core.Expr, len(elements))
	own := core.Named(core.ArrayDecl, element)
	l.Unify(want, own)
	for i, e := range elements {
		args[i] = l.expr(e, element)
	}
	return prim(at, core.OpArray, own, args...)
}

// recordExpr builds or updates a record; c is set if it is a constructor's inline record.
func (l *lowerer) recordExpr(n syntax.Node, c *core.Ctor, want *core.Type) core.Expr {
	var base core.Expr
	baseType, guide := l.Fresh(), want
	if n.Has(syntax.TokWith) {
		base = l.expr(n.FirstNamed(), baseType)
		if want.Expand().Decl == nil && (baseType.Expand().Decl != nil || baseType.Expand().Vague) {
			guide = baseType
		}
	}
	fields := childrenOf(n, syntax.FieldExpression)
	if c == nil {
		c = l.record(fieldPaths(n), guide, base == nil)
	}
	if c == nil || !fills(fields, c, base == nil) {
		l.Blur(baseType)
		return l.unknownRecord(n, base, want)
	}
	own, args := l.built(c, want), make([]core.Expr, len(c.Fields))
	if base != nil {
		old := l.built(c, baseType)
		for i, f := range c.Fields {
			if !slices.ContainsFunc(fields, func(n syntax.Node) bool { return fieldName(n.FirstNamed()) == f.Name }) {
				l.Unify(c.FieldType(old, i), c.FieldType(own, i))
			}
		}
	}
	for _, f := range fields {
		i := fieldIndex(c, fieldName(f.FirstNamed()))
		args[i] = l.fieldValue(f, c.FieldType(own, i))
	}
	if base != nil {
		return &core.Update{Span: n.Span(), Ctor: c, Base: base, Args: args}
	}
	return construct(n.Span(), c, args...)
}

// fills reports whether fields are distinct fields of c, and all of them if complete.
func fills(fields []syntax.Node, c *core.Ctor, complete bool) bool {
	given := make([]bool, len(c.Fields))
	for _, f := range fields {
		i := fieldIndex(c, fieldName(f.FirstNamed()))
		if i < 0 || given[i] {
			return false
		}
		given[i] = true
	}
	return !complete || len(fields) == len(c.Fields)
}

func (l *lowerer) unknownRecord(n syntax.Node, base core.Expr, want *core.Type) core.Expr {
	l.Blur(want)
	var parts []core.Expr
	if base != nil {
		parts = append(parts, base)
	}
	for _, f := range childrenOf(n, syntax.FieldExpression) {
		parts = append(parts, l.fieldValue(f, l.Vague()))
	}
	return inert(n.Span(), "a record of unknown type", want, parts...)
}

func (l *lowerer) fieldValue(f syntax.Node, want *core.Type) core.Expr {
	return l.constrained(f, want, func(t *core.Type) core.Expr {
		if body := f.Field(syntax.AsBody); body.Exists() {
			return l.expr(body, t)
		}
		return l.punned(f.FirstNamed().LastNamed(), t)
	})
}

// punned reads the variable that has the name of a field or a label.
func (l *lowerer) punned(name syntax.Node, want *core.Type) core.Expr {
	return l.call(l.named(l.value(l.env, name.Text()), name.Span()), nil, name.Span(), want)
}

// field lowers the record in `e.f`, and resolves f. If that fails, c is nil.
func (l *lowerer) field(n syntax.Node) (of core.Expr, c *core.Ctor, index int, t *core.Type) {
	owner, subject, path := l.Fresh(), bare(n.FirstNamed()), n.LastNamed()
	of = l.expr(subject, owner)
	if _, local := of.(*core.Local); local && subject.Kind() == syntax.ValuePath {
		c = l.valuePath(subject).value.Inline
	}
	if c == nil {
		c = l.record([]syntax.Node{path}, owner, false)
	}
	if c != nil {
		index = fieldIndex(c, fieldName(path))
		if index >= 0 {
			return of, c, index, c.FieldType(l.built(c, owner), index)
		}
	}
	l.Blur(owner)
	return of, nil, 0, l.strangeType()
}

func (l *lowerer) assignment(n syntax.Node, want *core.Type) core.Expr {
	target, value := n.FirstNamed(), n.LastNamed()
	if _, ok := indexForms[target.Kind()]; ok {
		return l.indexing(target, value, n.Span(), want)
	}
	l.Unify(want, core.Unit)
	if target.Kind() != syntax.FieldGetExpression {
		return opaque(n.Span(), "an object", core.Unit, l.expr(value, l.Vague()))
	}
	of, c, i, t := l.field(target)
	if c == nil || !c.Fields[i].Mutable {
		return opaque(n.Span(), "a write to an unknown record", core.Unit, of, l.expr(value, t))
	}
	return &core.Set{Span: n.Span(), Of: of, Ctor: c, Index: i, Value: l.expr(value, t)}
}
