module Array = struct
  type t = { floats : float array }

  let length a = Array.length a.floats
  let wrap floats = { floats }
  let fits a start n = start >= 0 && n >= 0 && start <= length a - n
  let get a i = if 0 <= i && i < length a then a.floats.(i) else invalid_arg "index out of bounds" [@@ocheck.requires "bounds"]

  let set a i x = if 0 <= i && i < length a then a.floats.(i) <- x else invalid_arg "index out of bounds"
  [@@ocheck.requires "bounds"]

  let unsafe_get a i = Array.unsafe_get a.floats i
  let unsafe_set a i x = Array.unsafe_set a.floats i x
  let make n x = if n >= 0 then wrap (Array.make n x) else invalid_arg (any ()) [@@ocheck.requires "bounds"]
  let create n = if n >= 0 then make n (any ()) else invalid_arg (any ()) [@@ocheck.requires "bounds"]
  let init n f = if n >= 0 then wrap (Array.init n f) else invalid_arg (any ()) [@@ocheck.requires "bounds"]

  let init_matrix rows columns f =
    if rows >= 0 && columns >= 0 then Array.init rows (fun i -> init columns (fun j -> f i j)) else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let make_matrix rows columns x =
    if rows >= 0 && columns >= 0 then Array.init rows (fun _ -> make columns x) else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let sub a start n = if fits a start n then wrap (Array.sub a.floats start n) else invalid_arg (any ()) [@@ocheck.requires "bounds"]
  let fill a start n x = if fits a start n then Array.fill a.floats start n x else invalid_arg (any ()) [@@ocheck.requires "bounds"]

  let blit a i b j n = if fits a i n && fits b j n then Array.blit a.floats i b.floats j n else invalid_arg (any ())
  [@@ocheck.requires "bounds"]

  let iter2 f a b = if length a = length b then Array.iter2 f a.floats b.floats else invalid_arg (any ())
  [@@ocheck.requires "partial-call"]

  let map2 f a b = if length a = length b then wrap (Array.map2 f a.floats b.floats) else invalid_arg (any ())
  [@@ocheck.requires "partial-call"]

  let copy a = wrap (Array.copy a.floats)
  let append a b = wrap (Array.append a.floats b.floats)
  let to_list a = Array.to_list a.floats
  let of_list l = wrap (Array.of_list l)
  let iter f a = Array.iter f a.floats
  let iteri f a = Array.iteri f a.floats
  let map f a = wrap (Array.map f a.floats)
  let mapi f a = wrap (Array.mapi f a.floats)
  let fold_left f acc a = Array.fold_left f acc a.floats
  let fold_right f a acc = Array.fold_right f a.floats acc
  let for_all p a = Array.for_all p a.floats
  let exists p a = Array.exists p a.floats
  let concat l = wrap (Array.concat (List.map (fun a -> a.floats) l))
  let mem x a = Array.mem x a.floats
  let mem_ieee x a = exists (fun y -> y = x) a
  let to_seq a = Array.to_seq a.floats
  let to_seqi a = Array.to_seqi a.floats
  let of_seq s = wrap (Array.of_seq s)
  let map_to_array f a = Array.map f a.floats
  let map_from_array f a = wrap (Array.map f a)
end
