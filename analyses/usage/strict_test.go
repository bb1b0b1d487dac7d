package usage

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ocheck/analyses/concrete"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

func TestStrictness(t *testing.T) {
	for source, want := range map[string][]bool{
		"let f x y = first x y + 1":                                    {true, false},
		"let f x y = let _ = first x y in 0":                           {false, false},
		"let f c x y = if c then x + y else x":                         {true, true, false},
		"let f c x = if c then x else failwith \"no\"":                 {true, true},
		"let f g x = try g (); x + 1 with _ -> 0":                      {false, false},
		"let f r n = { r with a = n }":                                 {true, false},
		"let f k l = match k, l with [], _ -> 0 | _, [] -> 1 | _ -> 2": {true, false},
		"let f g l = List.map g l":                                     {false, true},
		"let f x = let g () = x + 1 in g ()":                           {true},
		"let f x = let _g () = x + 1 in 0":                             {false},
		"let f x = Elsewhere.keep x":                                   {false},
		"let rec f sum n = if n = 0 then sum else f (sum + n) (n - 1)": {true, true},
		"let rec f a b n = if n = 0 then a else f b a (n - 1)":         {false, false, true},
	} {
		fun, _ := fronttest.Def(t, fronttest.Load(t, prelude+source), "f").Body.(*core.Fun)
		if got := Strict(fun); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", source, got, want)
		}
	}
}

// thunks writes functions of a number and two thunks, which return a thunk. A run
// uses such an argument just if it calls it or returns it, and both can be seen.
type thunks struct {
	*rand.Rand
	functions int // defined so far, the one being written included
}

func (g thunks) thunk(names []string, depth int) string {
	if depth == 0 {
		return names[g.IntN(len(names))]
	}
	v := fmt.Sprint("v", depth)
	part := func() string { return g.thunk(names, g.IntN(depth)) }
	inner := func() string { return g.thunk(append(slices.Clip(names), v), depth-1) }
	forms := []func() string{
		func() string { return fmt.Sprintf("(if n > %d then %s else %s)", g.IntN(3), part(), part()) },
		func() string { return fmt.Sprintf("(%s (); %s)", part(), part()) },
		func() string { return fmt.Sprintf("(let %s = %s in %s)", v, part(), inner()) },
		func() string {
			return fmt.Sprintf("(match %s, n with %s, 1 -> %s | _ -> %s)", part(), v, inner(), part())
		},
		func() string {
			return fmt.Sprintf("(match %s with %s when n = 2 -> %s | %[2]s -> %[4]s)", part(), v, inner(), inner())
		},
		func() string { return fmt.Sprintf("(try %s with Exit -> %s)", part(), part()) },
		func() string { return fmt.Sprintf("(if n = %d then raise Exit else %s)", g.IntN(3), part()) },
		func() string { return fmt.Sprintf("(fun () -> %s ())", part()) },
		func() string {
			return fmt.Sprintf("(let g %s = %s in if n = 1 then %s else g %s)", v, inner(), part(), part())
		},
		func() string {
			return fmt.Sprintf("(let rec g k %s = if k <= 0 then %s else g (k - 1) %s in g n %s)", v, inner(), inner(), part())
		},
		func() string {
			return fmt.Sprintf("(if n <= 0 then %s else f%d (n - 1) %s %s)", part(), g.IntN(g.functions), part(), part())
		},
	}
	return forms[g.IntN(len(forms))]()
}

func TestEveryRunUsesAStrictArgument(t *testing.T) {
	const programs, functions = 300, 4
	tested := 0
	for seed := range uint64(programs) {
		var source strings.Builder
		for g := (thunks{rand.New(rand.NewPCG(seed, 1)), 1}); g.functions <= functions; g.functions++ {
			fmt.Fprintf(&source, "let rec f%d n (a : unit -> unit) (b : unit -> unit) = %s\n", g.functions-1, g.thunk([]string{"a", "b"}, 3))
		}
		file := fronttest.Load(t, source.String())
		program := concrete.Load(file)
		for i := range functions {
			def := fronttest.Def(t, file, fmt.Sprint("f", i))
			fun, _ := def.Body.(*core.Fun)
			strict := Strict(fun)[1:]
			if len(strict) > 2 {
				continue // its body is a function, so three arguments are no whole call
			}
			for n := range int64(4) {
				called, returned := usedThunks(program, def, n)
				for j, used := range called {
					if returned && strict[j] {
						tested++
						if !used {
							t.Fatalf("seed %d: %s %d does not use its thunk %d\n%s", seed, def.Name, n, j, &source)
						}
					}
				}
			}
		}
	}
	if tested < 3*programs {
		t.Errorf("only %d strict arguments were tested", tested)
	}
}

// usedThunks calls def, and then the thunk that it returns if that is one of its arguments.
func usedThunks(program *concrete.Program, def *core.Def, n int64) (used [2]bool, returned bool) {
	run, args := program.Start(100_000), []concrete.Value{concrete.Int(n)}
	for i := range used {
		args = append(args, concrete.Func(1, func([]concrete.Value) concrete.Outcome {
			used[i] = true
			return concrete.Outcome{Value: concrete.Data(core.UnitCtor)}
		}))
	}
	out := run.Call(def, args...)
	if out.Ending == concrete.Returned && slices.Contains(args, out.Value) {
		run.Apply(out.Value, concrete.Data(core.UnitCtor))
	}
	return used, out.Ending == concrete.Returned
}
