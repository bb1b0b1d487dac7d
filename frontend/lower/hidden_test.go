package lower_test

import (
	"testing"

	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

func TestConfinedRecords(t *testing.T) {
	const impl = "type t = { mutable n : int }\nlet make () = { n = 0 }\n"
	const abstract = "type t\nval make : unit -> t"
	for name, c := range map[string]struct {
		more, intf string
		want       bool
	}{
		"abstract":           {intf: abstract, want: true},
		"left out":           {intf: "", want: true},
		"private":            {intf: "type t = private { mutable n : int }", want: true},
		"shown":              {intf: "type t = { mutable n : int }"},
		"shown as another":   {more: "type u = t = { mutable n : int }", intf: "type t\ntype u = { mutable n : int }"},
		"an unknown include": {intf: "include Lib.S"},
		"an external":        {more: `external poke : t -> unit = "poke"`, intf: abstract},
		"a functor's":        {more: "module M = Lib.Make (struct type nonrec t = t = { mutable n : int } end)", intf: abstract},
		"an unknown write":   {more: "let f x = x.Lib.n <- 1", intf: abstract},
		"derived":            {more: "type u = t = { mutable n : int } [@@deriving make]", intf: abstract},
	} {
		file := fronttest.Files{"a.ml": impl + c.more, "a.mli": c.intf}.Load(t, "a.ml")
		fun, _ := fronttest.Def(t, file, "make").Body.(*core.Fun)
		var got bool
		core.Walk(fun, func(e core.Expr) {
			if made := core.RecordMadeBy(e); made != nil {
				got = made.Decl.Confined
			}
		})
		if got != c.want {
			t.Errorf("%s: confined = %v, want %v", name, got, c.want)
		}
	}
}

func TestHiddenDefinitions(t *testing.T) {
	file := fronttest.Files{
		"a.ml":  "let shown = ref 0\nlet hidden = ref 0\nmodule M = struct let passed = ref 0 end\nmodule N = Lib.Make (M)",
		"a.mli": "val shown : int ref",
	}.Load(t, "a.ml")
	for name, want := range map[string]bool{"shown": false, "hidden": true, "M.passed": false} {
		if got := fronttest.Def(t, file, name).Hidden; got != want {
			t.Errorf("%s: hidden = %v, want %v", name, got, want)
		}
	}
}
