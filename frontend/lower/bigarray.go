package lower

import (
	"fmt"
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/stdlib"
	"ocheck/frontend/syntax"
)

// bigarrayAccess resolves a.{i}, a.{i, j} and so on, as the compiler does, by the number of
// indices that are written. It is given the array, the indices as one argument, and maybe a value.
func (l *lowerer) bigarrayAccess(function string, args []argument) (meaning, []argument) {
	written := []syntax.Node{args[1].node}
	if index := bare(args[1].node); index.Kind() == syntax.ProductExpression {
		written = chain(index)
	}
	module, indices := fmt.Sprintf("Array%d", len(written)), make([]argument, len(written))
	for i, n := range written {
		indices[i].node = n
	}
	if at := args[1].node.Span(); len(written) > 3 {
		module, indices = "Genarray", []argument{{lower: func(t *core.Type) core.Expr { return l.array(written, at, t) }}}
	}
	m := l.value(l.force(l.submodule(l.force(l.submodule(l.env, "Bigarray")), module)), function)
	m.name = "Bigarray." + module + "." + function
	return m, slices.Concat(args[:1], indices, args[2:])
}

// noteLayout tells the analyses, which do not follow the indices of a GADT, that the array
// in a checked call starts at 0 if its type says c_layout. It replaces that one of args.
func noteLayout(f callee, args []core.Expr) {
	def, head := f.value.Def, f.typ.Expand()
	if len(args) == 0 || def.Requires == nil || !def.File.Model || def.File.Module != "Bigarray" || head.Kind != core.TypeArrow {
		return
	}
	whole := loadModel("Bigarray", stdlib.Common).whole
	cLayout, _ := whole.Lookup(scope.Key{Space: scope.Types, Name: "c_layout"})
	array1, _ := whole.Lookup(moduleKey("Array1"))
	own, _ := array1.Module.Lookup(scope.Key{Space: scope.Types, Name: "t"})
	if t := head.Args[0].Expand(); t.Decl == own.Type && t.Args[2].Is(cLayout.Type) {
		note, _ := array1.Module.Lookup(valueKey("in_c_layout"))
		at := args[0].Pos()
		args[0] = &core.Apply{Span: at, Fun: &core.Global{Span: at, Def: note.Value.Def}, Args: []core.Expr{args[0]}, Type: t}
	}
}
