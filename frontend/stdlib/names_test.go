package stdlib

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ocheck/frontend/scope"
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

// declared lists the names that the compiler's modules have, by module.
func (c *compiler) declared(t *testing.T) map[string][]scope.Key {
	t.Helper()
	found := map[string][]scope.Key{}
	for paths := slices.Sorted(maps.Keys(c.interfaces)); len(paths) > 0; {
		var source strings.Builder
		for i, path := range paths {
			fmt.Fprintf(&source, "module type M%d = module type of %s\n", i, path)
		}
		oracle.Write(t, c.Dir, oracle.File{Name: "real.ml", Text: source.String()})
		var inner []string
		for i, definition := range slices.Collect(parse(t, c.ocamlc(t, "-i", "real.ml"), syntax.Interface).Named()) {
			found[paths[i]] = namesIn(definition.Field(syntax.AsBody))
			for _, key := range found[paths[i]] {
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

// namesIn lists the names of a module's signature, or of a functor's result.
func namesIn(signature syntax.Node) (keys []scope.Key) {
	for signature.Kind() == syntax.FunctorType {
		signature = signature.LastNamed()
	}
	if signature.Kind() != syntax.Signature {
		return nil
	}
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
	declared := newCompiler(t).declared(t)
	for _, path := range slices.Sorted(maps.Keys(declared)) {
		for _, key := range declared[path] {
			if Find(path, key) == Never {
				t.Errorf("names.txt lacks %s under \"%s %s\"", key.Name, path, spaceHeadings[key.Space])
			}
		}
		for space, heading := range spaceHeadings {
			for name := range strings.FieldsSeq(namesByModule()[path][heading]) {
				if name[0] != '?' && !slices.Contains(declared[path], scope.Key{Space: space, Name: name}) {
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
		want Presence
	}{
		{"List", scope.Key{Name: "map"}, Always},
		{"List", scope.Key{Name: "take"}, Sometimes},        // from 5.3 on
		{"String", scope.Key{Name: "lowercase"}, Sometimes}, // gone in 5.0
		{"Stdlib", scope.Key{Name: "|>"}, Always},
		{"Stdlib", scope.Key{Space: scope.Modules, Name: "Effect"}, Sometimes},
		{"Stdlib", scope.Key{Space: scope.Ctors, Name: "Not_found"}, Always},
		{"Unix.LargeFile", scope.Key{Space: scope.Fields, Name: "st_size"}, Always},
		{"Stdlib", scope.Key{Name: "any"}, Never}, // the model's own
		{"List", scope.Key{Name: "ma"}, Never},
		{"List", scope.Key{Name: "t"}, Never},
		{"Lwt", scope.Key{Name: "bind"}, Never},
	} {
		if got := Find(c.path, c.key); got != c.want {
			t.Errorf("Find(%q, %v) = %v, want %v", c.path, c.key, got, c.want)
		}
	}
}

func TestEveryModelIsOfAShippedModule(t *testing.T) {
	for _, module := range Modelled() {
		if text, ok := Source(module); !ok || len(text) == 0 || !Ships(module) {
			t.Errorf("%s has no source or no names", module)
		}
	}
	for _, module := range []string{"", "list", "Lwt", "../List"} {
		if _, ok := Source(module); ok {
			t.Errorf("Source(%q) found a model", module)
		}
	}
}
