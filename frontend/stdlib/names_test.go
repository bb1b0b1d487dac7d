package stdlib_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"ocheck/frontend/scope"
	"ocheck/frontend/stdlib"
	"ocheck/frontend/syntax"
	"ocheck/testkit/oracle"
)

// libraryFolders hold the libraries that OCaml 5 keeps apart from Stdlib, and 4.13's threads.
var libraryFolders = []string{"unix", "str", "threads", "dynlink", "runtime_events"}

// compiler runs ocamlc in a folder of its own, with those libraries in sight.
type compiler struct {
	oracle.Shell
	flags []string
	// interfaces has the path of each shipped module's .mli.
	interfaces map[string]string
}

func newCompiler(t *testing.T) *compiler {
	t.Helper()
	oracle.Need(t, "ocamlc")
	c := &compiler{Shell: oracle.Shell{Dir: t.TempDir()}, flags: []string{"-w", "-a", "-alert", "-all"}, interfaces: map[string]string{}}
	where := strings.TrimSpace(c.Must(t, "ocamlc", "-where"))
	for _, folder := range append(libraryFolders, ".") {
		c.flags = append(c.flags, "-I", filepath.Join(where, folder))
		files, _ := filepath.Glob(filepath.Join(where, folder, "*.mli"))
		for _, file := range files {
			name := strings.TrimSuffix(filepath.Base(file), ".mli")
			if name != "topdirs" && name != "std_exit" { // the toplevel's and the linker's own
				c.interfaces[strings.ToUpper(name[:1])+name[1:]] = file
			}
		}
	}
	return c
}

func (c *compiler) ocamlc(t *testing.T, args ...string) string {
	t.Helper()
	return c.Must(t, "ocamlc", slices.Concat(c.flags, args)...)
}

// signatures has those of the compiler's modules, and of its functors' results, by path.
func (c *compiler) signatures(t *testing.T) map[string]syntax.Node {
	t.Helper()
	found := map[string]syntax.Node{}
	for paths := slices.Sorted(maps.Keys(c.interfaces)); len(paths) > 0; {
		var source strings.Builder
		for i, path := range paths {
			fmt.Fprintf(&source, "module type M%d = module type of %s\n", i, path)
		}
		oracle.Write(t, c.Dir, oracle.File{Name: "real.ml", Text: source.String()})
		var inner []string
		for i, definition := range slices.Collect(parse(t, c.ocamlc(t, "-i", "real.ml"), syntax.Interface).Named()) {
			signature := definition.Field(syntax.AsBody)
			for signature.Kind() == syntax.FunctorType {
				signature = signature.LastNamed()
			}
			found[paths[i]] = signature
			for _, key := range namesIn(signature) {
				switch {
				case key.Space != scope.Modules || paths[i] == "StdLabels":
				case paths[i] != "Stdlib":
					inner = append(inner, paths[i]+"."+key.Name)
				case c.interfaces[key.Name] == "": // LargeFile and Pervasives
					inner = append(inner, key.Name)
				}
			}
		}
		paths = inner
	}
	return found
}

func namesIn(signature syntax.Node) (keys []scope.Key) {
	add := func(space scope.Space, name syntax.Node) {
		keys = append(keys, scope.Key{Space: space, Name: bareName(name)})
	}
	for item := range signature.Named() {
		switch item.Kind() {
		case syntax.ValueSpecification, syntax.External:
			add(scope.Values, item.FirstNamed())
		case syntax.ModuleTypeDefinition:
			add(scope.Signatures, item.Field(syntax.AsName))
		case syntax.ModuleDefinition:
			add(scope.Modules, item.Child(syntax.ModuleBinding).FirstNamed())
		default:
			for n := range item.Descendants() {
				switch n.Kind() {
				case syntax.TypeBinding:
					if !n.Has(syntax.TokPlusEqual) {
						add(scope.Types, n.Field(syntax.AsName))
					}
				case syntax.FieldDeclaration:
					add(scope.Fields, n.FirstNamed())
				case syntax.ConstructorDeclaration:
					add(scope.Ctors, n)
				}
			}
		}
	}
	return keys
}

// labelsIn lists the values that have labels, as names.txt writes them.
func labelsIn(signature syntax.Node) (values []string) {
	var labels func(t syntax.Node, separator string) string
	labels = func(t syntax.Node, separator string) string {
		var all []string
		for ; t.Kind() == syntax.FunctionType; t = t.LastNamed() {
			label, parameter := "", t.FirstNamed()
			if parameter.Kind() == syntax.TypedLabel {
				if !parameter.Has(syntax.TokQuestion) {
					label = parameter.FirstNamed().Text()
				}
				parameter = parameter.LastNamed()
			}
			if inner := labels(parameter.FirstNamed(), "/"); inner != "" && parameter.Kind() == syntax.ParenthesizedType {
				label += "(" + inner + ")"
			}
			all = append(all, label)
		}
		return strings.TrimRight(strings.Join(all, separator), separator)
	}
	for item := range signature.Named() {
		if item.Kind() == syntax.ValueSpecification || item.Kind() == syntax.External {
			if written := labels(item.FirstNamed().NextNamed(), ","); written != "" {
				values = append(values, bareName(item.FirstNamed())+":"+written)
			}
		}
	}
	return values
}

// bareName is the name that n starts with, an operator's without parentheses.
func bareName(n syntax.Node) string {
	text := n.Text()
	if strings.HasPrefix(text, "()") {
		return "()"
	}
	if inside, ok := strings.CutPrefix(text, "("); ok {
		text, _, _ = strings.Cut(inside, ")")
	}
	return strings.Fields(text)[0]
}

func TestNamesAreTheCompilers(t *testing.T) {
	signatures := newCompiler(t).signatures(t)
	for _, path := range slices.Sorted(maps.Keys(signatures)) {
		declared := namesIn(signatures[path])
		if _, labelled := stdlib.Unlabelled(path); labelled {
			for _, labels := range labelsIn(signatures[path]) {
				if !strings.Contains(stdlib.Listed(path, "labels"), " "+labels+" ") {
					t.Errorf("names.txt lacks %s under \"%s labels\"", labels, path)
				}
			}
		}
		for _, key := range declared {
			if stdlib.Find(path, key) == stdlib.Never {
				t.Errorf("names.txt lacks %s under \"%s %s\"", key.Name, path, stdlib.SpaceHeadings[key.Space])
			}
		}
		for space, heading := range stdlib.SpaceHeadings {
			for name := range strings.FieldsSeq(stdlib.Listed(path, heading)) {
				if name[0] != '?' && !slices.Contains(declared, scope.Key{Space: space, Name: name}) {
					t.Errorf("this compiler has no %s.%s, so names.txt must say ?%[2]s", path, name)
				}
			}
		}
	}
}

func TestFind(t *testing.T) {
	for _, c := range []struct {
		path string
		key  scope.Key
		want stdlib.Presence
	}{
		{"List", scope.Key{Name: "map"}, stdlib.Always},
		{"List", scope.Key{Name: "take"}, stdlib.Sometimes},        // from 5.3 on
		{"String", scope.Key{Name: "lowercase"}, stdlib.Sometimes}, // gone in 5.0
		{"Stdlib", scope.Key{Name: "|>"}, stdlib.Always},
		{"Stdlib", scope.Key{Space: scope.Modules, Name: "Effect"}, stdlib.Sometimes},
		{"Stdlib", scope.Key{Space: scope.Ctors, Name: "Not_found"}, stdlib.Always},
		{"Unix.LargeFile", scope.Key{Space: scope.Fields, Name: "st_size"}, stdlib.Always},
		{"Stdlib", scope.Key{Name: "any"}, stdlib.Never}, // the model's own
		{"List", scope.Key{Name: "ma"}, stdlib.Never},
		{"List", scope.Key{Name: "t"}, stdlib.Never},
		{"Lwt", scope.Key{Name: "bind"}, stdlib.Never},
	} {
		if got := stdlib.Find(c.path, c.key); got != c.want {
			t.Errorf("Find(%q, %v) = %v, want %v", c.path, c.key, got, c.want)
		}
	}
}

func TestLabels(t *testing.T) {
	want := []stdlib.Label{{Name: "f", Inner: []stdlib.Label{{Name: "key"}, {Name: "data"}}}, {}, {Name: "init"}}
	if got := stdlib.Labels("MoreLabels.Map.Make", "fold"); !reflect.DeepEqual(got, want) {
		t.Errorf("the labels of fold are %v", got)
	}
	if got := stdlib.Labels("ListLabels", "hd"); got != nil {
		t.Errorf("the labels of hd are %v", got)
	}
}

func TestOnlyModelsHaveSource(t *testing.T) {
	for module, want := range map[string]bool{"List": true, "": false, "list": false, "Lwt": false, "../List": false} {
		if _, ok := stdlib.Source(module, stdlib.Common); ok != want {
			t.Errorf("Source(%q) is found: %v", module, ok)
		}
	}
}
