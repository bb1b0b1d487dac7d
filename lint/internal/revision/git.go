package revision

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"

	"ocheck/frontend/syntax"

	"ocheck/internal/repository"
)

// git runs git at the top of one working tree.
type git struct{ top string }

func (g git) abs(name string) string { return filepath.Join(g.top, filepath.FromSlash(name)) }

// command leaves out the variables that git sets for its hooks, which would turn a submodule's git to the outer repository.
func (g git) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir = g.top
	cmd.Env = repository.GitEnvironment()
	return cmd
}

func (g git) output(ctx context.Context, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := g.command(ctx, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	return string(out), failure(ctx, args[0], err, &stderr)
}

// failure puts git's own words in the place of its exit status.
func failure(ctx context.Context, command string, err error, stderr *bytes.Buffer) error {
	if err == nil {
		return nil
	}
	return cmp.Or(ctx.Err(), fmt.Errorf("git %s: %s", command, cmp.Or(strings.TrimSpace(stderr.String()), err.Error())))
}

// records runs a command that ends each record with a NUL.
func (g git) records(ctx context.Context, args ...string) ([]string, error) {
	out, err := g.output(ctx, args...)
	return strings.FieldsFunc(out, func(r rune) bool { return r == 0 }), err
}

// resolve returns the hash of the commit called name. That of HEAD is empty before the first commit.
func (g git) resolve(ctx context.Context, name string) (string, error) {
	shallow, err := g.output(ctx, "rev-parse", "--is-shallow-repository")
	if err != nil {
		return "", err
	}
	if commit := g.commit(ctx, name); commit != "" {
		return commit, nil
	}
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case name == "HEAD":
		return "", nil
	case strings.Contains(name, ".."):
		return "", errors.New("name one commit, not a range; for where a branch began, pass $(git merge-base MAIN HEAD)")
	case g.commit(ctx, "origin/"+name) != "":
		return "", fmt.Errorf("git knows no such revision; did you mean origin/%s?", name)
	case strings.TrimSpace(shallow) == "true":
		return "", errors.New("this is a shallow clone, and it lacks that revision; run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`")
	}
	return "", errors.New("git knows no such revision; name a commit, a branch or a tag, and `git fetch` it if it is on a remote")
}

// commit is empty if name is no commit. It takes two steps, since a suffix would become part of a name such as :/text.
func (g git) commit(ctx context.Context, name string) string {
	for _, suffix := range []string{"", "^{commit}"} {
		out, err := g.output(ctx, "rev-parse", "--verify", "--quiet", "--end-of-options", name+suffix)
		if name = strings.TrimSpace(out); err != nil || strings.HasPrefix(name, "^") {
			return ""
		}
	}
	return name
}

// blobs calls use with the text of each of objects, but for those too large to be source.
func (g git) blobs(ctx context.Context, objects []string, use func(i int, text []byte)) error {
	if len(objects) == 0 {
		return nil
	}
	var stderr bytes.Buffer
	cmd := g.command(ctx, "cat-file", "--batch")
	cmd.Stdin, cmd.Stderr = strings.NewReader(strings.Join(objects, "\n")+"\n"), &stderr
	pipe, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err == nil {
		err = readBlobs(bufio.NewReader(pipe), objects, use)
		_ = pipe.Close() // If reading stopped early, this ends git.
		err = cmp.Or(err, cmd.Wait())
	}
	return failure(ctx, "cat-file", err, &stderr)
}

func readBlobs(out *bufio.Reader, objects []string, use func(i int, text []byte)) error {
	for i, object := range objects {
		var size int
		header, _ := out.ReadString('\n')
		if _, err := fmt.Sscanf(header, object+" blob %d", &size); err != nil {
			return fmt.Errorf("the repository lacks the object %s", object)
		}
		if size <= syntax.MaxFileSize {
			text := make([]byte, size)
			if _, err := io.ReadFull(out, text); err != nil {
				return err
			}
			use(i, text)
			size = 0
		}
		if _, err := out.Discard(size + len("\n")); err != nil {
			return err
		}
	}
	return nil
}
