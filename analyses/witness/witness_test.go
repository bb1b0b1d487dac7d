package witness_test

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"ocheck/analyses/effort"
	"ocheck/analyses/witness"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
	"ocheck/testkit/oracle"
)

var (
	markPattern = regexp.MustCompile(`\(\*= (\S+) (!?\w+)(?:: (.*?))? \*\)`)
	optIn       = []core.Rule{core.RuleBounds, core.RuleDivision, core.RulePartialCall}
)

// mark is what a comment expects of the checks on its line.
type mark struct {
	file    string
	line    int
	rule    core.Rule
	verdict string
	witness string
}

// cases splits an archive by its top folders.
func cases(t *testing.T, archive string) map[string]fronttest.Files {
	t.Helper()
	text, err := os.ReadFile(archive)
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]fronttest.Files{}
	for name, source := range fronttest.Archive(string(text)) {
		folder, file := path.Split(name)
		if all[folder] == nil {
			all[folder] = fronttest.Files{}
		}
		if strings.Contains(file, ".ml") {
			all[folder][file] = source
		}
	}
	return all
}

func marks(files fronttest.Files) []mark {
	var all []mark
	for _, name := range slices.Sorted(maps.Keys(files)) {
		for i, line := range strings.Split(files[name], "\n") {
			if m := markPattern.FindStringSubmatch(line); m != nil && m[1] != "syntax" && m[2] != "advice" {
				all = append(all, mark{file: name, line: i + 1, rule: core.Rule(m[1]), verdict: m[2], witness: m[3]})
			}
		}
	}
	return all
}

func query(check *core.Check) witness.Query {
	reaches := map[*core.Def]bool{}
	for queue := append([]*core.Def{check.Def}, check.Copies...); len(queue) > 0; queue = queue[1:] {
		reaches[queue[0]] = true
		for _, user := range queue[0].UsedBy {
			if !reaches[user] {
				reaches[user] = true
				queue = append(queue, user)
			}
		}
	}
	entries := slices.DeleteFunc(slices.Clone(check.Def.File.Entries), func(e core.Entry) bool { return !reaches[e.Def] })
	return witness.Query{Check: check, Entries: entries, SearchPlan: effort.SearchPlan{Budget: effort.ThoroughSteps}}
}

// search returns a witness of a check on m's line, or the empty string.
func search(t *testing.T, files fronttest.Files, m mark) string {
	t.Helper()
	file := files.Unit(t, m.file, fronttest.Options(optIn...)).File
	onLine := func(s core.Span) bool { return bytes.Count(file.Text[:s.Start], []byte("\n"))+1 == m.line }
	for _, check := range file.Checks {
		if check.Rule == m.rule && onLine(check.Span) {
			if w, ok := witness.New().Find(query(check)); ok {
				return w.Expr
			}
		}
	}
	for _, def := range file.Defs {
		for _, claim := range def.Claims {
			if m.rule == core.RuleFrame && onLine(claim.Span) {
				v, _ := witness.New().Refute(def, claim, effort.ThoroughSteps)
				return v.Expr
			}
		}
	}
	return ""
}

// replay has ocamlc run a witness, which has to raise at m's check.
func replay(t *testing.T, files fronttest.Files, m mark, expr string) {
	t.Helper()
	var sources []oracle.File
	add := func(name, more string) {
		if intf, ok := files[name+"i"]; ok {
			sources = append(sources, oracle.File{Name: name + "i", Text: intf})
		}
		sources = append(sources, oracle.File{Name: name, Text: files[name] + more})
	}
	for name := range files {
		if name != m.file && path.Ext(name) == ".ml" {
			add(name, "")
		}
	}
	add(m.file, ";; let _ = "+expr)
	want := map[core.Rule]string{
		core.RuleAssert: fmt.Sprintf(`Assert_failure("%s", %d,`, m.file, m.line),
		core.RuleMatch:  fmt.Sprintf(`Match_failure("%s", %d,`, m.file, m.line),
		core.RuleFrame:  fmt.Sprintf(`Assert_failure("%s", %d,`, m.file, strings.Count(files[m.file], "\n")+1),
	}[m.rule]
	said := oracle.Compile(t, sources...).Run(t, 0).Stderr
	said = regexp.MustCompile(`File ("\S+"), line (\d+),.*Assertion failed`).ReplaceAllString(said, "Assert_failure($1, $2,")
	said = regexp.MustCompile(`File ("\S+"), line (\d+),.*Pattern matching failed`).ReplaceAllString(said, "Match_failure($1, $2,")
	if !strings.Contains(said, "Fatal error: exception "+want) {
		t.Errorf("line %d: `%s` gave %q", m.line, expr, said)
	}
}

// checkArchive holds the search to the marks of an archive. If exact, a witness that is written there must be the one found.
func checkArchive(t *testing.T, archive string, exact bool) {
	t.Helper()
	for name, files := range cases(t, archive) {
		t.Run(path.Clean(name), func(t *testing.T) {
			t.Parallel()
			for _, m := range marks(files) {
				expr := search(t, files, m)
				switch canFail := m.verdict == "fails" || m.verdict == "!proved"; {
				case expr == "" && m.verdict == "fails":
					t.Errorf("line %d: no witness", m.line)
				case expr == "":
				case !canFail, exact && m.witness != "" && expr != m.witness:
					t.Errorf("line %d: found `%s`, want %s %s", m.line, expr, m.verdict, m.witness)
				default:
					t.Logf("line %d: %s", m.line, expr)
					replay(t, files, m, expr)
				}
			}
		})
	}
}

func TestFinds(t *testing.T) { checkArchive(t, "testdata/finds.txtar", true) }

func TestStory(t *testing.T) {
	for _, c := range []struct{ source, subject, calls string }{
		{"let inner x y = assert (x + y <> 3)\nlet outer n = inner n (n + 1)\nlet main n = outer n", "x = 1, y = 2", "outer inner"},
		{"let main n = match Some (n + 1) with Some k when k > 0 -> () | None -> ()", "Some 0", ""},
		{"let main l = List.iter (fun n -> ignore (10 / (n - 1))) l", "10 / 0", "List.iter"},
		{"let main a = for i = 0 to 1 do a.(i) <- 7 done", "Array.set [||] 0 7", ""},
	} {
		w, _ := witness.New().Find(query(fronttest.Load(t, c.source, optIn...).Checks[0]))
		var calls []string
		for _, call := range w.Calls {
			calls = append(calls, call.Callee)
		}
		if w.Subject != c.subject || strings.Join(calls, " ") != c.calls {
			t.Errorf("%s: subject %q through %q, want %q through %q", c.source, w.Subject, calls, c.subject, c.calls)
		}
	}
}

func TestNamedEntryAssumesNothing(t *testing.T) {
	options := fronttest.Options()
	options.Entries = []string{"f"}
	file := fronttest.Files{"a.ml": "let f n = assert (n <> 5); n"}.Unit(t, "a.ml", options).File
	if w, _ := witness.New().Find(query(file.Checks[0])); w.Expr != "f 5" {
		t.Errorf("got %q, want f 5", w.Expr)
	}
}

func TestFailureInAnotherFile(t *testing.T) {
	file := fronttest.Files{
		"lib.ml": "let f n = if n > 3 then assert (n <> 9)\nlet () = f 0",
		"a.ml":   "let main a b = Lib.f (a / 1000); Lib.f (b + 1)",
	}.Load(t, "a.ml")
	q := query(file.Checks[1])
	q.Origins = file.Defs[0].Uses[slices.IndexFunc(file.Defs[0].Uses, func(d *core.Def) bool { return d.Name == "f" })].Checks
	if w, _ := witness.New().Find(q); w.Expr != "main 0 8" || w.Subject != "Lib.f 9" {
		t.Errorf("got %q with %q, want main 0 8 with Lib.f 9", w.Expr, w.Subject)
	}
}

func TestViolationPointsAtTheChange(t *testing.T) {
	const types = "type i = { x : int; mutable y : int } type o = { i : i; n : int }\n"
	for _, c := range []struct{ source, path, site string }{
		{`let f o = { n = 1; i = { o.i with x = o.n + 1 } } [@@ocheck.modifies "o.n"]`, "o.i.x", "o.n + 1"},
		{`let f o = o.i.y <- 3 [@@ocheck.writes ""]`, "o.i.y", "o.i.y <- 3"},
		{`let f r = incr r [@@ocheck.writes ""]`, "r.contents", "incr r"},
	} {
		def := fronttest.Def(t, fronttest.Load(t, types+c.source), "f")
		v, ok := witness.New().Refute(def, def.Claims[0], effort.QuickSteps)
		if !ok || v.Site == nil {
			t.Fatalf("%s: got %+v", c.source, v)
		}
		if site := string(v.File.Text[v.Site.Pos().Start:v.Site.Pos().End]); v.Path != c.path || site != c.site {
			t.Errorf("%s: %s changed at `%s`, want %s at `%s`", c.source, v.Path, site, c.path, c.site)
		}
	}
}

func TestAnswersDoNotDependOnOtherSearches(t *testing.T) {
	file := fronttest.Load(t, `
let seen = ref 0 let table = lazy (incr seen; 5)
let a x y = incr seen; if x > y + 7 then assert (!seen + Lazy.force table <> x)
let b l = seen := List.length l; assert (!seen < 3)`)
	shared := witness.New()
	var group sync.WaitGroup
	for _, check := range slices.Repeat(file.Checks, 4) {
		group.Go(func() {
			alone, _ := witness.New().Find(query(check))
			if got, _ := shared.Find(query(check)); got.Expr != alone.Expr {
				t.Errorf("got %q, but %q alone", got.Expr, alone.Expr)
			}
		})
	}
	group.Wait()
}

func BenchmarkFruitless(b *testing.B) {
	for name, source := range map[string]string{
		"loop":    "let rec sum n = if n <= 0 then 0 else n + sum (n - 1)\nlet main n = assert (sum n >= n)",
		"list":    "let main (l : int list) = assert (List.length (List.sort compare l) = List.length l)",
		"unknown": "let main (n : int) = assert (Lib.count () >= n)",
	} {
		q, searcher := query(fronttest.Load(b, source).Checks[0]), witness.New()
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				searcher.Find(q)
			}
		})
	}
}
