package lint_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"ocheck/lint"
	"ocheck/testkit/oracle"
)

// check returns the JSON report, which has a line for each check and no times.
func check(t *testing.T, o lint.Options, paths ...string) string {
	t.Helper()
	report, err := lint.Check(t.Context(), paths, o)
	if err != nil {
		t.Fatal(err)
	}
	out, _, err := report.Render(lint.Style{Format: lint.JSON})
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func checksOf(report, path string) []string {
	var checks []string
	for line := range strings.Lines(report) {
		if strings.HasPrefix(line, `  {"file":"`+path+`","line"`) {
			checks = append(checks, strings.TrimRight(line, ",\n"))
		}
	}
	return checks
}

// edits are the texts that each file of a small project may have. An empty one removes the file.
var edits = []struct {
	path  string
	texts []string
}{
	{"dune-project", []string{"(lang dune 2.0)"}},
	{"lib/dune", []string{"(library (name lib))", "(library (name lib) (wrapped false))", "(library (name lib) (flags -open Base))", ""}},
	{"lib/base.ml", []string{"let n = 1", "let n = -1", "let n = 1 let n = 0", "let n = (", "\x00\x00\x00", ""}},
	{"lib/base.mli", []string{"", "val n : int", "val other : int"}},
	{"lib/mid.ml", []string{"let f x = x + Base.n\nlet g x = assert (f x > x)", "include Base\nlet f x = x + n", "module B = Base\nlet f x = x - B.n",
		"open Unread\nlet f x = x + Base.n\nlet g l = List.hd l + Size.size l"}},
	{"lib/list.ml", []string{"", "let length _ = -1"}},
	{"lib/lib.ml", []string{"", "module Mid = Mid", "module Mid = struct let f x = x end"}},
	{"lib/size.ml", []string{"let size l = assert (List.length l >= 0)"}},
	{"bin/dune", []string{"(executable (name main) (libraries lib))", "(executable (name main))"}},
	{"bin/main.ml", []string{"let a x = assert (Lib.Mid.f x > x)", "open Lib\nlet b x = assert (Mid.f x > x)", "let c x = assert (Mid.f x > x)"}},
	{"bin/mid.ml", []string{"", "let f x = x"}},
	{".ocheck.toml", []string{"", "domain = 'intervals'", "disable = ['assert']"}},
}

func save(t *testing.T, path, text string) {
	t.Helper()
	oracle.Write(t, ".", oracle.File{Name: path, Text: text})
	if text == "" {
		_ = os.Remove(path)
	}
}

func TestCacheJobsAndPathsNeverChangeAVerdict(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, file := range edits {
		save(t, file.path, file.texts[0])
	}
	cached := lint.Options{CacheDir: t.TempDir(), Jobs: 4}
	random := rand.New(rand.NewPCG(1, 2))
	reports := map[string]bool{}
	for step := range 120 {
		file := edits[random.IntN(len(edits))]
		// Most edits are repairs, or else the project would nearly always be broken.
		text := file.texts[random.IntN(len(file.texts))*random.IntN(2)]
		save(t, file.path, text)

		want := check(t, lint.Options{Jobs: 1}, ".")
		reports[want] = true
		one := []string{"bin/main.ml", "lib/mid.ml", "lib/size.ml"}[step%3]
		diff := cmp.Diff(checksOf(want, one), checksOf(check(t, cached, one), one)) + cmp.Diff(want, check(t, cached, "."))
		if diff != "" {
			t.Fatalf("step %d, after %s became %q:\n%s", step, file.path, text, diff)
		}
	}
	if len(reports) < 10 {
		t.Errorf("the edits led to only %d different reports", len(reports))
	}
}

func TestAnEditRedoesOnlyDependents(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, file := range edits {
		save(t, file.path, file.texts[0])
	}
	o := lint.Options{CacheDir: t.TempDir()}
	for _, step := range []struct{ path, text, want string }{
		{"notes.txt", "first", "4 checked, 0 from the cache"},
		{"notes.txt", "second", "0 checked, 4 from the cache"},
		{"bin/main.ml", "let a = Lib.Mid.f 1", "1 checked, 3 from the cache"},
		{"lib/base.ml", "let n = 2", "3 checked, 1 from the cache"},
	} {
		save(t, step.path, step.text)
		report, err := lint.Check(t.Context(), []string{"."}, o)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(report.Stats(), step.want) {
			t.Errorf("after an edit of %s, want %s in:\n%s", step.path, step.want, report.Stats())
		}
	}
}

func inUTF16(text string, bigEndian bool) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		pair := []byte{byte(unit), byte(unit >> 8)}
		if bigEndian {
			slices.Reverse(pair)
		}
		out = append(out, pair...)
	}
	return string(out)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "(* é *) let a x = assert (x <> 3)\n\nlet b x =\n (* ü *) assert (x + 1 > x)\n"
	t.Chdir(t.TempDir())
	save(t, "a.ml", clean)
	want := check(t, lint.Options{}, "a.ml")
	if !strings.Contains(want, `"line":1,"column":19,`) || !strings.Contains(want, `"line":4,"column":10,`) {
		t.Fatal(want)
	}
	for name, text := range map[string]string{
		"CRLF":             strings.ReplaceAll(clean, "\n", "\r\n"),
		"byte-order mark":  "\ufeff" + clean,
		"Latin-1":          strings.NewReplacer("é", "\xe9", "ü", "\xfc").Replace(clean),
		"UTF-16LE":         inUTF16(clean, false),
		"UTF-16BE":         inUTF16(clean, true),
		"tabs":             strings.ReplaceAll(clean, "\n ", "\n\t"),
		"no final newline": strings.TrimSpace(clean),
	} {
		path := filepath.Join("déjà vu", name, "a.ml")
		save(t, path, text)
		if diff := cmp.Diff(want, strings.ReplaceAll(check(t, lint.Options{}, path), filepath.ToSlash(path), "a.ml")); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestCancellationWritesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	for i := range 20 {
		save(t, fmt.Sprintf("m%d.ml", i), "let f x = assert (x > 0)")
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := lint.Check(ctx, []string{"."}, lint.Options{WriteBaseline: "baseline", Progress: func(int, int) { cancel() }})
	if _, absent := os.Stat("baseline"); !errors.Is(err, context.Canceled) || absent == nil {
		t.Errorf("got %v, and for the baseline %v", err, absent)
	}
}
