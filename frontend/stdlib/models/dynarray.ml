type 'a t = { room : int; mutable dynarray_elements : 'a array }

external changed : unit -> unit = "a traversal of a Dynarray whose length changes"

let of_array a = { room = hidden (); dynarray_elements = Array.copy a }
let create () = of_array [||]
let length a = Array.length a.dynarray_elements
let is_empty a = length a = 0
let to_array a = Array.copy a.dynarray_elements
let to_list a = Array.to_list a.dynarray_elements
let of_list l = of_array (Array.of_list l)
let copy a = of_array a.dynarray_elements
let make n x = if n >= 0 then of_array (Array.make n x) else invalid_arg (any ()) [@@ocheck.requires "bounds"]
let init n f = if n >= 0 then of_array (Array.init n f) else invalid_arg (any ()) [@@ocheck.requires "bounds"]
let get a i = if 0 <= i && i < length a then a.dynarray_elements.(i) else invalid_arg (any ()) [@@ocheck.requires "bounds"]
let set a i x = if 0 <= i && i < length a then a.dynarray_elements.(i) <- x else invalid_arg (any ()) [@@ocheck.requires "bounds"]
let append_array a b = a.dynarray_elements <- Array.append a.dynarray_elements b
let append_list a l = append_array a (Array.of_list l)
let add_last a x = append_array a [| x |]
let clear a = a.dynarray_elements <- [||]
let reset a = clear a

let truncate a n =
  if n >= 0 then (if n < length a then a.dynarray_elements <- Array.sub a.dynarray_elements 0 n) else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let find_last a = if is_empty a then None else Some (get a (length a - 1))
let remove_last a = if not (is_empty a) then truncate a (length a - 1)
let pop_last_opt a = let last = find_last a in remove_last a; last
let get_last a = match find_last a with Some x -> x | None -> invalid_arg (any ()) [@@ocheck.partial "not (Dynarray.is_empty a)"]
let pop_last a = match pop_last_opt a with Some x -> x | None -> raise Not_found [@@ocheck.partial "not (Dynarray.is_empty a)"]

let blit ~src ~src_pos ~dst ~dst_pos ~len =
  if len >= 0 && src_pos >= 0 && src_pos <= length src - len && dst_pos >= 0 && dst_pos <= length dst then begin
    let from = min (length dst) (dst_pos + len) and old = dst.dynarray_elements in
    dst.dynarray_elements <-
      Array.append (Array.append (Array.sub old 0 dst_pos) (Array.sub src.dynarray_elements src_pos len)) (Array.sub old from (length dst - from))
  end
  else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let ensure_capacity (_ : 'a t) n = if n >= 0 then () else invalid_arg (any ()) [@@ocheck.requires "bounds"]
let ensure_extra_capacity a n = if length a + n >= 0 then () else invalid_arg (any ()) [@@ocheck.requires "bounds"]
let set_capacity a n = truncate a n
let fit_capacity (_ : 'a t) = ()

(* If a callback changes the length, what happens next is unspecified. *)
let rec fold_from i n f acc a =
  if length a <> n then (changed (); any ()) else if i >= n then acc else fold_from (i + 1) n f (f acc i (get a i)) a

let fold_left f acc a = fold_from 0 (length a) (fun acc _ x -> f acc x) acc a
let iteri (f : int -> 'a -> unit) a = fold_from 0 (length a) (fun () i x -> f i x) () a
let iter f a = iteri (fun _ x -> f x) a
let mapi f a = of_list (List.rev (fold_from 0 (length a) (fun l i x -> f i x :: l) [] a))
let map f a = mapi (fun _ x -> f x) a
let append a b = if a == b then (changed (); a.dynarray_elements <- any ()) else append_array a b.dynarray_elements
let append_iter a iter x : unit = iter (fun element -> add_last a element) x
let append_seq a s = Seq.iter (fun element -> add_last a element) s
let of_seq s = let a = create () in append_seq a s; a
let filter_map f a = of_list (List.rev (fold_left (fun l x -> match f x with Some y -> y :: l | None -> l) [] a))
let filter p a = filter_map (fun x -> if p x then Some x else None) a

let rec find_from i n f a =
  if length a <> n then (changed (); any ())
  else if i >= n then None
  else match f i (get a i) with None -> find_from (i + 1) n f a | found -> if length a <> n then changed (); found

let find_mapi f a = find_from 0 (length a) f a
let find_map f a = find_mapi (fun _ x -> f x) a
let find_opt p a = find_mapi (fun _ x -> if p x then Some x else None) a
let find_index p a = find_mapi (fun i x -> if p x then Some i else None) a
let exists p a = Option.is_some (find_opt p a)
let for_all p a = not (exists (fun x -> not (p x)) a)
let mem x a = exists (fun y -> compare y x = 0) a
let memq x a = exists (fun y -> y == x) a
