package lower

import (
	"cmp"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/stdlib"
	"ocheck/frontend/syntax"
	"ocheck/frontend/types"
)

func (l *lowerer) external(n syntax.Node) {
	name, at := nameOf(n.FirstNamed()), n.FirstNamed().Span()
	t := l.scheme(after(n, syntax.TokColon))
	literal, _ := after(n, syntax.TokEqual).Literal()
	primitive := literal.Text
	if !l.file.Model {
		l.leak(t)
		if place, ok := stdlib.Primitive(primitive); ok {
			v := *loadModel(place.Module, place.Part).primitives[primitive]
			v.Type = t
			l.bind(scope.Values, name, scope.Entry{Value: &v})
			return
		}
	}
	arrows, result := types.Arrows(t)
	params, args := make([]*core.Var, len(arrows)), make([]core.Expr, len(arrows))
	for i, a := range arrows {
		params[i] = temporary(at, a.Args[0])
		args[i] = read(params[i])
	}
	unknown := &core.Opaque{Span: at, Cause: "the external " + l.prefix + name, Parts: args, Type: result}
	var body core.Expr = unknown
	unknown.Inert = len(args) == 0 || primitive == "%identity" && len(args) == 1
	in := intrinsicNamed(primitive)
	if l.file.Model {
		unknown.Cause = l.modelCause(name, primitive)
		unknown.Inert = unknown.Inert || primitive == externalPrefix+"pure"
		if in != nil && in.arity == len(args) {
			body = in.lower(site{at, args, t, result})
		}
	}
	inPlace := body != core.Expr(unknown)
	if l.file.Model {
		if written := literalAfter(n); written != "" {
			unknown.Cause = written
		}
		body = cmp.Or(l.twoSided(strings.TrimPrefix(primitive, externalPrefix), unknown, params), body)
	}
	if primitive == "%identity" && len(args) == 1 {
		body = cmp.Or(identity(args[0], params[0].Type, result), body)
	}
	if len(params) > 0 {
		body = lambda(at, body, params...)
	}
	v := l.define(&core.Var{Span: at, Name: name, Type: t}, body)
	if inPlace {
		v.Intrinsic = primitive
	}
	l.bind(scope.Values, name, scope.Entry{Value: v})
	l.modelAttributes(n, v)
}

// identity is e at another type, or nil unless that is sure to hold the same value.
func identity(e core.Expr, from, to *core.Type) core.Expr {
	from = from.Expand()
	switch {
	case from == to && to != core.Unknown, from.Decl != nil && from.Decl == to.Decl && len(to.Args) == 0:
		return e
	case from.Is(core.CharDecl) && to.Is(core.IntDecl):
		return prim(e.Pos(), core.OpCast, core.Int, e)
	}
	return nil
}

// literalAfter is the second string of an external, or "". In a model it is what messages call the function.
func literalAfter(external syntax.Node) string {
	if second := after(external, syntax.TokEqual).NextNamed(); second.Kind() == syntax.String {
		literal, _ := second.Literal()
		return literal.Text
	}
	return ""
}

// twoSided lowers an external of a model that runs and proofs see differently. It returns nil for another kind.
// None writes anything that the program can read.
func (l *lowerer) twoSided(kind string, call *core.Opaque, params []*core.Var) core.Expr {
	at := call.Span
	result := inert(at, call.Cause, call.Type, reads(params)...)
	orRaising := func(exception core.Expr) core.Expr {
		raise := prim(at, core.OpRaise, call.Type, exception)
		return &core.Model{Span: at, Exact: call, Contract: &core.If{Span: at, Cond: inert(at, call.Cause, core.Bool), Then: raise, Else: result}}
	}
	if op, ok := exactOnly[kind]; ok {
		return &core.Model{Span: at, Exact: prim(at, op, call.Type, call.Parts...), Contract: result}
	}
	switch kind {
	case "system":
		return orRaising(inert(at, call.Cause, core.Exn))
	case "io":
		ioError := l.mention(l.value(l.env, "io_error"), at)
		return orRaising(&core.Apply{Span: at, Fun: ioError, Args: []core.Expr{unit(at)}, Type: core.Exn})
	}
	return nil
}

// modelCause names an unknown function of a model as a user would know it.
func (l *lowerer) modelCause(name, primitive string) string {
	path := strings.TrimSuffix(l.file.Module+"."+l.prefix, ".")
	switch {
	case !strings.HasPrefix(primitive, externalPrefix):
		return primitive
	case stdlib.Find(path, valueKey(name)) == stdlib.Never:
		return "the module " + path
	case path == "Stdlib":
		return name
	}
	return path + "." + name
}
