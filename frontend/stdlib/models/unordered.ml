(* For functions that call their argument in an order that OCaml leaves unspecified. Users cannot name this module. *)

external writes : unit -> int = "%ocheck_writes"
external unspecified : unit -> 'a = "a function that calls its argument in no fixed order"

(* A witness may run the calls in any one order as long as none raises or writes. *)
let quietly run =
  let before = writes () in
  match run () with
  | result -> if writes () = before then result else unspecified ()
  | exception _ -> unspecified ()

(* As quietly, for at most one call on each element of l. *)
let each l run = match l with [] | [ _ ] -> run () | _ -> quietly run

(* Any element of x :: l. *)
let rec pick x = function [] -> x | y :: rest -> if any () then x else pick y rest

(* l with x in any place. *)
let rec insert x l = match l with y :: rest when any () -> y :: insert x rest | _ -> x :: l

let rec all p x l = p (pick x l) && if any () then all p x l else true

let for_all p l =
  match l with
  | [] -> true
  | x :: rest -> model (each l (fun () -> List.fold_left (fun so_far x -> p x && so_far) true l)) (all p x rest)

let exists p l = not (for_all (fun x -> not (p x)) l)

(* Which of two equal elements is kept matters only if they can be told apart. *)
let either a b = model (if compare a b = 0 then a else unspecified ()) (if any () then a else b)

(* Whether cmp puts each pair of l in the order in which they stand, so that every way of sorting gives l. *)
let rec is_sorted ~stable cmp = function
  | [] -> true
  | a :: rest ->
    let before b = (cmp a b < 0 && cmp b a > 0) || (cmp a b = 0 && cmp b a = 0 && (stable || compare a b = 0)) in
    List.for_all before rest && is_sorted ~stable cmp rest

let sort ~stable cmp l =
  quietly (fun () -> let sorted = List.stable_sort cmp l in if is_sorted ~stable cmp sorted then sorted else unspecified ())

(* If all calls but one are quiet, each order ends in what that one raises. *)
let iter (f : 'a -> unit) l =
  match l with
  | [] -> ()
  | [ x ] -> f x
  | _ ->
    match quietly (fun () -> List.filter_map (fun x -> match f x with () -> None | exception e -> Some e) l) with
    | [] -> ()
    | [ e ] -> raise e
    | _ -> unspecified ()

(* None, or any element of l. *)
let maybe_one l = match l with x :: rest when any () -> Some (pick x rest) | _ -> None

(* l, less any one element or none. *)
let rec drop_one = function [] -> [] | x :: rest as l -> if any () then l else if any () then rest else x :: drop_one rest

(* l, less any of its elements. *)
let rec drop_some = function [] -> [] | x :: rest -> if any () then drop_some rest else x :: drop_some rest
