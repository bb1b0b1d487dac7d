package lower

import (
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
	"ocheck/frontend/types"
)

// items lowers the items of a structure.
func (l *lowerer) items(n syntax.Node) { l.itemList(slices.Collect(n.Named())) }

// oneItem lowers an item of a structure.
func (l *lowerer) oneItem(item syntax.Node) {
	lower := func() { l.lowerItem(item, item.Span()) }
	if l.block != nil {
		lower()
	} else {
		l.topItem(item, lower)
	}
}

// checkpoint is all that lowering an item may have to undo.
type checkpoint struct {
	place
	env, names              scope.Mark
	defs, escaped, problems int
	generic                 declarationMark
}

func (l *lowerer) checkpoint() checkpoint {
	return checkpoint{l.place, l.env.Mark(), l.module.Mark(), len(l.file.Defs), len(l.escaped), len(l.out.Problems), l.generic.mark()}
}

func (l *lowerer) rollBack(to checkpoint) {
	l.place, l.Level = to.place, 0
	l.env.Reset(to.env)
	l.module.Reset(to.names)
	l.file.Defs = l.file.Defs[:to.defs]
	l.escaped = l.escaped[:to.escaped]
	l.generic.reset(to.generic)
	l.out.Problems = l.out.Problems[:to.problems]
}

// topItem lowers an item that is outside any expression. If its types conflict,
// one of them is false, so it is lowered again with no trust in them.
func (l *lowerer) topItem(n syntax.Node, lower func()) {
	start := l.checkpoint()
	defer l.noteAssumptions(start.defs, len(l.reading.pending))
	defer func() {
		if fault := recover(); fault != nil {
			l.rollBack(start)
			l.out.Faults = append(l.out.Faults, syntax.Problem{Span: n.Span(), Message: fmt.Sprintf("%v\n%s", fault, debug.Stack())})
			l.unreadable(n, "an item that ocheck failed to read (a bug in ocheck)")
		}
	}()
	l.item, l.Conflicts = itemState{typeVars: typeVars{level: 1}}, 0
	lower()
	if l.Conflicts == 0 || n.Kind() == syntax.ModuleDefinition || n.Kind() == syntax.IncludeModule || n.Kind() == syntax.OpenModule {
		return
	}
	l.out.Doubts = append(l.out.Doubts, n.Span())
	l.rollBack(start)
	l.item = itemState{typeVars: typeVars{level: 1}, cautious: true, refining: true}
	lower()
	for _, def := range l.file.Defs[start.defs:] {
		l.forgetTypes(def)
	}
}

// forgetTypes leaves def only the types that its form shows.
func (l *lowerer) forgetTypes(def *core.Def) {
	def.Type = types.Skeleton(def.Type)
	if def.Name != "" {
		if e, _ := l.env.Lookup(valueKey(def.Name[len(l.prefix):])); e.Value != nil && e.Value.Def == def {
			e.Value.Type = def.Type
		}
	}
	core.Walk(def.Body, forgetType)
	if def.Requires != nil {
		core.Walk(def.Requires.Test, forgetType)
	}
}

func forgetType(e core.Expr) {
	forget := func(vs ...*core.Var) {
		for _, v := range vs {
			if v != nil {
				v.Type = core.Unknown
			}
		}
	}
	switch e := e.(type) {
	case *core.Local:
		forget(e.Var)
	case *core.Fun:
		forget(e.Params...)
	case *core.Let:
		forget(e.Var)
	case *core.Apply:
		e.Type = core.Unknown
	case *core.Opaque:
		e.Type = core.Unknown
	case *core.Prim:
		if e.Op.IsComparison() {
			e.Type = evidentType(e.Args)
		} else if e.Op > core.OpIntOfFloat {
			e.Type = core.Unknown
		}
	}
}

// lowerItem lowers an item of a structure, or what a let binds. Its scope ends where at does.
func (l *lowerer) lowerItem(n syntax.Node, at core.Span) {
	if isExtended(n) {
		l.extendedItem(n)
	} else {
		l.plainItem(n, at)
	}
}

// plainItem takes no notice of an extension's name after the item's keyword.
func (l *lowerer) plainItem(n syntax.Node, at core.Span) {
	switch n.Kind() {
	case syntax.ValueDefinition:
		l.let(n, at)
	case syntax.ExpressionItem:
		l.Level++
		e := l.computed(n.FirstNamed())
		l.Level--
		l.effect(at, e.expr, e.typ)
	case syntax.External:
		l.external(n)
	case syntax.ModuleDefinition:
		l.moduleDefinition(n)
	case syntax.IncludeModule:
		if !l.includeHidden(n.FirstNamed()) {
			m := l.moduleExpr(n.FirstNamed())
			l.include(m)
			l.borrow(m, n.Span())
		}
	case syntax.ClassDefinition:
		l.classDefinition(n)
	case syntax.Error:
		l.unreadable(n, "an item that does not parse")
	case syntax.Masked:
		l.unreadable(n, "an item with a preprocessor's macro or very new syntax")
	case syntax.ToplevelDirective:
		if name := n.FirstNamed().Text(); strings.HasSuffix(name, "use") || strings.HasSuffix(name, "use_output") {
			l.unreadable(n, "the directive "+name)
		}
	case syntax.ItemExtension, syntax.QuotedItemExtension:
		l.extendedItem(n)
	default:
		l.declaration(n)
	}
}

// declaration lowers the items that structures and signatures have in common.
func (l *lowerer) declaration(n syntax.Node) {
	switch n.Kind() {
	case syntax.TypeDefinition:
		l.typeDefinition(n)
	case syntax.ExceptionDefinition:
		l.extension(n.Child(syntax.ConstructorDeclaration), core.ExnDecl, &typeVars{level: closed})
	case syntax.ModuleTypeDefinition:
		signature := l.unknownModule()
		if body := n.Field(syntax.AsBody); body.Exists() {
			signature = l.moduleType(body)
		}
		l.bind(scope.Signatures, n.Field(syntax.AsName).Text(), scope.Entry{Module: signature})
	case syntax.OpenModule:
		atFileLevel := l.block == nil && l.prefix == ""
		l.env.Include(scope.Inclusion{Module: l.force(l.moduleExpr(n.FirstNamed())), Lenient: atFileLevel})
	case syntax.ClassDefinition, syntax.ClassTypeDefinition:
		l.loseInside(n, &typeVars{level: closed})
		for b := range n.Named() {
			l.bind(scope.Types, b.Field(syntax.AsName).Text(), scope.Entry{})
		}
	}
}

func (l *lowerer) include(m *scope.Module) {
	l.includeAs(scope.Inclusion{Module: l.force(m)})
}

func (l *lowerer) includeAs(in scope.Inclusion) {
	l.env.Include(in)
	if l.module != nil {
		l.module.Include(in)
	}
}
