type 'a t = 'a list = [] | ( :: ) of 'a * 'a list

let rec length = function [] -> 0 | _ :: rest -> 1 + length rest
let compare_lengths a b = compare (length a) (length b)
let compare_length_with l n = compare (length l) n
let cons x l = x :: l

let hd = function [] -> failwith "hd" | x :: _ -> x
[@@ocheck.requires "partial-call" (fun l -> match l with [] -> false | _ :: _ -> true)]

let tl = function [] -> failwith "tl" | _ :: rest -> rest
[@@ocheck.requires "partial-call" (fun l -> match l with [] -> false | _ :: _ -> true)]

let rec element l n =
  match l with [] -> failwith "nth" | x :: rest -> if n = 0 then x else element rest (n - 1)

let nth l n = if n < 0 then invalid_arg "List.nth" else if n >= length l then failwith "nth" else element l n
[@@ocheck.requires "partial-call" (fun l n -> 0 <= n && n < length l)]

let nth_opt l n = if n >= 0 then if n >= length l then None else Some (element l n) else invalid_arg "List.nth"
[@@ocheck.requires "partial-call"]

let append a b = a @ b
let rec rev_append a b = match a with [] -> b | x :: rest -> rev_append rest (x :: b)
let rev l = rev_append l []
let rec concat = function [] -> [] | l :: rest -> l @ concat rest
let flatten l = concat l

let rec init_from i n f = if i >= n then [] else let x = f i in x :: init_from (i + 1) n f
let init n f = if n >= 0 then init_from 0 n f else invalid_arg "List.init" [@@ocheck.requires "bounds"]

let rec iter (f : 'a -> unit) = function [] -> () | x :: rest -> f x; iter f rest
let rec iter_from i (f : int -> 'a -> unit) = function [] -> () | x :: rest -> f i x; iter_from (i + 1) f rest
let iteri f l = iter_from 0 f l
let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest
let rec map_from i f = function [] -> [] | x :: rest -> let y = f i x in y :: map_from (i + 1) f rest
let mapi f l = map_from 0 f l
let rev_map f l = rev (map f l)
let rec concat_map f = function [] -> [] | x :: rest -> let l = f x in l @ concat_map f rest
let rec fold_left f acc = function [] -> acc | x :: rest -> fold_left f (f acc x) rest
let rec fold_right f l acc = match l with [] -> acc | x :: rest -> f x (fold_right f rest acc)

let rec fold_left_map f acc = function
  | [] -> (acc, [])
  | x :: rest ->
    let acc, y = f acc x in
    let acc, ys = fold_left_map f acc rest in
    (acc, y :: ys)

let rec for_all p = function [] -> true | x :: rest -> p x && for_all p rest
let rec exists p = function [] -> false | x :: rest -> p x || exists p rest
let rec mem x = function [] -> false | y :: rest -> compare y x = 0 || mem x rest
let rec memq x = function [] -> false | y :: rest -> y == x || memq x rest
let rec find_opt p = function [] -> None | x :: rest -> if p x then Some x else find_opt p rest
let find p l = match find_opt p l with Some x -> x | None -> raise Not_found [@@ocheck.partial "List.exists p l"]
let rec find_map f = function [] -> None | x :: rest -> (match f x with None -> find_map f rest | found -> found)
let rec filter p = function [] -> [] | x :: rest -> if p x then x :: filter p rest else filter p rest
let find_all p l = filter p l

let rec filter_from i p = function
  | [] -> []
  | x :: rest -> if p i x then x :: filter_from (i + 1) p rest else filter_from (i + 1) p rest

let filteri p l = filter_from 0 p l

let rec filter_map f = function
  | [] -> []
  | x :: rest -> (match f x with Some y -> y :: filter_map f rest | None -> filter_map f rest)

let rec partition p = function
  | [] -> ([], [])
  | x :: rest ->
    if p x then let yes, no = partition p rest in (x :: yes, no)
    else let yes, no = partition p rest in (yes, x :: no)

let rec assoc_opt k = function [] -> None | (a, b) :: rest -> if compare a k = 0 then Some b else assoc_opt k rest
let rec assq_opt k = function [] -> None | (a, b) :: rest -> if a == k then Some b else assq_opt k rest
let assoc k l = match assoc_opt k l with Some x -> x | None -> raise Not_found [@@ocheck.partial "List.mem_assoc k l"]
let assq k l = match assq_opt k l with Some x -> x | None -> raise Not_found [@@ocheck.partial "List.mem_assq k l"]
let rec mem_assoc k = function [] -> false | (a, _) :: rest -> compare a k = 0 || mem_assoc k rest
let rec mem_assq k = function [] -> false | (a, _) :: rest -> a == k || mem_assq k rest

let rec remove_assoc k = function
  | [] -> []
  | ((a, _) as pair) :: rest -> if compare a k = 0 then rest else pair :: remove_assoc k rest

let rec remove_assq k = function
  | [] -> []
  | ((a, _) as pair) :: rest -> if a == k then rest else pair :: remove_assq k rest

let rec split = function [] -> ([], []) | (a, b) :: rest -> let xs, ys = split rest in (a :: xs, b :: ys)

(* Functions of two lists. A requirement is stated where unequal lengths always raise. *)

let rec combine a b =
  match (a, b) with
  | [], [] -> []
  | x :: xs, y :: ys -> (x, y) :: combine xs ys
  | _ -> invalid_arg "List.combine"
[@@ocheck.requires "partial-call" (fun a b -> length a = length b)]

let rec iter2 (f : 'a -> 'b -> unit) a b =
  match (a, b) with
  | [], [] -> ()
  | x :: xs, y :: ys -> f x y; iter2 f xs ys
  | _ -> invalid_arg "List.iter2"
[@@ocheck.requires "partial-call" (fun _ a b -> length a = length b)]

(* Newer releases take two elements at a time, and so may raise one call earlier. *)
external is_older : unit -> bool = "%ocheck_before_52"

let rec map_pairs odd f a b =
  match (a, b) with
  | [], [] -> []
  | [ _ ], _ :: _ :: _ | _ :: _ :: _, [ _ ] when model (odd && not (is_older ())) (any ()) -> invalid_arg "List.map2"
  | x :: xs, y :: ys -> let z = f x y in z :: map_pairs (model (not odd) true) f xs ys
  | _ -> invalid_arg "List.map2"

let map2 f a b = map_pairs true f a b [@@ocheck.requires "partial-call" (fun _ a b -> length a = length b)]

let rec rev_map2_onto f acc a b =
  match (a, b) with
  | [], [] -> acc
  | x :: xs, y :: ys -> rev_map2_onto f (f x y :: acc) xs ys
  | _ -> invalid_arg "List.rev_map2"

let rev_map2 f a b = rev_map2_onto f [] a b
[@@ocheck.requires "partial-call" (fun _ a b -> length a = length b)]

let rec fold_left2 f acc a b =
  match (a, b) with
  | [], [] -> acc
  | x :: xs, y :: ys -> fold_left2 f (f acc x y) xs ys
  | _ -> invalid_arg "List.fold_left2"
[@@ocheck.requires "partial-call" (fun _ _ a b -> length a = length b)]

let rec fold_right2 f a b acc =
  match (a, b) with
  | [], [] -> acc
  | x :: xs, y :: ys -> f x y (fold_right2 f xs ys acc)
  | _ -> invalid_arg "List.fold_right2"
[@@ocheck.requires "partial-call" (fun _ a b _ -> length a = length b)]

let rec equal (eq : 'a -> 'a -> bool) a b =
  match (a, b) with
  | [], [] -> true
  | x :: xs, y :: ys -> eq x y && equal eq xs ys
  | _ -> false

let rec merge cmp a b =
  match (a, b) with
  | [], l | l, [] -> l
  | x :: xs, y :: ys -> if cmp x y <= 0 then x :: merge cmp xs b else y :: merge cmp a ys

(* Sorting. The contracts compare any two elements, any number of times, and return any of them. *)

let rec pick x = function [] -> x | y :: rest -> if any () then x else pick y rest

let rec compare_some (cmp : 'a -> 'a -> int) x l =
  if any () then (ignore (cmp (pick x l) (pick x l)); compare_some cmp x l)

let rec picks n x l = if n <= 0 then [] else pick x l :: picks (n - 1) x l

(* Sorts the first n >= 2 elements upward or downward, with the library's own sequence of comparisons. *)
let rec sort_prefix cmp up n l =
  let before a b = cmp a b <= 0 = up in
  match l with
  | a :: b :: rest when n = 2 -> ((if before a b then [ a; b ] else [ b; a ]), rest)
  | a :: b :: c :: rest when n = 3 ->
    if before a b then ((if before b c then [ a; b; c ] else if before a c then [ a; c; b ] else [ c; a; b ]), rest)
    else ((if before a c then [ b; a; c ] else if before b c then [ b; c; a ] else [ c; b; a ]), rest)
  | _ ->
    let first, rest = sort_prefix cmp (not up) (n asr 1) l in
    let second, rest = sort_prefix cmp (not up) (n - (n asr 1)) rest in
    (rev (merge (fun a b -> if before a b then 1 else 0) first second), rest)

let stable_sort cmp l =
  match l with
  | [] | [ _ ] -> l
  | x :: rest -> model (fst (sort_prefix cmp true (length l) l)) (compare_some cmp x rest; picks (length l) x rest)

let sort cmp l = stable_sort cmp l
let fast_sort cmp l = stable_sort cmp l

let rec compare (cmp : 'a -> 'a -> int) a b =
  match (a, b) with
  | [], [] -> 0
  | [], _ :: _ -> -1
  | _ :: _, [] -> 1
  | x :: xs, y :: ys -> let c = cmp x y in if c <> 0 then c else compare cmp xs ys
