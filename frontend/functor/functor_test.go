package functor_test

import (
	"fmt"
	"sync"
	"testing"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

// TestFilesShareTheCopiesThatTheyComplete has many files ask at once for members that the applying file never used.
func TestFilesShareTheCopiesThatTheyComplete(t *testing.T) {
	const users = 16
	files := fronttest.Files{
		"inner.ml": `module Make (X : sig val n : int end) = struct
			let rec even k = k = X.n || odd (k - 1) and odd k = k <> X.n && even (k - 1) end`,
		"outer.ml": "module Make (X : sig val n : int end) = struct include Inner.Make (X) let both k = even k && odd k end",
		"a.ml":     "module M = Outer.Make (struct let n = 0 end)",
	}
	members := []string{"even", "odd", "both"}
	for i := range users {
		files[fmt.Sprintf("user%d.ml", i)] = "let f k = A.M." + members[i%len(members)] + " k"
	}
	loader, used := frontend.NewLoader(files, fronttest.Options()), make([]*core.Def, users)
	var group sync.WaitGroup
	for i := range users {
		group.Go(func() {
			if unit, err := loader.Load(fmt.Sprintf("user%d.ml", i)); err == nil {
				used[i] = unit.File.Defs[0].Uses[0]
			}
		})
	}
	group.Wait()
	for i, def := range used {
		if def == nil || def != used[i%len(members)] || def.Name != "M."+members[i%len(members)] {
			t.Fatalf("user %d has %+v", i, def)
		}
	}
	even, odd, both := used[0], used[1], used[2]
	if even.Component != odd.Component || !even.Component.Recursive || both.Component.Rank <= even.Component.Rank {
		t.Errorf("the components are %+v, %+v and %+v", even.Component, odd.Component, both.Component)
	}
	if got, want := core.Sprint(odd.Body), "(fun k -> (if (<>:int k M.n) (M.even (- k 1)) false))"; got != want {
		t.Errorf("odd is %s, want %s", got, want)
	}
}
