package cache

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/sourcegraph/conc"
	"pgregory.net/rapid"

	"ocheck/frontend"
	"ocheck/frontend/fronttest"
)

// toy is a project in which a file is a list of words, and each capitalised one names a module.
type toy struct{ fronttest.Files }

func (toy) Dir() string { return "." }

func (p toy) Describe(from, name string) string { return p.Resolve(from, name).Path }

// load is the toy's analysis: its result is the text of all that a file reaches.
func load(p frontend.Project, path string, imports map[string][]string, seen map[string]bool) string {
	if seen[path] {
		return ""
	}
	seen[path] = true
	source, _ := p.Source(path)
	result := path + "(" + string(source.Impl) + "|" + string(source.Intf) + ")"
	imports[path] = nil
	for word := range strings.FieldsSeq(string(source.Impl)) {
		if word[0] >= 'a' {
			continue
		}
		if m := p.Resolve(path, word); m.Kind == frontend.ModuleFile {
			imports[path] = append(imports[path], m.Path)
			result += load(p, m.Path, imports, seen)
		}
	}
	return result
}

// check returns the results for paths, and those of paths that were not in the cache.
func check(dir, settings string, files fronttest.Files, paths ...string) (results map[string]string, redone []string) {
	c, err := Open[string](dir, settings, toy{files}, 2)
	if err != nil {
		panic(err)
	}
	results = c.Get(paths)
	fresh, imports := map[string]string{}, map[string][]string{}
	for _, path := range paths {
		if _, ok := results[path]; !ok {
			fresh[path] = load(c, path, imports, map[string]bool{})
			redone = append(redone, path)
		}
	}
	c.Put(fresh, func(path string) ([]string, bool) { return imports[path], true })
	maps.Copy(results, fresh)
	return results, redone
}

func uncached(files fronttest.Files, paths ...string) map[string]string {
	results := map[string]string{}
	for _, path := range paths {
		results[path] = load(files, path, map[string][]string{}, map[string]bool{})
	}
	return results
}

var all = []string{"a.ml", "b.ml", "c.ml", "d.ml"}

func chain() fronttest.Files {
	return fronttest.Files{"a.ml": "B", "b.ml": "C Later", "c.ml": "x", "d.ml": "y"}
}

func TestOnlyDependentsAreRedone(t *testing.T) {
	dir, files, settings := t.TempDir(), chain(), ""
	for _, step := range []struct {
		what   string
		change func()
		want   string
	}{
		{"first run", func() {}, "a.ml b.ml c.ml d.ml"},
		{"no change", func() {}, ""},
		{"edit at the top", func() { files["a.ml"] = "B z" }, "a.ml"},
		{"edit at the bottom", func() { files["c.ml"] = "w" }, "a.ml b.ml c.ml"},
		{"edit undone", func() { files["c.ml"] = "x" }, ""},
		{"new interface", func() { files["b.mli"] = "v" }, "a.ml b.ml"},
		{"new file that nothing names", func() { files["other.ml"] = "" }, ""},
		{"new file for a name in use", func() { files["later.ml"] = "" }, "a.ml b.ml"},
		{"new cycle", func() { files["c.ml"] = "A" }, "a.ml b.ml c.ml"},
		{"no change, with the cycle", func() {}, ""},
		{"other settings", func() { settings = "other" }, "a.ml b.ml c.ml d.ml"},
	} {
		step.change()
		if _, redone := check(dir, settings, files, all...); strings.Join(redone, " ") != step.want {
			t.Errorf("%s: redid %q, want %q", step.what, redone, step.want)
		}
	}
}

func TestRandomEditsNeverChangeAResult(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		files := chain()
		for range 6 {
			path := rapid.SampledFrom(append([]string{"later.ml", "b.mli"}, all...)).Draw(t, "path")
			words := rapid.SliceOfN(rapid.SampledFrom([]string{"A", "B", "C", "D", "Later", "x"}), 0, 3).Draw(t, "words")
			files[path] = strings.Join(words, " ")
			if len(words) == 0 {
				delete(files, path)
			}
			paths := rapid.SliceOfNDistinct(rapid.SampledFrom(all), 1, 4, rapid.ID).Draw(t, "paths")
			got, _ := check(dir, "", files, paths...)
			if diff := cmp.Diff(uncached(files, paths...), got); diff != "" {
				t.Fatal(diff)
			}
		}
	})
}

func TestAFileSavedDuringTheRun(t *testing.T) {
	dir, files := t.TempDir(), chain()
	c, err := Open[string](dir, "", toy{files}, 1)
	if err != nil {
		t.Fatal(err)
	}
	imports := map[string][]string{}
	old := load(c, "a.ml", imports, map[string]bool{})
	files["c.ml"] = "saved"
	c.Put(map[string]string{"a.ml": old}, func(path string) ([]string, bool) { return imports[path], true })
	if got, _ := check(dir, "", files, all...); !maps.Equal(got, uncached(files, all...)) {
		t.Errorf("the old result was kept for the new text: %q", got)
	}
}

func TestDamageCostsOnlyTime(t *testing.T) {
	for name, damage := range map[string]func(path, other string) error{
		"emptied":   func(path, _ string) error { return os.Truncate(path, 0) },
		"cut short": func(path, _ string) error { return os.Truncate(path, 36) },
		"replaced":  func(path, other string) error { return os.Rename(other, path) },
		"altered": func(path, _ string) error {
			data, _ := os.ReadFile(path)
			return os.WriteFile(path, []byte(strings.ReplaceAll(string(data), "(x", "(q")), 0o600)
		},
		"now a folder": func(path, _ string) error {
			_ = os.Remove(path)
			return os.Mkdir(path, 0o700)
		},
	} {
		for i := range 2 * len(all) {
			dir := t.TempDir()
			want, _ := check(dir, "", chain(), all...)
			entries, _ := filepath.Glob(filepath.Join(dir, entriesFolder, "*"))
			if err := damage(entries[i], entries[(i+1)%len(entries)]); err != nil {
				t.Fatal(err)
			}
			if got, _ := check(dir, "", chain(), all...); !maps.Equal(got, want) {
				t.Errorf("entry %d %s: got %q", i, name, got)
			}
		}
	}
}

func TestACacheThatCannotBeWritten(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if got, _ := check(filepath.Join(file, "cache"), "", chain(), all...); !maps.Equal(got, uncached(chain(), all...)) {
		t.Errorf("got %q", got)
	}
}

func TestRunsAtOnce(t *testing.T) {
	dir := t.TempDir()
	var group conc.WaitGroup
	for i := range 6 {
		group.Go(func() {
			for j := range 10 {
				files := chain()
				files["c.ml"] = fmt.Sprint("x", (i+j)%3)
				if got, _ := check(dir, "", files, all...); !maps.Equal(got, uncached(files, all...)) {
					t.Errorf("got %q", got)
				}
			}
		})
	}
	group.Wait()
}

func TestTrim(t *testing.T) {
	s, now := store{t.TempDir()}, time.Now()
	if err := s.prepare(); err != nil {
		t.Fatal(err)
	}
	foreign := filepath.Join(s.dir, entriesFolder, "notes.txt")
	_ = os.WriteFile(foreign, nil, 0o600)
	_ = os.Chtimes(foreign, now.Add(-2*keepFor), now.Add(-2*keepFor))
	for i, age := range []time.Duration{0, time.Hour, 2 * keepFor, 2 * keepFor} {
		put(s, key{byte(i)}, "value")
		_ = os.Chtimes(s.path(key{byte(i)}), now.Add(-age), now.Add(-age))
	}
	expect := func(what string, want ...byte) {
		t.Helper()
		left := slices.DeleteFunc([]byte{0, 1, 2, 3}, func(i byte) bool {
			_, err := os.Stat(s.path(key{i}))
			return err != nil
		})
		if !slices.Equal(left, want) {
			t.Errorf("%s: left %v, want %v", what, left, want)
		}
	}
	get[string](s, key{3})
	s.trim(now, maxBytes)
	expect("by age, after a use of 3", 0, 1, 3)
	s.trim(now, 0)
	expect("again on the same day", 0, 1, 3)
	s.trim(now.Add(2*trimEvery), 100)
	expect("by size", 0, 3)
	if _, err := os.Stat(foreign); err != nil {
		t.Error(err)
	}
}
