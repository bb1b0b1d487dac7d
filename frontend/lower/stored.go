package lower

import (
	"cmp"
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/types"
)

// Another file's value may hold functions that fail, which that file does not report
// if it uses the value itself. Only a call can be a check, so the value is read
// through a function that is made for the purpose and counts as the other file's:
//
//	B.ops.run 0    (* is  (fun x -> B.ops.run x) 0,  checked as a call of B *)
//	use B.ops      (* is  use ((fun () -> B.ops) ()),  whose result escapes *)

// holds reports whether a value of type t may have a part whose type is wanted.
func holds(t *core.Type, wanted func(*core.Type) bool) bool {
	met := map[*core.Type]bool{}
	for queue := []*core.Type{t}; len(queue) > 0; queue = queue[1:] {
		part := queue[0].Resolve()
		if met[part] {
			continue
		}
		if met[part] = true; wanted(part) {
			return true
		}
		queue = append(queue, part.Args...)
		if d := part.Decl; d != nil && d.Alias != nil {
			queue = append(queue, d.Alias)
		} else if d != nil {
			for _, c := range d.Ctors {
				for _, f := range c.Fields {
					queue = append(queue, f.Type)
				}
			}
		}
	}
	return false
}

func isArrow(t *core.Type) bool { return t.Kind == core.TypeArrow }

func isLazy(t *core.Type) bool { return t.Decl == core.LazyDecl }

// storesFunctions reports whether def is another file's data, with functions in it that may fail unreported.
func (l *lowerer) storesFunctions(def *core.Def) bool {
	if def.File == l.file || def.File.Model || def.Deferred != nil || def.Reported() || !def.Component.Checked || isArrow(def.Type.Expand()) {
		return false
	}
	// A type may be unknown because it is a polymorphic variant. If unknown code made the value, its functions have escaped already.
	_, built := def.Body.(*core.Construct)
	built = built || !slices.ContainsFunc(def.Uses, func(used *core.Def) bool { return used.Foreign })
	return holds(def.Type, func(t *core.Type) bool { return isArrow(t) || built && t.Vague })
}

// stored lowers the application of f to args, of which there may be none, if f is
// such data or a part of it. Otherwise it returns nil.
func (l *lowerer) stored(f callee, args []core.Expr, at core.Span, result *core.Type) core.Expr {
	if len(args) > 0 {
		return l.storedCall(f, args, at, result)
	}
	if f.value == nil || f.value.Def == nil || !l.storesFunctions(f.value.Def) {
		return nil
	}
	def := f.value.Def
	check := l.outsideCheck(def, at)
	if check == nil {
		return nil
	}
	check.Doubt = cmp.Or(check.Doubt, "the calls of the functions in `"+def.NameIn(l.file)+"`")
	read := l.accessor(accessorKey{of: def, name: def.Name}, arrow(core.Unit, def.Type), func() *core.Fun {
		return lambda(def.Span, &core.Global{Span: def.Span, Def: def}, temporary(def.Span, core.Unit))
	})
	return &core.Apply{Span: at, Fun: &core.Global{Span: at, Def: read}, Args: []core.Expr{unit(at)}, Type: result, Check: check}
}

// storedCall moves the check on reading a value to the call of one of its immutable fields.
func (l *lowerer) storedCall(f callee, args []core.Expr, at core.Span, result *core.Type) core.Expr {
	var path []*core.Get
	whole := f.expr
	for get, ok := whole.(*core.Get); ok && !get.Ctor.Fields[get.Index].Mutable; get, ok = whole.(*core.Get) {
		path, whole = append(path, get), get.Of
	}
	read := calledBy(whole)
	if len(path) == 0 || read == nil || l.accessors[accessorKey{of: read.Origin, name: read.Name}] != read {
		return nil
	}
	def, name, t := read.Origin, read.Name, read.Origin.Type
	var field core.Expr = &core.Global{Span: def.Span, Def: def}
	for _, get := range slices.Backward(path) {
		field = &core.Get{Span: def.Span, Of: field, Ctor: get.Ctor, Index: get.Index}
		name, t = name+"."+get.Ctor.Fields[get.Index].Name, get.Ctor.FieldType(t, get.Index)
	}
	arrows, _ := types.Arrows(t)
	if len(arrows) < len(args) {
		return nil
	}
	params := make([]*core.Var, len(args))
	for i := range params {
		params[i] = temporary(def.Span, arrows[i].Args[0])
	}
	call := l.accessor(accessorKey{def, name, len(args)}, t, func() *core.Fun {
		return lambda(def.Span, &core.Apply{Span: def.Span, Fun: field, Args: reads(params), Type: arrows[len(args)-1].Args[1]}, params...)
	})
	return &core.Apply{Span: at, Fun: &core.Global{Span: f.expr.Pos(), Def: call}, Args: args, Type: result, Check: l.outsideCheck(def, at)}
}

// accessorKey is a value or a field of it, as "ops.run", and how many arguments that is given.
type accessorKey struct {
	of   *core.Def
	name string
	args int
}

// accessor returns the function for key, and makes it the first time.
func (l *lowerer) accessor(key accessorKey, t *core.Type, body func() *core.Fun) *core.Def {
	if l.accessors[key] == nil {
		l.accessors[key] = core.Beside(key.of, key.name, t, body())
	}
	return l.accessors[key]
}
