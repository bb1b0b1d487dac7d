package syntax

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func mustParse(tb testing.TB, source string, mode Mode) *Tree {
	tb.Helper()
	tree, err := Parse(Text{Bytes: []byte(source)}, mode)
	if err != nil {
		tb.Fatal(err)
	}
	return tree
}

// outline lists the kinds of a tree's items.
func outline(tree *Tree) string {
	var kinds []string
	for item := range tree.Root().Named() {
		kinds = append(kinds, item.Kind().String())
	}
	return strings.Join(kinds, " ")
}

// texts lists the source of each node of kind k.
func texts(tree *Tree, k Kind) (found []string) {
	for n := range tree.Root().Descendants() {
		if n.Kind() == k {
			found = append(found, n.Text())
		}
	}
	return found
}

// validLines are programs of one line each, in the less common syntax of all releases.
func validLines(tb testing.TB) []string {
	tb.Helper()
	data, err := os.ReadFile("testdata/valid.txt")
	if err != nil {
		tb.Fatal(err)
	}
	return slices.Collect(strings.Lines(string(data)))
}

func TestTreeHasKindsFieldsAndSource(t *testing.T) {
	got := mustParse(t, `let  total (* ! *) = 12 + f "a\"b"`, Implementation).Root().First().Dump()
	want := `(value_definition "let" (let_binding pattern:(value_name total) "=" body:(infix_expression ` +
		`left:(number 12) operator:(add_operator +) right:(application_expression ` +
		`function:(value_path (value_name f)) argument:(string "a\"b")))))`
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestValidSyntaxHasATree(t *testing.T) {
	for _, line := range validLines(t) {
		tree := mustParse(t, line, Implementation)
		if len(tree.Problems) > 0 || tree.Root().Has(Masked) {
			t.Errorf("%s: items %s, problems %v", line, outline(tree), tree.Problems)
		}
	}
}

func TestNodes(t *testing.T) {
	for _, c := range []struct {
		source string
		kind   Kind
		want   []string
	}{
		{"let _ = match f () with effect E n, k -> 1 | x -> 2", EffectPattern, []string{"effect E n, k"}},
		{"let _ = function effect, k -> 1", EffectPattern, nil},
		{"let _ = match f () with exception A | B -> 1", ExceptionPattern, []string{"exception A"}},
		{"let _ = match f () with exception A x | `B y -> 1", TagPattern, []string{"`B y"}},
		{"let _ = match f () with exception (A | B) -> 1", ExceptionPattern, []string{"exception (A | B)"}},
		{"let p = ~x:1, 2", LabeledTuple, []string{"~x:1, 2", "~x:1"}},
		{"let p = f ~x:1, 2", LabeledTuple, nil},
		{"type t = int * y:int", LabeledTuple, []string{"int * y:int", "int * y:", "y:"}},
		{"let été = Œuf", ValueName, []string{"été"}},
		{`let \#let = \#x`, ValueName, []string{`\#let`, "x"}},
		{"module M = struct [@@@end] end [@@mel.module]", AttributeID, []string{"end", "mel.module"}},
		{"let s = {a|(* |} *)|a} (* \"*)\" '\"' *)", QuotedString, []string{"{a|(* |} *)|a}"}},
		{"#!/usr/bin/env ocaml\n# 3 \"a.mll\"\nlet x = a\n  #error", MethodName, []string{"error"}},
	} {
		tree := mustParse(t, c.source, Implementation)
		if diff := cmp.Diff(c.want, texts(tree, c.kind)); diff != "" || len(tree.Problems) > 0 {
			t.Errorf("%s: problems %v, %s nodes:\n%s", c.source, tree.Problems, c.kind, diff)
		}
	}
}

func TestSyntaxBeyondTheGrammarIsMasked(t *testing.T) {
	for _, item := range []string{
		"let f (g : 'a. 'a -> 'a) = g 1",
		"let f : (module M : S) -> M.t = g",
		"let x = let type t = A in 1",
		"let x = let module type S = sig end in 1",
		`type t = external "t"`,
		"type +-'a t",
		"let r = { a :> t = 2 }",
		"let e = [%expr for [%p i] = 1 to 2 do () done]",
		"let x = a + b [@p] * c",
		"let f = function exception%e A | B -> 1",
		"#include \"a.ml\"",
	} {
		tree := mustParse(t, "let a = 1\n"+item+"\nlet z = 2\n", Implementation)
		if got := outline(tree); got != "value_definition masked value_definition" || len(tree.Problems) > 0 {
			t.Errorf("%s: items %s, problems %v", item, got, tree.Problems)
		}
	}
}

func TestItemsThatUseAMacroAreMasked(t *testing.T) {
	tree := mustParse(t, "#define TWICE(x) \\\n  (x + x)\nlet a = TWICE(1)\nlet b = 2", Implementation)
	if got := outline(tree); got != "masked masked value_definition" {
		t.Errorf("items %s", got)
	}
}

func TestAnUnparsedItemTellsWhatItMayDefineAndUse(t *testing.T) {
	tree := mustParse(t, "#if A\nlet f = assert (g M.x)\nopen N\n#endif", Interface)
	want := `(masked (module_name A) name:(value_name f) (value_name =) "assert" (value_name g) (module_name M) ` +
		`(value_name .) (value_name x) "include" (module_name N))`
	if got := tree.Root().First().Dump(); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAnUnparsedItemHidesEveryNameThatItMayDefine(t *testing.T) {
	for item, want := range map[string]string{
		"let rec f x = let open M in x and g y = y":     "name:(value_name g)",
		"module rec A = struct let x = 1 end and B = C": "name:(module_name B)",
		"type t = A and u = { f : t }":                  "name:(value_name f)",
		"let ( let* ) = f":                              "name:(value_name let*)",
		"[%%define_some]":                               `"include"`,
		"#define BIND(x) let x = 1\nBIND(f)":            `"include"`,
	} {
		tree := mustParse(t, "#if A\n"+item+"\n#endif", Interface)
		if got := tree.Root().Dump(); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s", got, want)
		}
	}
}

func TestAnErrorCostsOnlyItsItem(t *testing.T) {
	for _, c := range []struct{ item, at, message string }{
		{"let x = = 1", "=", "unexpected `=`"},
		{"let x = f then 1", "then", "unexpected `then`"},
		{"let mod = 1", "mod", "unexpected `mod`"},
		{"let x = (1 + 2", "(", "this `(` is never closed"},
		{"let x = 1)", ")", "unexpected `)`"},
		{"let x = begin\n  let y = 1 in\n  y", "begin", "this `begin` is never closed"},
		{"let x = 1 +", "+", "the item is unfinished after this `+`"},
		{"let x = \"a", "\"a", "this string is never closed"},
		{"let x = \x1b", "\x1b", `the character "\x1b" is not allowed here`},
		{"type t = A of | B", "|", "unexpected `|`"},
		{"module M = F (struct\n  let y = 1\nend) (,)", ",", "unexpected `,`"},
	} {
		source := "let a = 1\n" + c.item + "\nlet z = 2\n"
		tree := mustParse(t, source, Implementation)
		if got := outline(tree); got != "value_definition ERROR value_definition" || len(tree.Problems) != 1 {
			t.Errorf("%q: items %s, problems %v", c.item, got, tree.Problems)
		} else if p := tree.Problems[0]; source[p.Start:p.End] != c.at || p.Message != c.message {
			t.Errorf("%q: at %q: %s", c.item, source[p.Start:p.End], p.Message)
		}
	}
}

// shape writes the items of n, with those inside modules and branches.
func shape(n Node) string {
	var parts []string
	for c := range n.Named() {
		switch k := c.Kind(); k {
		case ValueDefinition, ValueSpecification:
			parts = append(parts, strings.Join(strings.Fields(c.Text())[1:2], ""))
		case Error:
			parts = append(parts, "ERROR")
		case Masked, Conditional, Branch, Structure, Signature:
			parts = append(parts, k.String()+"("+shape(c)+")")
		default:
			if inner := shape(c); inner != "" {
				parts = append(parts, inner)
			}
		}
	}
	return strings.Join(parts, " ")
}

func TestBranchesAndModules(t *testing.T) {
	many := "let x = f\n"
	for _, name := range []string{"A", "B", "C", "D", "E"} {
		many += "#if " + name + "\n 1\n#endif\n"
	}
	for source, want := range map[string]string{
		"let x =\n#if A\n  (1\n#else\n  (2\n#endif\n  )":       "conditional(branch(x) branch(x))",
		"#if A\nlet x = 1\n#elif B\nlet y = 2\n#endif":         "conditional(branch(x) branch(y) branch())",
		"#if A\nlet x = 1\n#if B\nlet y = 2\n#endif\n#endif":   "conditional(branch(x conditional(branch(y) branch())) branch())",
		"let x = f\n#if A\n (1\n#endif\n 2\n#if A\n )\n#endif": "conditional(branch(x) branch(x))",
		many:                         "masked(branch(x) branch(x))",
		"#define N 1\nlet x = N":     "masked(branch()) masked(branch(x))",
		"#if A\nlet x = = 1\n#endif": "conditional(branch(masked()) branch())",
		"module M = struct\n let a = 1\n#if A\n let b = 2\n#endif\nend":                                                 "structure(a conditional(branch(b) branch()))",
		"module M = struct\n let a = ,\n let b = 1\nend":                                                                "structure(ERROR b)",
		"module M = struct\n let a = 1\n type +-'a t\nend":                                                              "structure(a masked())",
		"module M : sig\n val a : ->\n val b : t\nend = struct\n module N = struct\n  let c = ,\n end\n let d = 1\nend": "signature(ERROR b) structure(structure(ERROR) d)",
	} {
		tree := mustParse(t, source, Implementation)
		if got := shape(tree.Root()); got != want {
			t.Errorf("%q: got %s, want %s", source, got, want)
		}
	}
}

func TestAnInterfaceFollowsWhatAllSupportedCompilersDecide(t *testing.T) {
	for test, want := range map[string]string{
		"OCAML_VERSION >= (4, 03, 0)":                               "a",
		"OCAML_VERSION<(4,13,0)":                                    "b",
		"OCAML_MAJOR > 4 || (OCAML_MAJOR = 4 && OCAML_MINOR >= 08)": "a",
		"OCAML_VERSION >= (4, 14, 0)":                               "masked()",
		"OCAML_VERSION <> (5, 1, 1)":                                "masked()",
		"OCAML_VERSION >= (5, 9, 0)":                                "masked()",
		"OCAML_MINOR >= 3":                                          "masked()",
		"OCAML_VERSION >= (4, 3, 0) && defined X":                   "masked()",
		"OCAML_VERSION >= (4, 3":                                    "masked()",
		"":                                                          "masked()",
	} {
		tree := mustParse(t, "#if "+test+"\nval a : t\n#else\nval b : t\n#endif", Interface)
		if got := shape(tree.Root()); got != want {
			t.Errorf("%s: got %s, want %s", test, got, want)
		}
	}
}

func TestInterfaces(t *testing.T) {
	for source, want := range map[string]string{
		"":                                     "",
		"(** only a comment *)":                "",
		"[@@@a]\ntype t\nval f : t -> x:t * t": "floating_attribute type_definition value_specification",
		"module M : sig val x : t end\ninclude module type of M":  "module_definition include_module_type",
		"class c : x:int -> object end":                           "class_definition",
		"val a : t\nval b : ->\nval c : t":                        "value_specification ERROR value_specification",
		"val a : t\nlet b = 1\nval c : t":                         "value_specification ERROR value_specification",
		"val a : t end module type S = sig val b : t\nval c : t":  "ERROR value_specification",
		"val a : t end [@@a] module M = struct type t\nval c : t": "ERROR value_specification",
		"#if A\nval a : t\n#endif\nval c : t":                     "masked value_specification",
	} {
		if got := outline(mustParse(t, source, Interface)); got != want {
			t.Errorf("%q: items %s, want %s", source, got, want)
		}
	}
}

func TestLargeSource(t *testing.T) {
	for _, c := range []struct {
		source string
		kind   Kind
		want   int
	}{
		{"let l = [" + strings.Repeat("1; ", 50_000) + "]", Number, 50_000},
		{"let x =\n" + strings.Repeat("let y = 1 in\n", 50_000) + "y", LetExpression, 50_000},
		{"let rec f = 0\n" + strings.Repeat("and g = function A -> f 1\n", 100_000), MatchCase, 100_000},
		{"let x = " + strings.Repeat("(", maxBrackets) + "1" + strings.Repeat(")", maxBrackets), ParenthesizedExpression, maxBrackets},
		{strings.Repeat("let x = = 1\n", 5_000), Error, 5_000},
	} {
		got := 0
		for n := range mustParse(t, c.source, Implementation).Root().Descendants() {
			if n.Kind() == c.kind {
				got++
			}
		}
		if got != c.want {
			t.Errorf("%.30q: %d %s nodes, want %d", c.source, got, c.kind, c.want)
		}
	}
}

func TestLimits(t *testing.T) {
	for want, source := range map[string]string{
		"line 2: brackets nest deeper than the limit of 10000":         "let x =\n" + strings.Repeat("(", maxBrackets+1),
		"line 2: an item nests deeper than the limit of 200000 levels": "\nlet x = " + strings.Repeat("- ", maxDepth) + "x",
		"the file is longer than the limit of 4000000 tokens":          strings.Repeat(",", maxTokens+1),
	} {
		if _, err := Parse(Text{Bytes: []byte(source)}, Implementation); fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
