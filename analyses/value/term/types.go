package term

import (
	"slices"

	"ocheck/frontend/core"
)

// MaxTypeDepth is how far into a type the analysis looks.
const MaxTypeDepth = 3

// IsInteger reports whether the values of t are followed as integers.
func IsInteger(t *core.Type) bool {
	d := t.Expand().Decl
	return d == core.IntDecl || d == core.CharDecl
}

// IsUnknown reports whether t may be any type.
func IsUnknown(t *core.Type) bool { return t.Expand().Kind == core.TypeVar }

// HasLength reports whether values of type t have a length or a size.
func (sy *Symbols) HasLength(t *core.Type) bool {
	d := t.Expand().Decl
	return d == core.StringDecl || d == core.BytesDecl || d == core.ArrayDecl || sy.FamilyOf(d) != nil
}

// IsEnum reports whether decl is a variant with constant constructors only.
func IsEnum(decl *core.TypeDecl) bool {
	return decl != nil && decl.Kind == core.DeclVariant &&
		!slices.ContainsFunc(decl.Ctors, func(c *core.Ctor) bool { return len(c.Fields) > 0 })
}

// IsContainer reports whether decl is the model of a mutable container, such as Weak.t.
// It may hold values of its parameters that the fields of the model do not show.
func IsContainer(decl *core.TypeDecl) bool {
	return decl.File != nil && decl.File.Model && decl.Kind == core.DeclRecord && len(decl.Params) > 0
}

// IsOrdered reports whether comparison is a total order on t that never raises
// and whose answer never changes: t holds no float, function or mutable part.
func IsOrdered(t *core.Type) bool {
	var seen []*core.TypeDecl
	left := 1000 // nodes to look at, as sharing can make a type exponentially large
	var ordered func(t *core.Type, params []*core.Type) bool
	ordered = func(t *core.Type, params []*core.Type) bool {
		t, left = t.Expand(), left-1
		if t.Kind != core.TypeNamed || left < 0 {
			return slices.Contains(params, t)
		}
		d := t.Decl
		if slices.ContainsFunc(t.Args, func(a *core.Type) bool { return !ordered(a, params) }) {
			return false
		}
		if IsFloat(t) {
			return false
		}
		if IsInteger(t) || IsWide(t) || d == core.StringDecl || slices.Contains(seen, d) {
			return true
		}
		seen = append(seen, d)
		if len(d.Ctors) == 0 || d.Kind == core.DeclOpen || d.GADT || IsContainer(d) || len(seen) > 16 {
			return false
		}
		return !slices.ContainsFunc(d.Ctors, func(c *core.Ctor) bool {
			return slices.ContainsFunc(c.Fields, func(f core.Field) bool { return f.Mutable || !ordered(f.Type, d.Params) })
		})
	}
	return ordered(t, nil)
}

// TypeOf returns a type that v has. A nil argument in it is a parameter of which
// v holds no value, as for [].
func TypeOf(v Value) *core.Type {
	switch v := v.(type) {
	case *Node:
		return v.Type.Resolve()
	case *Number:
		if v.Char {
			return core.Char
		}
		return core.Int
	case Text:
		return core.String
	case *Data:
		if v.typ == nil {
			v.typ = BuiltType(v.Ctor, v.Fields)
		}
		return v.typ
	case *Cell:
		return v.Node.Type
	}
	return core.Unknown
}

// BuiltType returns a type of what ctor makes of fields.
func BuiltType(ctor *core.Ctor, fields []Value) *core.Type {
	decl := ctor.Decl
	if decl == nil || decl.GADT {
		return core.Unknown
	}
	args := make([]*core.Type, len(decl.Params))
	for i, field := range ctor.Fields {
		declared, actual := field.Type.Expand(), TypeOf(fields[i])
		for p, param := range decl.Params {
			switch t := actual.Expand(); {
			case field.Mutable:
				args[p] = Sharper(args[p], core.Unknown)
			case declared == param:
				args[p] = Sharper(args[p], actual)
			case declared.Decl == decl && t.Decl == decl && len(t.Args) == len(args) && sameParams(declared.Args, decl.Params):
				args[p] = Sharper(args[p], t.Args[p])
			default:
				if len(declared.Args) > 0 {
					args[p] = Sharper(args[p], core.Unknown)
				}
			}
		}
	}
	return core.Named(decl, args...)
}

// Sharper combines two types of one value.
func Sharper(a, b *core.Type) *core.Type {
	return CombineTypes(a, b, MaxTypeDepth, func(a, b *core.Type) *core.Type {
		if IsUnknown(a) {
			return b
		}
		return a
	})
}

// CommonType returns a type of both of two values. Under a GADT they may have none.
func CommonType(a, b *core.Type) *core.Type {
	return CombineTypes(a, b, MaxTypeDepth, func(_, _ *core.Type) *core.Type { return core.Unknown })
}

// CombineTypes returns the type that a and b share down to depth, with what differ gives where they part.
func CombineTypes(a, b *core.Type, depth int, differ func(a, b *core.Type) *core.Type) *core.Type {
	if a == nil || a == b {
		return b
	}
	if b == nil {
		return a
	}
	x, y := a.Expand(), b.Expand()
	if x.Decl == nil || x.Decl != y.Decl || len(x.Args) != len(y.Args) || depth == 0 {
		return differ(a, b)
	}
	if len(x.Args) == 0 {
		return a
	}
	args := make([]*core.Type, len(x.Args))
	for i := range args {
		args[i] = CombineTypes(x.Args[i], y.Args[i], depth-1, differ)
	}
	return core.Named(x.Decl, args...)
}

// Erase returns what the analysis may use of t, and writes that to key.
func (sy *Symbols) Erase(t *core.Type, depth int, key *Key) *core.Type {
	t = t.Expand()
	if t.Kind != core.TypeNamed || depth == 0 {
		key.Mark('?')
		return core.Unknown
	}
	key.Number('t', sy.decls.id(t.Decl))
	if len(t.Args) == 0 {
		return t
	}
	args := make([]*core.Type, len(t.Args))
	for i, arg := range t.Args {
		args[i] = sy.Erase(arg, depth-1, key)
	}
	return core.Named(t.Decl, args...)
}

// IsPolymorphic reports whether t has a variable within depth levels.
func IsPolymorphic(t *core.Type, depth int) bool {
	t = t.Expand()
	return t.Kind == core.TypeVar ||
		t.Kind == core.TypeNamed && depth > 1 && slices.ContainsFunc(t.Args, func(a *core.Type) bool { return IsPolymorphic(a, depth-1) })
}

// SameType reports whether a and b agree within depth levels. A nil type agrees with itself only.
func SameType(a, b *core.Type, depth int) bool {
	if a == b || depth == 0 || a == nil || b == nil {
		return a == b || depth == 0
	}
	x, y := a.Expand(), b.Expand()
	return x.Decl == y.Decl && (x.Decl == nil || slices.EqualFunc(x.Args, y.Args, func(s, t *core.Type) bool { return SameType(s, t, depth-1) }))
}
