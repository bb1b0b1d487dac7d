package integration_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"ocheck/testkit/oracle"
)

// hooked is a project with the documented hook installed, and the given settings added to it.
func hooked(t *testing.T, settings ...string) oracle.Shell {
	t.Helper()
	return hookedAs(t, "ocheck", settings...)
}

func hookedAs(t *testing.T, id string, settings ...string) oracle.Shell {
	t.Helper()
	oracle.Need(t, "pre-commit")
	repo := origin(t)
	config := strings.NewReplacer("https://github.com/OWNER/ocheck", repo.url, "REVISION", repo.revision, "id: ocheck", "id: "+id).
		Replace(documented(t, "pre-commit"))
	lines := append([]string{strings.TrimSpace(config)}, settings...)
	sh := project(t, oracle.File{Name: ".pre-commit-config.yaml", Text: strings.Join(lines, "\n        ")})
	sh.Must(t, "pre-commit", "install")
	return sh
}

func commit(t *testing.T, sh oracle.Shell, files ...oracle.File) oracle.Result {
	t.Helper()
	oracle.Write(t, sh.Dir, files...)
	sh.Must(t, "git", "add", "--all")
	return sh.Run(t, "git", "commit", "--message", "Change")
}

func TestHookBlocksABadCommitAndPassesAGoodOne(t *testing.T) {
	sh := hooked(t)
	const name = "my café/grade.ml"
	expect(t, commit(t, sh, oracle.File{Name: "lexer.mll", Text: badSyntax}), 0, "Skipped")
	expect(t, commit(t, sh, oracle.File{Name: name, Text: badSyntax}), 1, name+":1:", "[syntax]")
	expect(t, commit(t, sh, oracle.File{Name: name, Text: badGrade}), 1, name+":2:3: error:", "`letter 80`")
	expect(t, commit(t, sh, oracle.File{Name: name, Text: goodGrade}), 0, "Passed")
	if count := sh.Must(t, "git", "rev-list", "--count", "HEAD"); count != "2\n" {
		t.Errorf("%q commits were made, want 2", count)
	}
}

func TestHookChecksTheImplementationOfAChangedInterface(t *testing.T) {
	sh := hooked(t)
	expect(t, commit(t, sh,
		oracle.File{Name: "grade.ml", Text: badGrade + "let best () = letter 100\n"},
		oracle.File{Name: "grade.mli", Text: "val best : unit -> char\n"},
	), 0, "Passed")
	// Exported, letter can be called with any score.
	expect(t, commit(t, sh,
		oracle.File{Name: "grade.mli", Text: "val best : unit -> char\nval letter : int -> char\n"},
	), 1, "grade.ml:2:3: error:", "`letter 80`")
}

func TestHookTakesFlags(t *testing.T) {
	sh := hooked(t, "args: [--fail-on, never]", "verbose: true")
	expect(t, commit(t, sh, oracle.File{Name: "a.ml", Text: badSyntax}), 0, "Passed", "[syntax]")
}

func TestHookLeavesOutExcludedFiles(t *testing.T) {
	expect(t, commit(t, hooked(t),
		oracle.File{Name: ".ocheck.toml", Text: `exclude = ["vendor/**"]`},
		oracle.File{Name: "vendor/a.ml", Text: badSyntax},
	), 0, "Passed")
}

func TestHookLeavesOutWhatAPlainRunDoes(t *testing.T) {
	sh := hooked(t)
	files := []oracle.File{{Name: "dune-project", Text: "(lang dune 3.0)"}, {Name: "dune", Text: "(vendored_dirs vendor)"}}
	for _, folder := range []string{"node_modules/x", ".tools", "vendor/x", "test/case.t", "_scratch"} {
		files = append(files, oracle.File{Name: folder + "/a.ml", Text: badGrade})
	}
	expect(t, commit(t, sh, files...), 0, "Passed")

	// A tracked file is checked, even if a pattern would have git ignore it.
	oracle.Write(t, sh.Dir, oracle.File{Name: ".gitignore", Text: "grade.ml\n"}, oracle.File{Name: "src/grade.ml", Text: badGrade})
	sh.Must(t, "git", "add", "--force", "src/grade.ml")
	expect(t, commit(t, sh), 1, "src/grade.ml:2:3: error:")
}

func TestHookFindsAnEntryThatIsNotStaged(t *testing.T) {
	sh := hooked(t, "args: [--entry, main]")
	expect(t, commit(t, sh,
		oracle.File{Name: "main.ml", Text: badGrade + "let main () = letter Score.best\n"},
		oracle.File{Name: "score.ml", Text: "let best = 100\n"},
	), 0, "Passed")
	expect(t, commit(t, sh, oracle.File{Name: "other.ml", Text: goodGrade}), 0, "Passed")
	expect(t, commit(t, sh, oracle.File{Name: "score.ml", Text: "let best = 80\n"}), 1, "main.ml:2:3: error:")
}

func TestHookCanUseAnInstalledOcheck(t *testing.T) {
	sh := hookedAs(t, "ocheck-system")
	sh.Env = append(sh.Env, pathWith(filepath.Dir(binary(t))), noGo)
	expect(t, commit(t, sh, oracle.File{Name: "a.ml", Text: badGrade}), 1, "a.ml:2:3: error:")
	expect(t, commit(t, sh, oracle.File{Name: "a.ml", Text: goodGrade}), 0, "Passed")
}

// pre-commit shares the files out among a process for each core.
func TestHookInSeveralProcesses(t *testing.T) {
	var files []oracle.File
	for i := range 24 {
		files = append(files, oracle.File{Name: fmt.Sprintf("grade%d.ml", i), Text: badGrade})
	}
	r := commit(t, hooked(t, "require_serial: false"), files...)
	expect(t, r, 1)
	for _, f := range files {
		if n := strings.Count(r.Output(), f.Name+":2:3: error:"); n != 1 {
			t.Fatalf("%s is reported %d times:\n%s", f.Name, n, r.Output())
		}
	}
}
