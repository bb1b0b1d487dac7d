// Package revision compares a run with an earlier git revision. It asks git how
// the working tree differs from the revision, gives the old files as an overlay,
// and pairs the findings of the two. It writes nothing, and checks nothing out.
package revision

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"ocheck/internal/repository"
	"ocheck/lint/internal/overlay"
)

// Revision is one commit, as what differs from the working tree. Its paths are absolute.
// What git ignores, such as a local opam switch, is taken to have been there all along.
type Revision struct {
	files   map[string]bool   // all that the commit has
	changed map[string][]byte // the old text of files that were edited or deleted
	added   []string
}

// Read finds the commit called name, in the repository that the folder dir is in.
// Its errors say what to do.
func Read(ctx context.Context, dir, name string) (*Revision, error) {
	if _, err := exec.LookPath("git"); err != nil {
		return nil, errors.New("git is not on the PATH; install it, or use a baseline")
	}
	g := git{repository.Top(dir)}
	if g.top == "" {
		return nil, fmt.Errorf("%s is in no git repository; outside one, use a baseline", dir)
	}
	commit, err := g.resolve(ctx, name)
	if err != nil {
		return nil, err
	}
	r := &Revision{files: map[string]bool{}, changed: map[string][]byte{}}
	if commit == "" {
		return r, nil
	}
	return r, r.add(ctx, g, commit)
}

// Has reports whether the revision has a file at path.
func (r *Revision) Has(path string) bool { return r.files[path] }

// Changed lists, sorted, the revision's files that have since been edited or deleted.
func (r *Revision) Changed() []string { return slices.Sorted(maps.Keys(r.changed)) }

// Overlay turns the working tree back into the revision.
func (r *Revision) Overlay() *overlay.FS {
	return overlay.New(r.changed, slices.DeleteFunc(slices.Clone(r.added), r.Has))
}

// The modes of git's tree entries, other than regular files.
const (
	modeAbsent    = "000000"
	modeLink      = "120000"
	modeSubmodule = "160000"
)

// add takes in one repository at commit, with its submodules.
func (r *Revision) add(ctx context.Context, g git, commit string) error {
	entries, err := g.records(ctx, "ls-tree", "-r", "-z", commit)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		head, name, _ := strings.Cut(entry, "\t") // MODE TYPE OBJECT, a tab, the name
		fields, path := strings.Fields(head), g.abs(name)
		r.files[path] = true
		if _, err := os.Lstat(filepath.Join(path, ".git")); fields[0] != modeSubmodule || err != nil {
			continue
		}
		submodule := git{path}
		if _, err = submodule.resolve(ctx, fields[2]); err == nil {
			err = r.add(ctx, submodule, fields[2])
		}
		if err != nil {
			return fmt.Errorf("in the submodule %s: %w", name, err)
		}
	}
	untracked, err := g.records(ctx, "ls-files", "-z", "--others", "--exclude-standard")
	if err != nil {
		return err
	}
	for _, name := range untracked {
		r.added = append(r.added, g.abs(name))
	}
	return r.addChanges(ctx, g, commit)
}

func (r *Revision) addChanges(ctx context.Context, g git, commit string) error {
	changes, err := g.records(ctx, "diff", "--raw", "-z", "--no-abbrev", "--no-renames", "--no-ext-diff", commit, "--")
	if err != nil {
		return err
	}
	var paths, objects []string
	for change := range slices.Chunk(changes, 2) { // :OLD-MODE MODE OLD-OBJECT OBJECT STATUS, then the name
		fields, path := strings.Fields(strings.TrimLeft(change[0], ":")), g.abs(change[1])
		switch fields[0] {
		case modeAbsent:
			r.added = append(r.added, path)
		case modeLink, modeSubmodule:
		default:
			paths, objects = append(paths, path), append(objects, fields[2])
		}
	}
	return g.blobs(ctx, objects, func(i int, text []byte) { r.changed[paths[i]] = text })
}
