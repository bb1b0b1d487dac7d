package lower

import (
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
	"ocheck/internal/memo"
)

type tagKey struct {
	name    string
	applied bool
}

// Tags makes equal tags one constructor in all the units that share it. The zero Tags is ready to use, from any goroutine.
type Tags struct{ byKey memo.Map[tagKey, *core.Ctor] }

func tagName(n syntax.Node) string { return strings.Join(strings.Fields(n.Text()), "") }

func (l *lowerer) tag(name string, applied bool) *core.Ctor {
	return l.Tags.byKey.Get(tagKey{name, applied}, func() *core.Ctor { return looseCtor(name, core.CtorPolymorphic, applied) })
}

// maxInheritedTags bounds what a type takes from one that it includes, so that a chain of inclusions stays linear.
const maxInheritedTags = 1000

// variantType reads a polymorphic variant type.
func (l *lowerer) variantType(n syntax.Node, vars *typeVars) *core.Type {
	l.loseInside(n, vars)
	// The declaration has no parameters, so each type variable in it is unknown.
	inner := &typeVars{level: closed}
	for name := range vars.named {
		inner.set(name, core.Unknown)
	}
	opening := n.First().Kind()
	row := core.NewRow(opening == syntax.TokLBracket)
	present := map[string]bool{} // after the `>` of `[< ... > ...]`
	for _, t := range childrenOf(n, syntax.Tag) {
		present[tagName(t)] = true
	}
	for part := range n.Named() {
		for _, c := range l.rowPart(part, row, inner) {
			row.Add(c.Name, c.Fields, opening != syntax.TokLBracketLess || present[c.Name])
		}
	}
	if opening == syntax.TokLBracketGreater {
		rest := l.typeVariable("_", vars)
		l.lose(rest, vars)
		return row.Type(l.file, rest)
	}
	return row.Type(l.file)
}

// rowPart lists the tags that one part of row brings: its own, or those of a type that it names.
func (l *lowerer) rowPart(part syntax.Node, row *core.Row, vars *typeVars) []*core.Ctor {
	switch part.Kind() {
	case syntax.Tag:
		return nil
	case syntax.TagSpecification:
		c := looseCtor(tagName(part.FirstNamed()), core.CtorPolymorphic, part.Has(syntax.TokOf))
		if len(c.Fields) > 0 && !part.Has(syntax.TokAmpersand) {
			c.Fields[0].Type = l.typeExpr(after(part, syntax.TokOf), vars)
		}
		return []*core.Ctor{c}
	}
	included := l.typeExpr(part, vars).Row()
	if included == nil || len(included.Variant.Ctors) > maxInheritedTags {
		row.Exact = false
		return nil
	}
	row.Exact = row.Exact && included.Exact
	return included.Variant.Ctors
}

// tagArgument is the type of the argument of the tag c in the type t, or nil if it is not known.
func tagArgument(c *core.Ctor, t *core.Type) *core.Type {
	if row := t.Row(); row != nil && c.Kind == core.CtorPolymorphic {
		if written := row.ByName[c.Name]; written != nil && len(written.Fields) > 0 && written.Fields[0].Type != core.Unknown {
			return written.Fields[0].Type
		}
	}
	return nil
}

// tagsPattern lowers `#t`.
func (l *lowerer) tagsPattern(n syntax.Node, t *core.Type) core.Pattern {
	var row *core.Row
	if d := l.typePath(n.LastNamed()); d != nil {
		row = core.Named(d, d.Params...).Row()
	}
	if row == nil || !row.Exact || len(row.Variant.Ctors) == 0 || len(row.Variant.Ctors) > maxInheritedTags {
		return &core.PatOpaque{Cause: tagsCause, Refutable: true}
	}
	either := &core.PatOr{}
	for _, c := range row.Variant.Ctors {
		either.Alts = append(either.Alts, &core.PatCtor{Ctor: l.tag(c.Name, len(c.Fields) > 0), Args: wildcards(len(c.Fields)), Type: t})
	}
	return either
}

const tagsCause = "a #type pattern"
