package overlay_test

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"testing"

	"ocheck/lint/internal/overlay"
	"ocheck/testkit/oracle"
)

func TestOverlayReplacesAddsAndRemoves(t *testing.T) {
	dir := t.TempDir()
	at := func(name string) string { return filepath.Join(dir, filepath.FromSlash(name)) }
	oracle.Write(t, dir, oracle.File{Name: "a.ml", Text: "old"}, oracle.File{Name: "b.ml", Text: "kept"}, oracle.File{Name: "c.ml"})
	files := overlay.New(map[string][]byte{at("a.ml"): []byte("new"), at("d/e.ml"): []byte("added")}, []string{at("c.ml")})

	for name, want := range map[string]string{"a.ml": "new", "b.ml": "kept", "d/e.ml": "added"} {
		if got, err := files.ReadFile(at(name), 10); string(got) != want || err != nil || !files.Exists(at(name)) {
			t.Errorf("%s has %q, %v; want %q", name, got, err, want)
		}
		if _, err := files.ReadFile(at(name), 2); err == nil {
			t.Errorf("%s was read past the limit", name)
		}
	}
	if _, err := files.ReadFile(at("c.ml"), 10); !errors.Is(err, fs.ErrNotExist) || files.Exists(at("c.ml")) {
		t.Errorf("the removed file gives %v", err)
	}
	for folder, want := range map[string][]overlay.Entry{
		".": {{Name: "a.ml"}, {Name: "b.ml"}, {Name: "d", Type: fs.ModeDir}},
		"d": {{Name: "e.ml"}},
	} {
		if got, err := files.ReadDir(at(folder)); !slices.Equal(got, want) || err != nil {
			t.Errorf("%s lists %v, %v; want %v", folder, got, err, want)
		}
	}
	if got, want := files.Seen(), []string{dir, at("a.ml"), at("b.ml"), at("c.ml"), at("d"), at("d/e.ml")}; !slices.Equal(got, want) {
		t.Errorf("seen: %q, want %q", got, want)
	}
}
