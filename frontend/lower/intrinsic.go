package lower

import (
	"strings"

	"ocheck/frontend/core"
)

// site is a full application of an intrinsic.
type site struct {
	at     core.Span
	args   []core.Expr
	typ    *core.Type // of the function
	result *core.Type
}

// intrinsic lowers a full application in place. It may decline by returning nil.
type intrinsic struct {
	arity int
	lower func(site) core.Expr
}

func operation(op core.Op, arity int) *intrinsic {
	return &intrinsic{arity, func(s site) core.Expr {
		if op.IsComparison() {
			return prim(s.at, op, operandType(s), s.args...)
		}
		return prim(s.at, op, s.result, s.args...)
	}}
}

// operandType is the type that is compared. Where inference lost it, an operand may still show it.
func operandType(s site) *core.Type {
	t := core.Unknown
	if head := s.typ.Expand(); head.Kind == core.TypeArrow {
		t = head.Args[0]
	}
	if t.Expand() == core.Unknown {
		return evidentType(s.args)
	}
	return t
}

// evidentType is the type that one of es has by its form alone.
func evidentType(es []core.Expr) *core.Type {
	for _, e := range es {
		switch e := e.(type) {
		case *core.Const:
			return literalType(e.Literal)
		case *core.Prim:
			if e.Op.IsArithmetic() || e.Op == core.OpLength {
				return core.Int
			}
		}
	}
	return core.Unknown
}

func nullary(op core.Op) *intrinsic {
	return &intrinsic{1, func(s site) core.Expr { return prim(s.at, op, s.result) }}
}

// externals are the primitives that models declare, by their name after "%ocheck_".
var externals = map[string]*intrinsic{
	"add": operation(core.OpAdd, 2), "sub": operation(core.OpSub, 2), "mul": operation(core.OpMul, 2),
	"div": operation(core.OpDiv, 2), "mod": operation(core.OpMod, 2),
	"land": operation(core.OpLand, 2), "lor": operation(core.OpLor, 2), "lxor": operation(core.OpLxor, 2),
	"lsl": operation(core.OpLsl, 2), "lsr": operation(core.OpLsr, 2), "asr": operation(core.OpAsr, 2),
	"eq": operation(core.OpEq, 2), "ne": operation(core.OpNe, 2), "lt": operation(core.OpLt, 2),
	"le": operation(core.OpLe, 2), "gt": operation(core.OpGt, 2), "ge": operation(core.OpGe, 2),
	"compare": operation(core.OpCompare, 2), "same": operation(core.OpSame, 2),
	"float_add": operation(core.OpFloatAdd, 2), "float_sub": operation(core.OpFloatSub, 2),
	"float_mul": operation(core.OpFloatMul, 2), "float_div": operation(core.OpFloatDiv, 2),
	"float_of_int": operation(core.OpFloatOfInt, 1), "int_of_float": operation(core.OpIntOfFloat, 1),
	"cast": operation(core.OpCast, 1), "array_make": operation(core.OpArrayMake, 2),
	"bytes_make": operation(core.OpBytesMake, 2), "length": operation(core.OpLength, 1),
	"index": operation(core.OpIndex, 2), "char_at": operation(core.OpCharAt, 2), "store": operation(core.OpStore, 3),
	"concat": operation(core.OpConcat, 2), "force": operation(core.OpForce, 1), "raise": operation(core.OpRaise, 1),
	"stop": nullary(core.OpStop), "any": nullary(core.OpAny),
	"arguments": nullary(core.OpArguments), "read_byte": nullary(core.OpReadByte), "getenv": operation(core.OpGetenv, 1),
	"draw": operation(core.OpDraw, 1), "reseed": nullary(core.OpReseed),
	"before_52":   nullary(core.OpBefore52),
	"wide_of_int": operation(core.OpWideOfInt, 1), "int_of_wide": operation(core.OpIntOfWide, 1), "retype": operation(core.OpRetype, 1),
	"and": {2, func(s site) core.Expr { return s.choose(s.args[1], construct(s.at, core.False)) }},
	"or":  {2, func(s site) core.Expr { return s.choose(construct(s.at, core.True), s.args[1]) }},
	"model": {2, func(s site) core.Expr {
		return &core.Model{Span: s.at, Exact: s.args[0], Contract: s.args[1]}
	}},
	"apply": {2, func(s site) core.Expr {
		return &core.Apply{Span: s.at, Fun: s.args[0], Args: s.args[1:2:2], Type: s.result}
	}},
	"revapply": {2, func(s site) core.Expr {
		return &core.Apply{Span: s.at, Fun: s.args[1], Args: s.args[:1:1], Type: s.result}
	}},
}

// exactOnly are the primitives, by the same names, that only runs compute. To a proof each is an unknown function with no effect.
var exactOnly = map[string]core.Op{
	"writes": core.OpWrites, "frozen": core.OpFrozen, "format": core.OpFormat,
	"float_sqrt": core.OpFloatSqrt, "float_floor": core.OpFloatFloor, "float_rem": core.OpFloatRem, "float_parse": core.OpFloatParse,
	"float_bits": core.OpFloatBits, "float_of_bits": core.OpFloatOfBits, "single_bits": core.OpSingleBits, "single_of_bits": core.OpSingleOfBits,
	"float_of_wide": core.OpFloatOfWide, "wide_of_float": core.OpWideOfFloat, "wide_parse": core.OpWideParse,
}

// shortcuts are the functions of Stdlib's model that are too small and too common to be worth a call.
var shortcuts = map[string]*intrinsic{
	"not": {1, func(s site) core.Expr { return s.choose(construct(s.at, core.False), construct(s.at, core.True)) }},
	"~-":  {1, func(s site) core.Expr { return prim(s.at, core.OpSub, core.Int, integer(s.at, 0), s.args[0]) }},
	"ref": {1, func(s site) core.Expr { return construct(s.at, core.Ref, s.args[0]) }},
	"!":   {1, func(s site) core.Expr { return &core.Get{Span: s.at, Of: s.args[0], Ctor: core.Ref} }},
	":=": {2, func(s site) core.Expr {
		return &core.Set{Span: s.at, Of: s.args[0], Ctor: core.Ref, Value: s.args[1]}
	}},
	"incr": counter(core.OpAdd), "decr": counter(core.OpSub),
	"/": byConstant(core.OpDiv), "mod": byConstant(core.OpMod),
}

func (s site) choose(then, otherwise core.Expr) core.Expr {
	return &core.If{Span: s.at, Cond: s.args[0], Then: then, Else: otherwise}
}

func counter(op core.Op) *intrinsic {
	return &intrinsic{1, func(s site) core.Expr {
		old := &core.Get{Span: s.at, Ctor: core.Ref}
		switch r := s.args[0].(type) {
		case *core.Local:
			old.Of = &core.Local{Span: r.Span, Var: r.Var}
		case *core.Global:
			old.Of = &core.Global{Span: r.Span, Def: r.Def}
		default:
			return nil
		}
		return &core.Set{Span: s.at, Of: s.args[0], Ctor: core.Ref, Value: prim(s.at, op, core.Int, old, integer(s.at, 1))}
	}}
}

func byConstant(op core.Op) *intrinsic {
	return &intrinsic{2, func(s site) core.Expr {
		if divisor, ok := s.args[1].(*core.Const); !ok || divisor.Int == 0 {
			return nil
		}
		return prim(s.at, op, core.Int, s.args...)
	}}
}

const externalPrefix = "%ocheck_"

func intrinsicNamed(name string) *intrinsic {
	if short, ok := strings.CutPrefix(name, externalPrefix); ok {
		return externals[short]
	}
	return shortcuts[name]
}

// leftOpen tells users what the `any ()` of some models stands for.
var leftOpen = map[string]string{
	"Sorted": membership, "Unordered": membership, "Map": membership, "Set": membership, "Hashtbl": membership,
	"String": characters, "Bytes": characters, "Binary": characters, "Filename": characters,
	"Random": "a random number", "Atomic": "the value of an Atomic", "Bigarray": "a cell of a Bigarray",
}

const (
	membership = "which members a Map, a Set or a Hashtbl has"
	characters = "the characters of a string"
)

// intrinsic lowers a call of f in place, or returns nil.
func (l *lowerer) intrinsic(f callee, args []core.Expr, at core.Span, result *core.Type) core.Expr {
	in := intrinsicNamed(f.value.Intrinsic)
	if len(args) != in.arity {
		return nil
	}
	if cause := leftOpen[l.file.Module]; cause != "" && l.file.Model && f.value.Intrinsic == externalPrefix+"any" {
		return inert(at, cause, result)
	}
	return in.lower(site{at, args, f.typ, result})
}
