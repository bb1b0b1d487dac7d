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
	result := discover.Find(dir, paths, discover.Filter{
		Excluded: func(path string) bool { return filepath.Base(path) == "vendor" },
		LeftOut:  func(path string) bool { return filepath.Base(path) == "data" },
	})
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
	dir := tree(t, "a.ml a.mli types.mli .#a.ml notes.txt src/b.ml _build/c.ml _opam/d.ml node_modules/e.ml .hg/f.ml vendor/g.ml data/h.ml docs/x.md")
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
		"data a.ml":              "a.ml data/h.ml",
		"docs a.ml":              "a.ml [docs: no OCaml files (.ml or .mli) in this folder]",
		"notes.txt":              "[notes.txt: not an OCaml file (.ml or .mli)]",
		"absent":                 "[absent: no such file or directory]",
	} {
		if got := find(dir, strings.Fields(paths)...); got != want {
			t.Errorf("%s: got %s, want %s", paths, got, want)
		}
	}
}

// withGit returns a shell in dir whose git, like the one that a search runs, has only the given global configuration.
func withGit(t *testing.T, dir, config string) oracle.Shell {
	t.Helper()
	oracle.Need(t, "git")
	home := t.TempDir()
	oracle.Write(t, home, oracle.File{Name: "config", Text: config})
	t.Setenv("GIT_CONFIG_GLOBAL", filepath.Join(home, "config"))
	return oracle.Shell{Dir: dir, Env: []string{"GIT_CONFIG_GLOBAL=" + filepath.Join(home, "config")}}
}

func TestAWalkFindsWhatGitHasOrWouldAdd(t *testing.T) {
	dir := tree(t, "a.ml top.ml x_gen.ml keep_gen.ml {a,b}.ml #h.ml out/a.ml out/kept.ml src/top.ml src/a.ml src/out/a.ml src/y_gen.ml "+
		"src/deep/er/tmp.ml src/deep/local.ml src/local.ml all/a.ml all/b.ml t1.ml tx.ml Upper.ml d1/a.ml d1/x/a.ml d1/b.ml "+
		"tracked_gen.ml mine.ml global.ml new/b.ml new/z_gen.ml only/z_gen.ml é.ml é_gen.ml")
	oracle.Write(t, dir,
		oracle.File{Name: ".gitignore", Text: "# note\r\n/top.ml\r\n*_gen.ml  \n!keep_gen.ml\nout/\nsrc/**/tmp.ml\n{a,b}.ml\n\\#h.ml\n" +
			"all/**\n!all/b.ml\nt[0-9].ml\n[[:upper:]]*.ml\nd**/a.ml\n"},
		oracle.File{Name: "src/.gitignore", Text: "/local.ml\n!y_gen.ml\n"},
		oracle.File{Name: "ignores", Text: "global.ml\n"})
	git := withGit(t, dir, "[core]\nquotePath = false\nexcludesFile = "+filepath.ToSlash(filepath.Join(dir, "ignores")))
	git.Must(t, "git", "init", "-q")
	git.Must(t, "git", "add", "--force", "tracked_gen.ml", "out/kept.ml")
	oracle.Write(t, dir, oracle.File{Name: ".git/info/exclude", Text: "mine.ml\n"})
	for _, folder := range []string{".", "src", "src/deep", "new"} {
		want := strings.Fields(git.Must(t, "git", "ls-files", "--cached", "--others", "--exclude-standard", folder+"/*.ml"))
		slices.Sort(want)
		if got := find(dir, folder); got != strings.Join(want, " ") {
			t.Errorf("%s: got %s, and git has %s", folder, got, want)
		}
	}
	oracle.Write(t, dir, oracle.File{Name: "src/out/z_gen.ml"})
	if got, want := find(dir, "src/out", "top.ml"), "src/out/a.ml src/out/z_gen.ml top.ml"; got != want {
		t.Errorf("named paths: got %s, want %s", got, want)
	}
}

func TestANestedRepositoryHasItsOwnIgnores(t *testing.T) {
	dir := tree(t, "a.ml x_gen.ml inner/x_gen.ml inner/own.ml gone/a.ml")
	oracle.Write(t, dir, oracle.File{Name: ".gitignore", Text: "*_gen.ml\ngone\n"}, oracle.File{Name: "inner/.gitignore", Text: "own.ml\n"})
	git := withGit(t, dir, "")
	for _, top := range []string{".", "inner", "gone"} {
		git.Must(t, "git", "init", "-q", top)
	}
	t.Setenv("GIT_DIR", filepath.Join(dir, ".git")) // as in a hook
	if got, want := find(dir, "."), "a.ml inner/x_gen.ml"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestIgnoreFilesCountOutsideARepository(t *testing.T) {
	dir := tree(t, "a.ml p/a.ml p/x_gen.ml p/src/a.ml p/src/y_gen.ml")
	withGit(t, dir, "")
	oracle.Write(t, dir, oracle.File{Name: "p/.gitignore", Text: "*_gen.ml\n"})
	for path, want := range map[string]string{".": "a.ml p/a.ml p/src/a.ml", "p/src": "p/src/a.ml"} {
		if got := find(dir, path); got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
	t.Setenv("PATH", "")
	nothing := func(string) bool { return false }
	if r := discover.Find(dir, []string{"p"}, discover.Filter{Excluded: nothing, LeftOut: nothing}); len(r.Files) != 4 || len(r.Remarks) != 1 {
		t.Errorf("with no git, want all files and a remark, got %+v", r)
	}
}
