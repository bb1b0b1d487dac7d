package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// edit is a hook's case: one file of a project has changed since the last run. It works on a copy of the project.
// Another binary, if one is named, is measured in turns with the first, so that both meet the same noise.
func (b *bench) edit(project, file, other string) error {
	dir := filepath.Join(b.scratch, "project")
	if err := copyProject(project, dir); err != nil {
		return err
	}
	text, err := os.ReadFile(filepath.Join(dir, file))
	if err != nil {
		return fmt.Errorf("%s is no file of %s: %w", file, project, errors.Unwrap(err))
	}
	binaries := []string{b.ocheck}
	if other != "" {
		if other, err = findBinary(other); err != nil {
			return err
		}
		binaries = []string{other, b.ocheck}
	}
	best, last := make([]sample, len(binaries)), sample{}
	// The first round fills the cache.
	for round := range b.runs + 1 {
		if err := writeFile(dir, file, fmt.Appendf(slices.Clip(text), "\nlet _edited x = assert (x + %d > x)\n", round+1)); err != nil {
			return err
		}
		for i, binary := range binaries {
			if last, err = b.once(dir, binary, "--jobs", strconv.Itoa(b.jobs), "--", file); err != nil {
				return err
			}
			if round == 1 || last.wall < best[i].wall {
				best[i] = last
			}
		}
	}
	cold, err := b.cold(dir, b.jobs, file)
	if err != nil {
		return err
	}
	if cold.report != last.report {
		return errors.New("ocheck's output depends on its cache")
	}
	table := b.table()
	fmt.Fprintf(table, "\t%sspeed\n", sampleHeadings)
	for i, binary := range binaries {
		fmt.Fprintf(table, "%s, after an edit\t%s%s\n", filepath.Base(binary), best[i].cells(), ratio(best[0].wall, best[i].wall))
	}
	fmt.Fprintf(table, "%s, no cache\t%s%s\n", filepath.Base(b.ocheck), cold.cells(), ratio(best[0].wall, cold.wall))
	return table.Flush()
}

// copyProject copies the regular files of a project, but for what builds and git keep.
func copyProject(from, to string) error {
	return fs.WalkDir(os.DirFS(from), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", from, err)
		case entry.IsDir() && path != "." && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "_build" || entry.Name() == "_opam"):
			return fs.SkipDir
		case !entry.Type().IsRegular():
			return nil
		}
		text, err := os.ReadFile(filepath.Join(from, path))
		if err != nil {
			return err
		}
		return writeFile(filepath.Join(to, filepath.Dir(path)), entry.Name(), text)
	})
}
