package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// The match on the second line of gap takes no score of 80.
const (
	gap = `let letter score =
  match score with
  | s when s > 80 -> 'A'
  | s when s < 80 -> 'B'
`
	whole = `let letter score =
  match score with
  | s when s >= 80 -> 'A'
  | s when s < 80 -> 'B'
`
	// user has a gap unless Size.limit is at least 10.
	user = "let f n = match n with m when m >= 10 -> 1 | m when m < Size.limit -> 0\n"
)

func TestDiagnosticsFollowTheBuffer(t *testing.T) {
	e := start(t, `{}`, "grade.ml", whole)
	e.open("grade.ml", whole)
	e.expect("grade.ml")

	e.edit("grade.ml", gap+"let curved score = letter (score + 5)\n")
	d := e.expect("grade.ml", "match")[0]
	contains(t, d.Message, "`curved 75`", "no clause takes")
	if got := fmt.Sprintf("%v %v %s", d.Range, d.Severity, d.Source); got != "{{1 2} {1 18}} 1 ocheck" {
		t.Errorf("got %s", got)
	}
	var calls []string
	for _, related := range d.RelatedInformation {
		calls = append(calls, fmt.Sprintf("%s:%d", related.Location.URI, related.Location.Range.Start.Line))
	}
	contains(t, strings.Join(calls, " "), e.uri("grade.ml")+":4")

	e.change("grade.ml", `{"range": {"start": {"line": 2, "character": 14}, "end": {"line": 2, "character": 14}}, "text": "="}`)
	e.expect("grade.ml")
	e.edit("grade.ml", gap)
	e.expect("grade.ml", "match")
	e.notify("textDocument/didClose", "{"+e.document("grade.ml")+"}")
	e.expect("grade.ml")
}

func TestBuffersThatHaveNoFile(t *testing.T) {
	e := start(t, `{}`)
	for _, name := range []string{"new/folder/grade.ml", "untitled:Untitled-1"} {
		e.open(name, gap)
		e.expect(name, "match")
	}
}

func TestALinkedFolderKeepsTheEditorsName(t *testing.T) {
	e := start(t, `{}`, "real/size.ml", "let limit = 10\n", "real/user.ml", user)
	e.must(os.Symlink("real", filepath.Join(e.dir, "link")))
	e.open("link/size.ml", "let limit = 9\n")
	e.open("link/user.ml", user)
	e.expect("link/user.ml", "match")
}

func TestHalfTypedCodeIsQuiet(t *testing.T) {
	const malformed = "let g x = x [@@ocheck.ignore 3]\n"
	e := start(t, `{}`)
	e.open("a.ml", gap)
	for _, rest := range []string{"let", "let g x = (x +", "let g x = match x with |", `let g = "abc`, "(* ocheck.ignore *)\nlet g x = assert (x >", "(* a", malformed} {
		e.edit("a.ml", gap+rest)
		e.expect("a.ml", "match")
	}
	// No other tool would tell of a malformed attribute, so saving does.
	e.notify("textDocument/didSave", "{"+e.document("a.ml")+"}")
	e.expect("a.ml", "match", "syntax")
}

func TestPositionsAreInTheClientsEncoding(t *testing.T) {
	const line = `(* é😀 *) let f n = match n with m when m > 0 -> 1 | m when m < 0 -> 0`
	for _, c := range []struct {
		capabilities string
		want         encoding
		column, mark int
	}{
		{`{}`, utf16Units, 20, 1},
		{`{"general": {"positionEncodings": ["utf-8", "utf-16"]}}`, utf8Units, 23, 3},
		{`{"general": {"positionEncodings": ["utf-7", "utf-32"]}}`, codePoints, 19, 1},
		{`{"offsetEncoding": ["utf-8"]}`, utf8Units, 23, 3},
	} {
		e := start(t, c.capabilities)
		if e.encoding != c.want {
			t.Errorf("%s gives %s", c.capabilities, e.encoding)
		}
		for before, want := range map[string][2]int{"": {0, c.column}, "\r\n\r\n": {2, c.column}, "(*\r*)\n": {2, c.column}, byteOrderMark: {0, c.column + c.mark}} {
			e.open("a.ml", before+line)
			r := e.expect("a.ml", "match")[0].Range
			if [2]int{int(r.Start.Line), int(r.Start.Character)} != want || int(r.End.Character) != want[1]+len("match n with") {
				t.Errorf("%s, after %q: the range is %v, want it to start at %v", c.want, before, r, want)
			}
			contains(t, e.hover("a.ml", want[0], want[1]), "**fails**")
			if text := e.hover("a.ml", want[0], want[1]-1); text != "" {
				t.Errorf("%s, after %q: before the check, hover has %q", c.want, before, text)
			}
		}
	}
}

func TestAnUnsavedDependencyCounts(t *testing.T) {
	e := start(t, `{}`, "size.ml", "let limit = 10\n", "user.ml", user)
	e.open("size.ml", "let limit = 10\n")
	e.open("user.ml", user)
	e.expect("user.ml")
	e.edit("size.ml", "let limit = 9\n")
	e.expect("user.ml", "match")
	e.open("user.mli", "")
	e.expect("user.ml")
	e.notify("textDocument/didClose", "{"+e.document("user.mli")+"}")
	e.expect("user.ml", "match")
	e.notify("textDocument/didClose", "{"+e.document("size.ml")+"}")
	e.expect("user.ml")
}

func TestChangesOnDiskAreNoticed(t *testing.T) {
	for name, watches := range map[string]bool{"reported": true, "polled": false} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			e := start(t, fmt.Sprintf(`{"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": %t}}}`, watches),
				"dune-project", "(lang dune 3.0)", "lib/dune", "(library (name lib) (libraries wide))", "lib/user.ml", user,
				"wide/dune", "(library (name wide) (wrapped false))", "wide/size.ml", "let limit = 10\n",
				"narrow/dune", "(library (name narrow) (wrapped false))", "narrow/size.ml", "let limit = 5\n")
			if watches {
				var registered protocol.RegistrationParams
				e.next("client/registerCapability", &registered)
				contains(t, fmt.Sprint(registered), "didChangeWatchedFiles", "**/dune", ".ocheck.toml")
			}
			write := func(name, text string) {
				e.write(name, text)
				if watches {
					e.notify("workspace/didChangeWatchedFiles", fmt.Sprintf(`{"changes": [{"uri": %q, "type": 2}]}`, e.uri(name)))
				}
			}
			e.open("lib/user.ml", user)
			e.expect("lib/user.ml")
			write("wide/size.ml", "let limit = 9\n")
			contains(t, e.expect("lib/user.ml", "match")[0].Message, "`f 9`")
			write("lib/dune", "(library (name lib) (libraries narrow))")
			contains(t, e.expect("lib/user.ml", "match")[0].Message, "`f 5`")
			write(".ocheck.toml", "disabel = ['match']")
			var message protocol.ShowMessageParams
			e.next("window/showMessage", &message)
			contains(t, message.Message, `did you mean "disable"`)
			write(".ocheck.toml", "[levels]\nmatch = 'note'")
			if d := e.expect("lib/user.ml", "match")[0]; d.Severity != protocol.DiagnosticSeverityInformation {
				t.Errorf("got %+v", d)
			}
		})
	}
}

func TestTheProjectsSettingsHideFindings(t *testing.T) {
	e := start(t, `{}`, ".ocheck.toml", "exclude = ['vendor']\nbaseline = 'known'", "known", `ocheck baseline 1
{"file":"src/old.ml","function":"letter","rule":"match","verdict":"fails","code":"match score with"}`)
	for name, rules := range map[string][]string{"vendor/a.ml": nil, "src/old.ml": nil, "src/new.ml": {"match"}} {
		e.open(name, gap)
		e.expect(name, rules...)
	}
}
