package lower

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// expr lowers an expression, and unifies its type with want. What is known of
// want guides the choice of constructors, as it does in the compiler.
func (l *lowerer) expr(n syntax.Node, want *core.Type) core.Expr {
	n = bare(n)
	if isExtended(n) {
		return l.extended(n, want)
	}
	switch n.Kind() {
	case syntax.ValuePath:
		return l.call(l.named(l.valuePath(n), n.Span()), nil, n.Span(), want)
	case syntax.Number, syntax.SignedNumber, syntax.Character, syntax.String, syntax.QuotedString:
		return l.literal(n, want)
	case syntax.ApplicationExpression, syntax.InfixExpression, syntax.HashExpression:
		return l.application(n, nil, n.Span(), want)
	case syntax.PrefixExpression:
		return l.operator(n.FirstNamed().Text(), n, want, n.LastNamed())
	case syntax.SignExpression:
		return l.signed(n, want)
	case syntax.LetExpression, syntax.LetOpenExpression, syntax.LetModuleExpression, syntax.LetExceptionExpression,
		syntax.SequenceExpression:
		return l.sequence(n, want)
	case syntax.LocalOpenExpression:
		return l.localOpen(n, want)
	case syntax.FunExpression:
		return l.function(n, n.First().Span(), want)
	case syntax.FunctionExpression:
		return l.casesFunction(n, want)
	case syntax.MatchExpression:
		return l.match(n, want)
	case syntax.TryExpression:
		return l.try(n, want)
	case syntax.RefutationCase:
		return prim(n.Span(), core.OpStop, want)
	case syntax.IfExpression:
		return l.conditional(n, want)
	case syntax.WhileExpression:
		return l.while(n, want)
	case syntax.ForExpression:
		return l.forLoop(n, want)
	case syntax.AssertExpression:
		return l.assert(n, want)
	case syntax.LazyExpression:
		inner := l.Fresh()
		l.Unify(want, core.Named(core.LazyDecl, inner))
		return prim(n.Span(), core.OpLazy, want, thunk(l.expr(n.LastNamed(), inner)))
	case syntax.TypedExpression:
		return l.expr(n.FirstNamed(), l.annotated(n.LastNamed(), want))
	case syntax.CoercionExpression:
		return l.constrained(n, want, func(t *core.Type) core.Expr { return l.expr(n.FirstNamed(), t) })
	}
	return l.data(n, want)
}

// constrained lowers something under the `: t` and `:> u` among n's children.
func (l *lowerer) constrained(n syntax.Node, want *core.Type, lower func(*core.Type) core.Expr) core.Expr {
	if target := after(n, syntax.TokCoerce); target.Exists() {
		l.annotated(target, want)
		want = l.strangeType()
	}
	if written := after(n, syntax.TokColon); written.Exists() {
		want = l.annotated(written, want)
	}
	return lower(want)
}

func literalType(literal core.Literal) *core.Type {
	switch literal.Kind {
	case core.LitInt:
		return core.Int
	case core.LitChar:
		return core.Char
	case core.LitString:
		return core.String
	case core.LitFloat:
		return core.Float
	}
	return core.Named(boxedTypes[literal.Text[len(literal.Text)-1]])
}

var boxedTypes = map[byte]*core.TypeDecl{'l': core.Int32Decl, 'L': core.Int64Decl, 'n': core.NativeintDecl}

func (l *lowerer) literal(n syntax.Node, want *core.Type) core.Expr {
	literal, ok := n.Literal()
	if !ok {
		l.Blur(want)
		return inert(n.Span(), "a preprocessor's literal", want)
	}
	if t := want.Expand(); literal.Kind == core.LitString {
		switch {
		case t.Decl != nil && t.Decl.Name == "format6":
			return l.format(n.Span(), literal.Text, t)
		case t.Vague && strings.Contains(literal.Text, "%"): // it may be a format
			return &core.Const{Span: n.Span(), Literal: literal}
		}
	}
	l.Unify(want, literalType(literal))
	return &core.Const{Span: n.Span(), Literal: literal}
}

// signed folds a sign into a literal, as the compiler's parser does.
func (l *lowerer) signed(n syntax.Node, want *core.Type) core.Expr {
	sign, operand := n.FirstNamed().Text(), bare(n.LastNamed())
	literal, ok := operand.Literal()
	if !ok || operand.Kind() != syntax.Number || len(sign) > 1 && literal.Kind != core.LitFloat {
		return l.operator("~"+sign, n, want, operand)
	}
	if sign[0] == '-' {
		const spareBits = 1 // of an int, in an int64
		literal.Int = -literal.Int
		if literal.Kind == core.LitInt {
			literal.Int = literal.Int << spareBits >> spareBits
		} else {
			literal.Text = "-" + literal.Text
		}
		if strings.HasSuffix(literal.Text, "l") {
			literal.Int = int64(int32(literal.Int))
		}
	}
	l.Unify(want, literalType(literal))
	return &core.Const{Span: n.Span(), Literal: literal}
}

// locally runs lower with items going to a new block.
func (l *lowerer) locally(b *block, lower func()) {
	outer := l.place
	l.module, l.block, l.inSignature = nil, b, false
	lower()
	l.place = outer
}

// sequence lowers a chain of `let ... in` and `;`, without recursion along it.
func (l *lowerer) sequence(n syntax.Node, want *core.Type) core.Expr {
	defer l.env.Reset(l.env.Mark())
	var b block
	for ; ; n = bare(n.LastNamed()) {
		switch first := n.FirstNamed(); n.Kind() {
		case syntax.SequenceExpression:
			if isExtended(n) {
				return b.close(l.extended(n, want))
			}
			if first.NextNamed().Exists() {
				b.let(n.Span(), nil, l.expr(first, l.Fresh()))
			}
		case syntax.LetExpression, syntax.LetOpenExpression, syntax.LetModuleExpression, syntax.LetExceptionExpression:
			switch {
			case isExtended(first) || isExtended(n):
				return b.close(l.extended(n, want))
			case first.First().Kind() == syntax.LetOperator:
				return b.close(l.bindingOperator(n, want))
			}
			l.locally(&b, func() { l.lowerItem(first, n.Span()) })
			if n.Kind() == syntax.LetExceptionExpression {
				return b.close(l.exceptionScope(first, n.LastNamed(), want))
			}
		default:
			return b.close(l.expr(n, want))
		}
	}
}

// exceptionScope lowers the body of `let exception`, whose definition is in scope.
func (l *lowerer) exceptionScope(definition, body syntax.Node, want *core.Type) core.Expr {
	declaration := definition.Child(syntax.ConstructorDeclaration)
	own, _ := l.env.Lookup(scope.Key{Space: scope.Ctors, Name: ctorName(declaration)})
	e := l.expr(body, want)
	if own.Ctor != nil && !declaration.Has(syntax.ConstructorPath) {
		confine(own.Ctor, e)
	}
	return e
}

func (l *lowerer) localOpen(n syntax.Node, want *core.Type) core.Expr {
	defer l.env.Reset(l.env.Mark())
	l.env.Include(scope.Inclusion{Module: l.within(n)})
	defer func(was bool) { l.reading.inParentheses = was }(l.reading.inParentheses)
	l.reading.inParentheses = true
	if inner := n.FirstNamed().NextNamed(); inner.Exists() {
		return l.expr(inner, want)
	}
	return l.ctorExpr(l.namedCtor(l.env, "()", want, false), nil, n.Span(), want)
}

func (l *lowerer) conditional(n syntax.Node, want *core.Type) core.Expr {
	e := &core.If{Span: n.Span(), Cond: l.expr(n.Field(syntax.AsCondition), core.Bool)}
	otherwise := n.Child(syntax.ElseClause)
	if !otherwise.Exists() {
		l.Unify(want, core.Unit)
		e.Else = unit(n.Span())
	}
	e.Then = l.expr(n.Child(syntax.ThenClause).FirstNamed(), want)
	if otherwise.Exists() {
		e.Else = l.expr(otherwise.FirstNamed(), want)
	}
	return e
}

func (l *lowerer) assert(n syntax.Node, want *core.Type) core.Expr {
	cond := l.expr(n.LastNamed(), core.Bool)
	e := &core.Assert{Span: n.Span(), Cond: cond, Check: l.check(core.RuleAssert, n.Span())}
	if isFalse(cond) {
		return e
	}
	l.Unify(want, core.Unit)
	return l.asBuilt(e)
}

// asBuilt allows for -noassert, under which e's condition is not even evaluated. The check is
// proved only if it would hold, and nothing after it may rely on it. A run is that of a build which keeps it, if any does.
func (l *lowerer) asBuilt(e *core.Assert) core.Expr {
	if l.Build.Asserts == core.AssertsKept {
		return e
	}
	const cause = "the flag -noassert"
	mayRun := l.Build.Asserts == core.AssertsMaybe
	if e.Check != nil && !mayRun {
		e.Check.Doubt = cause
	}
	kept := &core.Model{Span: e.Span, Exact: construct(e.Span, core.Truth(mayRun)), Contract: inert(e.Span, cause, core.Bool)}
	return &core.If{Span: e.Span, Cond: kept, Then: e, Else: unit(e.Span)}
}

func isFalse(e core.Expr) bool {
	c, ok := e.(*core.Construct)
	return ok && c.Ctor == core.False
}

// indexing lowers a.(i), s.[i], b.{i} and a.%(i), or with a value their assignments.
func (l *lowerer) indexing(n, value syntax.Node, at core.Span, want *core.Type) core.Expr {
	form := indexForms[n.Kind()]
	args := []argument{{node: n.FirstNamed()}, {node: n.LastNamed()}}
	function, suffix := "get", ""
	if value.Exists() {
		args = append(args, argument{node: value})
		function = "set"
		suffix = "<-"
	}
	if l.Build.Unsafe && n.Kind() != syntax.BigarrayGetExpression {
		function = "unsafe_" + function
	}
	m := meaning{value: &scope.Value{Transient: true}, name: form.module + "." + function}
	if path := n.Child(syntax.IndexingOperatorPath); path.Exists() {
		brackets := form.brackets
		if index := n.LastNamed(); index.Kind() == syntax.SequenceExpression {
			brackets = brackets[:1] + ";.." + brackets[1:]
			args[1] = argument{lower: func(t *core.Type) core.Expr { return l.array(indices(index), index.Span(), t) }}
		}
		m = l.value(l.within(path), "."+path.LastNamed().Text()+brackets+suffix)
	} else if n.Kind() == syntax.BigarrayGetExpression {
		m, args = l.bigarrayAccess(function, args)
	} else {
		name := m.name
		m = l.value(l.force(l.submodule(l.env, form.module)), function)
		m.name = name
	}
	return l.call(l.named(m, at), args, at, want)
}

var indexForms = map[syntax.Kind]struct{ module, brackets string }{
	syntax.ArrayGetExpression:    {"Array", "()"},
	syntax.StringGetExpression:   {"String", "[]"},
	syntax.BigarrayGetExpression: {"Bigarray", "{}"},
}

// indices splits `i; j; k`.
func indices(n syntax.Node) []syntax.Node {
	if parts := slices.Collect(n.Named()); n.Kind() == syntax.SequenceExpression {
		if len(parts) == 1 {
			return parts
		}
		return append(parts[:1], indices(parts[len(parts)-1])...)
	}
	return []syntax.Node{n}
}
