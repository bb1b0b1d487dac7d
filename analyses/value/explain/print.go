package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ocheck/analyses/numeric"
	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// printer writes facts and values about one definition.
type printer struct {
	def   *core.Def
	nodes *term.Arena
	// names holds the names of nodes that are no part of an input or a global.
	names map[*term.Node]string
}

func newPrinter(def *core.Def, nodes *term.Arena) *printer {
	return &printer{def: def, nodes: nodes, names: map[*term.Node]string{}}
}

// ParamName is how a contract names the i-th parameter of def.
func ParamName(def *core.Def, i int) string {
	if params := paramsOf(def); i < len(params) {
		if name := params[i].Name; name != "" && name != "result" && !binds(params[i+1:], name) {
			return name
		}
	}
	return "$" + strconv.Itoa(i+1)
}

func paramsOf(def *core.Def) []*core.Var {
	if fun, ok := def.Body.(*core.Fun); ok {
		return fun.Params
	}
	return nil
}

func binds(params []*core.Var, name string) bool {
	return slices.ContainsFunc(params, func(v *core.Var) bool { return v.Name == name })
}

// globalName returns an expression for def's value, or "" if its name means something else in a contract.
func (p *printer) globalName(def *core.Def) string {
	switch {
	case def.File != p.def.File && def.Name != "" && !def.Foreign && def.File.Module != "Stdlib":
		return def.File.Module + "." + def.Name
	case def.Name == "result" || binds(paramsOf(p.def), def.Name):
		return ""
	}
	return def.Name
}

// unusedName returns a name for a bound variable that hides no other.
func (p *printer) unusedName() string {
	taken := map[string]bool{}
	for _, name := range p.names {
		taken[name] = true
	}
	for def := range p.nodes.Globals {
		taken[def.Name] = true
	}
	name := "x"
	for taken[name] || binds(paramsOf(p.def), name) {
		name += "'"
	}
	return name
}

// name returns an expression for n, or "" if there is none.
func (p *printer) name(n *term.Node) string {
	if name, ok := p.names[n]; ok {
		return name
	}
	switch {
	case p.nodes.CallOf(n) != nil:
		return p.call(p.nodes.CallOf(n))
	case n.Parent == nil && n.Origin == term.Input:
		return ParamName(p.def, n.Index)
	case n.Parent == nil && n.Origin == term.Global && n.Index == term.WholeValue:
		return p.globalName(n.Def)
	case n.Parent == nil || n.Stale || n.Step.Kind == term.ToMember || n.Step.Kind == term.ToMatches:
		return ""
	}
	if owner := p.name(n.Parent); owner != "" {
		return partName(owner, n.Step.Ctor, n.Step.Index)
	}
	return ""
}

func partName(owner string, ctor *core.Ctor, i int) string {
	owner = atom(owner)
	field := ctor.Fields[i].Name
	switch {
	case ctor == term.FloatCtor && i == term.IsNaN:
		return "Float.is_nan " + owner
	case ctor == term.FloatCtor || ctor == term.WideCtor:
		return owner
	case ctor == core.Cons:
		return [...]string{"List.hd ", "List.tl "}[i] + owner
	case ctor == core.Ref:
		return "!" + owner
	case ctor.Name != "":
		owner += "@" + ctor.Name
		if len(ctor.Fields) == 1 && field == "" {
			return owner
		}
	}
	if field != "" {
		return owner + "." + field
	}
	return owner + "." + strconv.Itoa(i+1)
}

func atom(expr string) string {
	if strings.ContainsAny(expr, " !") && !strings.ContainsAny(expr[:1], `[{"`) || strings.HasPrefix(expr, "-") {
		return "(" + expr + ")"
	}
	return expr
}

// variable returns an expression for v, or "" if there is none worth showing.
func (p *printer) variable(v numeric.Var) string {
	n := p.nodes.NodeOf(v)
	name, decl := p.name(n), n.Type.Expand().Decl
	switch {
	case name == "" || term.MeasureOf(v) == term.Identity:
		return name
	case term.MeasureOf(v) == term.Tag && decl == core.ListDecl, term.MeasureOf(v) == term.Length && n.Recursion > 0 && p.names[n] == "":
		return ""
	case term.MeasureOf(v) == term.Tag:
		return name
	}
	return cmp.Or(lengthFunctions[decl], "size") + " " + atom(name)
}

var lengthFunctions = map[*core.TypeDecl]string{
	core.ListDecl:   "List.length",
	core.ArrayDecl:  "Array.length",
	core.StringDecl: "String.length",
	core.BytesDecl:  "Bytes.length",
}

// nameable forgets what cannot be said of f.
func (p *printer) nameable(f *facts.Facts) *facts.Facts {
	return f.Project(func(v numeric.Var) bool {
		n := p.nodes.NodeOf(v)
		return p.variable(v) != "" || n.Member && p.name(n.Root) != ""
	})
}

// conjuncts lists the facts of f that mention a node for which wanted is true,
// those about shapes before those about the parts that they make exist.
func (p *printer) conjuncts(f *facts.Facts, wanted func(*term.Node) bool) []string {
	type conjunct struct {
		text  string
		depth int
	}
	var said []conjunct
	copies := p.copies(f)
	shown := func(n *term.Node) bool {
		return wanted(n) && !slices.ContainsFunc(copies, func(c *term.Node) bool { return n.Under(c) })
	}
	for _, t := range f.Tags() {
		if n := p.nodes.NodeOf(t.Var); shown(n) && p.variable(t.Var) != "" {
			said = append(said, conjunct{p.tags(n, t.Set), n.Depth})
		}
	}
	for _, c := range f.Numeric().Constraints() {
		depth, show := 0, false
		for _, t := range c.Expr.Terms {
			n := p.nodes.NodeOf(t.Var)
			// The equality that makes n a copy is shown, unless n is inside one.
			outermost := term.MeasureOf(t.Var) == term.Identity && slices.Contains(copies, n) && (n.Parent == nil || shown(n.Parent))
			depth = max(depth, n.Depth)
			show = show || shown(n) || wanted(n) && outermost
		}
		if show {
			said = append(said, conjunct{p.constraint(c), depth})
		}
	}
	for _, m := range f.Members() {
		if n := p.nodes.NodeOf(m.Var); shown(n) && m.Holds != nil && p.name(n.Parent) != "" && p.nodes.FamilyOf(n.Step.Ctor.Decl) != nil {
			said = append(said, conjunct{p.forEach(n, m.Holds), n.Depth})
		}
	}
	slices.SortStableFunc(said, func(a, b conjunct) int { return a.depth - b.depth })
	var texts []string
	for _, c := range said {
		if c.text != "" && !slices.Contains(texts, c.text) {
			texts = append(texts, c.text)
		}
	}
	return texts
}

// copies lists the parts of a result that f equates with another compound value.
// That says all there is to say of their own parts.
func (p *printer) copies(f *facts.Facts) []*term.Node {
	var copies []*term.Node
	for _, c := range f.Numeric().Equalities() {
		for _, t := range c.Expr.Terms {
			n := p.nodes.NodeOf(t.Var)
			if len(c.Expr.Terms) == 2 && term.MeasureOf(t.Var) == term.Identity && n.Root.Origin == term.Local && !term.IsInteger(n.Type) && !term.IsUnknown(n.Type) {
				copies = append(copies, n)
			}
		}
	}
	return copies
}

func (p *printer) forEach(member *term.Node, holds *facts.Facts) string {
	x := p.unusedName()
	p.names[member] = x
	defer delete(p.names, member)
	inner := p.conjuncts(p.nameable(holds), func(n *term.Node) bool { return n.Under(member) })
	switch owner := p.name(member.Parent); {
	case len(inner) == 0:
		return ""
	case member.Step.Ctor == core.Cons:
		return fmt.Sprintf("List.for_all (fun %s -> %s) %s", x, strings.Join(inner, " && "), atom(owner))
	default:
		field := strings.TrimPrefix(partName("", member.Step.Ctor, member.Step.Index), "@")
		return fmt.Sprintf("(%s for each %s %s in %s)", strings.Join(inner, " && "), field, x, owner)
	}
}

// tags says that n's head is in set.
func (p *printer) tags(n *term.Node, set facts.Set) string {
	name, decl := p.name(n), n.Type.Expand().Decl
	if term.IsInteger(n.Type) {
		return ""
	}
	if decl == core.BoolDecl {
		if tag, ok := set.Only(); ok {
			return [...]string{"not " + atom(name), name}[tag]
		}
		return ""
	}
	negated := (decl == nil || decl.Kind != core.DeclVariant) && set.Has(0)
	if negated {
		set = set.Complement()
	} else if set.Includes(term.TagsOf(decl)) {
		return ""
	}
	var heads []string
	for _, r := range set {
		for tag := r.Lo; tag <= r.Hi && len(heads) < term.MaxSize; tag++ {
			heads = append(heads, p.headName(decl, tag))
		}
	}
	if decl == nil || decl.Kind != core.DeclVariant {
		slices.Sort(heads)
	}
	verb, negation := " is ", " is not "
	if len(heads) == 1 && !strings.HasSuffix(heads[0], " _") && !strings.HasPrefix(heads[0], "`") {
		verb, negation = " = ", " <> "
	}
	if negated {
		verb = negation
	}
	// Leaving a fact out keeps the text true, and a list of nameless or endless heads tells nothing.
	const maxShown = 6
	if len(heads) > maxShown || slices.Contains(heads, "_") {
		return ""
	}
	return name + verb + strings.Join(heads, " or ")
}

func (p *printer) headName(decl *core.TypeDecl, tag int64) string {
	var ctor *core.Ctor
	switch {
	case decl != nil && decl.Kind == core.DeclVariant && tag < int64(len(decl.Ctors)):
		ctor = decl.Ctors[tag]
	case decl != nil && decl.Kind == core.DeclOpen:
		ctor = p.nodes.ExceptionWithTag(tag)
	default:
		if t := p.nodes.TextWithTag(tag); decl == core.StringDecl {
			return strconv.Quote(string(t))
		} else if strings.HasPrefix(string(t), "`") {
			return string(t)
		}
	}
	switch {
	case ctor == nil:
		return "_"
	case len(ctor.Fields) > 0:
		return ctor.Name + " _"
	}
	return ctor.Name
}

// varies reports whether n may differ from one call to the next, as a global constant does not.
func varies(n *term.Node) bool {
	return n.Root.Origin != term.Global || n.Mutable || n.Root.Def.Foreign
}

// condition writes a disjunction, or "" if it is true as far as can be said.
func (p *printer) condition(rows []state.Disjunct) string {
	var cases []string
	var disjuncts []*facts.Facts
	for _, row := range rows {
		disjuncts = append(disjuncts, p.nameable(row.Facts))
	}
	for _, f := range facts.Simplify(disjuncts) {
		said := strings.Join(p.conjuncts(f, varies), " && ")
		if said == "" {
			return ""
		}
		if !slices.Contains(cases, said) {
			cases = append(cases, said)
		}
	}
	return strings.Join(cases, " || ")
}
