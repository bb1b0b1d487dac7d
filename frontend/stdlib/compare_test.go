package stdlib

import (
	_ "embed"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
	"ocheck/testkit/oracle"
)

//go:embed testdata/harness.ml
var harness string

//go:embed testdata/containers.ml
var containers string

// formatCalls stands in for random arguments where a model takes a format. The
// format here takes one int, as "%d" does, and the continuation never returns.
const formatCalls = `
let format : _ Model_Stdlib.format6 = { take = (fun _ k (_ : int) -> k ()) }
let printing () : _ Model_Stdlib.format6 = { take = (fun print k printer -> print printer; k ()) }
let check name real model =
  Harness.test name ~unsafe:false () ~real:(fun () -> real (fun _ -> failwith "k")) ~model:(fun () -> model (fun _ -> failwith "k"))
let () =
  check "Printf.ksprintf" (fun k -> Printf.ksprintf k "%d" 1) (fun k -> Model_Printf.ksprintf k format 1);
  check "Printf.ksprintf, partly applied"
    (fun k -> ignore (Printf.ksprintf k "%d" : int -> _)) (fun k -> ignore (Model_Printf.ksprintf k format : int -> _));
  check "Printf.ikfprintf" (fun k -> Printf.ikfprintf k () "%d" 1) (fun k -> Model_Printf.ikfprintf k () format 1);
  check "Printf.sprintf" (fun _ -> Printf.sprintf "%d" 1) (fun _ -> Model_Printf.sprintf format 1);
  check "Printf.sprintf, printer" (fun k -> Printf.sprintf "%t" k) (fun k -> Model_Printf.sprintf (printing ()) k);
  check "Printf.printf, printer" (fun k -> Printf.printf "%t" k) (fun k -> Model_Printf.printf (printing ()) k);
  check "Printf.ifprintf, printer" (fun k -> Printf.ifprintf () "%t" k) (fun k -> Model_Printf.ifprintf () (printing ()) k);
  check "Format.sprintf, printer" (fun k -> Format.sprintf "%t" k) (fun k -> Model_Format.sprintf (printing ()) k);
  check "Printf.printf" (fun _ -> Printf.printf "%d" 1) (fun _ -> Model_Printf.printf format 1);
  check "Format.kasprintf" (fun k -> Format.kasprintf k "%d" 1) (fun k -> Model_Format.kasprintf k format 1);
  check "Format.asprintf" (fun _ -> Format.asprintf "%d" 1) (fun _ -> Model_Format.asprintf format 1);
  check "Stdlib.( ^^ )" (fun k -> Printf.ksprintf k ("%d" ^^ "%d") 1 2)
    (fun k -> Model_Printf.ksprintf k (Model_Stdlib.( ^^ ) format format) 1 2)
`

// TestModelsAgreeWithOCaml holds each modelled value to the real one: its type is
// as general, its exact side does the same on random arguments, its contract
// allows the real outcome, and its requirement is false just where the real one raises.
func TestModelsAgreeWithOCaml(t *testing.T) {
	oracle.Need(t, "ocamlc")
	var all strings.Builder
	runnables := map[string]*runnable{}
	for _, module := range append([]string{"Stdlib"}, slices.DeleteFunc(Modelled(), func(m string) bool {
		return m == "Stdlib" || m == "Pervasives" || m == "Str" || m == "Arg" || m == "Dynlink" || strings.HasPrefix(m, "Unix")
	})...) {
		runnables[module] = makeRunnable(t, module)
		fmt.Fprintf(&all, "module Model_%s = struct\n%send\n", module, runnables[module].text.String())
		if module == "Stdlib" {
			all.WriteString("open Model_Stdlib\n")
		}
	}
	files := []oracle.File{{Name: "harness.ml", Text: harness}, {Name: "models.ml", Text: all.String()}}
	shell := oracle.Shell{Dir: t.TempDir()}
	oracle.Write(t, shell.Dir, files...)
	shell.Must(t, "ocamlc", "-w", "-a", "-c", "harness.ml")
	signature := shell.Must(t, "ocamlc", "-w", "-a", "-short-paths", "-i", "models.ml")

	var main strings.Builder
	main.WriteString("open Models\nlet () = Harness.loaded := true\n" + formatCalls + containers)
	for definition := range parse(t, signature, syntax.Interface).Named() {
		binding := definition.Child(syntax.ModuleBinding)
		r := runnables[strings.TrimPrefix(binding.FirstNamed().Text(), "Model_")]
		for item := range binding.Child(syntax.Signature).Named() {
			if item.Kind() == syntax.ValueSpecification || item.Kind() == syntax.External {
				main.WriteString(r.tests(item.FirstNamed().Text(), item.FirstNamed().NextNamed()))
			}
		}
	}
	result := oracle.Compile(t, append(files, oracle.File{Name: "main.ml", Text: main.String()})...).Run(t, 0)
	if result.Status != 0 {
		t.Errorf("the program ended with status %d after %q", result.Status, result.Stdout[max(0, len(result.Stdout)-200):])
	}
	for _, failure := range regexp.MustCompile(`report: FAIL (.*)`).FindAllStringSubmatch(result.Stdout, -1) {
		t.Error(failure[1])
	}
	passed, want := strings.Count(result.Stdout, "report: ok"), strings.Count(main.String(), "Harness.test ")
	if passed < want {
		t.Errorf("%d of %d functions were compared", passed, want)
	}
	t.Logf("%d functions were compared", passed)
}

// neverCompared has what ends the program, and what returns uninitialised memory.
var neverCompared = map[string]bool{"exit": true, "create": true}

// tests is the OCaml that checks one value of the model.
func (r *runnable) tests(name string, typ syntax.Node) string {
	bare := strings.Trim(name, "( )")
	if Find(r.module, scope.Key{Name: bare}) == Never || regexp.MustCompile(`\bformat[46]?\b`).MatchString(typ.Text()) {
		return ""
	}
	actual, model := r.module+"."+name, "Model_"+r.module+"."+name
	out := fmt.Sprintf("module _ : module type of struct let f = %s end = struct let f = %s end\n", actual, model)
	if r.container != "" { // testdata/containers.ml runs these
		own := strings.TrimSuffix(r.container, "t") + "Model_" + r.module + ".t"
		return fmt.Sprintf("module _ (%s : module type of Stdlib__%[1]s with type %s := %s) = struct %s end\n", r.module, r.container, own, out)
	}
	if r.unknown[name] || typ.Kind() != syntax.FunctionType || neverCompared[bare] {
		return out
	}
	var draw, labelled, plain, mutable string
	for i := 0; typ.Kind() == syntax.FunctionType; i, typ = i+1, typ.LastNamed() {
		parameter, label := typ.FirstNamed(), ""
		if parameter.Kind() == syntax.TypedLabel {
			parameter, label = parameter.LastNamed(), "~"+parameter.FirstNamed().Text()+":"
		}
		generator, ok := r.generator(parameter)
		if !ok {
			return out
		}
		draw += fmt.Sprintf("let a%d = %s () in ", i, generator)
		labelled += fmt.Sprintf(" %sa%d", label, i)
		plain += fmt.Sprintf(" a%d", i)
		if !strings.Contains(parameter.Text(), "->") && r.typeName(parameter) != "seq" {
			mutable += fmt.Sprintf("Obj.repr a%d :: ", i)
		}
	}
	observe := "%s%s"
	switch r.typeName(typ) {
	case "lazy_t":
		observe = "Lazy.force (%s%s)"
	case "seq":
		observe = "Harness.prefix 9 (%s%s)"
	}
	call := func(f string) string {
		return fmt.Sprintf("(fun () -> %slet x = "+observe+" in Harness.trace := %s!Harness.trace; x)", draw, f, labelled, mutable)
	}
	required := ""
	if test, ok := r.required[name]; ok {
		required = fmt.Sprintf("~required:(fun () -> %sModel_%s.%s%s)", draw, r.module, test, plain)
	}
	return out + fmt.Sprintf("let () = Harness.test %q ~unsafe:%t %s ~real:%s ~model:%s ()\n",
		actual, strings.HasPrefix(name, "unsafe_"), required, call(actual), call(model))
}

// typeName names a type's constructor: "list" for both 'a list and 'a List.t.
func (r *runnable) typeName(typ syntax.Node) string {
	if typ.Kind() == syntax.ConstructedType {
		typ = typ.LastNamed()
	}
	path := strings.Split(r.module+"."+typ.Text(), ".")
	if name := path[len(path)-1]; name != "t" {
		return name
	}
	module := strings.TrimSuffix(strings.TrimPrefix(path[len(path)-2], "Model_"), "Labels")
	return strings.ToLower(strings.Replace(module, "Lazy", "lazy_t", 1))
}

// generator is an OCaml function that draws a value of type typ, with int for each variable.
func (r *runnable) generator(typ syntax.Node) (string, bool) {
	name := "pair"
	switch typ.Kind() {
	case syntax.TypeVariable:
		return "Harness.int", true
	case syntax.ParenthesizedType:
		return r.generator(typ.FirstNamed())
	case syntax.FunctionType:
		var parameters, recorded string
		for i := 0; typ.Kind() == syntax.FunctionType; i, typ = i+1, typ.LastNamed() {
			parameters += fmt.Sprintf(" x%d", i)
			recorded += fmt.Sprintf("Obj.repr x%d; ", i)
		}
		result, ok := r.generator(typ)
		return fmt.Sprintf("(fun ()%s -> Harness.callback [ %s] %s)", parameters, recorded, result), ok
	case syntax.TupleType:
	default:
		name = r.typeName(typ)
	}
	out := "(Harness." + name
	for argument := range typ.Named() {
		if typ.Kind() == syntax.TupleType || typ.Kind() == syntax.ConstructedType && argument != typ.LastNamed() {
			generator, ok := r.generator(argument)
			if !ok {
				return "", false
			}
			out += " " + generator
		}
	}
	return out + ")", strings.Contains(harness, "\nlet "+name+" ")
}
