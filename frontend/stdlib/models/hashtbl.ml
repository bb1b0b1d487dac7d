(* In a witness a table is a list of bindings, newest first. In a proof the list holds at least the table's
   bindings, in no particular order. A key's hash is unknown if it may have changed since. *)
type ('a, 'b) t = { buckets : int; mutable bindings : ('a * int * 'b) list }

external is_frozen : 'a -> bool = "%ocheck_frozen"
external hashed : 'a -> int = "%ocheck_pure"
external in_hash_order : ('a, 'b) t -> 'c = "a traversal of a Hashtbl with several keys"

let hash x = between 0 0x3FFFFFFF (hashed x)
let seeded_hash (_ : int) x = hash x
let hash_param (_ : int) (_ : int) x = hash x

(* What follows is shared with Make. There, is_key tells which bindings are those of a key. *)

let value (_, _, v) = v
let rec without is_key = function [] -> [] | b :: rest -> if is_key b then rest else b :: without is_key rest
let rec replacing is_key b = function [] -> [ b ] | old :: rest -> if is_key old then b :: rest else old :: replacing is_key b rest
let first is_key t = match model (List.find_opt is_key t.bindings) (Unordered.maybe_one t.bindings) with Some b -> Some (value b) | None -> None
let rec several l = match Unordered.maybe_one l with Some b -> value b :: several l | None -> []
let every is_key t = model (List.map value (List.filter is_key t.bindings)) (several t.bindings)
let has is_key t = match t.bindings with [] -> false | l -> model (List.exists is_key l) (any ())
let put is_key t b = t.bindings <- model (replacing is_key b t.bindings) (b :: t.bindings)
let take_out is_key t = t.bindings <- model (without is_key t.bindings) t.bindings

let stamp k = model (if is_frozen k then 0 else any ()) 0
let is_key k (a, stamp, _) = model (compare a k = 0 && (stamp = 0 || in_hash_order (any ()))) false

(* A search compares keys, which raises if they hold functions. *)
let search k = model () (ignore (compare k (any ())))

let create ?random:(_ : bool option) (_ : int) : ('a, 'b) t = { buckets = hidden (); bindings = [] }
let copy t = { t with bindings = t.bindings }
let length t = match t.bindings with [] -> 0 | l -> model (List.length l) (at_least 0 (any ()))
let clear t = t.bindings <- []
let reset t = clear t
let add t k v = t.bindings <- (k, stamp k, v) :: t.bindings
let replace t k v = search k; put (is_key k) t (k, stamp k, v)
let remove t k = search k; take_out (is_key k) t
let mem t k = search k; has (is_key k) t
let find_opt t k = search k; first (is_key k) t
let find_all t k = search k; every (is_key k) t
let find t k = match find_opt t k with Some v -> v | None -> raise Not_found [@@ocheck.partial "Hashtbl.mem t k"]

(* A traversal may come to what its callback adds. *)
let rec fold_some f t before acc =
  match Unordered.maybe_one (if any () then before else t.bindings) with
  | Some (k, _, v) -> fold_some f t before (f k v acc)
  | None -> acc

let unchanged t before = if t.bindings != before then in_hash_order t

let fold f t acc =
  match t.bindings with
  | [] -> acc
  | (k, _, v) :: rest as before ->
    model (match rest with [] -> let acc = f k v acc in unchanged t before; acc | _ -> in_hash_order t) (fold_some f t before acc)

let iter (f : 'a -> 'b -> unit) t =
  model
    (let before = t.bindings in Unordered.iter (fun (k, _, v) -> f k v) before; unchanged t before)
    (fold (fun k v () -> f k v) t ())
