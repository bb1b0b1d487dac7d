package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
	"ocheck/frontend/types"
)

// argument is one that is written in a call, and not lowered yet.
type argument struct {
	label core.Label
	node  syntax.Node
	lower func(want *core.Type) core.Expr // in place of node
}

// callee is what a call applies.
type callee struct {
	expr  core.Expr
	typ   *core.Type
	value *scope.Value // if it is a name with one meaning
}

func (l *lowerer) named(m meaning, at core.Span) callee {
	if slices.ContainsFunc(m.rivals, neverReturns) {
		l.item.doubt = rivalCause(m.name)
	}
	return callee{l.mention(m, at), l.instance(m), m.value}
}

// neverReturns reports whether v is one of Stdlib's functions that only raise or exit.
func neverReturns(v *scope.Value) bool {
	return v.Def != nil && v.Def.File.Model && slices.Contains([]string{"raise", "raise_notrace", "failwith", "invalid_arg", "exit"}, v.Def.Name)
}

func (l *lowerer) operator(name string, n syntax.Node, want *core.Type, operand syntax.Node) core.Expr {
	return l.call(l.named(l.value(l.env, name), n.FirstNamed().Span()), []argument{{node: operand}}, n.Span(), want)
}

// application lowers n applied to more arguments, those that `|>` and `@@` pass to it.
func (l *lowerer) application(n syntax.Node, more []argument, at core.Span, want *core.Type) core.Expr {
	n = bare(n)
	switch {
	case n.Kind() == syntax.ValuePath:
		return l.call(l.named(l.valuePath(n), n.Span()), more, at, want)
	case n.Kind() == syntax.ApplicationExpression:
		head := n.FirstNamed()
		if k := head.Kind(); k == syntax.ConstructorPath || k == syntax.Tag {
			if arg := head.NextNamed(); len(more) == 0 && !arg.NextNamed().Exists() {
				return l.ctorExpr(l.constructor(head, want, true), []syntax.Node{arg}, at, want)
			}
		}
		args := make([]argument, 0, 4)
		for arg := head.NextNamed(); arg.Exists(); arg = arg.NextNamed() {
			args = append(args, l.argument(arg))
		}
		head = bare(head)
		if head.Kind() == syntax.ValuePath {
			f := l.named(l.valuePath(head), head.Span())
			if len(more) > 0 && isShortCircuit(f.value) {
				f.value = nil // an operand that is piped to it has been evaluated
			}
			return l.call(f, append(args, more...), at, want)
		}
		return l.call(l.computed(head), append(args, more...), at, want)
	case len(more) == 0:
		return l.infix(n, want)
	}
	return l.call(l.computed(n), more, at, want)
}

func isShortCircuit(v *scope.Value) bool {
	return v != nil && (v.Intrinsic == externalPrefix+"and" || v.Intrinsic == externalPrefix+"or")
}

func (l *lowerer) computed(n syntax.Node) callee {
	t := l.Fresh()
	return callee{expr: l.expr(n, t), typ: t}
}

func (l *lowerer) infix(n syntax.Node, want *core.Type) core.Expr {
	left, operator, right := n.FirstNamed(), n.Field(syntax.AsOperator), n.LastNamed()
	assumed := len(l.reading.pending)
	m := l.value(l.env, operator.Text())
	if len(l.reading.pending) > assumed {
		defer l.refuteOnConflict(l.reading.pending[assumed], l.Conflicts)
	}
	switch {
	case m.value != nil && m.value.Intrinsic == "%ocheck_apply":
		return l.application(left, []argument{{node: right}}, n.Span(), want)
	case m.value != nil && m.value.Intrinsic == "%ocheck_revapply":
		piped := l.computed(left) // first, so that its type guides the function's
		if f := bare(right); isFunction(f) && labelOf(f.Child(syntax.Parameter)).Name == "" {
			return &core.Apply{Span: n.Span(), Fun: l.expr(f, arrow(piped.typ, want)), Args: []core.Expr{piped.expr}, Type: want}
		}
		pass := func(t *core.Type) core.Expr { return l.fit(piped.expr, piped.typ, t) }
		return l.application(right, []argument{{lower: pass}}, right.Span(), want)
	}
	return l.call(l.named(m, operator.Span()), []argument{{node: left}, {node: right}}, n.Span(), want)
}

func (l *lowerer) argument(n syntax.Node) argument {
	if n.Kind() != syntax.LabeledArgument {
		return argument{node: n}
	}
	name := n.Child(syntax.LabelName)
	arg := argument{label: core.Label{Name: name.Text(), Optional: n.Has(syntax.TokQuestion)}, node: name.NextNamed()}
	if !arg.node.Exists() || n.Has(syntax.TokLParen) {
		arg.lower = func(want *core.Type) core.Expr {
			return l.constrained(n, want, func(t *core.Type) core.Expr { return l.punned(name, t) })
		}
	}
	return arg
}

func (l *lowerer) lowerArgument(arg argument, want *core.Type) core.Expr {
	if arg.lower != nil {
		return arg.lower(want)
	}
	return l.expr(arg.node, want)
}

// slot is one parameter of the callee, in the order of its type.
type slot struct {
	arrow *core.Type
	arg   argument
	given bool
	// defaulted says that an optional parameter is passed None. One that is neither stays open.
	defaulted bool
}

// assign matches args with the parameters of a function of type t, as the
// compiler does. It returns those for which the type shows no parameter too.
func (l *lowerer) assign(t *core.Type, args []argument) (slots []slot, result *core.Type, rest []argument) {
	positional := omitsLabels(t, args)
	slots = make([]slot, 0, len(args))
	for len(args) > 0 && len(slots) < maxParameters {
		head := t.Expand()
		if head.Kind == core.TypeVar && !head.Vague {
			l.Unify(head, core.Arrow(args[0].label, l.Fresh(), l.Fresh()))
			head = t.Expand()
		}
		if head.Kind != core.TypeArrow {
			break
		}
		name := head.Label.Name
		if positional && !head.Label.Optional {
			name = ""
		}
		s := slot{arrow: head}
		if i := slices.IndexFunc(args, func(a argument) bool { return a.label.Name == name }); i == 0 {
			s.arg = args[0]
			s.given = true
			args = args[1:]
		} else if i > 0 {
			s.arg, s.given = args[i], true
			args = slices.Delete(args, i, i+1)
		} else {
			s.defaulted = head.Label.Optional && slices.ContainsFunc(args, isPositional)
		}
		slots = append(slots, s)
		t = head.Args[1]
	}
	return slots, t, args
}

// maxParameters stops the search for a label in a type that an alias makes endless.
const maxParameters = 10_000

func isPositional(a argument) bool { return a.label.Name == "" }

// omitsLabels reports whether args are a full application that leaves all labels out.
func omitsLabels(t *core.Type, args []argument) bool {
	required, labelled := 0, false
	for t = t.Expand(); t.Kind == core.TypeArrow && required <= len(args); t = t.Args[1].Expand() {
		if !t.Label.Optional {
			required, labelled = required+1, labelled || t.Label.Name != ""
		} else if t.Args[1].Resolve().Decl != nil && t.Args[1].Resolve().Decl.Kind == core.DeclAlias {
			return false
		}
	}
	return labelled && required == len(args) && (t.Kind != core.TypeVar || t == core.Unknown) &&
		!slices.ContainsFunc(args, func(a argument) bool { return !isPositional(a) })
}

// call applies f to args, of which there may be none.
func (l *lowerer) call(f callee, args []argument, at core.Span, want *core.Type) core.Expr {
	slots, result, rest := l.assign(f.typ, args)
	values, open := make([]core.Expr, len(slots)), false
	for i, s := range slots {
		values[i] = l.fill(s, at)
		open = open || values[i] == nil
	}
	var e core.Expr
	if open {
		e, result = l.leaveOpen(f, slots, values, at, result)
	} else {
		e = l.apply(f, values, at, result)
	}
	if len(rest) > 0 {
		return l.callUnknown(e, result, rest, at, want)
	}
	return l.fit(e, result, want)
}

// fill gives the value that is passed for s, or nil.
func (l *lowerer) fill(s slot, at core.Span) core.Expr {
	t := s.arrow.Args[0]
	switch {
	case s.defaulted:
		return construct(at, core.None)
	case !s.given:
		return nil
	case s.arrow.Label.Optional && !s.arg.label.Optional:
		value := l.lowerArgument(s.arg, core.Some.FieldType(l.built(core.Some, t), 0))
		return construct(value.Pos(), core.Some, value)
	}
	return l.lowerArgument(s.arg, t)
}

// leaveOpen makes a function of the parameters that a call skips.
func (l *lowerer) leaveOpen(f callee, slots []slot, values []core.Expr, at core.Span, result *core.Type) (core.Expr, *core.Type) {
	var b block
	var params []*core.Var
	f.expr = b.hold(f.expr, f.typ)
	t := result
	for i, s := range slices.Backward(slots) {
		if values[i] != nil {
			values[i] = b.hold(values[i], s.arrow.Args[0])
			continue
		}
		params = slices.Insert(params, 0, temporary(at, s.arrow.Args[0]))
		values[i] = read(params[0])
		t = core.Arrow(s.arrow.Label, s.arrow.Args[0], t)
	}
	// Leading arguments are passed at once, and may have an effect, unless all are optional.
	lead := slices.IndexFunc(slots, func(s slot) bool { return !s.given && !s.defaulted })
	if lead >= arityOf(f.value) && slices.ContainsFunc(slots[:lead], func(s slot) bool { return !s.arrow.Label.Optional }) {
		f = callee{expr: b.hold(l.apply(f, values[:lead:lead], at, slots[lead].arrow), slots[lead].arrow), typ: slots[lead].arrow}
		values = values[lead:]
	}
	return b.close(lambda(at, l.apply(f, values, at, result), params...)), t
}

// arityOf is how many arguments v is known to take before anything happens.
func arityOf(v *scope.Value) int {
	if v != nil && v.Def != nil {
		if fun, ok := v.Def.Body.(*core.Fun); ok {
			return len(fun.Params) - len(v.Given)
		}
	}
	return 1
}

// callUnknown applies a function whose labels are not known, so that its arguments cannot be put in order.
func (l *lowerer) callUnknown(f core.Expr, t *core.Type, args []argument, at core.Span, want *core.Type) core.Expr {
	if !types.IsVague(t) {
		l.Conflicts++
	}
	values := make([]core.Expr, len(args))
	for i, arg := range args {
		values[i] = l.lowerArgument(arg, l.Vague())
	}
	l.Unify(want, l.strangeType())
	cause := "a function of unknown type"
	switch f := f.(type) {
	case *core.Global:
		if f.Def.Foreign {
			return &core.Apply{Span: at, Fun: f, Args: values, Type: want}
		}
	case *core.Opaque:
		cause = f.Cause
	}
	return opaque(at, cause, want, append([]core.Expr{f}, values...)...)
}

// fit unifies the type of e with want. Where a function with no label is wanted,
// the compiler passes None for e's leading optional parameters, anew at each call.
func (l *lowerer) fit(e core.Expr, t, want *core.Type) core.Expr {
	if head := t.Expand(); head.Label.Optional {
		if wanted := want.Expand(); wanted.Kind == core.TypeArrow && wanted.Label.Name == "" {
			var b block
			var args []core.Expr
			at, f := e.Pos(), b.hold(e, t)
			for ; head.Label.Optional && len(args) < maxParameters; head = t.Expand() {
				args = append(args, construct(at, core.None))
				t = head.Args[1]
			}
			x := temporary(at, wanted.Args[0])
			e = b.close(lambda(at, &core.Apply{Span: at, Fun: f, Args: append(args, read(x)), Type: wanted.Args[1]}, x))
		}
	}
	l.Unify(want, t)
	return e
}

// apply passes positional arguments. A mention of a function that calls are
// checked against is expanded until it has all the arguments that the check needs.
func (l *lowerer) apply(f callee, args []core.Expr, at core.Span, result *core.Type) core.Expr {
	if v := f.value; v != nil && len(v.Given) > 0 {
		f = callee{expr: &core.Global{Span: f.expr.Pos(), Def: v.Def}, typ: v.Def.Type, value: &scope.Value{Def: v.Def}}
		args = append(reads(v.Given), args...)
	}
	if e := l.stored(f, args, at, result); e != nil {
		return e
	}
	var check *core.Check
	if f.value != nil && f.value.Def != nil {
		if e := l.partialCall(f, args, at, result); e != nil {
			return e
		}
		check = l.callCheck(f.value.Def, at)
		if check == nil && f.value.Intrinsic != "" {
			if e := l.intrinsic(f, args, at, result); e != nil {
				return e
			}
		}
	}
	if missing := arityOf(f.value) - len(args); check != nil && missing > 0 {
		return expand(f, args, missing, result, check)
	}
	if len(args) == 0 {
		return f.expr
	}
	return &core.Apply{Span: at, Fun: f.expr, Args: args, Type: result, Check: check}
}

func expand(f callee, args []core.Expr, missing int, result *core.Type, check *core.Check) core.Expr {
	var b block
	at := check.Span
	args = slices.Clone(args)
	for i, arg := range args {
		args[i] = b.hold(arg, core.Unknown)
	}
	params := make([]*core.Var, missing)
	for i := range params {
		from, to := core.Unknown, core.Unknown
		if head := result.Expand(); head.Kind == core.TypeArrow {
			from, to = head.Args[0], head.Args[1]
		}
		params[i] = temporary(at, from)
		result = to
		args = append(args, read(params[i]))
	}
	return b.close(lambda(at, &core.Apply{Span: at, Fun: f.expr, Args: args, Type: result, Check: check}, params...))
}

// callCheck returns the check that a call of def needs, or nil.
func (l *lowerer) callCheck(def *core.Def, at core.Span) *core.Check {
	if def.Requires != nil {
		return l.check(def.Requires.Rule, at)
	}
	return l.crossing(def, at)
}
