package value

import (
	"slices"

	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// recordBounds is what holds of the fields of some records: bounds on a few linear
// forms of their integers and lengths, and the constructors of their variants. It
// starts as false, and grows to hold of each record that it is shown.
type recordBounds struct {
	ctor  *core.Ctor
	shown bool
	forms []boundedForm
	tags  []facts.Set // by field; nil where the field is no variant
}

// boundedForm says that a sum of fields lies in an interval. A field with a length counts as that.
type boundedForm struct {
	terms []fieldTerm
	numeric.Interval
	growths int
}

type fieldTerm struct {
	field int
	coef  int64
}

// newRecordBounds chooses the forms: each field, the difference of any two, and how far a slice ends from the end of its data.
func newRecordBounds(ctor *core.Ctor, typ *core.Type) *recordBounds {
	const maxMeasured, maxInSlices = 8, 3
	r := &recordBounds{ctor: ctor, tags: make([]facts.Set, len(ctor.Fields))}
	var measured, numbers, sequences []int
	for i := range ctor.Fields {
		switch t := ctor.FieldType(typ, i); {
		case isMeasured(t) && len(measured) < maxMeasured:
			measured = append(measured, i)
			if t.Is(core.IntDecl) {
				numbers = append(numbers, i)
			} else {
				sequences = append(sequences, i)
			}
		case t.Expand().Decl != nil && t.Expand().Decl.Kind == core.DeclVariant:
			r.tags[i] = facts.Set{}
		}
	}
	add := func(terms ...fieldTerm) { r.forms = append(r.forms, boundedForm{terms: terms}) }
	for n, i := range measured {
		add(fieldTerm{i, 1})
		for _, j := range measured[:n] {
			add(fieldTerm{i, 1}, fieldTerm{j, -1})
		}
	}
	for n, i := range numbers[:min(len(numbers), maxInSlices)] {
		for _, j := range numbers[:n] {
			for _, k := range sequences {
				add(fieldTerm{i, 1}, fieldTerm{j, 1}, fieldTerm{k, -1})
			}
		}
	}
	return r
}

// saysNothing reports whether r holds of every record.
func (r *recordBounds) saysNothing() bool {
	return !slices.ContainsFunc(r.tags, func(set facts.Set) bool { return set != nil }) && len(r.forms) == 0
}

// record is one record, as the values of its fields and their types.
type record struct {
	field func(i int) term.Value
	typ   *core.Type
}

func (r *recordBounds) expr(sp *state.Space, terms []fieldTerm, of record, d *facts.Draft) numeric.Expr {
	sum := term.Zero
	for _, t := range terms {
		if r.ctor.FieldType(of.typ, t.field).Is(core.IntDecl) {
			sum = sum.AddScaled(t.coef, sp.IdentityOf(of.field(t.field)))
		} else {
			sum = sum.AddScaled(t.coef, sp.LengthOf(of.field(t.field), d))
		}
	}
	return sum
}

// allFields stands for every field of a record.
const allFields = -1

// assume adds to s what r says of one field of a record, and of those that it relates it to.
func (r *recordBounds) assume(sp *state.Space, s state.State, of record, field int) state.State {
	if !r.shown {
		return state.State{}
	}
	var d facts.Draft
	for _, f := range r.forms {
		if field != allFields && !slices.ContainsFunc(f.terms, func(t fieldTerm) bool { return t.field == field }) {
			continue
		}
		e := r.expr(sp, f.terms, of, &d)
		if f.Lo != numeric.NegInf {
			d.Assume(numeric.Le(numeric.Constant(f.Lo), e))
		}
		if f.Hi != numeric.PosInf {
			d.Assume(numeric.Le(e, numeric.Constant(f.Hi)))
		}
	}
	for i, set := range r.tags {
		if set != nil && (field == allFields || field == i) {
			sp.Restrict(of.field(i), set, &d)
		}
	}
	return sp.Add(s, &d)
}

// show makes r hold of a record in s, and reports whether it grew.
func (r *recordBounds) show(sp *state.Space, s state.State, of record) (grew bool) {
	var d facts.Draft
	exprs := make([]numeric.Expr, len(r.forms))
	for i, f := range r.forms {
		exprs[i] = r.expr(sp, f.terms, of, &d)
	}
	for _, disjunct := range sp.Add(s, &d).Disjuncts {
		sp.Spend(len(exprs))
		for i, e := range exprs {
			seen := numeric.Interval{Lo: numeric.NegInf, Hi: numeric.PosInf}
			if !e.Lost {
				seen = disjunct.Facts.Numeric().Bounds(e)
			}
			if r.shown {
				grew = r.forms[i].include(seen) || grew
			} else {
				r.forms[i].Interval = seen
			}
		}
		grew = r.showTags(disjunct.Facts, of) || grew || !r.shown
		r.shown = true
	}
	r.forms = slices.DeleteFunc(r.forms, func(f boundedForm) bool {
		isLength := len(f.terms) == 1 && !r.ctor.FieldType(of.typ, f.terms[0].field).Is(core.IntDecl)
		return f.Hi == numeric.PosInf && (f.Lo == numeric.NegInf || isLength && f.Lo <= 0)
	})
	return grew
}

func (r *recordBounds) showTags(f *facts.Facts, of record) (grew bool) {
	for i, old := range r.tags {
		if old == nil {
			continue
		}
		all := term.TagsOf(r.ctor.FieldType(of.typ, i).Expand().Decl)
		seen := all
		switch v := of.field(i).(type) {
		case *term.Data:
			if v.Ctor.Kind == core.CtorDeclared {
				seen = facts.One(int64(v.Ctor.Index))
			}
		case *term.Node:
			seen, _ = f.Tag(v.Variable(term.Tag))
		}
		r.tags[i] = old.Union(seen)
		grew = grew || !old.Includes(seen)
		if r.tags[i].Includes(all) {
			r.tags[i] = nil
		}
	}
	return grew
}

// include makes f include seen, and reports whether it grew. The bounds of one field are
// joined once. After that, and for a sum at once, a bound that moves stops only near zero.
func (f *boundedForm) include(seen numeric.Interval) bool {
	if f.Lo <= seen.Lo && seen.Hi <= f.Hi {
		return false
	}
	f.growths++
	exact := len(f.terms) == 1 && f.growths == 1
	if seen.Lo < f.Lo {
		f.Lo = seen.Lo
		if !exact {
			f.Lo = min(f.Lo, 1)
		}
		if !exact && f.Lo < -1 {
			f.Lo = numeric.NegInf
		}
	}
	if seen.Hi > f.Hi {
		f.Hi = seen.Hi
		if !exact {
			f.Hi = max(f.Hi, -1)
		}
		if !exact && f.Hi > 1 {
			f.Hi = numeric.PosInf
		}
	}
	return true
}
