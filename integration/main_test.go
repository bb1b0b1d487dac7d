// Package integration_test uses ocheck as its manual says to: installed from a
// clone, and run by pre-commit, dune, Neovim and the GitHub action;
// or installed from a release.
package integration_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"ocheck/testkit/oracle"
)

// buildTimeout allows for compiling the grammar on a cold, busy machine.
const buildTimeout = 8 * time.Minute

// noGo is a setting under which every build with Go fails.
const noGo = "GOFLAGS=-no-such-flag"

// scratch holds what the tests share.
var scratch string

func TestMain(m *testing.M) {
	// Under a git hook, these would point every git command at the developer's repository.
	for _, pair := range os.Environ() {
		if name, _, _ := strings.Cut(pair, "="); strings.HasPrefix(name, "GIT_") {
			os.Unsetenv(name)
		}
	}
	var err error
	if scratch, err = os.MkdirTemp("", "ocheck-integration"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

// shared makes its value in the first test that asks for it.
func shared[T any](what string, build func(*testing.T) T) func(*testing.T) T {
	var (
		once  sync.Once
		value *T
	)
	return func(t *testing.T) T {
		t.Helper()
		oracle.Need(t, "go", "git")
		once.Do(func() { value = new(build(t)) })
		if value == nil {
			t.Fatalf("an earlier test could not make %s", what)
		}
		return *value
	}
}

// environment keeps the user's git settings and ocheck cache out of the tests.
// It keeps Go's caches in, although pre-commit moves GOPATH, and with -trimpath
// every build shares one compilation of the grammar, which takes over a minute.
var environment = shared("the environment", func(t *testing.T) []string {
	env := []string{
		"GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1",
		"GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@example.invalid",
		"GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@example.invalid",
		"XDG_CACHE_HOME=" + filepath.Join(scratch, "cache"),
		"PRE_COMMIT_HOME=" + filepath.Join(scratch, "pre-commit"), "SKIP=", "NO_COLOR=1",
		"GOFLAGS=-trimpath", "OCHECK_CACHE=",
	}
	for _, name := range []string{"GOCACHE", "GOMODCACHE"} {
		env = append(env, name+"="+strings.TrimSpace(oracle.Shell{}.Must(t, "go", "env", name)))
	}
	return env
})

func shell(t *testing.T, dir string, env ...string) oracle.Shell {
	t.Helper()
	return oracle.Shell{Dir: dir, Env: slices.Concat(environment(t), env), Timeout: buildTimeout}
}

type repository struct{ url, revision string }

// origin is a repository whose one commit is the working tree, so that a change
// is tested before it is committed.
var origin = shared("the repository", func(t *testing.T) repository {
	checkout, dir := oracle.Checkout(t), filepath.Join(scratch, "origin.git")
	dependOn(t, checkout)
	shell(t, scratch).Must(t, "git", "init", "--bare", dir)
	sh := shell(t, checkout, "GIT_DIR="+dir, "GIT_WORK_TREE="+checkout)
	sh.Must(t, "git", "add", "--all")
	sh.Must(t, "git", "commit", "--message", "Snapshot")
	return repository{"file://" + filepath.ToSlash(dir), strings.TrimSpace(sh.Must(t, "git", "rev-parse", "HEAD"))}
})

// dependOn lists every folder under root. The cache of go test sees only what
// this process reads, and would otherwise keep a result after the source changed.
func dependOn(t *testing.T, root string) {
	t.Helper()
	err := filepath.WalkDir(root, func(_ string, d fs.DirEntry, err error) error {
		if err == nil && d.IsDir() && d.Name() == ".git" {
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// withClone lends a fresh clone.
func withClone(t *testing.T, use func(dir string)) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "clone")
	defer os.RemoveAll(dir)
	shell(t, scratch).Must(t, "git", "clone", origin(t).url, dir)
	use(dir)
}

// binary is the path of an ocheck installed from a clone that is gone.
var binary = shared("the binary", func(t *testing.T) string {
	bin := filepath.Join(scratch, "bin")
	withClone(t, func(dir string) { shell(t, dir, "GOBIN="+bin).Must(t, "go", "install", "./cmd/ocheck") })
	return filepath.Join(bin, "ocheck")
})

// pathWith is the PATH setting that looks in dir first.
func pathWith(dir string) string {
	return "PATH=" + dir + string(os.PathListSeparator) + os.Getenv("PATH")
}
