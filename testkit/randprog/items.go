package randprog

import "strings"

// declarations open every program.
const declarations = `type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
type shape = Dot | Circle of int | Rect of int * int
type term = Num of int | Neg of term | Add of term * term
type point = { px : int; py : int }
type counter = { mutable hits : int; limit : int }
exception Stop of int
exception Resume of (int -> int)
`

// library holds the functions that forms may call. A program has those that it does call.
var library = []struct{ name, text string }{
	{"twice", `let twice f x = f (f x)`},
	{"compose", `let compose f g x = f (g x)`},
	{"iterate", `let rec iterate n f x = if n <= 0 then x else iterate (n - 1) f (f x)`},
	{"either", `let rec either a b n = if n <= 0 then a else either b a (n - 1)`},
	{"deep", `let deep f x = f x` + strings.Repeat("\nlet deep f x = deep f x", 13)},
	{"range", `let rec range i j = if i >= j then [] else i :: range (i + 1) j`},
	{"size", `let rec size = function Leaf -> 0 | Node (l, _, r) -> size l + 1 + size r`},
	{"eval", `let rec eval = function Num n -> n | Neg e -> - eval e | Add (a, b) -> eval a + eval b`},
	{"insert", `let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) -> if x < y then Node (insert x l, y, r) else Node (l, y, insert x r)`},
}

// parameterTypes are what a form's variable may stand for, the commonest most often.
var parameterTypes = func() (types []*typ) {
	for _, choice := range []struct {
		weight int
		text   string
	}{
		{44, "int"}, {4, "bool"}, {10, "list int"}, {4, "option int"}, {4, "pair int int"}, {3, "string"},
		{3, "shape"}, {3, "point"}, {2, "tree int"}, {2, "term"}, {3, "array int"}, {2, "ref int"},
		{2, "counter"}, {2, "float"}, {1, "char"}, {4, "fun int int"}, {1, "fun unit int"}, {1, "fun int bool"},
		{1, "list pair int int"}, {1, "list list int"}, {1, "list option int"}, {1, "list shape"},
		{1, "pair int list int"}, {1, "pair int float"}, {1, "option fun int int"}, {1, "list fun int int"},
	} {
		for range choice.weight {
			types = append(types, parseType(choice.text))
		}
	}
	return types
}()

// definitions are top-level items that define $f.
var definitions = []*form{
	newForm(8, "fun a b", "let $f ($x : {{type a}}) : {{type b}} =\n  {{b | x: a}}"),
	newForm(10, "fun int fun a b", "let $f ($n : int) ($x : {{type a}}) : {{type b}} =\n  {{b | n: int, x: a}}"),
	newForm(4, "fun int fun a b", "let $f ($n : int) ($x : {{type a}}) : {{type b}} =\n  assert ($n {{oneof >= > <>}} {{oneof 0 0 1}});\n  {{b | n: int, x: a}}"),
	newForm(4, "fun fun int a fun int b", "let $f ($g : int -> {{type a}}) ($n : int) : {{type b}} =\n  let $x = $g {{int | n: int}} in {{b | g: fun int a, n: int, x: a}}"),
	newForm(2, "fun int fun a b", "let $f ($n : int) : {{type fun a b}} =\n  let $r = ref {{int | n: int}} in\n  fun $x -> {{unit | n: int, x: a, r: ref int}}; {{b | n: int, x: a, r: ref int}}"),
	newForm(3, "fun 'a fun 'a fun int 'a", "let $f ($x : 'a) ($y : 'a) ($n : int) : 'a =\n  {{'a | n: int, x: 'a, y: 'a}}"),
	newForm(2, "fun 'a fun list 'a fun fun 'a int a", "let $f ($x : 'a) ($l : 'a list) ($g : 'a -> int) : {{type a}} =\n  {{a | x: 'a, l: list 'a, g: fun 'a int}}"),
	newForm(2, "a", "let $f : {{type a}} = {{a}}"),
	newForm(2, "ref int", "let $f = ref {{number}}"),
	newForm(1, "counter", "let $f = {{counter}}"),
	newForm(1, "pair int a", "let $f : int * ({{type a}}) = let $n = {{int}} in ({{int | n: int}}, {{a | n: int}})"),
	newForm(2, "fun int a", "let $f : int -> ({{type a}}) =\n  let $r = ref {{int}} in\n  fun $n -> {{claim | n: int, r: ref int}}; $r := {{int | n: int, r: ref int}}; {{a | n: int, r: ref int}}"),
	newForm(2, "fun ref int fun ref int a", "let $f ($r : int ref) ($s : int ref) : {{type a}} =\n  {{unit | r: ref int, s: ref int}}; $r := {{int | r: ref int, s: ref int}}; {{a | r: ref int, s: ref int}}"),
	newForm(1, "fun int a", "module F$m (X : sig val k : int end) = struct\n  let r = ref X.k\n  let f ($n : int) : {{type a}} = let $k = X.k and $r = r in incr r; {{claim | r: ref int, n: int, k: int}}; {{a | r: ref int, n: int, k: int}}\nend\n"+
		"module A$m = F$m (struct let k = {{number}} end)\nmodule B$m = F$m (struct let k = {{number}} end)\nlet $f ($i : int) = ignore (A$m.f $i); B$m.f {{int | i: int}}"),
	newForm(2, "fun int fun ref int a", `let rec $f ($n : int) ($r : int ref) : {{type a}} =
  if $n <= 0 then {{leaf a | r: ref int}} else begin
    {{unit | n: int, r: ref int}};
    let $x = $f ($n - 1) (if {{bool | n: int}} then $r else ref {{int | r: ref int}}) in {{a | n: int, r: ref int, x: a}} end`),
	newForm(2, "fun int fun a a", `let rec $f ($n : int) ($x : {{type a}}) : {{type a}} =
  if $n <= 0 then (if {{bool | x: a}} then raise (Stop {{int | n: int, x: a}}) else $x) else
  try $f ($n - 1) {{a | n: int, x: a}} with Stop $m when {{bool | n: int, m: int}} -> {{a | x: a, m: int}}`),

	newForm(7, "fun int a", `let rec $f ($n : int) : {{type a}} =
  if $n <= {{oneof 0 0 1}} then {{leaf a | n: int}} else
  let $r = $f ($n {{oneof -1 -1 -2 /2}}) in {{a | n: int, r: a}}`),
	newForm(6, "fun int fun a a", `let rec $f ($n : int) ($x : {{type a}}) : {{type a}} =
  if $n {{oneof <= <= =}} 0 then $x else $f ($n - {{oneof 1 1 2}}) {{a | n: int, x: a}}`),
	newForm(4, "fun int fun int fun int int", `let rec $f ($i : int) ($n : int) ($s : int) : int =
  {{claim | n: int, s: int, i: int}};
  if $i {{oneof >= >}} $n then {{leaf int | i: int, s: int}} else $f ($i + {{oneof 1 1 2}}) $n {{int | i: int, s: int}}`),
	newForm(2, "fun int int", `let rec $f ($n : int) : int =
  if $n > {{oneof 3 10}} then $n - {{oneof 1 2}} else $f ($f ($n + {{oneof 2 3}}))`),
	newForm(2, "fun int fun fun int a a", `let rec $f ($n : int) ($k : int -> {{type a}}) : {{type a}} =
  if $n <= 0 then $k {{leaf int | n: int}} else $f ($n - 1) (fun $r -> $k {{int | n: int, r: int}})`),
	newForm(3, "fun int fun a b", `let rec $f ($n : int) ($x : {{type a}}) : {{type b}} =
  if $n <= 0 then {{leaf b | n: int, x: a}} else $g ($n - 1) {{a | n: int, x: a}}
and $g ($m : int) ($y : {{type a}}) : {{type b}} =
  if $m <= 0 then {{leaf b | m: int, y: a}} else let $r = $f ($m - 1) $y in {{b | m: int, r: b}}`),
	newForm(6, "fun list a b", `let rec $f ($l : {{type list a}}) : {{type b}} = match $l with
  | [] -> {{leaf b}}
  | $h :: $t -> let $r = $f $t in {{b | t: list a, h: a, r: b}}`),
	newForm(4, "fun list a fun b b", `let rec $f ($l : {{type list a}}) ($x : {{type b}}) : {{type b}} = match $l with
  | [] -> $x
  | $h :: $t when {{bool | x: b, h: a}} -> $f $t {{b | h: a, x: b}}
  | _ :: $t -> $f $t $x`),
	newForm(3, "fun list a fun list b list c", `let rec $f ($l : {{type list a}}) ($m : {{type list b}}) : {{type list c}} = match $l, $m with
  | [], {{oneof [] [] _}} -> []
  | $x :: $t, $y :: $u -> {{c | x: a, y: b}} :: $f $t $u`),
	newForm(3, "fun int list a", `let rec $f ($n : int) : {{type list a}} =
  if $n <= 0 then [] else {{a | n: int}} :: $f ($n - 1)`),
	newForm(3, "fun tree int a", `let rec $f ($t : int tree) : {{type a}} = match $t with
  | Leaf -> {{leaf a}}
  | Node ($l, $x, $r) -> let $a = $f $l in let $b = $f $r in {{a | x: int, a: a, b: a}}`),
	newForm(2, "fun int tree int", `let rec $f ($n : int) : int tree =
  if $n <= 0 then Leaf else Node ($f ($n / 2), {{int | n: int}}, $f ($n / 3))`),
	newForm(2, "fun term a", `let rec $f ($e : term) : {{type a}} = match $e with
  | Num $n -> {{a | n: int}}
  | Neg $d -> let $r = $f $d in {{a | r: a}}
  | Add ($l, $m) -> let $a = $f $l in let $b = $f $m in {{a | a: a, b: a}}`),
}

// mains are top-level items that call the definitions and make claims of their results.
var mains = []*form{
	newForm(8, "unit", `let $f ($n : int) ($x : {{type p}}) : unit =
  let $r = {{call r | n: int, x: p}} in
  {{claim | n: int, x: p, r: r}};
  {{unit | n: int, x: p, r: r}}`),
	newForm(5, "unit", `let $f ($n : int) ($m : int) : unit =
  if $n {{oneof >= >}} 0 && $m {{oneof >= <= <>}} {{leaf int | n: int}} then
  let $r = {{call r | m: int, n: int}} in
  {{claim | m: int, n: int, r: r}};
  {{unit | m: int, n: int, r: r}}`),
	newForm(3, "unit", `let $f ($x : {{type p}}) ($y : {{type a}}) : unit =
  let $r = {{call r | y: a, x: p}} in
  let $s = {{call r | y: a, x: p, r: r}} in
  {{claim | y: a, x: p, r: r, s: r}};
  {{claim | y: a, x: p, s: r, r: r}}`),
	newForm(2, "unit", `let $g ($r : int ref) ($c : counter) ($h : unit -> int) : unit = {{unit | h: fun unit int, c: counter, r: ref int}}
let $f ($s : int ref) ($d : counter) ($k : unit -> int) : unit =
  let $n = !$s + $d.hits in
  $g {{ref int | s: ref int}} $d {{fun unit int | d: counter, s: ref int, k: fun unit int}};
  assert (!$s + $d.hits {{oneof = = <= >=}} $n)`),
	newForm(2, "unit", `module M$m : sig
  type t
  val make : int -> t
  val step : t -> int -> t
  val check : t -> unit
end = struct
  type t = {{type a}}
  let make ($n : int) : t = let $k = {{oneof abs (max(1)) succ}} $n in {{a | k: int}}
  let step ($x : t) ($i : int) : t = {{a | i: int, x: a}}
  let check ($y : t) : unit = {{claim | y: a}}; {{unit | y: a}}
end`),
	newForm(1, "unit", "let () =\n  let $r = {{call r}} in\n  {{claim | r: r}}"),
}
