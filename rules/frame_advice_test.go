package rules

import (
	"slices"
	"strings"
	"testing"

	"ocheck/analyses/witness"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

// adviceNames runs an advice rule on a file, and returns the last name quoted in each message.
func adviceNames(file *core.File, rule func(*frames, *core.Def) []Finding) []string {
	f := newFrames(witness.New(), nil)
	var names []string
	for _, def := range file.Defs {
		for _, finding := range rule(f, def) {
			parts := strings.Split(finding.Message, "`")
			names = append(names, parts[len(parts)-2])
		}
	}
	return names
}

func TestUnusedArgument(t *testing.T) {
	const loop = "let rec f d n = if n = 0 then 0 else f d (n - 1)\n"
	for source, want := range map[string][]string{
		loop:                                             {"d"},
		loop + "let g e = f e 1":                         {"d", "e"},
		loop + "let g l = List.map (f 0) l":              {"d"},
		loop + "let g l = List.fold_left f 0 l":          nil,
		"let g _ n = n\nlet f d n = g d n":               nil,
		"let g _e n = n\nlet h e = g e 1\nlet f d = h d": nil,
		"let g e n = n\nlet f d n = g d n":               {"d"},
		"let f l = let rec go d = function [] -> 0 | _ :: t -> go d t in go 0 l": {"d"},
		"let rec f d n = if n = 0 then 0 else g d n and g e n = f e (n - 1)":     {"d", "e"},
		"let rec f ~d n = if n = 0 then 0 else f (n - 1) ~d":                     {"d"},
		"type t = T of t list\nlet rec f d (T l) = List.iter (fun t -> f d t) l": {"d"},
		"let rec f _d n = if n = 0 then 0 else f _d (n - 1)":                     nil,
		"let f d n = n":            nil,
		"let f d = ignore d":       nil,
		"let f d = print_string d": nil,
		"let f d = Elsewhere.g d":  nil,
		"let f g d = g d":          nil,
		"let rec f a b n = if n = 0 then a else f b a (n - 1)":                                nil,
		"let rec f d n = if n = 0 then [%show d] else f d (n - 1)":                            nil,
		"let rec f d n = if n = 0 then object method m = d end else f d (n - 1)":              nil,
		"let g () = 0\nlet f u = g u":                                                         nil,
		"let f l = let rec go d n = if n = 0 then 0 else go d (n - 1) in List.map2 go l l":    nil,
		"module M : sig val f : int -> int -> int end = struct " + loop + "end":               nil,
		"module S = Set.Make (struct type t = int let g _ _ = 0 let compare a b = g a b end)": nil,
	} {
		if got := adviceNames(fronttest.Load(t, source), func(f *frames, def *core.Def) []Finding { return f.unusedArguments(def, true) }); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", source, got, want)
		}
	}
	exported := fronttest.Files{"a.ml": loop, "a.mli": "val f : int -> int -> int"}.Load(t, "a.ml")
	if got := adviceNames(exported, func(f *frames, def *core.Def) []Finding { return f.unusedArguments(def, true) }); got != nil {
		t.Errorf("an interface fixes f, but got %v", got)
	}
}

func TestNoopUpdate(t *testing.T) {
	const types = `type r = { x : int; y : int; o : int option }
type outer = { r : r; n : int }
type cell = { mutable v : int; w : int }
type 'a ghost = { g : int; h : int }
type 'a box = { item : 'a option; size : int }
`
	for source, want := range map[string][]string{
		"let f p = { p with x = p.x }":                                                                   {"x"},
		"let f p = { p with x = 1; y = p.y }":                                                            {"y"},
		"let f p = let x = p.x in { p with x }":                                                          {"x"},
		"let f ({ x; _ } as p) = { p with x }":                                                           {"x"},
		"let get p = p.x\nlet f p = { p with x = get p }":                                                {"x"},
		"let f s = { s with r = { s.r with x = s.r.x } }":                                                {"r", "x"},
		"let f l = List.map (fun p -> { p with x = p.x }) l":                                             {"x"},
		"let f g = let p = g () in { p with x = p.x }":                                                   {"x"},
		"let f p = match p.o with None -> { p with o = None } | Some _ -> p":                             {"o"},
		"let f p = match p.o with Some n -> { p with o = Some n } | None -> p":                           {"o"},
		"let rec f p n = if n = 0 then p else f { p with x = p.x } (n - 1)":                              {"x"},
		"let f p q = { p with x = q.x }":                                                                 nil,
		"let f p q = { p with x = q.x }\nlet g p = f p p":                                                nil,
		"let f p = let set q = { p with x = q.x } in set p":                                              nil,
		"let f p = { p with x = p.y }":                                                                   nil,
		"let f c p = { p with x = (if c then p.x else 0) }":                                              nil,
		"let f p = match p.o with Some _ -> { p with o = None } | None -> p":                             nil,
		"let f g = let p = g () in let q = g () in { p with x = q.x }":                                   nil,
		"let f r = let x = !r.x in r := { x = 0; y = 0; o = None }; { !r with x }":                       nil,
		"let f p = let rec go q n = if n = 0 then q else go { q with x = p.x; y = n } (n - 1) in go p 3": nil,
		"let f b = { b with item = b.item }":                                                             {"item"},
		"let f g b = match b.item with None -> { b with item = None } | Some x -> { b with item = g x }": nil,
		"let f p = let q = { p with y = 0 } in { q with x = p.x }":                                       {"x"},
		"let f c = { c with w = c.w }":                                                                   nil,
		"let f (a : int ghost) : bool ghost = { a with g = a.g }":                                        nil,
	} {
		if got := adviceNames(fronttest.Load(t, types+source), (*frames).noopUpdates); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", source, got, want)
		}
	}
}
