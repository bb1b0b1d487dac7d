package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/functor"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// lowerArgument lowers a functor's argument, which is absent in `F ()`.
func (in *instance) lowerArgument(n syntax.Node) *scope.Module {
	if !n.Exists() {
		return &scope.Module{}
	}
	if in.block == nil {
		return in.force(in.moduleExpr(n))
	}
	start := in.now().hole
	m := in.force(in.moduleExpr(n))
	in.closed = map[*core.Var]core.Expr{}
	for let, ok := (*start).(*core.Let); ok; let, ok = let.Body.(*core.Let) {
		in.closed[let.Var] = let.Value
	}
	return m
}

// pass puts the types and values of argument in place of those of param.
func (in *instance) pass(argument, param *scope.Module) {
	keys, open := param.Keys()
	if in.body != nil && (open || param.Functor != nil) {
		in.leave(argument, nil, in.at, applicationCause)
	}
	for _, key := range keys {
		spec, found := firstKnown(param, key), argument.Search(nil, key, false)
		var actual scope.Entry
		if len(found) == 1 {
			actual = found[0]
		}
		switch {
		case spec.Type != nil && actual.Type != nil && len(spec.Type.Params) == len(actual.Type.Params):
			in.passType(spec.Type, actual.Type)
		case spec.Module != nil && key.Space == scope.Modules && !spec.Alias && !spec.Module.IsFile():
			in.pass(in.force(in.submodule(argument, key.Name)), spec.Module)
		case in.body == nil:
		case spec.Value != nil && spec.Value.Def != nil:
			in.passValue(spec.Value.Def, in.value(argument, key.Name))
		default:
			for _, e := range found {
				if e.Type != nil {
					in.leak(core.Named(e.Type))
				}
			}
		}
	}
}

func (in *instance) passType(spec, actual *core.TypeDecl) {
	in.SetDecl(spec, actual)
	in.leak(core.Named(actual))
	if ctors := representation(actual).Ctors; len(ctors) == len(spec.Ctors) {
		for i, c := range spec.Ctors {
			in.SetCtor(c, ctors[i])
		}
	}
}

// passValue puts a value of the argument in place of the parameter's.
func (in *instance) passValue(param *core.Def, m meaning) {
	in.SetDef(param, nil)
	if m.value == nil {
		in.release(in.guardAll(m.rivals, in.at, applicationCause), in.at, applicationCause)
		return
	}
	v := m.value
	if v.Var != nil {
		in.Unify(in.Instantiate(v.Type), in.Instantiate(in.Type(param.Type)))
	}
	in.fix(v)
	in.leak(v.Type)
	if !in.escapes {
		v = in.guard(v, in.at, "")
	} else {
		guarded := in.guard(v, in.at, applicationCause)
		in.release(slices.Compact([]*scope.Value{v, guarded}), in.at, applicationCause)
		if in.block == nil || in.takesLocals() {
			v = guarded
		}
	}
	switch e := in.mention(meaning{value: v, name: m.name}, in.at).(type) {
	case *core.Global:
		in.SetDef(param, e.Def)
	case *core.Local:
		if in.SetDef(param, in.hoist(e.Var)); in.Def(param) == nil && in.takesLocals() {
			in.SetLocal(param, e.Var)
		}
	default:
		if in.takesLocals() {
			in.SetLocal(param, in.define(temporary(in.at, v.Type), e).Var)
		}
	}
}

// takesLocals reports whether the copies can be given this function's variables. Those of a model
// keep its parameters, by which the analyses know them.
func (in *instance) takesLocals() bool { return in.block != nil && canTakeLocals(in.body) }

func canTakeLocals(body *functor.Body) bool {
	return len(body.Escaped) == 0 && !slices.ContainsFunc(body.Members, func(m functor.Member[*core.Def]) bool {
		return m.Depth > 0 || m.Of.File.Model
	})
}

// hoist returns a definition with the value of a variable that a local argument binds,
// or nil if that may depend on other variables. The original escapes, and keeps the checks.
func (in *instance) hoist(v *core.Var) *core.Def {
	value := in.closed[v]
	if _, isFun := value.(*core.Fun); !isFun && !isConstant(value) {
		return nil
	}
	if global, ok := value.(*core.Global); ok {
		return global.Def
	}
	closed := true
	value = copyUnchecked(value, func(e *core.Local) core.Expr {
		closed = false
		return e
	})
	if !closed {
		return nil
	}
	def := in.newDef(temporary(v.Span, v.Type), value)
	def.Copy = true
	return def
}
