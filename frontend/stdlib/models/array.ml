external allocate : int -> 'a -> 'a array = "%ocheck_array_make"
external index : 'a array -> int -> 'a = "%ocheck_index"
external store : 'a array -> int -> 'a -> unit = "%ocheck_store"
external undefined : unit -> 'a = "an unchecked access out of bounds"

type 'a t = 'a array

external length : 'a array -> int = "%ocheck_length" [@@ocheck.primitive "%array_length"] [@@ocheck.primitive "%floatarray_length"]

let get a i = if 0 <= i && i < length a then index a i else invalid_arg "index out of bounds"
[@@ocheck.primitive "%array_safe_get"]
[@@ocheck.requires "bounds" (fun a i -> 0 <= i && i < length a)]

let set a i x = if 0 <= i && i < length a then store a i x else invalid_arg "index out of bounds"
[@@ocheck.primitive "%array_safe_set"]
[@@ocheck.requires "bounds" (fun a i _ -> 0 <= i && i < length a)]

let unsafe_get a i = model (if 0 <= i && i < length a then index a i else undefined ()) (index a i)
[@@ocheck.primitive "%array_unsafe_get"]

let unsafe_set a i x = model (if 0 <= i && i < length a then store a i x else undefined ()) (store a i x)
[@@ocheck.primitive "%array_unsafe_set"]

(* The greatest length depends on the platform. *)
let make n x = if n < 0 || model (n > 18014398509481983) (any ()) then invalid_arg "Array.make" else allocate n x
[@@ocheck.primitive "caml_make_vect"]
[@@ocheck.requires "bounds" (fun n _ -> n >= 0)]

let init n f =
  if n = 0 then [||]
  else if n < 0 then invalid_arg "Array.init"
  else begin
    let a = make n (f 0) in
    for i = 1 to n - 1 do store a i (f i) done;
    a
  end
[@@ocheck.requires "bounds" (fun n _ -> n >= 0)]

(* Releases differ on a negative number of columns when there are no rows. *)
let make_matrix rows columns x =
  if rows < 0 || (columns < 0 && (rows > 0 || any ())) then invalid_arg (any ()) else init rows (fun _ -> make columns x)
[@@ocheck.requires "bounds" (fun rows columns _ -> rows = 0 || (rows > 0 && columns >= 0))]

let copy a = init (length a) (fun i -> index a i)
let append a b = init (length a + length b) (fun i -> if i < length a then index a i else index b (i - length a))
let rec concat = function [] -> [||] | a :: rest -> append a (concat rest)

let sub a start n =
  if start < 0 || n < 0 || start > length a - n then invalid_arg "Array.sub" else init n (fun i -> index a (start + i))
[@@ocheck.requires "bounds" (fun a start n -> start >= 0 && n >= 0 && start <= length a - n)]

let fill a start n x =
  if start < 0 || n < 0 || start > length a - n then invalid_arg "Array.fill"
  else for i = start to start + n - 1 do store a i x done
[@@ocheck.requires "bounds" (fun a start n _ -> start >= 0 && n >= 0 && start <= length a - n)]

let blit a i b j n =
  if n < 0 || i < 0 || i > length a - n || j < 0 || j > length b - n then invalid_arg "Array.blit"
  else if i < j then for k = n - 1 downto 0 do store b (j + k) (index a (i + k)) done
  else for k = 0 to n - 1 do store b (j + k) (index a (i + k)) done
[@@ocheck.requires "bounds" (fun a i b j n -> n >= 0 && i >= 0 && i <= length a - n && j >= 0 && j <= length b - n)]

let rec list_from a i = if i >= length a then [] else let x = index a i in x :: list_from a (i + 1)
let to_list a = list_from a 0
let rec list_length = function [] -> 0 | _ :: rest -> 1 + list_length rest
let rec store_list a i = function [] -> () | x :: rest -> store a i x; store_list a (i + 1) rest
let of_list = function [] -> [||] | x :: rest as l -> let a = allocate (list_length l) x in store_list a 1 rest; a

let iter (f : 'a -> unit) a = for i = 0 to length a - 1 do f (index a i) done
let iteri (f : int -> 'a -> unit) a = for i = 0 to length a - 1 do f i (index a i) done
let map f a = init (length a) (fun i -> f (index a i))
let mapi f a = init (length a) (fun i -> f i (index a i))
let rec fold_up f acc a i = if i >= length a then acc else fold_up f (f acc (index a i)) a (i + 1)
let fold_left f acc a = fold_up f acc a 0
let rec fold_down f acc a i = if i < 0 then acc else fold_down f (f (index a i) acc) a (i - 1)
let fold_right f a acc = fold_down f acc a (length a - 1)

let iter2 (f : 'a -> 'b -> unit) a b =
  if length a <> length b then invalid_arg "Array.iter2: arrays must have the same length"
  else for i = 0 to length a - 1 do f (index a i) (index b i) done
[@@ocheck.requires "partial-call" (fun _ a b -> length a = length b)]

let map2 f a b =
  if length a <> length b then invalid_arg "Array.map2: arrays must have the same length"
  else init (length a) (fun i -> f (index a i) (index b i))
[@@ocheck.requires "partial-call" (fun _ a b -> length a = length b)]

let rec find_from f a i =
  if i >= length a then None else match f (index a i) with None -> find_from f a (i + 1) | found -> found

let find_map f a = find_from f a 0
let find_opt p a = find_from (fun x -> if p x then Some x else None) a 0
let rec exists_from p a i = i < length a && (p (index a i) || exists_from p a (i + 1))
let exists p a = exists_from p a 0
let for_all p a = not (exists_from (fun x -> not (p x)) a 0)
let mem x a = exists_from (fun y -> compare y x = 0) a 0
let memq x a = exists_from (fun y -> x == y) a 0

let split a = (map fst a, map snd a)

let combine a b = if length a <> length b then invalid_arg "Array.combine" else map2 (fun x y -> (x, y)) a b
[@@ocheck.requires "partial-call" (fun a b -> length a = length b)]
