package guarded

import (
	"slices"
	"strings"

	"ocheck/frontend/core"
)

// flow carries facts forward through one definition.
type flow struct {
	*purity
	guarded []*core.Apply
}

// expr gives what holds after e.
func (f *flow) expr(e core.Expr, in facts) facts { return meet(f.condition(e, in)) }

var nowhere = facts{unreachable: true}

// condition gives what holds after e where it is true, and where it is false. If it is no boolean, either may apply.
func (f *flow) condition(e core.Expr, in facts) (yes, no facts) {
	for let, ok := e.(*core.Let); ok; let, ok = e.(*core.Let) {
		in, e = f.bind(let.Var, let.Value, f.expr(let.Value, in)), let.Body
	}
	switch e := e.(type) {
	case *core.Fun:
		f.expr(e.Body, facts{list: in.afterWrite().list})
		return in, in
	case *core.LetRec:
		for _, fun := range e.Funs {
			f.expr(fun, in)
		}
		return f.condition(e.Body, in)
	case *core.If:
		then, otherwise := f.condition(e.Cond, in)
		yes, no = f.condition(e.Then, then)
		alsoYes, alsoNo := f.condition(e.Else, otherwise)
		return meet(yes, alsoYes), meet(no, alsoNo)
	case *core.Assert: // which a build may leave out
		f.condition(e.Cond, in)
		if !f.isPure(e.Cond) {
			in = in.afterWrite()
		}
		return in, in
	case *core.Match:
		return f.match(e, in)
	case *core.Apply:
		return f.call(e, f.operands(e, in))
	case *core.Construct:
		switch e.Ctor {
		case core.True:
			return in, nowhere
		case core.False:
			return nowhere, in
		}
	case *core.Prim:
		if e.Op == core.OpRaise {
			f.operands(e, in)
			return nowhere, nowhere
		}
	}
	out := f.operands(e, in)
	if !f.isPure(e) {
		out = out.afterWrite()
	}
	return out, out
}

// bind notes that v, which may be nil, has the value of e.
func (f *flow) bind(v *core.Var, e core.Expr, in facts) facts {
	if fun, ok := e.(*core.Fun); ok && v != nil {
		f.functions[v] = fun
	}
	// A variable that the frontend made up holds an argument for the one call that follows.
	if v == nil || v.Name != "" && !isPath(e) || !f.isRepeatable(e) {
		return in
	}
	return in.with(&fact{alias: v, args: []core.Expr{e}, lasting: isFixed(e)})
}

// operands visits the parts of e, which run in no fixed order: one that writes may come before any other.
func (f *flow) operands(e core.Expr, in facts) facts {
	var parts, writers []core.Expr
	core.Children(e, func(part core.Expr) {
		parts = append(parts, part)
		if !f.isPure(part) {
			writers = append(writers, part)
		}
	})
	out := in
	if len(writers) > 0 {
		out = in.afterWrite()
	}
	for _, part := range parts {
		if len(writers) == 1 && writers[0] == part {
			f.expr(part, in)
		} else {
			f.expr(part, out)
		}
	}
	return out
}

func (f *flow) match(e *core.Match, in facts) (yes, no facts) {
	ifTrue, ifFalse := f.condition(e.Subject, in)
	yes, no = nowhere, nowhere
	if len(e.Clauses) == 0 {
		yes, no = ifTrue, ifFalse
	}
	guardsWrite := slices.ContainsFunc(slices.Concat(e.Clauses, e.Handlers), func(c core.Clause) bool { return c.Guard != nil && !f.isPure(c.Guard) })
	clause := func(c core.Clause, at facts) {
		if guardsWrite {
			at = at.afterWrite()
		}
		if c.Guard != nil {
			at, _ = f.condition(c.Guard, at)
		}
		bodyYes, bodyNo := f.condition(c.Body, at)
		yes, no = meet(yes, bodyYes), meet(no, bodyNo)
	}
	for _, c := range e.Clauses {
		at := meet(ifTrue, ifFalse)
		switch p, _ := c.Pattern.(*core.PatCtor); {
		case p == nil:
		case p.Ctor == core.True:
			at = ifTrue
		case p.Ctor == core.False:
			at = ifFalse
		default:
			at = f.bindParts(p, e.Subject, at)
		}
		clause(c, at)
	}
	if !f.isPure(e.Subject) {
		in = in.afterWrite()
	}
	for _, c := range e.Handlers {
		clause(c, in)
	}
	return yes, no
}

// bindParts is [flow.bind] for `match a, b with x, y`.
func (f *flow) bindParts(p *core.PatCtor, subject core.Expr, in facts) facts {
	built, ok := subject.(*core.Construct)
	if !ok || built.Ctor != p.Ctor || !f.isPure(subject) {
		return in
	}
	for i, arg := range p.Args {
		if name, ok := arg.(*core.PatBind); ok {
			in = f.bind(name.Var, built.Args[i], in)
		}
	}
	return in
}

var neverReturns = []string{"Stdlib.failwith", "Stdlib.invalid_arg", "Stdlib.exit"}

// call is given what holds once the arguments have their values.
func (f *flow) call(e *core.Apply, in facts) (yes, no facts) {
	name, instance := stdlibName(e)
	pure := f.isPure(e)
	about := func(test string, args []core.Expr) *fact {
		isText := strings.HasPrefix(test, "String.") || strings.HasPrefix(test, "Filename.")
		return &fact{test: test, in: instance, args: args, lasting: isText && !slices.ContainsFunc(args, func(a core.Expr) bool { return !isFixed(a) })}
	}
	switch {
	case slices.Contains(neverReturns, name):
		return nowhere, nowhere
	case name == "Hashtbl.add" || name == "Hashtbl.replace": // which take no key out of any table
		in = in.keeping(func(known *fact) bool {
			return known.lasting || known.test == hashtblMem && survivesAdding(known.args[0], known.args[1])
		})
		if survivesAdding(e.Args[0], e.Args[1]) && f.isPure(e.Args[2]) {
			in = in.with(about(hashtblMem, e.Args[:2]))
		}
	case !pure:
		in = in.afterWrite()
	case !f.isRepeatable(e):
	case tests[name]:
		return in.with(about(name, e.Args)), in
	case searches[name] != "" && e.Type.Is(core.OptionDecl) && in.has(about(searches[name], e.Args)):
		f.guarded = append(f.guarded, e)
	}
	return in, in
}
