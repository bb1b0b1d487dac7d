let create n x = make n x
let create_matrix rows columns x = make_matrix rows columns x
let create_float n : float array = if n >= 0 then make n (any ()) else invalid_arg (any ()) [@@ocheck.requires "bounds"]
let make_float n = create_float n

let init_matrix rows columns f =
  if rows >= 0 && columns >= 0 then init rows (fun i -> init columns (fun j -> f i j)) else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let map_inplace f a = for i = 0 to length a - 1 do store a i (f (index a i)) done
let mapi_inplace f a = for i = 0 to length a - 1 do store a i (f i (index a i)) done

let fold_left_map f acc a =
  let acc = ref acc in
  let b = map (fun x -> let next, y = f !acc x in acc := next; y) a in
  (!acc, b)

let rec index_from f a i =
  if i >= length a then None else match f i (index a i) with None -> index_from f a (i + 1) | found -> found

let find_mapi f a = index_from f a 0
let find_index p a = index_from (fun i x -> if p x then Some i else None) a 0
let rec some_pair p a b i = i < length a && (p (index a i) (index b i) || some_pair p a b (i + 1))

let exists2 p a b = if length a = length b then some_pair p a b 0 else invalid_arg "Array.exists2"
[@@ocheck.requires "partial-call"]

let for_all2 p a b = if length a = length b then not (some_pair (fun x y -> not (p x y)) a b 0) else invalid_arg "Array.for_all2"
[@@ocheck.requires "partial-call"]

let rec seq_from f a i () = if i < length a then Seq.Cons (f i (index a i), seq_from f a (i + 1)) else Seq.Nil
let to_seq a : 'a Seq.t = seq_from (fun _ x -> x) a 0
let to_seqi a : (int * 'a) Seq.t = seq_from (fun i x -> (i, x)) a 0
let of_seq (s : 'a Seq.t) = of_list (List.of_seq s)

let swap a i j = let x = index a i in store a i (index a j); store a j x

(* The contract of sorting: it compares and swaps any two elements, any number of times. *)
let stir (cmp : 'a -> 'a -> int) a =
  while any () do
    let i = any_between 0 (length a - 1) in
    let j = any_between 0 (length a - 1) in
    if any () then swap a i j else ignore (cmp (index a i) (index a j))
  done

let sort_by ~stable cmp a = if length a > 1 then model (store_list a 0 (Unordered.sort ~stable cmp (to_list a))) (stir cmp a)
let sort cmp a = sort_by ~stable:false cmp a
let stable_sort cmp a = sort_by ~stable:true cmp a
let fast_sort cmp a = sort_by ~stable:false cmp a
