package lower

import (
	"slices"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// This file lowers the items that cppo or ppx_optcomp may drop. Every branch is taken to be possible,
// so each is lowered, and a name that it binds is one more meaning that the name may have.

const conditionalCause = "a preprocessor's conditional"

// itemList lowers the items of a structure.
func (l *lowerer) itemList(items []syntax.Node) {
	for len(items) > 0 {
		item, taken := items[0], 1
		switch {
		case optcompDirective(item) == opensBranch:
			var branches [][]syntax.Node
			branches, taken = optcompBranches(items)
			l.alternativeItems(branches)
		case optcompDirective(item) != noDirective:
		case hasCondition(item):
			l.alternativeBranches(1, func(int) { l.oneItem(item) }, item)
		case item.Kind() == syntax.Conditional:
			l.alternativeItems(branchesOf(item))
		case item.Kind() == syntax.Masked:
			l.guessItems(branchesOf(item))
			l.oneItem(item)
		default:
			l.oneItem(item)
		}
		items = items[taken:]
	}
}

func branchesOf(item syntax.Node) [][]syntax.Node {
	var branches [][]syntax.Node
	for _, b := range childrenOf(item, syntax.Branch) {
		branches = append(branches, slices.Collect(b.Named()))
	}
	return branches
}

// directive is what one of ppx_optcomp's items does.
type directive uint8

const (
	noDirective directive = iota
	opensBranch
	nextBranch
	closesBranch
	bindsNothing
)

var directives = map[string]directive{
	"if": opensBranch, "ifdef": opensBranch, "ifndef": opensBranch,
	"elif": nextBranch, "elifdef": nextBranch, "elifndef": nextBranch, "else": nextBranch,
	"endif": closesBranch, "undef": bindsNothing, "error": bindsNothing, "warning": bindsNothing,
}

func optcompDirective(item syntax.Node) directive {
	if item.Kind() != syntax.ItemExtension {
		return noDirective
	}
	return directives[item.FirstNamed().Text()]
}

// optcompBranches splits the items from an [%%if] to its [%%endif], and counts them.
func optcompBranches(items []syntax.Node) (branches [][]syntax.Node, taken int) {
	depth, from := 0, 1
	for i, item := range items {
		switch d := optcompDirective(item); {
		case d == opensBranch:
			depth++
		case depth == 1 && d == nextBranch:
			branches, from = append(branches, items[from:i]), i+1
		case depth == 1 && d == closesBranch:
			return append(branches, items[from:i]), i + 1
		case d == closesBranch:
			depth--
		}
	}
	return append(branches, items[from:]), len(items)
}

// hasCondition reports whether item has [@@if ...].
func hasCondition(item syntax.Node) bool {
	for _, owner := range []syntax.Node{item, item.LastNamed()} {
		if last := owner.LastNamed(); last.Kind() == syntax.ItemAttribute && string(last.FirstNamed().Bytes()) == "if" {
			return true
		}
	}
	return false
}

func (l *lowerer) alternativeItems(branches [][]syntax.Node) {
	l.alternativeBranches(len(branches), func(i int) { l.itemList(branches[i]) }, slices.Concat(branches...)...)
}

// alternativeBranches lowers count branches, of which the preprocessor keeps one or none. Together they hold items.
func (l *lowerer) alternativeBranches(count int, lower func(int), items ...syntax.Node) {
	if l.block != nil { // a block has no place for a definition that may not be there
		for _, item := range items {
			l.unreadable(item, conditionalCause)
		}
		return
	}
	names, modules := make([]*scope.Module, count), make([]*scope.Module, count)
	for i := range count {
		names[i], modules[i], _ = l.branch(func() { lower(i) })
	}
	for i := range count {
		l.env.MayInclude(names[i])
		l.module.MayInclude(modules[i])
	}
}

// guessItems lowers some of the readings of a masked item, only to find its checks.
func (l *lowerer) guessItems(branches [][]syntax.Node) {
	for _, items := range branches {
		if l.block != nil {
			return
		}
		_, _, defs := l.branch(func() { l.itemList(items) })
		for _, def := range defs {
			def.Claims, def.Raises = nil, nil
			core.Walk(def.Body, func(e core.Expr) {
				if check := core.CheckOf(e); check != nil {
					check.Unsure = "text that a preprocessor decides"
				}
			})
		}
	}
}

// branch runs lower apart. It returns what that brings into scope, what it adds to the module, and what it defines.
func (l *lowerer) branch(lower func()) (names, module *scope.Module, defs []*core.Def) {
	mark, outer, first := l.env.Mark(), l.module, len(l.file.Defs)
	module = &scope.Module{}
	l.module = module
	lower()
	names, defs, l.module = l.env.Since(mark), l.file.Defs[first:], outer
	l.env.Reset(mark)
	for _, def := range defs {
		if !def.Conditional {
			def.Conditional, def.Body = true, maybeLoaded(def)
		}
	}
	return names, module, defs
}

// maybeLoaded is the body of a definition that loading may skip. No run gets past one that may have an effect.
func maybeLoaded(def *core.Def) core.Expr {
	if isPure(def.Body) {
		return def.Body
	}
	at := def.Body.Pos()
	return &core.If{Span: at, Cond: inert(at, conditionalCause, core.Bool), Then: def.Body, Else: inert(at, conditionalCause, def.Type)}
}

// conditionalCalls checks the preconditions of the meanings that branches give a name, for any arguments.
func (l *lowerer) conditionalCalls(rivals []*scope.Value, at core.Span) []core.Expr {
	var calls []core.Expr
	for _, v := range rivals {
		if v.Def == nil || !v.Def.Conditional {
			continue
		}
		f := l.named(meaning{value: v}, at)
		if call, checked := l.apply(f, nil, at, f.typ).(*core.Fun); checked {
			calls = append(calls, call)
		}
	}
	return calls
}

// linkVariants makes one check of those that several readings of an item have at one place.
func linkVariants(file *core.File) {
	first := map[checkPlace]*core.Check{}
	file.Checks = slices.DeleteFunc(file.Checks, func(check *core.Check) bool {
		place := checkPlace{check.Rule, core.Span{Start: check.Start}}
		switch main := first[place]; {
		case main == nil || !hasVariants(check) && !hasVariants(main):
			first[place] = check
		default:
			main.Variants, check.Repeat = append(main.Variants, check), true
		}
		return check.Repeat
	})
}

func hasVariants(check *core.Check) bool {
	callee := calledBy(check.Node)
	return check.Def.Conditional || callee != nil && callee.Conditional
}
