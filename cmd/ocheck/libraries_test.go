package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"ocheck/testkit/oracle"
)

// withLibraries points the case's configuration at a folder of installed libraries.
func (c *testCase) withLibraries(folder string) *testCase {
	c.files = append(c.files, oracle.File{Name: ".ocheck.toml", Text: "library-path = [" + strconv.Quote(folder) + "]\n"})
	return c
}

// debianLibraries is where Debian's compiler has its libraries. CI installs them for that compiler only.
const debianLibraries = "/usr/lib/ocaml"

// TestLibrariesOfTheSystem reads the real libraries that are installed beside the compiler, and has dune build each case.
func TestLibrariesOfTheSystem(t *testing.T) {
	oracle.Need(t, "ocamlc")
	oracle.Need(t, "dune")
	where := strings.TrimSpace(oracle.Shell{Dir: t.TempDir()}.Must(t, "ocamlc", "-where"))
	eachCase(t, filepath.Join("testdata", "installed", "system.txtar"), func(t *testing.T, c *testCase) {
		if _, err := os.Stat(filepath.Join(where, filepath.Base(t.Name()), "META")); err != nil {
			if where != debianLibraries {
				t.Skip("skipped: this compiler is not Debian's, and the library is not installed beside it")
			}
			oracle.Missing(t, "the library is not installed in "+where)
		}
		c.withLibraries(where).verify(t)
		oracle.Shell{Dir: c.layOut(t)}.Must(t, "dune", "exec", "--root", ".", "--profile", "release", "./main.bc")
	})
}

// TestALibraryThatDuneInstalled holds ocheck to the flags that the library was built with, which its sources do not show.
func TestALibraryThatDuneInstalled(t *testing.T) {
	oracle.Need(t, "dune")
	cases := readCases(t, filepath.Join("testdata", "installed", "own.txtar"))
	library := oracle.Shell{Dir: cases["library"].layOut(t)}
	library.Must(t, "dune", "build", "--root", ".", "@install")
	folder := filepath.Join(library.Dir, "_build", "install", "default", "lib")
	client := cases["client"].withLibraries(folder)
	client.verify(t)
	oracle.Shell{Dir: client.layOut(t), Env: []string{"OCAMLPATH=" + folder}}.Must(t, "dune", "exec", "--root", ".", "./main.bc")
}
