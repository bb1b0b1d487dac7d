package project_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ocheck/frontend/core"
	"ocheck/lint/internal/project"
)

// traits words the ways in which b is not the zero Build.
func traits(b core.Build) string {
	var words []string
	for word, holds := range map[string]bool{
		"test": b.Test, "internal": b.Internal, "untraced": b.Untraced,
		"noassert": b.Asserts == core.AssertsDropped, "maybe-noassert": b.Asserts == core.AssertsMaybe,
		"ppx": b.Reader == core.ReadByPpx, "cppo": b.Reader == core.ReadByCppo,
		"program": b.Reader == core.ReadByProgram, "unbuilt": b.Reader == core.ReadByNothing,
	} {
		if holds {
			words = append(words, word)
		}
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}

// TestBuild reads lines of "FILE TRAIT..." from the top of each archive.
func TestBuild(t *testing.T) {
	paths, _ := filepath.Glob("testdata/build/*.txtar")
	if len(paths) == 0 {
		t.Fatal("found no archives")
	}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		p := project.New(layOut(t, archive), 1<<20)
		for line := range strings.Lines(string(archive.Comment)) {
			file, want, _ := strings.Cut(strings.TrimSpace(line), " ")
			if file == "#" {
				continue
			}
			if got := traits(p.Build(filepath.FromSlash(file))); got != want {
				t.Errorf("%s: %s is %q, want %q", path, file, got, want)
			}
		}
	}
}

func TestLeavesOut(t *testing.T) {
	dir := layOut(t, txtar.Parse([]byte(`-- p/dune-project --
-- p/dune --
(dirs :standard _gen \ old*) (vendored_dirs vendor) (data_only_dirs fix*) (ignored_subdirs (data))
(subdir src (dirs :standard \ bar))
-- j/jbuild --
-- j/jbuild-ignore --
samples
`)))
	p := project.New(dir, 1<<20)
	for want, folders := range map[bool]string{
		true:  "p/vendor p/fixtures p/data p/older p/_tmp p/cram.t p/src/bar p/src/_x j/samples",
		false: "p p/src p/_gen p/bar p/src/vendor j/src _plain plain.t",
	} {
		for folder := range strings.FieldsSeq(folders) {
			if got := p.LeavesOut(filepath.Join(dir, folder)); got != want {
				t.Errorf("%s: got %t", folder, got)
			}
		}
	}
}

func TestLinkedFolders(t *testing.T) {
	dir := layOut(t, txtar.Parse([]byte(`-- p/dune-project --
-- p/bin/dune --
(include_subdirs unqualified) (executable (name main) (libraries flat whole))
-- p/bin/main.ml --
-- shared/option.ml --
-- flat/dune --
(library (name flat) (wrapped false))
-- flat/list.ml --
-- whole/dune-project --
-- whole/dune --
(library (public_name whole))
-- whole/whole.ml --
`)))
	for link, target := range map[string]string{"p/bin/more": "../../shared", "p/flat": "../flat", "p/whole": "../whole", "p/loop": "."} {
		if err := os.Symlink(target, filepath.Join(dir, link)); err != nil {
			t.Fatal(err)
		}
	}
	p := project.New(dir, 1<<20)
	for name, want := range map[string]string{"Option": "unknown", "List": "unknown", "Whole": "whole/whole.ml", "String": "outside"} {
		if got := meaning(p, "p/bin/main.ml", name); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestAnUnreadableDuneFileGetsARemark(t *testing.T) {
	p := project.New(layOut(t, txtar.Parse([]byte(`-- dune-project --
-- a/dune --
(library (name a) (flags -open Ops)
-- a/x.ml --
-- b/dune --
(* -*- tuareg -*- *)
-- b/x.ml --
`))), 1<<20)
	if opens := p.Build("a/x.ml").Opens; len(opens) != 1 || opens[0] == "Ops" {
		t.Errorf("want an unknown open, got %q", opens)
	}
	p.Build("b/x.ml")
	remarks := p.Remarks()
	if len(remarks) != 2 || !strings.Contains(remarks[0], "dune cannot be read (line 2: unclosed") || !strings.Contains(remarks[1], "script") {
		t.Errorf("got %q", remarks)
	}
}
