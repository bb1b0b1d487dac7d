package lower_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"ocheck/frontend/fronttest"
)

// chain writes first, then step for each level from 1 to n with the level before and itself, then last with n.
func chain(first, step, last string) func(int) string {
	return func(n int) string {
		var b strings.Builder
		b.WriteString(first + "\n")
		for i := 1; i <= n; i++ {
			fmt.Fprintf(&b, step+"\n", i-1, i)
		}
		fmt.Fprintf(&b, last+"\n", n)
		return b.String()
	}
}

func nest(open string) func(int) string {
	return func(n int) string {
		return strings.Repeat(open+"\n", n) + "let f x = assert (x > 0)" + strings.Repeat(" end", n)
	}
}

var moduleShapes = map[string]struct {
	size   int
	source func(int) string
}{
	"nested modules":  {600, nest("module Inner = struct let x = 1")},
	"nested functors": {600, nest("module Inner (X : sig val x : int end) = struct let x = X.x")},
	"included twice": {40, chain("module M0 = struct let x = 1 end",
		"module M%[2]d = struct include M%[1]d include M%[1]d end", "open M%d let f y = assert (y > x)")},
	"included by two ways": {40, chain("module A0 = struct let x = 1 end module B0 = A0",
		"module A%[2]d = struct include A%[1]d include B%[1]d end module B%[2]d = struct include B%[1]d include A%[1]d end",
		"open A%d let f y = assert (y > x)")},
	"named twice": {40, chain("module M0 = struct let x = 1 end",
		"module M%[2]d = struct module A = M%[1]d module B = M%[1]d end",
		"module N : module type of M%[1]d = M%[1]d let f y = assert (y > 0)")},
	"signatures that double": {24, chain("module type S0 = sig type t val x : t end",
		"module type S%[2]d = sig module A : S%[1]d module B : S%[1]d end", "module F (X : S%d) = struct let f y = assert (y > 0) end")},
	"signatures included twice": {24, chain("module type S0 = sig val x : int end",
		"module type S%[2]d = sig include S%[1]d include S%[1]d end", "module M : S%d = struct let x = 1 let f y = assert (y > x) end")},
	"functors applied twice": {24, chain("module F0 () = struct let x = ref 1 end",
		"module F%[2]d () = struct module A = F%[1]d () module B = F%[1]d () end", "module M = F%d () let f y = assert (y > 0)")},
	"functors included twice": {24, chain("module F0 () = struct let g x = x end",
		"module F%[2]d () = struct include F%[1]d () include F%[1]d () end", "module M = F%d () let f y = assert (y > 0)")},
}

// TestModulesGrowLinearly counts the bytes that lowering allocates, which no other load on the machine changes.
func TestModulesGrowLinearly(t *testing.T) {
	allocated := func(t *testing.T, source string) uint64 {
		t.Helper()
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		file := fronttest.Load(t, source)
		runtime.ReadMemStats(&after)
		if len(file.Checks) != 1 {
			t.Fatalf("%d checks, want 1", len(file.Checks))
		}
		return after.TotalAlloc - before.TotalAlloc
	}
	allocated(t, "let f x = assert x") // loads the models
	for name, shape := range moduleShapes {
		t.Run(name, func(t *testing.T) {
			small, large := allocated(t, shape.source(shape.size)), allocated(t, shape.source(3*shape.size))
			if t.Logf("%d bytes, then %d", small, large); large > 5*small {
				t.Error("three times the input takes more than five times the memory")
			}
		})
	}
}

func TestUnusedMembersAreNotCopied(t *testing.T) {
	file := fronttest.Files{
		"f.ml": "module Make (X : sig val n : int end) = struct let helper x = x + X.n let used x = helper x let unused x = x end",
		"a.ml": "module M = F.Make (struct let n = 1 end) let f x = M.used x",
	}.Load(t, "a.ml")
	used := fronttest.Def(t, file, "f").Uses[0]
	if used.Name != "M.used" || used.Uses[0].Name != "M.helper" || used.Uses[0].Uses[0] != fronttest.Def(t, file, "M.n") {
		t.Errorf("f uses %s, which uses %s", used.Name, used.Uses[0].Name)
	}
	for _, def := range file.Defs {
		if def.Copy {
			t.Errorf("the file holds the copy %s", def.Name)
		}
	}
}
