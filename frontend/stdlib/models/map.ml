module type OrderedType = sig
  type t

  val compare : t -> t -> int
end

module type S = sig
  type key
  type +'a t

  val empty : 'a t
  val is_empty : 'a t -> bool
  val mem : key -> 'a t -> bool
  val add : key -> 'a -> 'a t -> 'a t
  val add_to_list : key -> 'a -> 'a list t -> 'a list t
  val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
  val singleton : key -> 'a -> 'a t
  val remove : key -> 'a t -> 'a t
  val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
  val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
  val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
  val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val for_all : (key -> 'a -> bool) -> 'a t -> bool
  val exists : (key -> 'a -> bool) -> 'a t -> bool
  val filter : (key -> 'a -> bool) -> 'a t -> 'a t
  val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
  val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
  val cardinal : 'a t -> int
  val bindings : 'a t -> (key * 'a) list
  val min_binding : 'a t -> key * 'a
  val min_binding_opt : 'a t -> (key * 'a) option
  val max_binding : 'a t -> key * 'a
  val max_binding_opt : 'a t -> (key * 'a) option
  val choose : 'a t -> key * 'a
  val choose_opt : 'a t -> (key * 'a) option
  val split : key -> 'a t -> 'a t * 'a option * 'a t
  val find : key -> 'a t -> 'a
  val find_opt : key -> 'a t -> 'a option
  val find_first : (key -> bool) -> 'a t -> key * 'a
  val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val find_last : (key -> bool) -> 'a t -> key * 'a
  val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val map : ('a -> 'b) -> 'a t -> 'b t
  val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
  val to_list : 'a t -> (key * 'a) list
  val of_list : (key * 'a) list -> 'a t
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_rev_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
  val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module Make (Ord : OrderedType) : S with type key = Ord.t = struct
  type key = Ord.t
  type 'a t = { map_shape : int; entries : (key * 'a) list }

  let wrap entries = { map_shape = Sorted.shape entries; entries }
  let place k (other, _) = Ord.compare k other
  let order (k, _) entry = place k entry
  let rec compare_any () = if any () then (ignore (Ord.compare (any ()) (any ())); compare_any ())

  (* In a proof, this stands for the comparisons of the keys in x. *)
  let consult x = model () (hide x; compare_any ())
  let empty = { map_shape = 0; entries = [] }
  let is_empty m = match m.entries with [] -> true | _ :: _ -> false
  let singleton k v = model () (hide k); wrap [ (k, v) ]
  let cardinal m = List.length m.entries
  let bindings m = m.entries
  let to_list m = m.entries
  let find_opt k m = consult k; match Sorted.find (place k) m.entries with Some (_, v) -> Some v | None -> None
  let mem k m = consult k; not (is_empty m) && model (Option.is_some (Sorted.find (place k) m.entries)) (any ())
  let find k m = match find_opt k m with Some v -> v | None -> raise Not_found [@@ocheck.partial "mem k m"]
  let remove k m = consult k; wrap (Sorted.remove (place k) m.entries)

  (* If the value is physically the old one, the map is returned as it is, with its old key. *)
  let key_for k v = function Some (old, w) when Stdlib.compare old k <> 0 && v == w -> old | _ -> k

  let put k v (before, found, after) = before @ ((key_for k v found, v) :: after)
  let put_anywhere k v m = if not (is_empty m) && any () then m else wrap (Unordered.insert (k, v) (Unordered.drop_one m.entries))
  let bind k v m = model (wrap (put k v (Sorted.split (place k) m.entries))) (put_anywhere k v m)
  let add k v m = consult k; bind k v m

  let update k f m =
    match f (find_opt k m) with
    | Some v -> bind k v m
    | None -> wrap (Sorted.remove (place k) m.entries)

  let add_to_list k x m = update k (function None -> Some [ x ] | Some l -> Some (x :: l)) m

  let split k m =
    consult k;
    let before, found, after = Sorted.split (place k) m.entries in
    (wrap before, Option.map snd found, wrap after)

  let merge f a b =
    let keyed k = function Some v -> Some (k, v) | None -> None in
    let each x y =
      match (x, y) with
      | Some (k, v), Some (other, w) -> let k = Unordered.either k other in keyed k (f k (Some v) (Some w))
      | Some (k, v), None -> keyed k (f k (Some v) None)
      | None, Some (k, w) -> keyed k (f k None (Some w))
      | None, None -> None
    in
    consult ();
    wrap (Sorted.merge order order each a.entries b.entries)

  let union f a b =
    merge (fun k x y -> match (x, y) with Some v, Some w -> f k v w | None, one | one, None -> one) a b

  let iter (f : key -> 'a -> unit) m = List.iter (fun (k, v) -> f k v) m.entries
  let fold f m acc = List.fold_left (fun acc (k, v) -> f k v acc) acc m.entries
  let mapi f m = wrap (List.map (fun (k, v) -> (k, f k v)) m.entries)
  let map f m = mapi (fun _ v -> f v) m
  let for_all p m = Unordered.for_all (fun (k, v) -> p k v) m.entries
  let exists p m = Unordered.exists (fun (k, v) -> p k v) m.entries
  let filter p m = wrap (List.filter (fun (k, v) -> p k v) m.entries)
  let filter_map f m = wrap (List.filter_map (fun (k, v) -> match f k v with Some w -> Some (k, w) | None -> None) m.entries)
  let partition p m = let yes, no = List.partition (fun (k, v) -> p k v) m.entries in (wrap yes, wrap no)
  let compare cmp a b = List.compare (fun (k, v) (j, w) -> let c = Ord.compare k j in if c <> 0 then c else cmp v w) a.entries b.entries

  let rec same eq a b =
    match (a, b) with
    | [], [] -> true
    | (k, v) :: a, (j, w) :: b -> Ord.compare k j = 0 && eq v w && same eq a b
    | _ -> false

  let equal eq a b = same eq a.entries b.entries
  let min_binding_opt m = Sorted.first m.entries
  let max_binding_opt m = Sorted.last m.entries
  let choose_opt m = Sorted.first m.entries
  let min_binding m = match min_binding_opt m with Some b -> b | None -> raise Not_found [@@ocheck.partial "not (is_empty m)"]
  let max_binding m = match max_binding_opt m with Some b -> b | None -> raise Not_found [@@ocheck.partial "not (is_empty m)"]
  let choose m = min_binding m
  let find_first_opt p m = Sorted.find_first (fun (k, _) -> p k) m.entries
  let find_last_opt p m = Sorted.find_first (fun (k, _) -> p k) (List.rev m.entries)
  let find_first p m = match find_first_opt p m with Some b -> b | None -> raise Not_found [@@ocheck.partial "some key satisfies p"]
  let find_last p m = match find_last_opt p m with Some b -> b | None -> raise Not_found [@@ocheck.partial "some key satisfies p"]
  let of_list l = List.fold_left (fun m (k, v) -> add k v m) empty l
  let add_seq s m = Seq.fold_left (fun m (k, v) -> add k v m) m s
  let of_seq s = add_seq s empty
  let to_seq m = List.to_seq m.entries
  let to_rev_seq m = List.to_seq (List.rev m.entries)

  let to_seq_from k m =
    consult k;
    let _, found, after = Sorted.split (place k) m.entries in
    List.to_seq (Option.to_list found @ after)
end
