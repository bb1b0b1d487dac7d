package integration_test

import (
	"path/filepath"
	"testing"

	"ocheck/testkit/oracle"
)

func TestNeovim(t *testing.T) {
	oracle.Need(t, "nvim")
	const grade = `let letter score =
  (* é😀 *) match score with
  | s when s > 80 -> 'A'
  | s when s < Limits.pass -> 'B'
type student = { name : string; score : int }
let raise_by s n = { s with score = s.score + n }
`
	sh := project(t,
		oracle.File{Name: "init.lua", Text: documented(t, "Neovim 0.7 to 0.10")},
		oracle.File{Name: "session.lua", Text: read(t, "testdata", "session.lua")},
		oracle.File{Name: "limits.ml", Text: "let pass = 80\n"},
		oracle.File{Name: "grade.ml", Text: grade})
	home := t.TempDir()
	sh.Env = append(sh.Env, pathWith(filepath.Dir(binary(t))), "XDG_CONFIG_HOME="+home, "XDG_DATA_HOME="+home, "XDG_STATE_HOME="+home)
	expect(t, sh.Run(t, "nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "grade.ml", "-c", "luafile session.lua"), 0,
		"opened: match fails for `letter 80`",
		"underlined: match score with\n",
		"val letter : int -> char",
		"mended: **proved** (match)",
		"dependency: match fails for `letter 7",
		`ignored:   (* ocheck.ignore "match" *)`,
		`s.score + n } [@@ocheck.modifies "s.score"]`)
	if read(t, sh.Dir, "grade.ml") != grade {
		t.Error("the file was written, so the session tested no unsaved buffer")
	}
}
