package stdlib_test

import (
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
	"ocheck/frontend/scope"
	"ocheck/frontend/stdlib"
	"ocheck/frontend/syntax"
)

// exempt lists, by the reason, the functions and modules that raise and yet have no check.
var exempt = map[string]string{
	"raising is what it is for": `Stdlib.raise Stdlib.raise_notrace Stdlib.failwith Stdlib.invalid_arg Stream.empty Sys.catch_break Arg Effect Parsing`,
	"only for a result past the platform's greatest length": `Stdlib.(^) String.cat String.concat String.escaped Bytes.cat
		Bytes.concat Bytes.escaped Bytes.of_seq Array.append Array.of_list Float.Array.append Float.Array.of_list`,
	"only on functions, which the check of a comparison would flag everywhere": `Stdlib.(=) Stdlib.(>=) Stdlib.compare`,
	"for what the system or the program did before, not for an argument": `Lazy.force Lazy.force_val Seq.once Gc Domain Marshal
		Filename.quote_command Scanf.bscanf Scanf.bscanf_opt Scanf.Scanning Weak.Make.find Dynarray.copy Dynarray.compare`,
	"for what a callback or a format holds": `Buffer.add_substitute Scanf.bscanf_format Scanf.format_from_string Fun.protect`,
	"on the rank of an array, which the models do not follow across shapes": `Bigarray.Genarray.init Bigarray.Genarray.sub_left
		Bigarray.Genarray.sub_right Bigarray.Genarray.slice_left Bigarray.Genarray.slice_right Bigarray.array0_of_genarray
		Bigarray.array1_of_genarray Bigarray.array2_of_genarray Bigarray.array3_of_genarray`,
}

func isExempt(name string) bool {
	name = strings.ReplaceAll(name, " ", "")
	for _, names := range exempt {
		for e := range strings.FieldsSeq(names) {
			if name == e || strings.HasPrefix(name, e+".") {
				return true
			}
		}
	}
	return false
}

// isChecked reports whether a mention of the function at path, as "Map.Make.find", is a check.
func isChecked(t *testing.T, path string) bool {
	t.Helper()
	source := "let _ = " + path
	if functor, name, ok := strings.Cut(path, ".Make."); ok {
		source = "module M = " + functor + ".Make (struct include Int let hash n = n end)\nlet _ = M." + name
	}
	return len(fronttest.Load(t, source, core.RuleBounds, core.RuleDivision, core.RulePartialCall).Checks) > 0
}

// documented finds the exceptions that a doc comment names, and outside finds those that only the system decides on.
var (
	documented = regexp.MustCompile(`(?:@raise|\b[Rr]aises?(?: the)?(?: exception)?)\s+[\[{!]*(?:exception[-:])?(?:Stdlib\.)?([A-Z][\w.]*)`)
	outside    = regexp.MustCompile(`^(Sys_error|End_of_file|Out_of_memory|OCaml)`)
)

// TestDocumentedExceptionsAreChecked reads the .mli of each of Stdlib's modules.
func TestDocumentedExceptionsAreChecked(t *testing.T) {
	c := newCompiler(t)
	found := 0
	for _, module := range slices.Sorted(maps.Keys(c.interfaces)) {
		if module != "Stdlib" && stdlib.Find("Stdlib", scope.Key{Space: scope.Modules, Name: module}) == stdlib.Never {
			continue
		}
		text, err := os.ReadFile(c.interfaces[module])
		if err != nil {
			t.Fatal(err)
		}
		eachValue(parse(t, string(text), syntax.Interface), text, module, func(path, doc string) {
			for _, exception := range documented.FindAllStringSubmatch(doc, -1) {
				if !outside.MatchString(exception[1]) && !isExempt(strings.Replace(path, "Labels", "", 1)) {
					found++
					if !isChecked(t, path) {
						t.Errorf("%s is documented to raise %s, and its calls are not checked", path, exception[1])
					}
				}
			}
		})
	}
	if found < 150 {
		t.Errorf("only %d documented exceptions were found", found)
	}
}

// eachValue visits each value of a signature with the doc comment right after it. Those of `module type S` count as Make's.
func eachValue(signature syntax.Node, text []byte, path string, visit func(path, doc string)) {
	for item := range signature.Named() {
		switch item.Kind() {
		case syntax.ValueSpecification, syntax.External:
			if doc, ok := strings.CutPrefix(strings.TrimSpace(string(text[item.Span().End:])), "(**"); ok {
				doc, _, _ = strings.Cut(doc, "*)")
				visit(path+"."+item.FirstNamed().Text(), doc)
			}
		case syntax.ModuleDefinition:
			binding := item.Child(syntax.ModuleBinding)
			eachValue(binding.Child(syntax.Signature), text, path+"."+binding.FirstNamed().Text(), visit)
		case syntax.ModuleTypeDefinition:
			if item.Field(syntax.AsName).Text() == "S" && stdlib.Ships(path+".Make") {
				eachValue(item.Field(syntax.AsBody), text, path+".Make", visit)
			}
		}
	}
}
