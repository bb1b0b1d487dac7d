package randprog

// hazards are the expressions on which an analysis is likeliest to lose track:
// aliases, functions that escape or hold state, and effects in an unusual order.
var hazards = []*form{
	// Aliases.
	newForm(1, "a", "(let $r = ref {{int}} and $s = ref {{int}} in let $l = [$r; $s; $r] in\n  List.iter (fun $x -> $x := {{int | x: ref int}}) $l; {{claim | s: ref int, r: ref int}}; {{a | s: ref int, r: ref int}})"),
	newForm(1, "a", "(let $r = ref {{int}} in let $p = ref (ref {{int}}) in if {{bool}} then $p := $r;\n  !$p := {{int | r: ref int}}; {{claim | r: ref int}}; {{a | r: ref int}})"),
	newForm(1, "a", "(let $r = ref {{int}} in let $v = {{oneof Array.make(2) (fun(x)->[|x;x|])}} $r in\n  {{claim | r: ref int}}; incr $v.(1); {{claim | r: ref int}}; {{a | r: ref int}})"),
	newForm(1, "a", "(let $r = ref {{int}} in let $s = (either $r (ref 0) {{leaf int}}) in $s := {{int | r: ref int}};\n  {{claim | s: ref int, r: ref int}}; {{a | s: ref int, r: ref int}})"),
	newForm(1, "a", "(let $f $x $y = $x := {{int | y: ref int}}; $y := {{int | x: ref int}}; !$x in let $r = ref {{int}} in\n  let $n = $f $r (if {{bool}} then $r else ref {{int}}) in {{claim | r: ref int, n: int}}; {{a | r: ref int, n: int}})"),
	newForm(1, "a", "(let $c = {{counter}} in let $d = { $c with limit = {{int}} } in\n  $c.hits <- {{int}}; {{claim | c: counter, d: counter}}; {{a | c: counter, d: counter}})"),
	newForm(8, "bool", `(let $r = {{ref int}} in let $s = if {{bool}} then $r else ref !$r in $r {{oneof == != =}} $s)`),

	// State that may or may not be left alone.
	newForm(60, "unit", "(let $r = {{leaf ref int}} in let $k = !$r in ignore {{call r | r: ref int}}; assert (!$r {{oneof = = <= >=}} $k))"),
	newForm(30, "unit", "(let $r = {{leaf ref int}} in $r := 0; {{unit | r: ref int}}; assert (!$r = 0))"),
	newForm(40, "unit", "(let $c = {{leaf counter}} in let $k = $c.hits in ignore {{call r | c: counter}}; assert ($c.hits = $k))"),
	newForm(40, "int", "(let $r = {{leaf ref int}} in let $k = !$r in ignore {{call r | r: ref int}}; !$r - $k)"),
	newForm(1, "a", "(let $r = ref 0 in (try ignore ((if {{bool}} then raise Exit), (if {{bool}} then incr $r)) with Exit -> assert (!$r = 0)); {{a}})"),

	// Functions that are stored, thrown or built by recursion.
	newForm(1, "a", "(let $h = ref {{fun int b}} in if {{bool}} then $h := (let $g = !$h in fun $n -> $g {{int | n: int}});\n  let $x = !$h {{int}} in {{claim | x: b}}; {{a | x: b}})"),
	newForm(1, "a", "(let $r = ref {{int}} in let $h = ref ignore in\n  for $i = 0 to {{leaf int}} mod 3 do !$h $i; $h := (fun $n -> {{claim | r: ref int, i: int, n: int}}; $r := {{int | r: ref int, n: int}}) done;\n  {{claim | r: ref int}}; {{a | r: ref int}})"),
	newForm(1, "a", "(let $r = ref {{int}} in let $v = [|(fun $n -> {{claim | r: ref int, n: int}}; $r := $n); ignore|] in\n  {{unit | r: ref int}}; $v.({{int}} land 1) {{int}}; {{claim | r: ref int}}; {{a | r: ref int}})"),
	newForm(1, "a", "(let $r = ref {{int}} in try if {{bool}} then raise (Resume (fun $n -> {{claim | r: ref int, n: int}}; incr $r; {{int | n: int}})); {{a | r: ref int}}\n  with Resume $k -> {{unit | r: ref int}}; let $m = $k {{int}} in {{claim | m: int, r: ref int}}; {{a | m: int, r: ref int}})"),
	newForm(1, "a", "(let $r = ref {{int}} in let rec $f $n $k = if $n <= 0 then $k {{leaf int}} else\n  $f ($n - 1) (fun $x -> {{unit | r: ref int, n: int, x: int}}; $k {{int | r: ref int, n: int, x: int}}) in\n  $f ({{int}} mod 4) (fun $y -> {{claim | r: ref int, y: int}}; {{a | r: ref int, y: int}}))"),
	newForm(4, "fun int int", "(let rec $f $n = if $n <= 0 then {{fun int int}} else let $g = $f ($n - 1) in\n  fun $x -> {{claim | n: int, x: int}}; $g {{int | n: int, x: int}} {{oneof + -}} {{leaf int | n: int}} in $f ({{int}} mod 5))"),
	newForm(1, "a", "(let $m $k = let $r = ref $k in ((fun $n -> $r := {{int | r: ref int, n: int}}), fun () -> !$r) in\n  let ($s, $g) = $m {{int}} and ($t, $h) = $m {{int}} in $s {{int}}; if {{bool}} then $t {{int}};\n  let $x = $g () and $y = $h () in {{claim | x: int, y: int}}; {{a | x: int, y: int}})"),
	newForm(1, "a", "(let $f $x = {{unit | x: int}}; fun $y -> {{b | x: int, y: int}} in let $g = $f {{int}} in {{unit}}; {{a | g: fun int b}})"),
	newForm(1, "a", "(let rec $f $i $x = if $i <= 0 then $x else $g ($i - 1) {{a | i: int, x: a}}\n  and $g $j $y = {{claim | y: a, j: int}}; if $j <= 0 then {{leaf a | y: a}} else $f ($j - {{oneof 1 2}}) $y in $f ({{int}} mod 6) {{a}})"),
	newForm(1, "a", "(let $p $x $y = if $x {{oneof < <= =}} $y then $x else $y in let $n = $p {{int}} {{int}} and $z = $p {{b}} {{b}} in\n  {{claim | z: b, n: int}}; {{a | z: b, n: int}})"),

	// Effects in an unusual order.
	newForm(1, "a", "(let $r = ref {{int}} in let ($x, $y) = (({{unit | r: ref int}}; incr $r; {{int | r: ref int}}), ({{claim | r: ref int}}; {{int | r: ref int}})) in\n  {{claim | r: ref int, x: int, y: int}}; {{a | r: ref int, x: int, y: int}})"),
	newForm(1, "a", "(let $r = ref {{int}} in (try ignore ((incr $r; 1) + {{int | r: ref int}} / {{leaf int}}) with _ -> {{claim | r: ref int}}); {{a | r: ref int}})"),
	newForm(1, "a", "(let $r = ref {{int}} in let $z = lazy (incr $r; {{b | r: ref int}}) in {{unit | r: ref int}};\n  if {{bool}} then ignore (Lazy.force $z); {{unit | r: ref int}}; let $x = Lazy.force $z in {{claim | x: b, r: ref int}}; {{a | x: b, r: ref int}})"),
	newForm(1, "a", "(let $r = ref {{int}} in (try for $i = 0 to {{leaf int}} do $r := {{int | i: int, r: ref int}}; if {{bool | i: int, r: ref int}} then raise (Stop $i); decr $r done\n  with Stop $n -> {{claim | n: int, r: ref int}}); {{claim | r: ref int}}; {{a | r: ref int}})"),
	newForm(1, "a", "(let $r = ref {{int}} in match {{int}} with $n when (incr $r; {{bool | r: ref int, n: int}}) -> {{a | r: ref int}}\n  | $m -> {{claim | m: int, r: ref int}}; {{a | m: int, r: ref int}})"),
	newForm(1, "a", "(let $r = ref {{int}} in (try Fun.protect ~finally:(fun () -> incr $r) (fun () -> {{unit | r: ref int}}) with _ -> ());\n  {{claim | r: ref int}}; {{a | r: ref int}})"),
	newForm(1, "a", "(let rec $f $n $k = let exception Here of int in if $n <= 0 then $k {{leaf int}} else\n  try $f ($n - 1) (if {{bool | n: int}} then $k else fun $x -> raise (Here $x)) with Here $m -> {{claim | m: int, n: int}}; {{a | m: int, n: int}} in\n  $f ({{int}} mod 4) {{fun int a}})"),
	newForm(1, "a", "(let $r = ref [] in for $i = 1 to {{leaf int}} mod 5 do $r := {{b | i: int}} :: !$r done;\n  List.iter (fun $x -> {{claim | x: b}}) !$r; let $l = !$r in {{a | l: list b}})"),

	// Rarer syntax.
	newForm(1, "a", "(let module L = struct let v = {{int}} let f $x = {{b | x: int}} end in let $y = L.(f v) in {{a | y: b}})"),
	newForm(4, "a", "(match {{leaf array b}} with [||] -> {{a}} | [|$x|] | [|_; $x|] -> {{a | x: b}} | _ -> {{a}})"),
	newForm(4, "list int", "(let rec $l = 1 :: 2 :: $l in let rec $f $n $m = match $m with $h :: $t when $n > 0 -> $h :: $f ($n - 1) $t | _ -> [] in $f ({{int}} mod 6) $l)"),
	newForm(1, "a", "(let ( let* ) = Option.bind in match let* $x = {{option b}} in let* $n = {{option int | x: b}} in Some {{c | x: b, n: int}} with\n  Some $y -> {{a | y: c}} | None -> {{a}})"),
	newForm(1, "a", "(let $x = (deep {{fun int b}} {{int}}) in {{claim | x: b}}; {{a | x: b}})"),
}
