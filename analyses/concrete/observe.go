package concrete

import (
	"hash/crc32"
	"math/bits"
	"strings"

	"ocheck/analyses/numeric"
	"ocheck/frontend/core"
)

// Site names a place at which a run branches. Two places may, rarely, share one.
type Site uint32

func siteOf(span core.Span) Site { return Site(span.Start)*0x9E3779B1 + Site(span.End)*0x85EBCA6B }

// callerBits is what each call shifts out of [Run.Callers].
const callerBits = 8

// Callers tells apart the ways by which the running code was called, three or four calls deep.
func (r *Run) Callers() Site { return r.m.callers * 0x9E3779B1 >> callerBits }

// afterCall sets the tests on a call's result apart from those that open its callee.
const afterCall = 1 << 10

// siteAt is the site of span in the code that is running.
func (m *machine) siteAt(span core.Span) Site {
	switch {
	case m.requiring > 0:
		return m.site // a span of the callee's file would be the same at each call
	case m.def != nil && m.def.File.Model:
		return siteOf(span) + m.context*31
	}
	return siteOf(span)
}

// ComparisonSite is the site at which the comparison at span compares two integers.
func ComparisonSite(span core.Span) Site { return siteOf(span) + 1 }

// Observer is told how a run depends on its inputs. Each integer that is
// computed from them carries a shadow: the linear expression that gives it on
// this path. Shadows only guide a search, and no outcome depends on them.
type Observer interface {
	// Branched says which way a test went.
	Branched(site Site, passed bool)
	// Compared gives the difference between two integers that were compared.
	Compared(site Site, difference int64)
	// ComparedText says that a constant was compared with another string, which was made of these inputs.
	ComparedText(site Site, constant string, piece []numeric.Var, equal bool)
	// Decided says that the path depends on whether c holds.
	Decided(site Site, c numeric.Constraint, holds bool)
	// Quotient returns a new variable, now of the given value, such that dividend
	// minus divisor times the variable is within remainder.
	Quotient(dividend numeric.Expr, divisor, value int64, remainder numeric.Interval) numeric.Var
	// Inspected says that the path depends on an input in a way that no constraint
	// tells. Against is what it was compared with, or unknown.
	Inspected(input numeric.Var, against Value)
	// ReadState says that the run read mutable state that loading left.
	ReadState()
	// Wrote says that the run wrote to something mutable.
	Wrote()
}

// Observe has o told of the rest of the run.
func (r *Run) Observe(o Observer) { r.m.observer = o }

// AsInput marks v as the input called id, which is not zero. In constraints, id
// stands for an integer, a character, or the length of a [Sequence].
func (v Value) AsInput(id numeric.Var) Value {
	v.input = id
	switch v.kind {
	case KindInt, KindChar:
		return v.withShadow(numeric.Variable(id))
	case KindArray, KindString, KindBytes:
		if o := v.object(); o != nil {
			length := numeric.Variable(id)
			o.length = &length
		}
	}
	return v
}

// maxTerms bounds a shadow, and so the cost of a step.
const maxTerms = 8

func (v Value) withShadow(e numeric.Expr) Value {
	if !e.Lost && len(e.Terms) > 0 && len(e.Terms) <= maxTerms {
		v.ref = &e
	}
	return v
}

func (v Value) shadow() *numeric.Expr {
	e, _ := v.ref.(*numeric.Expr)
	return e
}

func (v Value) linear() numeric.Expr {
	if e := v.shadow(); e != nil {
		return *e
	}
	return numeric.Constant(v.bits)
}

func (m *machine) inspect(v, against Value) {
	if v.input != 0 && m.observer != nil {
		m.observer.Inspected(v.input, against)
	}
}

// maxKeyword is the length of the longest constant that an observer hears of.
const maxKeyword = 64

// compareText tells the observer if a is a constant, and b is an input, a piece of one, or empty.
// It reports whether that is all to tell: a search that spells the constant out need not hear of each character.
func (m *machine) compareText(a, b Value) (o order, told bool) {
	constant, isConstant := a.ref.(string)
	if m.observer == nil || !isConstant || len(constant) > maxKeyword || b.Len() > maxKeyword {
		return same, false
	}
	text, known := m.text(b)
	if !known {
		return same, false
	}
	o = order(strings.Compare(constant, text))
	if b.input != 0 {
		m.observer.Branched(KeywordSite(constant), o == same)
		if o == same && text == "" {
			m.equal(a.length(), b.length())
		}
		return o, true
	}
	var piece []numeric.Var
	for i := 0; b.object() != nil && i < b.Len(); i++ {
		if e := b.object().cells[i].shadow(); e != nil {
			piece = append(piece, e.Terms[0].Var)
		}
	}
	if len(piece) > 0 || text == "" {
		m.observer.ComparedText(m.context, constant, piece, o == same)
	}
	return o, o == same && len(piece) > 0
}

// KeywordSite is the site at which a whole input is compared with this constant.
func KeywordSite(constant string) Site { return Site(crc32.ChecksumIEEE([]byte(constant))) }

// use says that v goes into an operation that has no shadow.
func (m *machine) use(v Value) {
	if e := v.shadow(); e == nil {
		m.inspect(v, Value{})
	} else if m.observer != nil {
		for _, t := range e.Terms {
			m.observer.Inspected(t.Var, Value{})
		}
	}
}

func (m *machine) equal(a, b Value) bool { return m.decide(numeric.Eq, a, b, a.bits == b.bits) }
func (m *machine) less(a, b Value) bool  { return m.decide(numeric.Lt, a, b, a.bits < b.bits) }

func (m *machine) decide(relation func(a, b numeric.Expr) numeric.Constraint, a, b Value, holds bool) bool {
	if m.observer == nil {
		return holds
	}
	m.site++
	m.observer.Compared(m.site, a.bits-b.bits)
	if a.ref != nil || b.ref != nil {
		m.fuel--
		if c := relation(a.linear(), b.linear()); len(c.Expr.Terms) > 0 {
			m.observer.Decided(m.site+characterSite(a)+characterSite(b), c, holds)
		}
	}
	return holds
}

// characterSite gives each constant character a site of its own, so that a helper
// such as `accept c` is covered once for each character that a parser looks for.
func characterSite(v Value) Site {
	if v.kind != KindChar || v.ref != nil {
		return 0
	}
	return Site(v.bits+1) * 0x2545F491
}

// Input returns the input that v is, unchanged, or zero.
func (v Value) Input() numeric.Var { return v.input }

// symbolic returns the shadow of a op b. Where that is not linear, b is taken at its present value.
func (m *machine) symbolic(op core.Op, a, b Value) numeric.Expr {
	m.fuel--
	if a.ref == nil && (op == core.OpMul || op == core.OpLand) {
		a, b = b, a
	}
	x, k := a.linear(), b.bits
	switch op {
	case core.OpAdd:
		return x.Add(b.linear())
	case core.OpSub:
		return x.Sub(b.linear())
	}
	if b.ref != nil {
		m.use(a)
		m.use(b)
	}
	switch {
	case op == core.OpMul:
		return x.Scale(k)
	case op == core.OpLsl:
		return x.Scale(1 << k)
	case a.ref == nil:
	case op == core.OpDiv:
		return m.truncated(a, k)
	case op == core.OpMod:
		return x.AddScaled(-k, m.truncated(a, k))
	case op == core.OpAsr, op == core.OpLsr && !m.less(a, Int(0)):
		return m.floored(a, int(k))
	case op == core.OpLand && k > 0 && isContiguous(k):
		low, high := bits.TrailingZeros64(uint64(k)), bits.Len64(uint64(k))
		return m.floored(a, low).Scale(1<<low).AddScaled(-1<<high, m.floored(a, high))
	default:
		m.use(a)
	}
	return numeric.Expr{Lost: true}
}

// isContiguous reports whether the ones of mask stand together.
func isContiguous(mask int64) bool { return (mask+mask&-mask)&mask == 0 }

// truncated is the shadow of a / k.
func (m *machine) truncated(a Value, k int64) numeric.Expr {
	most := max(k, -k) - 1
	remainder := numeric.Interval{Hi: most}
	if m.less(a, Int(0)) {
		remainder = numeric.Interval{Lo: -most}
	}
	return numeric.Variable(m.observer.Quotient(a.linear(), k, a.bits/k, remainder))
}

// floored is the shadow of a asr shift.
func (m *machine) floored(a Value, shift int) numeric.Expr {
	if shift == 0 {
		return a.linear()
	}
	return numeric.Variable(m.observer.Quotient(a.linear(), 1<<shift, a.bits>>shift, numeric.Interval{Hi: 1<<shift - 1}))
}
