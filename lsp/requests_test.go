package lsp

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

const account = `type t = { owner : string; balance : int }

module Ops = struct
  let deposit a n =
    if n < 0 then raise Exit;
    { a with balance = a.balance + n }
  and size l = let n = List.length l in assert (n >= 0); n
end

let twice a = Ops.deposit (Ops.deposit a 1) (Size.half 4)
`

func TestHover(t *testing.T) {
	e := start(t, `{}`, "size.ml", "let half n = n / 2\n")
	e.open("account.ml", account)
	contains(t, e.hover("account.ml", 3, 8), "val Ops.deposit : t -> int -> t", "n >= 0", `[@@ocheck.raises "Exit"]`, `[@@ocheck.modifies "a.balance"]`)
	contains(t, e.hover("account.ml", 9, 20), "val Ops.deposit")
	contains(t, e.hover("account.ml", 9, 52), "val half : int -> int")
	contains(t, e.hover("account.ml", 6, 42), "**proved** (assert)")
	for _, nothing := range [][2]int{{0, 0}, {1, 0}, {3, 14}, {6, 30}, {99, 0}} {
		if text := e.hover("account.ml", nothing[0], nothing[1]); text != "" {
			t.Errorf("at %v, hover has %q", nothing, text)
		}
	}
	if text := e.hover("closed.ml", 0, 0); text != "" {
		t.Errorf("in a file that is not open, hover has %q", text)
	}
}

func TestHoverInPlainText(t *testing.T) {
	e := start(t, `{"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}`)
	e.open("grade.ml", gap)
	if text := e.hover("grade.ml", 0, 4) + e.hover("grade.ml", 1, 2); !strings.HasPrefix(text, "val letter") || strings.Contains(text, "**") {
		t.Errorf("got %q", text)
	}
}

func TestAPastedAttributeIsProved(t *testing.T) {
	e := start(t, `{}`)
	e.open("account.ml", account)
	actions := e.actions("account.ml", account, 4, 10)
	contains(t, actions[`ocheck: add [@@ocheck.modifies "a.balance"]`], "+ n }\n  [@@ocheck.modifies \"a.balance\"]\n  and size")
	contains(t, actions[`ocheck: add [@@ocheck.raises "Exit"]`], "+ n }\n  [@@ocheck.raises \"Exit\"]\n  and size")
	for title, text := range actions {
		e.edit("account.ml", text)
		e.expect("account.ml")
		contains(t, e.hover("account.ml", 6, 4), "**proved**")
		if e.actions("account.ml", text, 4, 10)[title] != "" {
			t.Errorf("%s is offered again", title)
		}
	}
}

func TestAnIgnoreHidesItsFinding(t *testing.T) {
	const body = "match n with m when m > 0 -> 1 | m when m < 0 -> 0"
	for _, c := range []struct {
		source string
		line   int
		titles []string
	}{
		{gap, 1, []string{"ocheck: ignore match in letter", "ocheck: ignore match on line 2"}},
		{strings.ReplaceAll(gap, "\n", "\r\n"), 1, []string{"ocheck: ignore match in letter", "ocheck: ignore match on line 2"}},
		// A comment would land in the string, or come between another and its line.
		{"let f n = print_string \"a\nb\"; " + body + ";;\n", 1, []string{"ocheck: ignore match in f"}},
		{"(* ocheck.ignore \"assert\" *)\nlet f n = " + body + " [@@inline] (* done *)\n", 1, []string{"ocheck: ignore match in f"}},
	} {
		e := start(t, `{}`)
		e.open("a.ml", c.source)
		actions := e.actions("a.ml", c.source, c.line, 0)
		maps.DeleteFunc(actions, func(title, _ string) bool { return !strings.Contains(title, "ignore match") })
		if got := slices.Sorted(maps.Keys(actions)); !slices.Equal(got, c.titles) {
			t.Errorf("%s\nhas the actions %q, want %q", c.source, got, c.titles)
		}
		for _, text := range actions {
			if strings.Contains(c.source, "\r") && strings.Count(text, "\r") != strings.Count(text, "\n") {
				t.Errorf("line endings are mixed in %q", text)
			}
			e.edit("a.ml", strings.Replace(text, "(* ocheck.ignore \"assert\" *)", "", 1))
			e.expect("a.ml")
		}
	}
}
