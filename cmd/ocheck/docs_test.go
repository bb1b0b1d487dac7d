package main

import (
	"cmp"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"ocheck/testkit/oracle"
)

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```")
	prompt       = regexp.MustCompile(`(?m)^\$ `)
	invocation   = regexp.MustCompile(`^(?:ocheck|go run \./cmd/ocheck)( [^#]*)?(?:#.*)?$`)
	seconds      = regexp.MustCompile(`\d+\.\d+ s\b`)
)

var update = flag.Bool("update", false, "put what ocheck prints in the place of the manual's examples that differ")

// TestDocs runs, from the top of the checkout, each `$ ocheck` or `$ go run ./cmd/ocheck`
// in a console block of the README or the manual. What follows the command must be its
// stdout and then its stderr, times aside. A line of "..." stands for any lines.
func TestDocs(t *testing.T) {
	root := oracle.Checkout(t)
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	top, _ := filepath.Glob(filepath.Join(root, "*.md"))
	shell := oracle.Shell{Dir: root, Env: []string{"OCHECK_CACHE=" + t.TempDir(), "NO_COLOR=1"}}
	count := 0
	for _, page := range append(pages, top...) {
		text := read(t, page)
		for _, example := range examplesIn(text) {
			count++
			switch got := shell.Run(t, "ocheck", example.args...).Output(); {
			case resembles(got, example.output):
			case *update:
				gap := example.output[len(strings.TrimRight(example.output, "\n")):]
				text = strings.Replace(text, example.command+example.output, example.command+strings.TrimRight(got, "\n")+cmp.Or(gap, "\n"), 1)
				oracle.Write(t, filepath.Dir(page), oracle.File{Name: filepath.Base(page), Text: text})
			default:
				t.Errorf("%s has\n%s%s\nbut the output is this, which -update puts in its place:\n%s", filepath.Base(page), example.command, example.output, got)
			}
		}
	}
	if count == 0 {
		t.Error("the manual has no examples")
	}
}

type example struct {
	command, output string // as on the page, with their line ends
	args            []string
}

func examplesIn(page string) []example {
	var found []example
	for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
		for _, text := range prompt.Split(block[1], -1)[1:] {
			command, output, _ := strings.Cut(text, "\n")
			if m := invocation.FindStringSubmatch(command); m != nil {
				found = append(found, example{"$ " + command + "\n", output, strings.Fields(m[1])})
			}
		}
	}
	return found
}

func resembles(got, want string) bool {
	pattern := "^"
	for line := range strings.Lines(seconds.ReplaceAllString(strings.TrimRight(want, "\n")+"\n", "0.0 s")) {
		if strings.TrimSpace(line) == "..." {
			pattern += `(.*\n)*`
		} else {
			pattern += regexp.QuoteMeta(line)
		}
	}
	return regexp.MustCompile(pattern + "$").MatchString(seconds.ReplaceAllString(got, "0.0 s"))
}

func TestEveryFlagIsDocumented(t *testing.T) {
	page := read(t, filepath.Join(oracle.Checkout(t), "docs", "cli.md"))
	newCommand().Flags().VisitAll(func(f *pflag.Flag) {
		if !strings.Contains(page, "| `--"+f.Name) {
			t.Errorf("docs/cli.md has no row for --%s", f.Name)
		}
	})
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
