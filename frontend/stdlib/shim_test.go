package stdlib

import (
	"fmt"
	"strings"
	"testing"

	"ocheck/frontend/syntax"
)

// primitives gives each %ocheck primitive a meaning that ocamlc can compile. One
// in quotes is a primitive of the compiler's.
var primitives = map[string]string{
	"add": `"%addint"`, "sub": `"%subint"`, "mul": `"%mulint"`, "div": `"%divint"`, "mod": `"%modint"`,
	"land": `"%andint"`, "lor": `"%orint"`, "lxor": `"%xorint"`, "lsl": `"%lslint"`, "lsr": `"%lsrint"`, "asr": `"%asrint"`,
	"eq": `"%equal"`, "ne": `"%notequal"`, "lt": `"%lessthan"`, "le": `"%lessequal"`, "gt": `"%greaterthan"`,
	"ge": `"%greaterequal"`, "compare": `"%compare"`, "same": `"%eq"`,
	"and": `"%sequand"`, "or": `"%sequor"`, "apply": `"%apply"`, "revapply": `"%revapply"`,
	"float_add": `"%addfloat"`, "float_sub": `"%subfloat"`, "float_mul": `"%mulfloat"`, "float_div": `"%divfloat"`,
	"float_of_int": `"%floatofint"`, "int_of_float": `"%intoffloat"`,
	"cast": `"%identity"`, "raise": `"%raise"`, "force": `"%lazy_force"`, "char_at": `"%string_safe_get"`,
	"array_make": "Stdlib.Array.make", "bytes_make": "Stdlib.Bytes.make", "concat": "Stdlib.( ^ )",
	"index": "Stdlib.Array.get", "store": "Stdlib.Array.set",
	"index bytes": "Stdlib.Bytes.get", "store bytes": "Stdlib.Bytes.set",
	"length": "Harness.length", "any": "Harness.any", "stop": "Harness.stop", "model": "fun x _ -> x",
}

func parse(t *testing.T, source string, mode syntax.Mode) syntax.Node {
	t.Helper()
	tree, err := syntax.Parse(syntax.Text{Bytes: []byte(source)}, mode)
	if err != nil || len(tree.Problems) > 0 {
		t.Fatalf("does not parse: %v %v\n%s", err, tree.Problems, source)
	}
	return tree.Root()
}

// runnable is a model as plain OCaml.
type runnable struct {
	module string
	text   strings.Builder
	// required maps a value's name to that of the function that tests its requirement.
	required map[string]string
	unknown  map[string]bool // the externals that are only a type
	// container is the type t with its parameters, if a record stands for the real one.
	container string
}

func makeRunnable(t *testing.T, module string) *runnable {
	t.Helper()
	source, _ := Source(module)
	r := &runnable{module: module, required: map[string]string{}, unknown: map[string]bool{}}
	for item := range parse(t, string(source), syntax.Implementation).Named() {
		switch item.Kind() {
		case syntax.External:
			r.external(item)
		case syntax.ExceptionDefinition:
			name := item.FirstNamed().FirstNamed().Text()
			fmt.Fprintf(&r.text, "exception %s = %s.%s", name, module, name)
		case syntax.IncludeModule:
			r.text.WriteString("include Model_" + item.FirstNamed().Text())
		case syntax.TypeDefinition:
			r.types(item)
		default:
			r.text.WriteString(expand(item))
			r.requirements(item)
		}
		r.text.WriteString("\n")
	}
	return r
}

func (r *runnable) external(item syntax.Node) {
	name := item.FirstNamed()
	typ := name.NextNamed().Text()
	primitive, _ := item.Child(syntax.String).Literal()
	op := strings.TrimPrefix(primitive.Text, "%ocheck_")
	meaning, ok := primitives[op+" "+strings.Fields(typ)[0]]
	if !ok {
		meaning, ok = primitives[op]
	}
	switch {
	case !ok:
		r.unknown[name.Text()] = true
		label, _, labelled := strings.Cut(typ, ":")
		if !labelled {
			label = "x"
		}
		fmt.Fprintf(&r.text, "let %s : %s = fun %s -> Harness.unknown ()", name.Text(), typ, label)
	case meaning[0] == '"':
		fmt.Fprintf(&r.text, "external %s : %s = %s", name.Text(), typ, meaning)
	default:
		fmt.Fprintf(&r.text, "let %s : %s = %s", name.Text(), typ, meaning)
	}
}

// types makes each type that the real module declares the same as that one.
func (r *runnable) types(item syntax.Node) {
	for binding := range item.Children() {
		if binding.Kind() != syntax.TypeBinding {
			r.text.WriteString(binding.Text() + " ")
			continue
		}
		name := binding.Field(syntax.AsName).Text()
		head, body, defined := strings.Cut(binding.Text(), "=")
		same := strings.TrimSuffix(strings.TrimSpace(head), name) + r.module + "." + name
		switch {
		case !defined:
			fmt.Fprintf(&r.text, "%s = %s ", head, same)
		case binding.Has(syntax.VariantDeclaration) && !strings.Contains(body, "="):
			fmt.Fprintf(&r.text, "%s = %s = %s ", head, same, body)
		default:
			r.text.WriteString(binding.Text() + " ")
			if name == "t" && binding.Has(syntax.RecordDeclaration) {
				r.container = strings.TrimSpace(head)
			}
		}
	}
}

func (r *runnable) requirements(item syntax.Node) {
	for n := range item.Descendants() {
		if n.Kind() == syntax.ItemAttribute && n.FirstNamed().Text() == "ocheck.requires" {
			name := item.Child(syntax.LetBinding).FirstNamed().Text()
			r.required[name] = fmt.Sprintf("required_%d", len(r.required))
			_, test, _ := strings.Cut(n.LastNamed().Text(), "(")
			fmt.Fprintf(&r.text, "\nlet %s = (%s", r.required[name], test)
		}
	}
}

// expand gives n's source with `model a b` evaluating one side, and `any ()` as a condition flipping a coin.
func expand(n syntax.Node) string {
	if n.Kind() == syntax.ApplicationExpression && n.First().Text() == "model" {
		exact := n.First().Next()
		return fmt.Sprintf("(if Stdlib.( ! ) Harness.exact then %s else %s)", expand(exact), expand(exact.Next()))
	}
	if n.Role() == syntax.AsCondition && n.Text() == "any ()" {
		return "Harness.flip ()"
	}
	var out strings.Builder
	source, start, at := n.Text(), n.Span().Start, int32(0)
	for c := range n.Named() {
		out.WriteString(source[at:c.Span().Start-start] + expand(c))
		at = c.Span().End - start
	}
	return out.String() + source[at:]
}
