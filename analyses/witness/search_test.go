package witness_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ocheck/analyses/effort"
	"ocheck/analyses/witness"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

// lastCheck asks for the last check of source, with surveys.
func lastCheck(t *testing.T, source string) witness.Query {
	t.Helper()
	checks := fronttest.Load(t, source, optIn...).Checks
	q := query(checks[len(checks)-1])
	q.Survey, q.Promising = effort.SurveySteps, true
	return q
}

func TestSizeDoesNotHideAnEasyFailure(t *testing.T) {
	for _, c := range []struct{ link, end string }{
		{"if x = %d then 0 else\n", "assert false"},
		{"if x < %d then 0 else\n", "assert false"},
		{"if x = %d1 then 0 else\n", "if x = 77777 then assert false else 0"},
		{"if x = \"k%d\" then 0 else\n", "if x = \"end\" then assert false else 0"},
		{"let x = x + %d in\n", "assert (x <> 5)"},
	} {
		for _, links := range []int{300, 3000} {
			var source strings.Builder
			for i := range links {
				fmt.Fprintf(&source, c.link, i)
			}
			if _, ok := witness.New().Find(lastCheck(t, "let f x =\n"+source.String()+c.end)); !ok {
				t.Errorf("no witness after %d times %q", links, c.link)
			}
		}
	}
}

func TestCounterexamples(t *testing.T) {
	for _, c := range []struct{ source, expr, assuming string }{
		{`let f s = Log.info s; s.[0]`, `f ""`, "Log.info"},
		{`let f s = let n = if Log.on () then Log.level () else 0 in ignore n; s.[0]`, `f ""`, "Log.on Log.level"},
		{`let f (_ : Socket.t) s = s.[0]`, `f _ ""`, ""},
		{"let f x n = match x with `A -> 1 | `B -> ignore x; 1 / n", "f `B 0", ""},
		{`let () = Log.start (); ignore "".[0]`, `()`, "Log.start"},
		// The result or the writes of unread code play a part.
		{`let f s = if Log.valid s then s.[0] else ' '`, "", ""},
		{`let f s = s.[Log.size ()]`, "", ""},
		{`let f s = if Log.empty s then failwith "empty"; s.[0]`, "", ""},
		{`let vet s = if Log.empty s then failwith "empty" let f s = vet s; s.[0]`, "", ""},
		{`let f () = let n = ref 0 in Log.fill n; 1 / !n`, "", ""},
		{`let f () = let n = ref 0 in Log.keep n; n := 0; Log.fill (); 1 / !n`, "", ""},
		{`let f () = let n = ref 0 in if Log.on () then n := 1; 1 / !n`, "", ""},
		{`let n = ref 0 let f () = Log.each (fun () -> incr n); 1 / !n`, "", ""},
		{`let n = ref 1 let g () = if Log.on () then n := 1 let f () = n := 0; g (); 1 / !n`, "", ""},
	} {
		got, want := witness.New().Search(lastCheck(t, c.source)), witness.Counterexample
		if c.expr == "" {
			want = witness.None
		}
		if got.Grade != want || got.Expr != c.expr || strings.Join(got.Assuming, " ") != c.assuming {
			t.Errorf("%s: grade %d for `%s` if %q, want `%s` if %q", c.source, got.Grade, got.Expr, got.Assuming, c.expr, c.assuming)
		}
	}
}

func TestAnExcusedWitnessIsTheLastResort(t *testing.T) {
	const word = "type w = { text : string } let word s = { text = s ^ %q } let last w = w.text.[String.length w.text - 1]"
	for suffix, want := range map[string]witness.Evidence{
		"":  {Grade: witness.Certain, Witness: witness.Witness{Expr: `last (word "")`}},
		".": {Grade: witness.ExcusedWitness, Witness: witness.Witness{Expr: `last { text = "" }`}},
	} {
		q := lastCheck(t, fmt.Sprintf(word, suffix))
		q.Excused = func(w *witness.Witness) bool { return len(w.Built()) > 0 }
		if got := witness.New().Search(q); got.Grade != want.Grade || got.Expr != want.Expr {
			t.Errorf("suffix %q: grade %d for `%s`, want %d for `%s`", suffix, got.Grade, got.Expr, want.Grade, want.Expr)
		}
	}
}

func TestOperandsTellWhereTheyCameFrom(t *testing.T) {
	type origin struct{ parameter, tested bool }
	for source, want := range map[string][]origin{
		`let f s i = s.[i]`:                             {{true, false}, {true, false}},
		`let f s i = if i >= 0 then s.[i] else ' '`:     {{true, false}, {true, true}},
		`let f s i = ignore s.[0]; s.[i + 1]`:           {{true, false}, {false, false}},
		`let f (s, _) = if s = "x" then ' ' else s.[0]`: {{false, true}, {false, false}},
	} {
		w, _ := witness.New().Find(lastCheck(t, source))
		var got []origin
		for _, o := range w.Operands {
			got = append(got, origin{o.Parameter, o.Tested})
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", source, got, want)
		}
	}
}

func TestRaisingCountsOnlyTheCallItself(t *testing.T) {
	for source, want := range map[string]string{
		"let f n = if n = 4 then raise Exit":      "f 4",
		"let f n = (n + 1, fun () -> raise Exit)": "",
		"module M : sig type t val make : int -> t end = struct type t = int let make n = if n = 0 then raise Exit else n end\n" +
			"let g = M.make let f (_ : M.t) = 0": "",
		"let f g = g () + 1": "",
	} {
		entries := fronttest.Load(t, source).Entries
		entry := entries[len(entries)-1]
		if w, _ := witness.New().Raising(entry, func(*core.Ctor) bool { return true }, effort.ThoroughSteps); w.Expr != want {
			t.Errorf("%s: got `%s`, want `%s`", source, w.Expr, want)
		}
	}
}

func TestACancelledSearchRunsNoCall(t *testing.T) {
	done := make(chan struct{})
	close(done)
	q := lastCheck(t, "let f n = ignore n; assert (n <> 0)")
	if _, ok := witness.New().Find(q); !ok {
		t.Fatal("no witness")
	}
	if w, ok := witness.NewUntil(done).Find(q); ok {
		t.Errorf("found `%s` after the end", w.Expr)
	}
}
