package lower_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
	"ocheck/frontend/lower"
	"ocheck/frontend/sanity"
	"ocheck/frontend/stdlib"
	"ocheck/frontend/types"
)

func unitOf(impl, intf string) fronttest.Files {
	files := fronttest.Files{"a.ml": impl}
	if intf != "" {
		files["a.mli"] = intf
	}
	return files
}

// entries writes each as its definition, after ^ if it escapes or = if it is named, and then its expression.
func entries(file *core.File) string {
	var all []string
	for _, e := range file.Entries {
		mark := map[core.EntryKind]string{core.EntryEscaped: "^", core.EntryNamed: "="}[e.Kind]
		all = append(all, fmt.Sprintf("%s%s[%s]", mark, e.Def.Name, e.Name))
	}
	return strings.Join(all, " ")
}

func TestEntries(t *testing.T) {
	for _, c := range []struct{ name, impl, intf, named, want string }{
		{name: "unused values", impl: "let f x = x let g x = f x let rec a () = b () and b () = a ()", want: "g[g] a[a] b[b]"},
		{name: "a shadowed value has no name", impl: "let f x = x let f y = y", want: "f[] f[f]"},
		{name: "operators", impl: "module M = struct let ( +. ) a _ = a end let ( mod ) a _ = a", want: "M.+.[M.( +. )] mod[( mod )]"},
		{name: "an unknown open may hide a name", impl: "let f x = x open Foo let g x = x", want: "f[] g[g]"},
		{name: "an interface", impl: "let f x = x let g x = f x let h x = x", intf: "val f : int -> int", want: "f[f]"},
		{
			name: "an included module", impl: "module M = struct let f x = x let g x = x end include M",
			intf: "val f : int -> int", want: "M.f[f]",
		},
		{
			name: "an alias of a sealed module", impl: "module M = struct let f x = x let g x = x end module N = M",
			intf: "module M : sig val f : int -> int end module N = M", want: "M.f[M.f]",
		},
		{
			name: "an interface that is not all known", impl: "let f x = x let g x = f x",
			intf: "include Foo.S val g : int -> int", want: "f[] g[g]",
		},
		{name: "an unknown include may not replace a value", impl: "let f x = x include Foo", intf: "val f : int -> int", want: "^f[]"},
		{name: "a functor's body", impl: "module F (X : sig end) = struct let f x = x let g x = f x end", want: "^F.f[] ^F.g[]"},
		{
			name: "a functor's argument", intf: "val n : int", want: "^M.f[] n[n]",
			impl: "module F : functor (X : sig val f : int -> int end) -> sig end = Foo.F module M = struct let f x = x let g x = x end module A = F (M) let n = 0",
		},
		{
			name: "a first-class module", intf: "val n : int", want: "^M.f[] n[n]",
			impl: "module M = struct let f x = x end let n = Foo.register (module M)",
		},
		{name: "by name", impl: "let f x = x let g x = f x", named: "A.f", want: "=f[f]"},
	} {
		options := fronttest.Options()
		options.Entries = strings.Fields(c.named)
		if got := entries(unitOf(c.impl, c.intf).Unit(t, "a.ml", options).File); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestNamedEntryAssumesNothing(t *testing.T) {
	options := fronttest.Options()
	options.Entries = []string{"f"}
	file := unitOf("let f x = assert (x > 0); x let g x = assert (x > 0); x", "").Unit(t, "a.ml", options).File
	if file.Checks[0].Stated || !file.Checks[1].Stated {
		t.Errorf("stated: f %v, g %v", file.Checks[0].Stated, file.Checks[1].Stated)
	}
}

// sealing tells how the first sealed type on the way from t to its definition is sealed.
func sealing(t *core.Type) string {
	for t = t.Resolve(); t.Decl != nil; t = t.Decl.Alias.Resolve() {
		if t.Decl.Leaks {
			return "leaks"
		} else if t.Decl.Sealed {
			return "sealed"
		}
	}
	return "open"
}

func TestSealedTypes(t *testing.T) {
	const impl, intf = "type t = int let make () = 1 let use (x : t) = x ", "val make : unit -> t val use : t -> int "
	for _, c := range []struct{ name, impl, intf, want string }{
		{"abstract", impl, "type t " + intf, "sealed"},
		{"private", impl, "type t = private int " + intf, "sealed"},
		{"manifest", impl, "type t = int " + intf, "open"},
		{"in a list", impl + "let all = [ 2 ]", "type t " + intf + "val all : t list", "sealed"},
		{"in an exception", impl + "exception E of int", "type t " + intf + "exception E of t", "leaks"},
		{"in an unknown type", impl + "let p = Foo.return 2", "type t " + intf + "val p : t Foo.t", "leaks"},
		{"in a tag", impl + "let p = `A 2", "type t " + intf + "val p : [ `A of t ]", "leaks"},
		{"from an external", impl + `external e : unit -> t = "e"`, "type t " + intf + "val e : unit -> t", "leaks"},
		{"from outside", impl + "include struct include Stdlib end", "type t " + intf + "val succ : t -> t", "leaks"},
		{
			"from a functor", impl + "module F () = struct let x = 2 end",
			"type t " + intf + "module F () : sig val x : t end", "leaks",
		},
		{"in a field of another spelling", impl + "type r = { f : int }", "type t " + intf + "type r = { f : t }", "leaks"},
		{
			"under a second name", "module M = struct type t = int end include M let make () = 1 let use (x : t) = x",
			"module M : sig type t = int end type t " + intf, "leaks",
		},
	} {
		file := unitOf(c.impl, c.intf).Load(t, "a.ml")
		i := slices.IndexFunc(file.Entries, func(e core.Entry) bool { return e.Name == "use" })
		if arrows, _ := types.Arrows(file.Entries[i].Type); sealing(arrows[0].Args[0]) != c.want {
			t.Errorf("%s: the type is %s, want %s", c.name, sealing(arrows[0].Args[0]), c.want)
		}
	}
}

func TestEachUseOfASignatureHasItsOwnTypes(t *testing.T) {
	file := fronttest.Load(t, `
module type S = sig type t val v : t end
module A : S = struct type t = int let v = 1 end
module B : S = struct type t = float let v = 1. end
module F (X : S with type t = char) = struct let c = X.v = X.v end
let a = A.v = A.v
let b = B.v = B.v`)
	for name, want := range map[string]string{"a": "(=:int A.v A.v)", "b": "(=:float B.v B.v)", "F.c": "(=:char ?X.v ?X.v)"} {
		if got := core.Sprint(fronttest.Def(t, file, name).Body); got != want {
			t.Errorf("%s = %s, want %s", name, got, want)
		}
	}
}

func TestScopeAfterTheLastLine(t *testing.T) {
	file := fronttest.Files{
		"b.ml": "type t = Far let far = Far",
		"a.ml": `module M = struct type t = In end type old = Same type young = Same type p = private Closed
let inner = M.In let older : old = Same let younger = Same let closed = Closed let far = B.far let some = Some 1
let ref x = x`,
	}.Load(t, "a.ml")
	for name, want := range map[string]string{"inner": "M.", "older": "no", "younger": "", "closed": "no", "far": "B.", "some": ""} {
		got, ok := file.Scope.Qualifier(fronttest.Def(t, file, name).Type.Expand().Decl.Ctors[0])
		if !ok {
			got = "no"
		}
		if got != want {
			t.Errorf("the qualifier for %s is %q, want %q", name, got, want)
		}
	}
	for name, want := range map[string]bool{"ref": false, "=": true, "Bytes.of_string": true, "max_float": true} {
		if file.Scope.Standard(name) != want {
			t.Errorf("Standard(%q) is not %v", name, want)
		}
	}
}

func TestModelsAreWellTypedAndSelfContained(t *testing.T) {
	for _, name := range stdlib.Modelled() {
		for _, out := range lower.Models(name) {
			for _, at := range out.Doubts {
				t.Errorf("%s: the types conflict in %s", name, out.File.Text[at.Start:at.End])
			}
			if err := sanity.Check(out.File); err != nil {
				t.Error(err)
			}
			if len(out.Faults)+len(out.Problems) > 0 {
				t.Errorf("%s: faults %v, problems %v", name, out.Faults, out.Problems)
			}
			for _, def := range out.File.Defs {
				if def.Foreign && !def.InFunctor {
					t.Errorf("%s uses the unknown value %s", name, def.Name)
				}
			}
		}
	}
}
