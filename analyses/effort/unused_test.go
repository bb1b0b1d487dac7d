package effort_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ocheck/analyses/judge"
	"ocheck/analyses/value"
	"ocheck/analyses/witness"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
	"ocheck/testkit/randprog"
)

// unused is n functions that no code mentions.
func unused(n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "\nlet unused_%d x = x + %d", i, i%7)
	}
	return b.String()
}

// rulings gives the outcome and the cause of each check of file.
func rulings(file *core.File) []string {
	j := judge.New(value.New(value.Options{}), witness.New(), 100)
	var all []string
	for _, check := range file.Checks {
		r := j.Decide(check)
		all = append(all, fmt.Sprintf("%s at %d: outcome %d, %s", check.Rule, check.Start, r.Outcome, r.Cause))
	}
	return all
}

func TestUnusedDefinitionsChangeNoVerdict(t *testing.T) {
	const programs = 40
	checks := 0
	for seed := range uint64(programs) {
		source := randprog.Generate(seed + 1).Source()
		var both [2][]string
		for i, padding := range []string{"", unused(300)} {
			unit, err := randprog.Lower(source + padding)
			if err != nil {
				t.Fatal(err)
			}
			both[i] = rulings(unit.File)
		}
		if diff := cmp.Diff(both[0], both[1]); diff != "" {
			t.Errorf("seed %d:\n%s\n%s", seed+1, diff, source)
		}
		checks += len(both[0])
	}
	if checks < programs {
		t.Errorf("only %d checks were compared", checks)
	}
}

func TestUnusedDefinitionsKeepInvariants(t *testing.T) {
	for name, c := range map[string]struct{ impl, intf string }{
		"an abstract type": {
			impl: "type t = int list\nlet empty = []\nlet add x t = if x > 0 then x :: t else t\nlet check t = List.iter (fun x -> assert (x > 0)) t",
			intf: "type t\nval empty : t\nval add : int -> t -> t\nval check : t -> unit",
		},
		"a hidden counter": {
			impl: "let count = ref 0\nlet next () = incr count; assert (!count > 0)\nlet unused_writer () = count := -5",
			intf: "val next : unit -> unit",
		},
	} {
		for _, padding := range []string{"", unused(2000)} {
			file := fronttest.Files{"a.ml": c.impl + padding, "a.mli": c.intf}.Load(t, "a.ml")
			if r := judge.New(value.New(value.Options{}), witness.New(), 100).Decide(file.Checks[0]); r.Outcome != judge.Holds {
				t.Errorf("%s, with %d bytes of unused code: %+v", name, len(padding), r)
			}
		}
	}
}
