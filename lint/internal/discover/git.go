package discover

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"ocheck/internal/repository"
)

// ignored holds the absolute paths that git ignores in one work tree. A folder stands for all that is in it.
type ignored map[string]bool

// covers reports whether path or a folder above it is ignored.
func (set ignored) covers(path string) bool {
	for below := ""; path != below; path, below = filepath.Dir(path), path {
		if set[path] {
			return true
		}
	}
	return false
}

// listIgnored lists the files that git does not track and would not add. It does not enter other repositories.
var listIgnored = []string{"-c", "core.fsmonitor=false", "ls-files", "-z", "--others", "--ignored", "--directory"}

// askGit returns what git ignores below top. Where top is no repository, or one that git
// will not open, the .gitignore files alone decide, as they would in a new repository.
func askGit(top string) (ignored, error) {
	if _, err := os.Lstat(filepath.Join(top, ".git")); err == nil {
		set, err := runGit(top, slices.Concat(listIgnored, []string{"--exclude-standard"}))
		if err == nil || errors.Is(err, exec.ErrNotFound) {
			return set, err
		}
	}
	empty, err := os.MkdirTemp("", "ocheck-git-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(empty) }()
	err = errors.Join(
		os.Mkdir(filepath.Join(empty, "objects"), 0o700),
		os.Mkdir(filepath.Join(empty, "refs"), 0o700),
		os.WriteFile(filepath.Join(empty, "HEAD"), []byte("ref: refs/heads/main\n"), 0o600))
	if err != nil {
		return nil, err
	}
	return runGit(top, slices.Concat([]string{"--git-dir", empty, "--work-tree", top}, listIgnored, []string{"--exclude-per-directory=.gitignore"}))
}

func runGit(top string, args []string) (ignored, error) {
	git := exec.Command("git", args...) //nolint:noctx // It only lists files.
	git.Dir = top
	git.Env = append(repository.GitEnvironment(), "GIT_CEILING_DIRECTORIES="+filepath.Dir(top))
	output, err := git.Output()
	if err != nil {
		return nil, err
	}
	set := ignored{}
	for name := range bytes.SplitSeq(output, []byte{0}) {
		if path := filepath.Join(top, filepath.FromSlash(string(name))); path != top {
			set[path] = true
		}
	}
	return set, nil
}
