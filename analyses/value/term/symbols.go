package term

import (
	"strings"

	"ocheck/analyses/numeric/function"
	"ocheck/analyses/value/facts"
	"ocheck/frontend/core"
	"ocheck/internal/memo"
)

// Symbols numbers the constructors, functions and strings of a program, and knows
// its recursive types. All the tasks of one run share it, from any goroutine.
// The zero Symbols is ready to use.
type Symbols struct {
	decls      interner[*core.TypeDecl]
	ctors      interner[*core.Ctor]
	exceptions interner[*core.Ctor]
	relations  interner[*function.Function]
	funs       interner[*core.Fun]
	texts      interner[Text]
	families   memo.Map[*core.TypeDecl, *Family]
}

// ExceptionWithTag is the inverse of [Symbols.TagOf] on exceptions. It may return nil.
func (sy *Symbols) ExceptionWithTag(tag int64) *core.Ctor { return sy.exceptions.key(int(tag / 2)) }

// TextWithTag is the inverse of [Symbols.TagOfText].
func (sy *Symbols) TextWithTag(tag int64) Text { return sy.texts.key(int(tag / 2)) }

// TagOf is the tag of what ctor builds, if a tag tells it from all other constructors.
// Numbered tags are spaced, so that the shape of a set does not depend on the numbers.
func (sy *Symbols) TagOf(ctor *core.Ctor) (int64, bool) {
	switch ctor.Kind {
	case core.CtorDeclared:
		return int64(ctor.Index), true
	case core.CtorException:
		return 2*int64(sy.exceptions.id(ctor)) + 1, true
	case core.CtorPolymorphic:
		return sy.TagOfText(Text("`" + strings.TrimPrefix(ctor.Name, "`"))), true
	}
	return 0, false
}

// TagOfText is the tag of a string constant.
func (sy *Symbols) TagOfText(t Text) int64 { return 2*int64(sy.texts.id(t)) + 1 }

// TagsOf is the set of the tags that a value of decl may have.
func TagsOf(decl *core.TypeDecl) facts.Set {
	if decl == nil || decl.Kind != core.DeclVariant || len(decl.Ctors) == 0 {
		return facts.Every
	}
	return facts.Span(0, int64(len(decl.Ctors)-1))
}

// SameCtor reports whether a and b are known to be one constructor, given that
// they build values of one type.
func SameCtor(a, b *core.Ctor) bool {
	switch {
	case a.Kind != b.Kind || len(a.Fields) != len(b.Fields) || a.Kind == core.CtorGenerative:
		return false
	case a.Kind == core.CtorDeclared:
		return a.Index == b.Index
	case a.Kind == core.CtorPolymorphic:
		return a.Name == b.Name
	}
	return a == b
}

// DistinctCtors reports whether x and y are known to be two constructors.
func (sy *Symbols) DistinctCtors(x, y *core.Ctor) bool {
	s, xKnown := sy.TagOf(x)
	t, yKnown := sy.TagOf(y)
	return xKnown && yKnown && x.Kind == y.Kind && s != t
}

// WriteOutermost writes to key all of a compound value but its parts.
func (sy *Symbols) WriteOutermost(key *Key, v Value) {
	switch v := v.(type) {
	case *Data:
		key.Number('d', sy.ctors.id(v.Ctor))
	case *Cell:
		key.Number('c', sy.ctors.id(v.Ctor))
	case *Closure:
		key.Number('f', sy.funs.id(v.Fun))
	case *TableFun:
		key.Number('T', v.Table)
	case *Relation:
		key.Number('R', sy.relations.id(v.Function))
	}
	key.Number('/', len(PartsOf(v)))
}
