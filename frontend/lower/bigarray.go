package lower

import (
	"fmt"
	"slices"

	"ocheck/frontend/core"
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
