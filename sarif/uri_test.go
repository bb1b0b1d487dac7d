package sarif_test

import (
	"os"
	"path/filepath"
	"testing"

	"ocheck/rules"
	"ocheck/testkit/oracle"
)

func TestURIs(t *testing.T) {
	top, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{
		"repo/.git/HEAD", "repo/src/a.ml", "repo/src/deep/b.ml", "repo/test/t.ml", "repo/vendor/.git", "repo/vendor/v.ml",
		"worktree/.git", "worktree/src/w.ml", "plain/src/p.ml", "loose file.ml",
	} {
		oracle.Write(t, top, oracle.File{Name: name})
	}
	for link, target := range map[string]string{"alias": "repo/src", "repo/link.ml": "src/a.ml", "repo/short": "src/deep"} {
		if err := os.Symlink(target, filepath.Join(top, link)); err != nil {
			t.Fatal(err)
		}
	}
	for _, tt := range []struct{ name, dir, path, want string }{
		{"from the root", "repo", "./src/a.ml", "src/a.ml"},
		{"from a subfolder", "repo/src", "a.ml", "src/a.ml"},
		{"from a sibling folder", "repo/test", "../src/a.ml", "src/a.ml"},
		{"from above the repository", ".", "repo/src/a.ml", "src/a.ml"},
		{"from another repository", "worktree", "../repo/src/a.ml", "src/a.ml"},
		{"absolute path", "repo/test", filepath.Join(top, "repo/src/a.ml"), "src/a.ml"},
		{"linked working folder", "alias", "../test/t.ml", "test/t.ml"},
		{"linked file", "repo", "link.ml", "src/a.ml"},
		{"parent of a linked folder", "repo", "short/../a.ml", "src/a.ml"},
		{"deleted file in a linked folder", "repo", "short/gone.ml", "src/deep/gone.ml"},
		{"submodule", "repo", "vendor/v.ml", "vendor/v.ml"},
		{"worktree", "worktree/src", "w.ml", "src/w.ml"},
		{"no repository", "plain", "src/p.ml", "src/p.ml"},
		{"outside any root", "plain", "../loose file.ml", "file://" + top + "/loose%20file.ml"},
		{"reserved characters", "repo", "c:+ d/é#?%[1].ml", "c%3A%2B%20d/%C3%A9%23%3F%25%5B1%5D.ml"},
		{"Latin-1 name", "repo", "caf\xe9.ml", "caf%E9.ml"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			run := runOf(failure("f", rules.Place{Path: tt.path}))
			run.Dir = filepath.Join(top, tt.dir)
			got := write(t, run).Results[0].Locations[0].PhysicalLocation.ArtifactLocation
			expect(t, "uri", *got.URI, tt.want)
		})
	}
}
