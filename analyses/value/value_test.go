package value_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"weak"

	"ocheck/analyses/effort"
	"ocheck/analyses/value"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

func TestArithmetic(t *testing.T) {
	for claim, holds := range map[string]bool{
		"a * a >= 0":                   true,
		"(a + 1) * b = a * b + b":      true,
		"a < 1 || b < 1 || a * b >= a": true,
		"a * b >= a":                   false,
		"a / 3 * 3 + a mod 3 = a":      true,
		"a mod 3 >= 0":                 false,
		"a < 0 || b <= 0 || a mod b < b && a / b <= a": true,
		"(-7) / 2 = -3 && (-7) mod 2 = -1":             true,
		"a asr 1 * 2 <= a":                             true,
		"a / 2 * 2 <= a":                               false,
		"0 <= a land 255 && a land 255 <= 255":         true,
		"a land 255 < 255":                             false,
		"a < 0 || b < 0 || a lor b >= a":               true,
		"a lsr 1 >= 0":                                 true,
		"a lsr 1 <= a":                                 false,
		"(a land 15) lsl 4 <= 240":                     true,
		"a < 0 || a lsl 1 >= 0":                        false,
		"max_int + 1 = min_int":                        true,
	} {
		if proved := failures(t, "let main a b = ignore (a + b); assert ("+claim+")", value.Options{}) == 0; proved != holds {
			t.Errorf("%s: proved = %v, want %v", claim, proved, holds)
		}
	}
}

func TestOptions(t *testing.T) {
	const relational = "let rec add a b = if a <= 0 then b else add (a - 1) (b + 1)\nlet main a b = assert (add a b >= b)"
	if failures(t, relational, value.Options{}) != 0 || failures(t, relational, value.Options{Intervals: true}) != 1 {
		t.Error("polyhedra, and not intervals, should relate a result to an argument")
	}
	file := fronttest.Load(t, "let swing v = if v > 0 then 10 else -10\nlet main v = assert (swing v <> 0)")
	for limit, want := range map[int]int{1: 1, 2: 0} {
		got := value.New(value.Options{MaxCases: limit}).Analyse(fronttest.Def(t, file, "main"), effort.Generic).Failures()
		if len(got) != want {
			t.Errorf("with %d cases, %d checks may fail, want %d", limit, len(got), want)
		}
	}
}

const mcCarthy = "let rec m n = if n > 100 then n - 10 else m (m (n + 11))\nlet main n = assert (m n >= 91)"

func TestASpentBudgetIsReported(t *testing.T) {
	main := fronttest.Def(t, fronttest.Load(t, mcCarthy), "main")
	if risks := value.New(value.Options{}).Analyse(main, effort.Specialised).Use; risks.Abandoned != "" || len(risks.Failures) > 0 {
		t.Errorf("with the usual budget: %+v, want a proof", risks)
	}
	main = fronttest.Def(t, fronttest.Load(t, mcCarthy+strings.Repeat("; assert (m n > 90)", 3)), "main")
	if got := value.New(value.Options{Effort: 1}).Analyse(main, effort.Generic).Use.Abandoned; got != "more steps than the budget of `main` allows" {
		t.Errorf("with next to no steps it is abandoned for %q", got)
	}
}

func TestACancelledAnalysisStops(t *testing.T) {
	done := make(chan struct{})
	close(done)
	analyzer := value.New(value.Options{Done: done})
	risks := analyzer.Analyse(fronttest.Def(t, fronttest.Load(t, mcCarthy), "main"), effort.Specialised).Use
	if !strings.Contains(risks.Abandoned, "cancelled") || len(analyzer.Faults()) > 0 {
		t.Errorf("abandoned for %q, with the faults %v", risks.Abandoned, analyzer.Faults())
	}
}

func TestEachFunctionsInternalErrorIsKept(t *testing.T) {
	file := fronttest.Load(t, "let rec pair x = if x > 0 then pair 0 else (x, x)\nlet f x = assert (fst (pair x) = 1)\nlet g x = assert (snd (pair x) = 1)\nlet h x = assert (x < x + 1)")
	analyzer := value.New(value.Options{Kept: func(*core.Def) []core.Equality { panic("injected") }})
	for name, broken := range map[string]bool{"f": true, "g": true, "h": false} {
		if got := analyzer.Analyse(fronttest.Def(t, file, name), effort.Specialised).Use.Abandoned; strings.Contains(got, "injected") != broken {
			t.Errorf("%s is abandoned for %q", name, got)
		}
	}
	if faults := analyzer.Faults(); len(faults) != 2 || faults[0].Def.Name != "f" || faults[1].Def.Name != "g" {
		t.Errorf("faults = %v, want those of f and g", faults)
	}
}

func TestNothingOutlivesAnAnalyzer(t *testing.T) {
	analysed := func() weak.Pointer[core.File] {
		file := fronttest.Load(t, "type t = Leaf | Node of t * t\nlet rec size = function Leaf -> 0 | Node (l, r) -> 1 + size l + size r\nlet main t = assert (size t >= 0)")
		value.New(value.Options{}).Analyse(fronttest.Def(t, file, "main"), effort.Specialised)
		return weak.Make(file)
	}()
	runtime.GC()
	runtime.GC()
	if analysed.Value() != nil {
		t.Error("the file is still in memory")
	}
}

func TestAFunctionIsSummarisedOnce(t *testing.T) {
	const callers = 50
	source := "let clamp x = if x < 0 then 0 else x\n"
	for i := range callers {
		source += fmt.Sprintf("let f%d x = assert (clamp (x + %d) >= 0)\n", i, i)
	}
	file, analyzer := fronttest.Load(t, source), value.New(value.Options{})
	for _, check := range file.Checks {
		if found := analyzer.Analyse(check.Def, effort.Generic).Failures(); len(found) > 0 {
			t.Errorf("%s may fail", check.Def.Name)
		}
	}
	for _, cost := range analyzer.Costs() {
		if cost.Def.Name == "clamp" {
			if cost.Analysed != 1 || cost.Reused != callers-1 {
				t.Errorf("clamp was analysed %d times and reused %d", cost.Analysed, cost.Reused)
			}
			return
		}
	}
	t.Error("clamp has no cost")
}

func TestContracts(t *testing.T) {
	for source, want := range map[string]string{
		"let f a b = if a >= b then a else b":                                                                      "a >= b -> result = a | a < b -> result = b",
		"let f n = let m = n + 1 in fun y -> m + y":                                                                " -> result = n + $2 + 1",
		`let f o = match o with Some v -> v | _ -> failwith ""`:                                                    "o is Some _ -> result = o@Some | o = None -> raises Failure",
		`let f n = if n > 0 then "up" else "down"`:                                                                 `n > 0 -> result = "up" | n <= 0 -> result = "down"`,
		"let rec f n = if n <= 0 then 0 else 2 + f (n - 1)":                                                        "n > 0 -> result = 2 * n | n <= 0 -> result = 0",
		"let f (l : int list) = List.filter (fun x -> x > 0) l":                                                    "List.for_all (fun x -> x > 0) result",
		"let k = Random.int 5 + 10\nlet f x = x + k":                                                               "result >= x + 10",
		"let rec f x = if x <= 0 then [] else x :: f (x - 1)":                                                      "(fun x' -> x' > 0 && x' <= x) result",
		"let k = Random.int 5\nlet g x = x + k\nlet f k = g k":                                                     "result >= k",
		"let f result = result + 1":                                                                                "result = $1 + 1",
		"let rec f l = match l with [] -> 0 | _ :: t -> 1 + f t":                                                   "l <> [] -> result = List.length l",
		"type r = { s : string; n : int }\nlet rec f r k = if k <= 0 then r else f { r with n = r.n + 1 } (k - 1)": "k > 0 -> result.s = r.s && result.n = k + r.n",
	} {
		var cases []string
		for _, c := range value.New(value.Options{}).Contract(fronttest.Def(t, fronttest.Load(t, source), "f")).Cases {
			cases = append(cases, c.When+" -> "+c.Then)
		}
		if got := strings.Join(cases, " | "); !strings.Contains(got, want) {
			t.Errorf("%s\n got: %s\nwant: %s", source, got, want)
		}
	}
}

func TestFailureConditions(t *testing.T) {
	for source, want := range map[string]string{
		"let main x y = if x > y + 0 then assert (x > 10)":                                    "x <= 10 && x > y",
		"let main (l : int list) = match l with _ :: _ -> () | [] -> assert false":            "l = []",
		"let rec down n = assert (n <> 0 || false)\nand main n = if n >= 0 then down (n - 5)": "n = 5",
	} {
		found := value.New(value.Options{}).Analyse(fronttest.Def(t, fronttest.Load(t, source), "main"), effort.Generic).Failures()
		if len(found) != 1 || found[0].Condition() != want {
			t.Errorf("%s: %d failures, want one when %s", source, len(found), want)
			for _, f := range found {
				t.Log(f.Condition())
			}
		}
	}
}
