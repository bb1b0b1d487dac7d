package syntax

import (
	"strings"
	"testing"
)

func checkInterface(t *testing.T, got []byte, want string) {
	t.Helper()
	brief := strings.NewReplacer(unknownType, "?", "Unknown_to_ocheck", "?", "\n", " ").Replace(string(got))
	if brief = strings.TrimSpace(brief); brief != want {
		t.Errorf("got  %s\nwant %s", brief, want)
	}
	if tree := mustParse(t, string(got), Interface); len(tree.Problems) > 0 {
		t.Errorf("%s does not parse: %v", got, tree.Problems)
	}
}

func TestLexerInterface(t *testing.T) {
	for source, want := range map[string]string{
		`(* rule none *) { open Parser exception Bad of int
		   let rec f x = { a = x } and ( +: ) a _ = a  let p, _ = 1, '}'  module M = struct end }
		 let digit = ['0'-'9' '{']
		 rule token = parse "{" { let rule x = 1 and y = 2 in A } | eof { EOF }
		 and text buffer = shortest _ { "}" }
		 { let last = 1 }`: "open Parser exception Bad of int val f : ? val ( +: ) : ? val p : ? module M : ? val token : ? val text : ? val last : ?",
		`rule main = parse _ { 1 }`:               "val main : ?",
		`{ include M } rule main = parse _ { 1 }`: "include ? val main : ?",
		`{ let x = 1 rule main = parse _ { 1 }`:   "include ?",
	} {
		checkInterface(t, LexerInterface([]byte(source)), want)
	}
}

func TestParserInterface(t *testing.T) {
	const menhir = "exception Error module MenhirInterpreter : ? module Incremental : ?"
	for source, want := range map[string]string{
		`%{ let x = "%token NO" %} /* %token NOT */
		 %token <int -> int> F G %token PLUS "+" EOF (* last *)
		 %left PLUS
		 %start <int> main other %type <int> term
		 %% main: EOF { 1 } %token LATE`: "type token = | F of (int -> int) | G of (int -> int) | PLUS | EOF " + menhir + " val main : ? val other : ?",
		`%parameter <X : S> %token A %start main %%`: "include ?",
		`%start main %%`: "include ?",
	} {
		checkInterface(t, ParserInterface([]byte(source)), want)
	}
}
