package value_test

import (
	"regexp"
	"testing"

	"ocheck/analyses/effort"
	"ocheck/analyses/value"
	"ocheck/frontend/fronttest"
)

// Each claim is about one example of Valnet, Monat and Miné, and is what the
// paper infers there or more. Its near miss is false, and must not be proved.
var paperExamples = []struct {
	name, setup, claim, nearMiss string
}{
	{
		name: "figure 1 and section 6.1: a constant or a function, as a function",
		setup: `type source = Always of int | Computed of (int -> int)
let callable s = match s with Always k -> fun _ -> k | Computed g -> g
let five = callable (Always 5)
let add4 = callable (Computed (fun v -> v + 4))
let main () =`,
		claim: "five 4 = 5 && add4 5 = 9", nearMiss: "add4 5 = 5",
	},
	{
		name: "section 3: a pair of related numbers",
		setup: `let between lo hi = lo + Random.int (hi - lo + 1)
let main () =
  let first = between 1 10 + 1 in
  let p = (first, between 1 first) in`,
		claim: "2 <= fst p && fst p <= 11 && 1 <= snd p && snd p <= fst p", nearMiss: "snd p < fst p",
	},
	{
		name: "examples 4.2, 4.4 and 4.10: the elements of a list",
		setup: `type seq = More of int * seq | Done
let rec all p = function Done -> true | More (h, t) -> p h && all p t
let main c =
  let l = if c then More (1, More (10, Done)) else More (4, Done) in`,
		claim: "l <> Done && all (fun v -> 1 <= v && v <= 10) l", nearMiss: "all (fun v -> v <= 9) l",
	},
	{
		name: "example 4.7: a list of one element within a wider set of lists",
		setup: `type seq = More of int * seq | Done
let rec wider = function More (h, t) -> 2 <= h && h <= 7 && (t = Done || wider t) | Done -> false
let main v = if 3 <= v && v <= 6 then`,
		claim: "wider (More (v, Done))", nearMiss: "wider (More (v + 2, Done))",
	},
	{
		name: "example 4.11: a tree that grows to the left only",
		setup: `type tree = Fork of tree * int * tree | Tip of int
let rec shaped top = function
  | Tip v -> 250 <= v && v <= top
  | Fork (l, v, (Tip _ as r)) -> 1 <= v && v <= 100 && shaped top l && shaped top r
  | Fork _ -> false
let main c =
  let t = if c then Fork (Fork (Tip 250, 100, Tip 251), 1, Tip 252) else Tip 250 in`,
		claim: "shaped 252 t", nearMiss: "shaped 251 t",
	},
	{
		name: "example 4.12: elements bounded by an expression",
		setup: `type seq = More of int * seq | Done
let rec all p = function Done -> true | More (h, t) -> p h && all p t
let main a y = if a >= -1 then
  let rest = More (a, Done) in
  let l = if y <= 2 * a + 1 then More (y, rest) else More (2 * a + 1, rest) in`,
		claim: "all (fun v -> v <= 2 * a + 1) l", nearMiss: "all (fun v -> v <= 2 * a) l",
	},
	{
		name: "section 4.2: a match that only a known list makes complete",
		setup: `type seq = More of int * seq | Done
let main () =
  let l = More (1, Done) in
  let v = match l with More (h, Done) -> h in`,
		claim: "v = 1", nearMiss: "v = 0",
	},
	{
		name: "section 4.3: filtering under guards",
		setup: `type seq = More of int * seq | Done
let rec up_to cap l =
  match l with
  | More (h, t) when h > cap -> up_to cap t
  | More (h, t) when h <= cap -> More (h, up_to cap t)
  | Done -> Done
let main l =
  let first = match up_to 4 l with More (h, _) -> h | Done -> 0 in`,
		claim: "first <= 4", nearMiss: "first <= 3",
	},
	{
		name: "section 4: mutually recursive types",
		setup: `type odd = Odd of int * even and even = Even of int * odd | Zero
let rec build n = if n <= 0 then Zero else Even (n, Odd (-n, build (n - 1)))
let rec signs lo = function Zero -> true | Even (p, Odd (q, rest)) -> p >= lo && q < 0 && signs lo rest
let main n =`,
		claim: "signs 1 (build n)", nearMiss: "signs 2 (build n)",
	},
	{
		name:  "section 5.1: two behaviours stay apart",
		setup: "let swing v = if v > 0 then 10 else -10\nlet main v =",
		claim: "swing v <> 0 && (v > 0) = (swing v = 10)", nearMiss: "swing v = 10",
	},
	{
		name: "examples 5.3 and 5.5: a function known by the cases of its summary",
		setup: `let order a b = if a <= b then b - a + 1 else b - a
let main a b =`,
		claim: "if a <= b then order a b > 0 else order a b < 0", nearMiss: "order a b > 0",
	},
	{
		name: "example 5.7: the meet of two summaries",
		setup: `let between lo hi = lo + Random.int (hi - lo + 1)
let f n = if n >= 0 then between 1 3 else between (-3) (-1)
let g n = if n >= 1 then between 2 4 else if n = 0 then 3 else between (-4) (-2)
let main n = let r = f n in if r = g n then`,
		claim: "if n >= 0 then 2 <= r && r <= 3 else -3 <= r && r <= -2", nearMiss: "n < 0 || r = 3",
	},
	{
		name: "example 5.9: the join of two summaries",
		setup: `let between lo hi = lo + Random.full_int (hi - lo + 1)
let f n = if n >= 0 then between 1 3 else between (-3) (-1)
let g n = if n >= 1 then between 2 4 else if n = 0 then 3 else between (-4) (-2)
let main c n = let r = (if c then f else g) n in`,
		claim: "if n >= 0 then 1 <= r && r <= 4 else -4 <= r && r <= -1", nearMiss: "r <= 3",
	},
	{
		name: "example 5.10: partial application",
		setup: `let greater (a : int) b = if a >= b then a else b
let main a y = if a >= 5 then let floor = greater a in`,
		claim: "floor y >= 5 && floor y = (if y > a then y else a)", nearMiss: "floor y > 5",
	},
	{
		name: "section 7: congruences and string constants",
		setup: `let rec threes n = if n <= 0 then 0 else threes (n / 2) + 3
let word n = if n > 0 then "up" else "down"
let main n m =`,
		claim: `threes n <> 3 * m + 1 && word n <> "sideways"`, nearMiss: "threes n <> 3 * m",
	},
}

func TestPaperExamples(t *testing.T) {
	for _, example := range paperExamples {
		t.Run(example.name, func(t *testing.T) {
			if n := failures(t, example.setup+" assert ("+example.claim+")", value.Options{}); n > 0 {
				t.Errorf("%d checks are not proved with the claim %s", n, example.claim)
			}
			if n := failures(t, example.setup+" assert ("+example.nearMiss+")", value.Options{}); n != 1 {
				t.Errorf("%d checks may fail with the false claim %s, want 1", n, example.nearMiss)
			}
		})
	}
}

// TestPaperExamplesNeedOnlySharedSummaries holds sections 5 and 6 to the paper's point:
// each function is evaluated once, at its definition, and never at a call.
func TestPaperExamplesNeedOnlySharedSummaries(t *testing.T) {
	tried := 0
	for _, example := range paperExamples {
		if !regexp.MustCompile(`\b[56]\.\d`).MatchString(example.name) {
			continue
		}
		tried++
		t.Run(example.name, func(t *testing.T) { provedOnceEach(t, example.setup, example.claim, example.nearMiss) })
	}
	if tried != 6 {
		t.Errorf("%d examples were tried, want 6", tried)
	}
}

// failures counts the checks that may fail when main is analysed for its calls.
func failures(t *testing.T, source string, options value.Options) int {
	t.Helper()
	main := fronttest.Def(t, fronttest.Load(t, source), "main")
	risks := value.New(options).Analyse(main, effort.Specialised).Use
	if risks.Abandoned != "" {
		t.Fatalf("abandoned: %s", risks.Abandoned)
	}
	return len(risks.Failures) + len(risks.Escaped)
}
