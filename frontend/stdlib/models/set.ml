module type OrderedType = Map.OrderedType

module type S = sig
  type elt
  type t

  val empty : t
  val is_empty : t -> bool
  val mem : elt -> t -> bool
  val add : elt -> t -> t
  val singleton : elt -> t
  val remove : elt -> t -> t
  val union : t -> t -> t
  val inter : t -> t -> t
  val disjoint : t -> t -> bool
  val diff : t -> t -> t
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val subset : t -> t -> bool
  val iter : (elt -> unit) -> t -> unit
  val map : (elt -> elt) -> t -> t
  val fold : (elt -> 'a -> 'a) -> t -> 'a -> 'a
  val for_all : (elt -> bool) -> t -> bool
  val exists : (elt -> bool) -> t -> bool
  val filter : (elt -> bool) -> t -> t
  val filter_map : (elt -> elt option) -> t -> t
  val partition : (elt -> bool) -> t -> t * t
  val cardinal : t -> int
  val elements : t -> elt list
  val min_elt : t -> elt
  val min_elt_opt : t -> elt option
  val max_elt : t -> elt
  val max_elt_opt : t -> elt option
  val choose : t -> elt
  val choose_opt : t -> elt option
  val split : elt -> t -> t * bool * t
  val find : elt -> t -> elt
  val find_opt : elt -> t -> elt option
  val find_first : (elt -> bool) -> t -> elt
  val find_first_opt : (elt -> bool) -> t -> elt option
  val find_last : (elt -> bool) -> t -> elt
  val find_last_opt : (elt -> bool) -> t -> elt option
  val to_list : t -> elt list
  val of_list : elt list -> t
  val to_seq_from : elt -> t -> elt Seq.t
  val to_seq : t -> elt Seq.t
  val to_rev_seq : t -> elt Seq.t
  val add_seq : elt Seq.t -> t -> t
  val of_seq : elt Seq.t -> t
end

module Make (Ord : OrderedType) : S with type elt = Ord.t = struct
  type elt = Ord.t
  type t = { set_shape : int; members : elt list }

  let wrap members = { set_shape = Sorted.shape members; members }
  let order a b = Ord.compare a b
  let rec compare_any () = if any () then (ignore (Ord.compare (any ()) (any ())); compare_any ())

  (* In a proof, this stands for the comparisons of the elements in x. *)
  let consult x = model () (hide x; compare_any ())
  let empty = { set_shape = 0; members = [] }
  let is_empty s = match s.members with [] -> true | _ :: _ -> false
  let singleton x = model () (hide x); wrap [ x ]
  let cardinal s = List.length s.members
  let elements s = s.members
  let to_list s = s.members
  let find_opt x s = consult x; Sorted.find (order x) s.members
  let mem x s = consult x; not (is_empty s) && model (Option.is_some (Sorted.find (order x) s.members)) (any ())
  let find x s = match find_opt x s with Some y -> y | None -> raise Not_found [@@ocheck.partial "mem x s"]
  let remove x s = consult x; wrap (Sorted.remove (order x) s.members)

  let add x s =
    consult x;
    model
      (match Sorted.split (order x) s.members with before, None, after -> wrap (before @ (x :: after)) | _ -> s)
      (if not (is_empty s) && any () then s else wrap (Unordered.insert x (Unordered.drop_one s.members)))

  let split x s =
    consult x;
    let before, found, after = Sorted.split (order x) s.members in
    (wrap before, Option.is_some found, wrap after)

  let combined keep a b = Sorted.exact_merge order order keep a.members b.members
  let any_of x y = match (x, y) with Some x, Some y -> Some (Unordered.either x y) | None, one | one, None -> one
  let common x y = match (x, y) with Some _, Some _ -> any_of x y | _ -> None
  let only_left x y = match y with None -> x | Some _ -> None
  let rec blend_some a b = match b with [] -> a | y :: rest -> blend_some (if any () then a else Unordered.insert y (Unordered.drop_one a)) rest

  let union a b =
    consult ();
    if is_empty a then b else wrap (model (combined any_of a b) (blend_some a.members b.members))

  let inter a b = consult (); wrap (model (combined common a b) (if is_empty b then [] else Unordered.drop_some a.members))
  let diff a b = consult (); wrap (model (combined only_left a b) (Unordered.drop_some a.members))
  let disjoint a b = consult (); is_empty a || is_empty b || model (is_empty (inter a b)) (any ())
  let subset a b = consult (); is_empty a || (not (is_empty b) && model (is_empty (diff a b)) (any ()))
  let compare a b = List.compare order a.members b.members
  let equal a b = compare a b = 0
  let iter f s = List.iter f s.members
  let fold f s acc = List.fold_left (fun acc x -> f x acc) acc s.members
  let for_all p s = Unordered.for_all p s.members
  let exists p s = Unordered.exists p s.members
  let filter p s = wrap (List.filter p s.members)
  let partition p s = let yes, no = List.partition p s.members in (wrap yes, wrap no)
  let of_list l = List.fold_left (fun s x -> model (union s (singleton x)) (add x s)) empty l
  let map f s = of_list (List.map f s.members)
  let filter_map f s = of_list (List.filter_map f s.members)
  let min_elt_opt s = Sorted.first s.members
  let max_elt_opt s = Sorted.last s.members
  let choose_opt s = Sorted.first s.members
  let min_elt s = match min_elt_opt s with Some x -> x | None -> raise Not_found [@@ocheck.partial "not (is_empty s)"]
  let max_elt s = match max_elt_opt s with Some x -> x | None -> raise Not_found [@@ocheck.partial "not (is_empty s)"]
  let choose s = min_elt s
  let find_first_opt p s = Sorted.find_first p s.members
  let find_last_opt p s = Sorted.find_first p (List.rev s.members)
  let find_first p s = match find_first_opt p s with Some x -> x | None -> raise Not_found [@@ocheck.partial "some element satisfies p"]
  let find_last p s = match find_last_opt p s with Some x -> x | None -> raise Not_found [@@ocheck.partial "some element satisfies p"]
  let add_seq elements s = Seq.fold_left (fun s x -> add x s) s elements
  let of_seq elements = add_seq elements empty
  let to_seq s = List.to_seq s.members
  let to_rev_seq s = List.to_seq (List.rev s.members)

  let to_seq_from x s =
    consult x;
    let _, found, after = Sorted.split (order x) s.members in
    List.to_seq (Option.to_list found @ after)
end
