package concrete_test

import (
	"fmt"
	"strings"
	"testing"

	"ocheck/analyses/concrete"
	"ocheck/analyses/interp"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
	"ocheck/testkit/oracle"
)

const fuel = 20_000_000

// call runs the function main of source on unit.
func call(t *testing.T, source string) (*concrete.Run, concrete.Outcome) {
	t.Helper()
	file := fronttest.Load(t, source)
	run := concrete.Load(file).Start(fuel)
	return run, run.Call(fronttest.Def(t, file, "main"), concrete.Unit())
}

const prelude = `
type t = A | B of int | C | D of int * int
type r = { mutable m : int; k : int }
exception E of int
let b x = if x then 1 else 0
let rec count n acc = if n = 0 then acc else count (n - 1) (acc + 1)
`

var integerPrograms = []string{
	`(-7) / 2 * 10 + (-7) mod 2`,
	`7 mod (-2) + (-1) asr 5 + (-1) lsr 60 + (5 lsl 3) + (12 land 10) + (12 lor 3) + (6 lxor 3)`,
	`max_int + min_int`,
	`compare C (B 0) * 100 + compare (D (0, 1)) (B 9) * 10 + compare (D (1, 0)) (D (1, 2))`,
	`compare [| 9 |] [| 0; 0 |] * 100 + compare [ 9 ] [ 0; 0 ] * 10 + compare "b" "ab"`,
	"compare `Apple `Zoo * 100 + compare `Banana `Cherry_pie * 10 + compare (`A 1) `B",
	`b (nan = nan) + 2 * b (nan <> nan) + 4 * b ([ nan ] <= [ nan ]) + 8 * b ((0, nan) < (1, nan))`,
	`compare nan nan * 100 + compare nan neg_infinity * 10 + compare 0. (-0.)`,
	`let l = [ nan ] in b (l = l) + compare l l`,
	`try b (succ = pred) with Invalid_argument _ -> 7`,
	`b ((1, succ) = (2, succ))`,
	`let x = ref 0 in b (x == x) + 2 * b (x == ref 0) + 4 * b (None == Some x) + 8 * b (A == A)`,
	`let x = { m = 1; k = 2 } in let y = x in let z = { x with k = 3 } in y.m <- 5; x.m * 10 + z.m`,
	`let a = Array.make 3 1 in a.(1) <- 4; a.(0) + a.(1) + (try a.(3) with Invalid_argument _ -> 100)`,
	`let s = Bytes.make 2 'a' in Bytes.set s 1 'c'; Char.code (Bytes.get s 1) + b (Bytes.to_string s = "ac")`,
	`let n = ref 0 in let l = lazy (incr n; 5) in let before = !n in let x = Lazy.force l in before + x + Lazy.force l + !n`,
	`let n = ref 0 in let l = lazy (incr n; raise (E 2)) in let f () = try Lazy.force l with E k -> k in let x = f () + f () in x + !n`,
	`match raise (E 3) with 0 -> 0 | _ -> 1 | exception E n -> n`,
	`try (match 1 with exception E _ -> 0 | _ -> raise (E 4)) with E n -> n`,
	`match (1, 0) with (x, 0 | 1, x) when x = 0 -> 1 | _ -> 2`,
	`match "ab" ^ "c", 'k', [| 1; 2 |] with "abc", 'a' .. 'z', [| x; y |] -> x + y | _ -> 0`,
	`let add a = let k = a * 2 in fun c d -> k + c + d in let f = add 1 2 in f 3 + add 1 1 1`,
	`let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1) in b (even 100001)`,
	`count 300000 0`,
	`let s = ref 0 in for i = 1 to 100000 do s := !s + i done; !s`,
	`int_of_float (float_of_int 7 /. 2. -. 0x1p1 *. 1_0.)`,
}

func TestAgreesWithOCaml(t *testing.T) {
	source := prelude
	for _, program := range integerPrograms {
		source += fmt.Sprintf("let () = Printf.printf \"%%d\\n\" (%s)\n", program)
	}
	answers := strings.Fields(oracle.Run(t, source).Stdout)
	for i, program := range integerPrograms {
		run, out := call(t, prelude+"let main () = "+program)
		if got := run.Show(out.Value); out.Ending != concrete.Returned || got != answers[i] {
			t.Errorf("%s: ending %d with %s, but OCaml gives %s", program, out.Ending, got, answers[i])
		}
	}
}

func TestEndings(t *testing.T) {
	for source, want := range map[string]concrete.Ending{
		`let main () = max_int + 1`:                                               concrete.Overflowed,
		`let main () = min_int / (-1)`:                                            concrete.Overflowed,
		`let main () = 1 lsl 62`:                                                  concrete.Overflowed,
		`let main () = 1 lsl 64`:                                                  concrete.Inconclusive,
		`let rec main () = main ()`:                                               concrete.OutOfFuel,
		`let main () = Array.make 1_000_000_000_000 0`:                            concrete.OutOfFuel,
		`let rec main () = 1 + main ()`:                                           concrete.TooDeep,
		`let rec main () = try main () with Stack_overflow -> 0`:                  concrete.TooDeep,
		`let main () = exit 0`:                                                    concrete.Exited,
		`let main () = ignore (Random.int 5 + 1)`:                                 concrete.Returned,
		`let main () = if Random.bool () then 1 else 1`:                           concrete.Inconclusive,
		`let main () = Lib.log "may raise"; 1`:                                    concrete.Inconclusive,
		`let main () = Some 1 == Some 1`:                                          concrete.Inconclusive,
		`let main () = compare succ succ`:                                         concrete.Inconclusive,
		`let main () = try raise Exit with Lib.Error -> 0`:                        concrete.Inconclusive,
		`let main () = try raise Exit with Not_found -> 0`:                        concrete.Raised,
		`let r = ref 0 let () = Lib.run 1 let main () = !r = 0`:                   concrete.Returned,
		`let r = ref 0 let () = Lib.keep r let main () = !r = 0`:                  concrete.Inconclusive,
		`let r = ref 0 let () = Lib.keep r let main () = r := 1; !r = 1`:          concrete.Returned,
		`let r = ref 0 let f () = incr r let () = Lib.run f let main () = !r = 0`: concrete.Inconclusive,
		`let box = ref ignore let () = Lib.keep box let r = ref 0
		 let () = box := (fun () -> incr r) let main () = !r = 0`: concrete.Inconclusive,
	} {
		if _, out := call(t, source); out.Ending != want {
			t.Errorf("%s: ending %d, want %d", source, out.Ending, want)
		}
	}
}

func TestRunsDoNotShareWrites(t *testing.T) {
	file := fronttest.Load(t, `let r = ref 0 let () = incr r let next () = incr r; !r`)
	program, next := concrete.Load(file), fronttest.Def(t, file, "next")
	for range 2 {
		run := program.Start(fuel)
		run.Call(next, concrete.Unit())
		if got := run.Call(next, concrete.Unit()).Value.Int(); got != 3 {
			t.Errorf("the second call gives %d, want 3", got)
		}
	}
}

func TestOtherFilesStateIsUnknown(t *testing.T) {
	file := fronttest.Files{
		"a.ml": `let flag = ref true let limit = 2 + 3`,
		"b.ml": `let main () = (A.limit, !A.flag)`,
	}.Load(t, "b.ml")
	run := concrete.Load(file).Start(fuel)
	if got := run.Show(run.Call(fronttest.Def(t, file, "main"), concrete.Unit()).Value); got != "(5, _)" {
		t.Errorf("got %s, want (5, _)", got)
	}
}

func TestLoading(t *testing.T) {
	for source, want := range map[string]concrete.Ending{
		`let () = Lib.init ()`:                 concrete.Returned,
		`let () = Lib.init () let () = exit 0`: concrete.Exited,
		`let () = exit (Lib.main ())`:          concrete.Inconclusive,
		`let () = while true do () done`:       concrete.OutOfFuel,
		`let () = assert (1 = 2)`:              concrete.Raised,
	} {
		if got := concrete.Load(fronttest.Load(t, source)); got.Ending != want || (got.Failure != nil) != (want == concrete.Raised) {
			t.Errorf("%s: ending %d with failure %v, want %d", source, got.Ending, got.Failure, want)
		}
	}
}

func TestBlame(t *testing.T) {
	for source, escapes := range map[string]bool{
		`let main () = assert false`:                                 true,
		`let main () = try assert false with e -> raise e`:           true,
		`let main () = try assert false with Not_found -> ()`:        true,
		`let main () = try assert false with _ -> ()`:                false,
		`let main () = try assert false with _ -> failwith "broken"`: false,
	} {
		run, out := call(t, source)
		if len(run.Blamed()) != 1 || (run.Failure(out) != nil) != escapes {
			t.Errorf("%s: %d checks blamed, failure %v", source, len(run.Blamed()), run.Failure(out))
		}
	}
}

func TestOrderOfOperands(t *testing.T) {
	file := fronttest.Load(t, `let main r = (incr r; !r) - (incr r; !r)`)
	for order, want := range map[interp.Order]int64{interp.RightToLeft: 1, interp.LeftToRight: -1} {
		run := concrete.NewLoader(order).Load(file).Start(fuel)
		if got := run.Call(file.Defs[0], concrete.Data(core.Ref, concrete.Int(0))).Value.Int(); got != want {
			t.Errorf("order %d gives %d, want %d", order, got, want)
		}
	}
}

func TestShow(t *testing.T) {
	const value = `([ B (-1); D (1, 2) ], Some { m = 1; k = 2 }, [| 'a'; '\'' |], "q\"\n\200", ref 1.5, [], ())`
	if run, out := call(t, prelude+"let main () = "+value); run.Show(out.Value) != value {
		t.Errorf("got %s, want %s", run.Show(out.Value), value)
	}
}

func BenchmarkLoop(b *testing.B) {
	file := fronttest.Load(b, prelude)
	program, count := concrete.Load(file), fronttest.Def(b, file, "count")
	for b.Loop() {
		program.Start(100_000).Call(count, concrete.Int(-1), concrete.Int(0))
	}
}
