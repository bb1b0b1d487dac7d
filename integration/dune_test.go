package integration_test

import (
	"path/filepath"
	"testing"

	"ocheck/testkit/oracle"
)

// duneProject has the documented rule, and a library in lib.
func duneProject(t *testing.T, files ...oracle.File) oracle.Shell {
	t.Helper()
	oracle.Need(t, "dune", "ocamlc")
	sh := project(t,
		oracle.File{Name: ".gitignore", Text: "_build/\n"},
		oracle.File{Name: "dune-project", Text: "(lang dune 2.0)\n"},
		oracle.File{Name: "dune", Text: documented(t, "dune")},
		oracle.File{Name: "lib/dune", Text: "(library (name school) (flags (:standard -w -8)))\n"})
	oracle.Write(t, sh.Dir, files...)
	sh.Env = append(sh.Env, pathWith(filepath.Dir(binary(t))))
	return sh
}

func duneBuild(t *testing.T, sh oracle.Shell, target string, edits ...oracle.File) oracle.Result {
	t.Helper()
	oracle.Write(t, sh.Dir, edits...)
	return sh.Run(t, "dune", "build", "--root", ".", target)
}

func TestDuneRuleFollowsEdits(t *testing.T) {
	sh := duneProject(t)
	grade := func(text string) oracle.File { return oracle.File{Name: "lib/grade.ml", Text: text} }
	expect(t, duneBuild(t, sh, "@ocheck", grade(goodGrade)), 0)
	expect(t, duneBuild(t, sh, "@ocheck", grade(badSyntax)), 1, `File "lib/grade.ml", line 1, characters `)
	expect(t, duneBuild(t, sh, "@ocheck", grade(badGrade)), 1, `File "lib/grade.ml", line`, "letter 80")
	expect(t, duneBuild(t, sh, "@ocheck", grade(goodGrade)), 0)
}

func TestDuneRuleGivesTheCompilersPlace(t *testing.T) {
	const place = `File "lib/a.ml", line 2, characters 2-16:`
	sh := duneProject(t, oracle.File{Name: "lib/a.ml", Text: "let f x : unit =\n  assert (x > 0)\n"})
	expect(t, duneBuild(t, sh, "@ocheck"), 1, place)
	// The compiler's error for an expression of the same extent.
	expect(t, duneBuild(t, sh, "@check", oracle.File{Name: "lib/a.ml", Text: "let f x : char =\n  assert (x > 0)\n"}), 1, place)
}

func TestDuneRuleSkipsGeneratedAndExcludedFiles(t *testing.T) {
	sh := duneProject(t,
		oracle.File{Name: "lib/grade.ml", Text: goodGrade},
		oracle.File{Name: ".ocheck.toml", Text: `exclude = ["vendor/**"]`},
		oracle.File{Name: "vendor/a.ml", Text: badSyntax},
		oracle.File{Name: "gen/dune", Text: `(rule (write-file made.ml "let x = )"))`})
	expect(t, duneBuild(t, sh, "gen/made.ml"), 0)
	expect(t, duneBuild(t, sh, "@ocheck"), 0)
}
