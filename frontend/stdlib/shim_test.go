package stdlib_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ocheck/frontend/scope"
	"ocheck/frontend/stdlib"
	"ocheck/frontend/syntax"
)

// primitives gives each %ocheck primitive a meaning that ocamlc can compile: by the name of
// the external, or else by the primitive and the first word of its type, or by the primitive
// alone. One in quotes is a primitive of the compiler's.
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
	"index": "Stdlib.Array.get", "store": "Stdlib.Array.set", "index bytes": "Stdlib.Bytes.get", "store bytes": "Stdlib.Bytes.set",
	"length": "Harness.size", "length string": "Harness.string_length", "any": "Harness.any", "stop": "Harness.stop",
	"before_52": `fun () -> Stdlib.( < ) Sys.ocaml_version "5.1"`,
	"model":     "fun x _ -> x", "writes": "Harness.writes", "frozen": "fun _ -> true", "reseed": "fun () -> ()",
	"format": "Harness.formatted", "wide_parse": "Harness.parse_integer", "float_parse": "Stdlib.float_of_string_opt",
	"float_sqrt": "Stdlib.sqrt", "float_floor": "Stdlib.floor", "float_rem": "Stdlib.mod_float",
	"float_bits": "Int64.bits_of_float", "float_of_bits": "Int64.float_of_bits",
	"single_bits": "Int32.bits_of_float", "single_of_bits": "Int32.float_of_bits",
	"float_of_wide": "Int64.to_float", "wide_of_float": "Int64.of_float", "wide_of_int": "Int64.of_int", "int_of_wide": "Int64.to_int",
	"add int64": "Int64.add", "sub int64": "Int64.sub", "mul int64": "Int64.mul", "div int64": "Int64.div", "mod int64": "Int64.rem",
	"land int64": "Int64.logand", "lor int64": "Int64.logor", "lxor int64": "Int64.logxor",
	"lsl int64": "fun a b -> Int64.(shift_left a (to_int b))", "asr int64": "fun a b -> Int64.(shift_right a (to_int b))",
	"lsr int64": "fun a b -> Int64.(shift_right_logical a (to_int b))",
	"=hidden":   "fun () -> 0", "=hide": "fun _ -> ()",
	"=from_32": "Int64.of_int32", "=as_32": "Int64.to_int32", "=from_native": "Int64.of_nativeint", "=as_native": "Int64.to_nativeint",
}

func parse(t *testing.T, source string, mode syntax.Mode) syntax.Node {
	t.Helper()
	tree, err := syntax.Parse(syntax.Text{Bytes: []byte(source)}, mode)
	if err != nil || len(tree.Problems) > 0 {
		t.Fatalf("does not parse: %v %v\n%s", err, tree.Problems, source)
	}
	return tree.Root()
}

// shim rewrites a model as plain OCaml. Other modules that it names are the real ones.
type shim struct {
	real map[string]syntax.Node // the compiler's signatures, by path
	// required has, by a value's path, the name of the function that tests its requirement.
	required map[string]requirement
	unknown  map[string]bool // the paths of the externals that are only a type
}

type requirement struct {
	test     string
	labelled bool // the test has the function's labels
}

func newShim(signatures map[string]syntax.Node) *shim {
	return &shim{real: signatures, required: map[string]requirement{}, unknown: map[string]bool{}}
}

func (s *shim) module(t *testing.T, name string) string {
	t.Helper()
	common, _ := stdlib.Source(name, stdlib.Common)
	more, _ := stdlib.Source(name, stdlib.More)
	return "struct\n" + s.text(parse(t, string(common)+string(more), syntax.Implementation), name) + "\nend\n"
}

// has reports whether this compiler has a name in the module at path.
func (s *shim) has(path string, space scope.Space, name string) bool {
	return slices.Contains(namesIn(s.real[path]), scope.Key{Space: space, Name: name})
}

// text gives n's source with `model a b` evaluating one side, and `any ()` as a condition flipping a coin.
func (s *shim) text(n syntax.Node, path string) string {
	switch kind := n.Kind(); {
	case kind == syntax.External:
		return s.external(n, path)
	case kind == syntax.ExceptionDefinition && s.has(path, scope.Ctors, bareName(n.FirstNamed())):
		return fmt.Sprintf("exception %s = %s.%[1]s", bareName(n.FirstNamed()), path)
	case kind == syntax.TypeBinding && s.has(path, scope.Types, n.Field(syntax.AsName).Text()) && !strings.HasSuffix(path, "Make"):
		return equated(n, path)
	case kind == syntax.ModuleTypeDefinition:
		return n.Text()
	case kind == syntax.ModuleBinding:
		path += "." + n.FirstNamed().Text()
	case kind == syntax.ApplicationExpression && n.First().Text() == "model":
		exact := n.First().Next()
		return fmt.Sprintf("(if Stdlib.( ! ) Harness.exact then %s else %s)", s.text(exact, path), s.text(exact.Next(), path))
	case n.Text() == "any ()" && n.Role() == syntax.AsCondition:
		return "Harness.flip ()"
	}
	var out strings.Builder
	source, start, at := n.Text(), n.Span().Start, int32(0)
	for c := range n.Named() {
		out.WriteString(source[at:c.Span().Start-start] + s.text(c, path))
		at = c.Span().End - start
	}
	out.WriteString(source[at:])
	if n.Kind() == syntax.ValueDefinition {
		out.WriteString(s.requirement(n.Child(syntax.LetBinding), path))
	}
	return flips.Replace(out.String())
}

var flips = strings.NewReplacer("when any ()", "when Harness.flip ()", "&& any ()", "&& Harness.flip ()")

func (s *shim) external(item syntax.Node, path string) string {
	name := item.FirstNamed()
	typ := name.NextNamed().Text()
	primitive, _ := item.Child(syntax.String).Literal()
	op := strings.TrimPrefix(primitive.Text, "%ocheck_")
	for _, key := range []string{"=" + name.Text(), op + " " + strings.Fields(typ)[0], op} {
		if meaning := primitives[key]; strings.HasPrefix(meaning, `"`) {
			return fmt.Sprintf("external %s : %s = %s", name.Text(), typ, meaning)
		} else if meaning != "" {
			return fmt.Sprintf("let %s : %s = %s", name.Text(), typ, meaning)
		}
	}
	s.unknown[path+"."+name.Text()] = true
	body := "Harness.unknown ()"
	if name.NextNamed().Kind() == syntax.FunctionType {
		parameter, _, labelled := strings.Cut(typ, ":")
		if !labelled {
			parameter = "_"
		}
		body = "fun " + parameter + " -> " + body
	}
	return fmt.Sprintf("let %s : %s = %s", name.Text(), typ, body)
}

// equated makes a type that the real module declares the same as that one, unless a record stands for it.
func equated(binding syntax.Node, path string) string {
	name, body := binding.Field(syntax.AsName).Text(), binding.Field(syntax.AsBody)
	head, rest, defined := strings.Cut(binding.Text(), "=")
	same := strings.TrimSuffix(strings.TrimSpace(head), name) + path + "." + name
	switch {
	case !defined:
		return head + " = " + same
	case binding.Has(syntax.TokPlusEqual) || !body.Exists() || strings.TrimPrefix(strings.TrimSpace(rest), "private ") != body.Text():
	case body.Kind() != syntax.RecordDeclaration, stdlib.Find(path, scope.Key{Space: scope.Fields, Name: body.FirstNamed().FirstNamed().Text()}) != stdlib.Never:
		return head + " = " + same + " = " + rest
	}
	return binding.Text()
}

// requirement defines the test of a binding's [@@ocheck.requires], if it has one.
func (s *shim) requirement(binding syntax.Node, path string) string {
	for n := range binding.Named() {
		if n.Kind() != syntax.ItemAttribute || n.FirstNamed().Text() != "ocheck.requires" {
			continue
		}
		name, body := binding.FirstNamed(), binding.Field(syntax.AsBody)
		_, test, written := strings.Cut(n.LastNamed().Text(), "(")
		if test = "(" + test; !written {
			test = "fun"
			for p := name.NextNamed(); p.Kind() == syntax.Parameter; p = p.NextNamed() {
				test += " " + p.Text()
			}
			test += " -> " + body.Field(syntax.AsCondition).Text()
		}
		r := requirement{test: fmt.Sprintf("required_%d", name.Span().Start), labelled: !written}
		s.required[path+"."+name.Text()] = r
		return fmt.Sprintf("\nlet %s = %s", r.test, test)
	}
	return ""
}
