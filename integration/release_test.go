package integration_test

import (
	"debug/elf"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"ocheck/testkit/oracle"
)

// tagged is the version of the tests' release. The source names another.
const tagged = "9.8.7-rc1"

// release is the folder of the release that a tag gives. The clone that it was made from is gone.
var release = shared("the release", func(t *testing.T) string {
	dir := filepath.Join(scratch, "the release")
	withClone(t, func(clone string) {
		sh := shell(t, clone, "GOFLAGS=")
		sh.Must(t, "git", "tag", "v"+tagged)
		sh.Must(t, filepath.Join(clone, ".ci", "release"), dir)
		if left := sh.Must(t, "git", "status", "--porcelain", "--ignored"); left != "" {
			t.Errorf("the release left in the clone:\n%s", left)
		}
	})
	return dir
})

// artifact is the one file of the release that matches pattern.
func artifact(t *testing.T, pattern string) string {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("skipped: these are the forms for Linux")
	}
	oracle.Need(t, "bash", "tar", "dpkg", "dpkg-deb")
	found, _ := filepath.Glob(filepath.Join(release(t), pattern))
	if len(found) != 1 {
		t.Fatalf("the release has %q for %s", found, pattern)
	}
	return found[0]
}

func unpack(t *testing.T, archive string) string {
	t.Helper()
	dir := t.TempDir()
	shell(t, dir).Must(t, "tar", "-xzf", archive, "--strip-components=1")
	return dir
}

// offline is a shell in which Go can download nothing, and has no module stored.
func offline(t *testing.T, dir string) oracle.Shell {
	t.Helper()
	return shell(t, dir, "GOFLAGS=", "GOPROXY=off", "GOMODCACHE="+t.TempDir())
}

func TestReleaseHasChecksums(t *testing.T) {
	sums := artifact(t, "SHA256SUMS")
	expect(t, shell(t, filepath.Dir(sums)).Run(t, "sha256sum", "--check", "--strict", sums), 0, "-source.tar.gz: OK", "-linux-", ".deb: OK")
}

func TestReleasedBinaryIsStatic(t *testing.T) {
	dir := unpack(t, artifact(t, "*linux*.tar.gz"))
	file, err := elf.Open(filepath.Join(dir, "ocheck"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP || p.Type == elf.PT_DYNAMIC }) {
		t.Error("the binary is linked dynamically")
	}
	if !strings.Contains(read(t, dir, "THIRD-PARTY-NOTICES"), "== github.com/smacker/go-tree-sitter\n") {
		t.Error("the grammar's licence is not among the notices")
	}
	standsAlone(t, filepath.Join(dir, "ocheck"), tagged)
}

func TestDebInstallsAndIsRemoved(t *testing.T) {
	deb, root := artifact(t, "*.deb"), t.TempDir()
	oracle.Write(t, root, oracle.File{Name: "var/lib/dpkg/status"}, oracle.File{Name: "var/lib/dpkg/info/format", Text: "1\n"})
	dpkg := func(args ...string) oracle.Result {
		flags := []string{"--root", root, "--log", os.DevNull, "--force-not-root", "--force-bad-path"}
		return shell(t, root).Run(t, "dpkg", append(flags, args...)...)
	}
	expect(t, dpkg("--install", deb), 0, "ocheck (9.8.7~rc1)")
	ocheck := filepath.Join(root, "usr", "bin", "ocheck")
	standsAlone(t, ocheck, tagged)
	expect(t, dpkg("--remove", "ocheck"), 0)
	if _, err := os.Stat(ocheck); err == nil {
		t.Error("the command is still there")
	}
}

func TestSourceArchiveBuildsWithNoNetwork(t *testing.T) {
	source, ocheck := unpack(t, artifact(t, "*-source.tar.gz")), filepath.Join(t.TempDir(), "ocheck")
	offline(t, source).Must(t, "go", "build", "-trimpath", "-o", ocheck, "./cmd/ocheck")
	if err := os.RemoveAll(source); err != nil {
		t.Fatal(err)
	}
	standsAlone(t, ocheck, tagged)
}

// opamSwitch returns a function that runs opam on a new, empty switch, and the path at which that would have ocheck.
func opamSwitch(t *testing.T, sh oracle.Shell) (opam func(args ...string) oracle.Result, ocheck string) {
	t.Helper()
	oracle.Need(t, "opam", "rsync")
	root := filepath.Join(sh.Dir, "root")
	sh.Env = append(sh.Env, "OPAMROOT="+root, "OPAMSWITCH=test", "OPAMYES=1", "OPAMROOTISOK=1", "OPAMCOLOR=never")
	oracle.Write(t, sh.Dir, oracle.File{Name: "repository/repo", Text: `opam-version: "2.0"`})
	// The sandbox needs privileges that a container may lack, and would keep Go's build cache out.
	sh.Must(t, "opam", "init", "--bare", "--no-setup", "--no-opamrc", "--disable-sandboxing", "--bypass-checks", "empty", "./repository")
	sh.Must(t, "opam", "switch", "create", "test", "--empty")
	return func(args ...string) oracle.Result { return sh.Run(t, "opam", args...) }, filepath.Join(root, "test", "bin", "ocheck")
}

func TestOpamInstallsTheSourceArchive(t *testing.T) {
	archive := filepath.Join(t.TempDir(), "source.tar.gz") // A URL cannot have the space that the release's path has.
	if err := os.WriteFile(archive, []byte(read(t, artifact(t, "*-source.tar.gz"))), 0o600); err != nil {
		t.Fatal(err)
	}
	opam, ocheck := opamSwitch(t, offline(t, t.TempDir()))
	expect(t, opam("pin", "add", "ocheck", "file://"+archive), 0, "ocheck."+tagged)
	standsAlone(t, ocheck, tagged)
	expect(t, opam("remove", "ocheck"), 0)
	if _, err := os.Stat(ocheck); err == nil {
		t.Error("the command is still there")
	}
}

func TestOpamInstallsFromGit(t *testing.T) {
	clone := t.TempDir() // opam looks for a local repository's package in its working tree.
	shell(t, clone).Must(t, "git", "clone", origin(t).url, ".")
	url := "git+file://" + clone
	opam, _ := opamSwitch(t, offline(t, t.TempDir()))
	if r := opam("pin", "add", "ocheck", url); r.Status == 0 || !strings.Contains(r.Output(), "go mod download") {
		t.Errorf("with no Go modules at hand, opam says:\n%s", r.Output())
	}
	opam, ocheck := opamSwitch(t, shell(t, t.TempDir(), "GOFLAGS=", "GOPROXY=off"))
	expect(t, opam("pin", "add", "ocheck", url), 0)
	standsAlone(t, ocheck, "")
}

func TestBuildWithoutCgoAsksForACompiler(t *testing.T) {
	r := shell(t, oracle.Checkout(t), "CGO_ENABLED=0").Run(t, "go", "build", "-o", os.DevNull, "./cmd/ocheck")
	expect(t, r, 1, "ocheck needs a C compiler")
	expectAbsent(t, r, "undefined")
}

func TestWorkflowsPassActionlint(t *testing.T) {
	oracle.Need(t, "actionlint")
	withClone(t, func(dir string) {
		// Used from its own folder, the action is checked too, and so are the inputs that the manual gives it.
		local := strings.NewReplacer("OWNER/ocheck@REVISION", "./")
		steps := "      " + strings.ReplaceAll(strings.TrimSpace(documented(t, "Pull requests")), "\n", "\n      ")
		oracle.Write(t, filepath.Join(dir, ".github", "workflows"),
			oracle.File{Name: "scan.yml", Text: local.Replace(documented(t, "Code scanning"))},
			oracle.File{Name: "since.yml", Text: "on: pull_request\njobs:\n  ocheck:\n    runs-on: ubuntu-latest\n    steps:\n" + local.Replace(steps) + "\n"})
		expect(t, shell(t, dir).Run(t, "actionlint", "-verbose"), 0, "release.yml", "since.yml")
	})
}
