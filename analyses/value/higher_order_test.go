package value_test

import (
	"testing"

	"ocheck/analyses/effort"
	"ocheck/analyses/value"
	"ocheck/frontend/fronttest"
)

// provedOnceEach wants shared summaries to prove claim and not nearMiss, and no top-level body to be evaluated twice.
func provedOnceEach(t *testing.T, setup, claim, nearMiss string) {
	t.Helper()
	for asserted, want := range map[string]int{claim: 0, nearMiss: 1} {
		main := fronttest.Def(t, fronttest.Load(t, setup+" assert ("+asserted+")"), "main")
		analyzer := value.New(value.Options{})
		risks := analyzer.Analyse(main, effort.Generic).Use
		if got := len(risks.Failures) + len(risks.Escaped); got != want || risks.Abandoned != "" {
			t.Errorf("%d checks may fail with the claim %s, want %d %s", got, asserted, want, risks.Abandoned)
		}
		for _, cost := range analyzer.Costs() {
			if cost.Analysed > 1 {
				t.Errorf("%s was evaluated %d times", cost.Def.Name, cost.Analysed)
			}
		}
	}
}

func TestHigherOrderFunctionsAreEvaluatedOnce(t *testing.T) {
	const twice = "let twice f x = f (f x)\n"
	for _, example := range []struct{ name, setup, claim, nearMiss string }{
		{"calls in a row", twice + "let main n =", "twice succ n = n + 2 && twice (fun v -> 2 * v) n = 4 * n", "twice succ n = n + 1"},
		{
			"a call on one path", "let above k f n = if n > k then f n else k\nlet main n =",
			"above 0 (fun v -> v + 1) n <> 1 && above 3 pred n >= 3", "above 0 pred n > 0",
		},
		{
			"a callback that writes", twice + "let main () = let r = ref 0 in twice (fun () -> incr r) (); twice (fun () -> incr r) ();",
			"!r = 4", "!r = 2",
		},
		{
			"a callback that raises", twice + "let main () = let r = ref 0 in (try twice (fun () -> incr r; raise Exit) () with Exit -> ());",
			"!r = 1", "!r = 2",
		},
		{
			"a raise after a call", "let last f = f (); raise Exit\nlet main () = let r = ref 0 in (try last (fun () -> r := 7) with Exit -> ());",
			"!r = 7", "!r = 0",
		},
		{
			"a returned function", "let compose f g = (); fun x -> f (g x)\nlet shift = compose succ succ\nlet main n =",
			"shift n = n + 2 && compose shift shift n = n + 4", "shift n = n",
		},
		{
			"a monad", "let bind o f = match o with None -> None | Some x -> f x\nlet half n = if n > 1 then Some (n / 2) else None\nlet main n =",
			"(match bind (bind (Some n) half) half with Some v -> v > 0 | None -> true)", "(match bind (Some n) half with Some v -> v > 1 | None -> true)",
		},
		{
			"stored functions are joined",
			"let main c k n = let step = ref (fun v -> v + k) in if c then step := (fun v -> v + k + 2); let r = !step n in",
			"n + k <= r && r <= n + k + 2", "r = n + k",
		},
		{
			"many returned functions are joined",
			`let pick n = match n with 0 -> succ | 1 -> (fun v -> v + 2) | 2 -> (fun v -> v + 3) | 3 -> (fun v -> v + 4)
  | 4 -> (fun v -> v + 5) | _ -> (fun v -> v + 6)
let main n v =`,
			"pick n v > v", "pick n v > v + 1",
		},
	} {
		t.Run(example.name, func(t *testing.T) { provedOnceEach(t, example.setup, example.claim, example.nearMiss) })
	}
}

// A summary that lost sight of a function argument would miss what that function does.
func TestFunctionArgumentsAreNeverLost(t *testing.T) {
	for _, definition := range []string{
		"let use f = Unread.later f",
		"let kept = ref ignore\nlet use f = kept := f; !kept 0",
		"let use f = try f 0 with Not_found -> ()",
		"let use f = ignore (f 0, f 1)",
		"let use f = let rec go n = if n = 0 then f n else go (n - 1) in go 3",
		"let use f = (if Random.bool () then f else ignore) 0",
		"let use f = f 0; exit 0",
		"let use f = Lazy.force (lazy (f 0))",
		"let use f = [| f |].(0) 0",
		"exception Run of (int -> unit)\nlet throw f = raise (Run f)\nlet use f = try throw f with Run g -> g 0",
	} {
		main := fronttest.Def(t, fronttest.Load(t, definition+"\nlet main () = use (fun n -> assert (n > 0))"), "main")
		if risks := value.New(value.Options{}).Analyse(main, effort.Generic).Use; len(risks.Failures) == 0 {
			t.Errorf("the assert cannot fail after\n%s", definition)
		}
	}
}
