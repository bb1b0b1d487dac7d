package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// compare runs both tools on a copy of the sources in folder, so that they read the same files.
func (b *bench) compare(folder string, flags []string, each bool) error {
	dir := filepath.Join(b.scratch, "sources")
	names, lines, err := copySources(folder, dir)
	if err != nil {
		return err
	}
	built := filepath.Join(b.scratch, "built")
	if err := os.Mkdir(built, 0o755); err != nil {
		return err
	}
	c, err := b.newCompiler(dir, built, names, flags)
	if err != nil {
		return err
	}
	costs, serial, err := c.oneByOne()
	if err != nil {
		return err
	}
	if each {
		if err := b.compareEach(dir, names, costs); err != nil {
			return err
		}
	}
	fmt.Fprintf(b.out, "%d files, %d lines\n", len(names), lines)
	return b.compareWhole(c, costs, serial)
}

// compareWhole gives both tools one core, and then as many as they may have.
func (b *bench) compareWhole(c *compiler, costs map[string]sample, serial sample) error {
	table := b.table()
	fmt.Fprintf(table, "\t%sspeed\n", sampleHeadings)
	var reports []string
	for _, jobs := range slices.Compact([]int{1, b.jobs}) {
		theirs, err := serial, error(nil)
		if jobs > 1 {
			theirs, err = b.fastestOf(func() (sample, error) { return c.inParallel(jobs, costs) })
		}
		if err != nil {
			return err
		}
		ours, err := b.cold(c.dir, jobs, ".")
		if err != nil {
			return err
		}
		reports = append(reports, ours.report)
		fmt.Fprintf(table, "ocamlc, %d at a time\t%s1.00x\n", jobs, theirs.cells())
		fmt.Fprintf(table, "ocheck --jobs %d\t%s%s\n", jobs, ours.cells(), ratio(theirs.wall, ours.wall))
	}
	if len(slices.Compact(reports)) > 1 {
		return errors.New("ocheck's output depends on --jobs")
	}
	return table.Flush()
}

// compareEach is how a hook sees it: ocheck starts afresh, and reads what the file needs from source.
func (b *bench) compareEach(dir string, names []string, costs map[string]sample) error {
	table := b.table()
	fmt.Fprintln(table, "file\tocamlc\tocheck\tspeed")
	for _, name := range names {
		if strings.HasSuffix(name, ".mli") && slices.Contains(names, strings.TrimSuffix(name, "i")) {
			continue
		}
		compiler := costs[name]
		compiler.add(costs[name+"i"])
		s, err := b.cold(dir, b.jobs, name)
		if err != nil {
			return err
		}
		fmt.Fprintf(table, "%s\t%.3f s\t%.3f s\t%s\n", name, compiler.wall.Seconds(), s.wall.Seconds(), ratio(compiler.wall, s.wall))
	}
	fmt.Fprintln(table)
	return table.Flush()
}

func copySources(from, to string) (names []string, lines int, err error) {
	entries, err := os.ReadDir(from)
	if err != nil {
		return nil, 0, err
	}
	for _, entry := range entries {
		name := entry.Name()
		if extension := filepath.Ext(name); extension != ".ml" && extension != ".mli" {
			continue
		}
		text, err := os.ReadFile(filepath.Join(from, name))
		if err == nil {
			err = writeFile(to, name, text)
		}
		if err != nil {
			return nil, 0, err
		}
		names = append(names, name)
		lines += bytes.Count(text, []byte("\n"))
	}
	if names == nil {
		return nil, 0, fmt.Errorf("%s has no OCaml files", from)
	}
	return names, lines, nil
}

func writeFile(dir, name string, text []byte) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, name), text, 0o644)
}
