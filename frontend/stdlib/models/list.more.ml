let is_empty = function [] -> true | _ :: _ -> false
let rec index_from i f = function [] -> None | x :: rest -> (match f i x with None -> index_from (i + 1) f rest | found -> found)
let find_mapi f l = index_from 0 f l
let find_index p l = index_from 0 (fun i x -> if p x then Some i else None) l
let rec prefix n = function x :: rest when n > 0 -> x :: prefix (n - 1) rest | _ -> []
let rec suffix n = function _ :: rest when n > 0 -> suffix (n - 1) rest | l -> l
let take n l = if n >= 0 then prefix n l else invalid_arg "List.take" [@@ocheck.requires "partial-call"]
let drop n l = if n >= 0 then suffix n l else invalid_arg "List.drop" [@@ocheck.requires "partial-call"]
let rec take_while p = function [] -> [] | x :: rest -> if p x then x :: take_while p rest else []
let rec drop_while p = function [] -> [] | x :: rest as l -> if p x then drop_while p rest else l

let rec partition_map f = function
  | [] -> ([], [])
  | x :: rest ->
    match f x with
    | Either.Left y -> let left, right = partition_map f rest in (y :: left, right)
    | Either.Right y -> let left, right = partition_map f rest in (left, y :: right)

let rec seq_from l () = match l with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, seq_from rest)
let to_seq l : 'a Seq.t = seq_from l
let rec of_seq (s : 'a Seq.t) = match s () with Seq.Nil -> [] | Seq.Cons (x, rest) -> x :: of_seq rest

(* These stop early, so lists of unequal lengths may well do. None says that one ran out. *)
let rec all_pairs p a b =
  match (a, b) with
  | [], [] -> Some true
  | x :: xs, y :: ys -> if p x y then all_pairs p xs ys else Some false
  | _ -> None

let rec some_pair p a b =
  match (a, b) with
  | [], [] -> Some false
  | x :: xs, y :: ys -> if p x y then Some true else some_pair p xs ys
  | _ -> None

let for_all2 p a b = match all_pairs p a b with Some answer -> answer | None -> invalid_arg "List.for_all2"
[@@ocheck.partial "length a = length b"]

let exists2 p a b = match some_pair p a b with Some answer -> answer | None -> invalid_arg "List.exists2"
[@@ocheck.partial "length a = length b"]

let rec without_repeats cmp = function
  | a :: (b :: _ as rest) -> if cmp a b = 0 then without_repeats cmp rest else a :: without_repeats cmp rest
  | l -> l

let sort_distinct cmp = function
  | [ a; b ] -> let c = cmp a b in if c = 0 then [ a ] else if c < 0 then [ a; b ] else [ b; a ]
  | l -> without_repeats cmp (Unordered.sort ~stable:false cmp l)

let sort_uniq cmp l =
  match l with
  | [] | [ _ ] -> l
  | x :: rest -> model (sort_distinct cmp l) (compare_some cmp x rest; picks (any_between 1 (length l)) x rest)
