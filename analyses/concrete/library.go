package concrete

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"ocheck/frontend/core"
)

// This file has the primitives that only the exact side of a Stdlib model uses. Each
// gives an unknown value where its arguments are unknown, or where platforms may differ.

func boxed(n int64) Value { return Value{kind: KindBoxed, bits: n} }

func (m *machine) option(v Value, ok bool) Value {
	if !ok {
		return Data(core.None)
	}
	return m.Construct(nil, core.Some, []Value{v})
}

// wide is arithmetic on int64.
func (m *machine) wide(op core.Op, a, b Value) Value {
	m.inspect(a, b)
	m.inspect(b, a)
	if n, ok := op.OnInt64(a.bits, b.bits); ok && a.kind == KindBoxed && b.kind == KindBoxed {
		return boxed(n)
	}
	return Value{}
}

func (m *machine) library(op core.Op, args []Value) Value {
	switch op {
	case core.OpAny, core.OpArguments: // the command line is read where it is named
		return Value{}
	case core.OpWrites:
		return Int(m.writes)
	case core.OpFrozen:
		return Bool(m.isFrozen(args[0]))
	case core.OpFormat:
		return m.format(args[0], args[1:])
	case core.OpRetype:
		return args[0]
	}
	for _, arg := range args {
		if arg.kind == KindUnknown {
			return Value{}
		}
		m.use(arg)
	}
	switch op {
	case core.OpFloatParse, core.OpWideParse:
		return m.parse(op, args)
	case core.OpFloatRem:
		return Float(math.Mod(args[0].Float(), args[1].Float()))
	}
	return convert(op, args[0])
}

func convert(op core.Op, v Value) Value {
	x := v.Float()
	switch {
	case op == core.OpWideOfInt:
		return boxed(v.bits)
	case op == core.OpIntOfWide:
		return Int(v.bits << 1 >> 1)
	case op == core.OpFloatOfWide:
		return Float(float64(v.bits))
	case op == core.OpFloatOfBits:
		return Float(x)
	case op == core.OpSingleOfBits:
		return Float(float64(math.Float32frombits(uint32(v.bits))))
	case op == core.OpFloatSqrt:
		return Float(math.Sqrt(x))
	case op == core.OpFloatFloor:
		return Float(math.Floor(x))
	case math.IsNaN(x): // whose bits depend on how it was made
	case op == core.OpFloatBits:
		return boxed(v.bits)
	case op == core.OpSingleBits:
		return boxed(int64(int32(math.Float32bits(float32(x)))))
	case op == core.OpWideOfFloat && math.Abs(x) < math.MaxInt64:
		return boxed(int64(x))
	}
	return Value{}
}

func (m *machine) isFrozen(v Value) bool {
	m.fuel--
	switch {
	case v.kind == KindUnknown, v.kind > KindString && v.kind != KindData, m.fuel < 0:
		return false
	case v.kind != KindData:
		return true
	case v.Ctor().HasMutable():
		return false
	}
	for i := range v.Len() {
		if !m.isFrozen(m.read(v, i)) {
			return false
		}
	}
	return true
}

// spelling returns the characters of a string, if all are known.
func (m *machine) spelling(v Value) (string, bool) {
	if s, plain := v.ref.(string); plain || v.kind != KindString {
		return s, plain
	}
	var s []byte
	for _, c := range m.elements(v) {
		if c.kind != KindChar {
			return "", false
		}
		s = append(s, byte(c.bits))
	}
	return string(s), true
}

func (m *machine) parse(op core.Op, args []Value) Value {
	text, known := m.spelling(args[len(args)-1])
	switch {
	case !known:
		return Value{}
	case op == core.OpWideParse:
		n, ok := parseInteger(text, int(args[0].bits))
		return m.option(boxed(n), ok)
	}
	text = strings.ReplaceAll(text, "_", "")
	if plainFloat.MatchString(text) {
		x, ok := core.Literal{Text: text}.Float()
		return m.option(Float(x), ok)
	}
	if otherFloat.MatchString(text) {
		return Value{}
	}
	return m.option(Value{}, false)
}

var (
	integerText = regexp.MustCompile(`^([-+]?)(0[xXoObBuU])?([0-9a-fA-F][0-9a-fA-F_]*)$`)
	plainFloat  = regexp.MustCompile(`^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$`)
	// otherFloat finds what the C library may or may not read as a number.
	otherFloat = regexp.MustCompile(`(?i)^[\s\v]+[-+.0-9in]|^[-+]?(0x|inf|nan)`)
)

// parseInteger reads an integer of so many bits. With a prefix it may fill them all, and is then negative.
func parseInteger(text string, bits int) (n int64, ok bool) {
	parts := integerText.FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	base := map[string]int{"": 10, "0u": 10, "0x": 16, "0o": 8, "0b": 2}[strings.ToLower(parts[2])]
	size, err := strconv.ParseUint(strings.ReplaceAll(parts[3], "_", ""), base, bits)
	if half := uint64(1) << (bits - 1); err != nil || parts[2] == "" && (size > half || size == half && parts[1] != "-") {
		return 0, false
	}
	if parts[1] == "-" {
		size = -size
	}
	return int64(size) << (64 - bits) >> (64 - bits), true
}
