package discover_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ocheck/lint/internal/discover"
	"ocheck/testkit/oracle"
)

func tree(t *testing.T, names string) string {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	for name := range strings.FieldsSeq(names) {
		oracle.Write(t, dir, oracle.File{Name: name})
	}
	return dir
}

func find(dir string, paths ...string) string {
	result := discover.Find(dir, paths, func(path string) bool { return filepath.Base(path) == "vendor" })
	var found []string
	for _, file := range result.Files {
		found = append(found, filepath.ToSlash(file.Path))
	}
	for _, err := range result.Errors {
		found = append(found, "["+err.Path+": "+err.Err.Error()+"]")
	}
	return strings.Join(found, " ")
}

func TestFind(t *testing.T) {
	dir := tree(t, "a.ml a.mli types.mli .#a.ml notes.txt src/b.ml _build/c.ml _opam/d.ml node_modules/e.ml .hg/f.ml vendor/g.ml docs/x.md")
	for link, target := range map[string]string{"src/loop": "..", "alias": "src", "self.ml": "self.ml"} {
		if err := os.Symlink(target, filepath.Join(dir, link)); err != nil {
			t.Fatal(err)
		}
	}
	for paths, want := range map[string]string{
		".":                      "a.ml self.ml src/b.ml types.mli",
		"a.mli":                  "a.ml",
		"src alias ./src/b.ml":   "src/b.ml",
		"src/loop/src/loop/a.ml": "a.ml",
		"_build":                 "_build/c.ml",
		"docs a.ml":              "a.ml [docs: no OCaml files (.ml or .mli) in this folder]",
		"notes.txt":              "[notes.txt: not an OCaml file (.ml or .mli)]",
		"absent":                 "[absent: no such file or directory]",
	} {
		if got := find(dir, strings.Fields(paths)...); got != want {
			t.Errorf("%s: got %s, want %s", paths, got, want)
		}
	}
}

func TestIgnoresAreGits(t *testing.T) {
	oracle.Need(t, "git")
	dir := tree(t, "a.ml top.ml x_gen.ml keep_gen.ml {a,b}.ml #h.ml out/a.ml src/top.ml src/a.ml src/out/a.ml src/y_gen.ml "+
		"src/deep/er/tmp.ml src/deep/local.ml src/local.ml all/a.ml all/b.ml t1.ml tx.ml")
	oracle.Write(t, dir,
		oracle.File{Name: ".gitignore", Text: "# note\r\n/top.ml\r\n*_gen.ml  \n!keep_gen.ml\nout/\nsrc/**/tmp.ml\n{a,b}.ml\n\\#h.ml\nall/**\n!all/b.ml\nt[0-9].ml\n"},
		oracle.File{Name: "src/.gitignore", Text: "/local.ml\n!y_gen.ml\n"})
	git := oracle.Shell{Dir: dir, Env: []string{"GIT_CONFIG_GLOBAL=" + os.DevNull}}
	git.Must(t, "git", "init", "-q")
	for _, folder := range []string{".", "src", "src/deep"} {
		want := strings.Fields(git.Must(t, "git", "ls-files", "--others", "--exclude-per-directory=.gitignore", folder))
		want = slices.DeleteFunc(want, func(name string) bool { return !strings.HasSuffix(name, ".ml") })
		if got := find(dir, folder); got != strings.Join(want, " ") {
			t.Errorf("%s: got %s, and git has %s", folder, got, want)
		}
	}
	oracle.Write(t, dir, oracle.File{Name: "out/z_gen.ml"})
	if got, want := find(dir, "out", "top.ml"), "out/a.ml out/z_gen.ml top.ml"; got != want {
		t.Errorf("named paths: got %s, want %s", got, want)
	}
}
