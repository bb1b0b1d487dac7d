package stdlib_test

import (
	_ "embed"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ocheck/frontend/scope"
	"ocheck/frontend/stdlib"
	"ocheck/frontend/syntax"
	"ocheck/testkit/oracle"
)

//go:embed testdata/harness.ml
var harness string

//go:embed testdata/abstract.txtar
var abstract []byte

// snippet is a file of testdata/abstract.txtar, or "".
func snippet(name string) string {
	for _, f := range txtar.Parse(abstract).Files {
		if f.Name == name {
			return string(f.Data)
		}
	}
	return ""
}

// helpers are the models that others use, each after those that it uses.
var helpers = []string{"Unordered", "Sorted", "Binary"}

// neverRun are the modules and functions that act on the system, or whose contracts give
// values that the harness cannot make up. Only their types are compared.
var neverRun = strings.Fields(`Unix Unix.LargeFile In_channel Out_channel Atomic Stdlib.exit
	String.create String.unsafe_set Float.Array.unsafe_get Float.Array.unsafe_set Float.Array.create Bytes.set_utf_8_uchar Dynarray.append_iter
	Buffer.add_utf_16be_uchar Buffer.add_utf_16le_uchar`)

// exactOnly are the functions whose contract has more choices than the harness tries, or of a kind that it cannot make.
var exactOnly = strings.Fields(`Hashtbl.of_seq Hashtbl.Make.of_seq Map.Make.add_seq Set.Make.add_seq Int64.to_int32 Int64.to_nativeint
	String.split_on_char`)

// uninitialised are the functions of whose result only the size is compared.
var uninitialised = strings.Fields("Bytes.create Bytes.extend Array.create_float Array.make_float")

// lessGeneral are the functions whose model leaves out a use: a format with %r.
var lessGeneral = []string{"Scanf.sscanf"}

// TestModelsAgreeWithOCaml holds each modelled value to the real one: its type is as general, its
// exact side does the same on random arguments, its contract allows the real outcome, its
// requirement is false just where the real one raises, and if the real one raises, its calls are checked.
func TestModelsAgreeWithOCaml(t *testing.T) {
	c := newCompiler(t)
	signatures := c.signatures(t)
	s := newShim(signatures)
	shared := "module Uchar = struct include (struct type utf_decode end) include Uchar end\n" +
		"module Model_Stdlib = " + s.module(t, "Stdlib") + "open Model_Stdlib\n"
	for _, helper := range helpers {
		shared += "module " + helper + " = " + s.module(t, helper)
	}
	oracle.Write(t, c.Dir, oracle.File{Name: "harness.ml", Text: harness}, oracle.File{Name: "shared.ml", Text: shared})
	c.ocamlc(t, "-c", "harness.ml", "shared.ml")
	for _, module := range stdlib.Modelled() {
		if signatures[module].Exists() && module != "StdLabels" {
			t.Run(module, func(t *testing.T) { compareModule(t, c, s, module) })
		}
	}
}

func compareModule(t *testing.T, c *compiler, s *shim, module string) {
	t.Helper()
	model := "open Shared\nopen Model_Stdlib\nmodule Model_" + module + " = " + s.module(t, module)
	if module == "Stdlib" {
		model = "module Model_Stdlib = struct include Shared.Model_Stdlib end\n"
	}
	if strings.Contains(model, "module Make ") {
		model += "module Model_Make = struct include Model_" + module + ".Make (Harness.Key) end\n"
	}
	oracle.Write(t, c.Dir, oracle.File{Name: "model.ml", Text: model})
	var main strings.Builder
	main.WriteString("open Shared\nopen Model\nlet () = Harness.loaded := true\n")
	if formats := snippet("formats of " + module); formats != "" {
		main.WriteString(snippet("formats") + formats)
	}
	for definition := range parse(t, c.ocamlc(t, "-i", "model.ml"), syntax.Interface).Named() {
		binding := definition.Child(syntax.ModuleBinding)
		u := unit{shim: s, path: module, real: module, model: binding.FirstNamed().Text()}
		if u.model == "Model_Make" {
			u.path, u.real = module+".Make", "Real_Make"
			fmt.Fprintf(&main, "module Real_Make = %s (Harness.Key)\n", u.path)
		}
		u.write(&main, binding.LastNamed())
	}
	oracle.Write(t, c.Dir, oracle.File{Name: "main.ml", Text: main.String()})
	libraries := map[string][]string{"Unix": {"unix.cma"}, "Str": {"str.cma"}, "Dynlink": {"dynlink.cma"}}[module]
	files := []string{"harness.cmo", "shared.cmo", "model.ml", "main.ml"}
	if !strings.Contains(main.String(), "Harness.test ") && !strings.Contains(main.String(), "Harness.constant ") {
		c.ocamlc(t, "-c", "model.ml", "main.ml")
		return
	}
	c.ocamlc(t, slices.Concat(libraries, files, []string{"-o", "main.byte"})...)
	result := c.Run(t, filepath.Join(c.Dir, "main.byte"))
	if result.Status != 0 {
		t.Errorf("the program ended with status %d after %q", result.Status, result.Stdout[max(0, len(result.Stdout)-80):])
	}
	for _, failure := range regexp.MustCompile(`report: FAIL (.*)`).FindAllStringSubmatch(result.Stdout, -1) {
		t.Error(failure[1])
	}
	for _, raises := range regexp.MustCompile(`report: raises (.*)`).FindAllStringSubmatch(result.Stdout, -1) {
		if name := raises[1]; !isExempt(name) && !isChecked(t, name) {
			t.Errorf("%s raises on some arguments, and its calls are not checked", name)
		}
	}
	t.Logf("%d values were compared", strings.Count(result.Stdout, "report: ok"))
}

// unit is a module, a submodule or a functor's result, and the OCaml for it and for its model.
type unit struct {
	*shim
	path, real, model string
}

// modelPrefixes come off a model's type to make it speak of the real types.
var modelPrefixes = regexp.MustCompile(`(Shared\.)?Model_(Stdlib\.)?|Shared\.`)

// write adds the tests of all that signature, the model's, has in common with the real module.
func (u unit) write(out *strings.Builder, signature syntax.Node) {
	if code := snippet(u.path); code != "" {
		fmt.Fprintf(out, "module Real_%s = struct open %s\n%s end\n", u.own(), u.real, code)
		fmt.Fprintf(out, "module Fake_%s = struct open %s\n%s end\n", u.own(), u.model, code)
	}
	for item := range signature.Named() {
		if inner := item.Child(syntax.ModuleBinding); inner.LastNamed().Kind() == syntax.Signature {
			name := "." + inner.FirstNamed().Text()
			unit{u.shim, u.path + name, u.real + name, u.model + name}.write(out, inner.LastNamed())
		}
		name, typ := item.FirstNamed().Text(), item.FirstNamed().NextNamed()
		if item.Kind() != syntax.ValueSpecification && item.Kind() != syntax.External || !u.has(u.path, scope.Values, bareName(item.FirstNamed())) {
			continue
		}
		if !slices.Contains(lessGeneral, u.path+"."+name) {
			outer, _, _ := strings.Cut(u.real, ".")
			fmt.Fprintf(out, "module _ (M : sig open %s open %s val f : %s end) : module type of struct let f = %[2]s.%[4]s end = M\n",
				outer, u.real, modelPrefixes.ReplaceAllString(typ.Text(), ""), name)
		}
		if !u.unknown[u.path+"."+name] && !slices.Contains(neverRun, u.path) && !slices.Contains(neverRun, u.path+"."+name) {
			out.WriteString(u.test(name, typ))
		}
	}
}

// own names the modules that draw and show the unit's type t.
func (u unit) own() string { return "t_" + strings.ReplaceAll(u.path, ".", "_") }

// test is the OCaml that runs one value of the model beside the real one, or "" if its arguments cannot be drawn.
func (u unit) test(name string, typ syntax.Node) string {
	path := u.path + "." + name
	if typ.Kind() != syntax.FunctionType {
		if !slices.Contains(strings.Fields("int int32 int64 nativeint float string bool"), u.typeName(typ)) {
			return ""
		}
		return fmt.Sprintf("let () = Harness.constant %q %s.%s %s.%[3]s\n", path, u.real, name, u.model)
	}
	var draw, labelled, plain, after string
	for i := 0; typ.Kind() == syntax.FunctionType; i, typ = i+1, typ.LastNamed() {
		parameter, label := typ.FirstNamed(), ""
		if parameter.Kind() == syntax.TypedLabel {
			parameter, label = parameter.LastNamed(), "~"+parameter.FirstNamed().Text()+":"
		}
		generator, ok := u.generator(parameter)
		if !ok {
			return ""
		}
		draw += fmt.Sprintf("let a%d = Harness.exactly %s in ", i, generator)
		labelled += fmt.Sprintf(" %sa%d", label, i)
		plain += fmt.Sprintf(" a%d", i)
		if show, ok := u.show(parameter); ok && u.typeName(parameter) != "seq" && u.typeName(parameter) != "lazy_t" {
			after += fmt.Sprintf("%s a%d :: ", show, i)
		}
	}
	show, ok := u.show(typ)
	if slices.Contains(uninitialised, path) {
		show = "Harness.size"
	}
	if !ok {
		return ""
	}
	// A sequence or a lazy value is still being computed while it is shown.
	look := "Harness.exactly (fun () -> " + show + " x)"
	if name := u.typeName(typ); name == "seq" || name == "lazy_t" {
		look = show + " x"
	}
	call := func(module, own string) string {
		return strings.ReplaceAll(fmt.Sprintf("(fun () -> %slet x = %s.%s%s in let shown = %s in "+
			"if !Harness.exact then Harness.trace := %s!Harness.trace; shown)", draw, module, name, labelled, look, after), "OWN", own+u.own())
	}
	required := ""
	if r, ok := u.required[path]; ok {
		if r.labelled {
			plain = labelled
		}
		required = strings.ReplaceAll(fmt.Sprintf("~required:(fun () -> %s%s.%s%s)", draw, u.model, r.test, plain), "OWN", "Fake_"+u.own())
	}
	return fmt.Sprintf("let () = Harness.test %q ~unsafe:%t %s ~real:%s ~model:%s ()\n",
		path, strings.HasPrefix(name, "unsafe_") || slices.Contains(exactOnly, path), required, call(u.real, "Real_"), call(u.model, "Fake_"))
}

// typeName names a type's constructor: "list" for both 'a list and 'a List.t, and "own" for a t that a record stands for.
func (u unit) typeName(typ syntax.Node) string {
	if typ.Kind() == syntax.ConstructedType {
		typ = typ.LastNamed()
	}
	if typ.Kind() != syntax.TypeConstructorPath {
		return ""
	}
	path := strings.Split(u.path+"."+typ.Text(), ".")
	switch name, module := path[len(path)-1], path[len(path)-2]; {
	case name == "key" || name == "elt" || module == "Key":
		return "int"
	case name != "t":
		return name
	case snippet(u.path) != "" && (typ.Text() == "t" || strings.Contains(typ.Text(), "Make")):
		return "own"
	default:
		return strings.ToLower(strings.Replace(module, "Lazy", "lazy_t", 1))
	}
}

// arguments lists the types directly inside typ.
func arguments(typ syntax.Node) (all []syntax.Node) {
	for argument := range typ.Named() {
		if typ.Kind() == syntax.TupleType && argument.Kind() == syntax.TupleType {
			all = append(all, arguments(argument)...)
		} else if typ.Kind() == syntax.TupleType || typ.Kind() == syntax.ConstructedType && argument != typ.LastNamed() {
			all = append(all, argument)
		}
	}
	return all
}

// applied is the OCaml function f applied to what each gives for the types inside typ.
func applied(f string, typ syntax.Node, each func(syntax.Node) (string, bool)) (string, bool) {
	for _, argument := range arguments(typ) {
		code, ok := each(argument)
		if !ok {
			return "", false
		}
		f += " " + code
	}
	return "(" + f + ")", true
}

// generator is an OCaml function that draws a value of type typ, with int for each variable.
func (u unit) generator(typ syntax.Node) (string, bool) {
	name := u.typeName(typ)
	switch typ.Kind() {
	case syntax.TypeVariable:
		return "Harness.int", true
	case syntax.ParenthesizedType:
		return u.generator(typ.FirstNamed())
	case syntax.TupleType:
		name = "pair"
	case syntax.FunctionType:
		if typ.Text() == "'a -> 'a -> int" {
			return "Harness.order", true
		}
		var parameters, recorded string
		for i := 0; typ.Kind() == syntax.FunctionType; i, typ = i+1, typ.LastNamed() {
			parameters += fmt.Sprintf(" x%d", i)
			recorded += fmt.Sprintf("Obj.repr x%d; ", i)
		}
		result, ok := u.generator(typ)
		return fmt.Sprintf("(fun ()%s -> Harness.callback [ %s] %s)", parameters, recorded, result), ok
	}
	if name == "own" {
		return applied("OWN.draw", typ, u.generator)
	}
	if !strings.Contains(harness, "\nlet "+name+" ") {
		return "", false
	}
	return applied("Harness."+name, typ, u.generator)
}

// show is an OCaml function that makes a value of type typ fit to be compared.
func (u unit) show(typ syntax.Node) (string, bool) {
	switch name := u.typeName(typ); {
	case typ.Kind() == syntax.ParenthesizedType:
		return u.show(typ.FirstNamed())
	case typ.Kind() == syntax.TupleType:
		return applied("Harness.Show."+[]string{2: "pair", 3: "triple"}[len(arguments(typ))], typ, u.show)
	case name == "own":
		return applied("OWN.show", typ, u.show)
	case slices.Contains(strings.Fields("list array option seq lazy_t"), name):
		return applied("Harness.Show."+name, typ, u.show)
	}
	_, ok := u.generator(typ)
	return "Harness.Show.plain", ok && typ.Kind() != syntax.FunctionType || slices.Contains([]string{"fpclass", "complex"}, u.typeName(typ))
}
