type statistics = { num_bindings : int; num_buckets : int; max_bucket_length : int; bucket_histogram : int array }

external stats : ('a, 'b) t -> statistics = "%ocheck_pure"
external unknown_node : ('a, 'b) t -> ('a * 'b) Seq.node = "%ocheck_pure" "Hashtbl.to_seq"
external rewrite : ('a -> 'b -> 'b option) -> ('a, 'b) t -> unit = "Hashtbl.filter_map_inplace"

let filter_map_inplace f t = match t.bindings with [] -> () | _ -> rewrite f t

(* The table is read as the sequence is, so a proof knows nothing of its elements. *)
let to_seq t : ('a * 'b) Seq.t =
  let before = t.bindings in
  let next l () = unchanged t before; match l with [] -> Seq.Nil | _ -> in_hash_order t in
  model (fun () -> match before with [ (k, _, v) ] -> unchanged t before; Seq.Cons ((k, v), next []) | l -> next l ())
    (fun () -> unknown_node t)

let to_seq_keys t = Seq.map fst (to_seq t)
let to_seq_values t = Seq.map snd (to_seq t)
let add_seq t s = Seq.iter (fun (k, v) -> add t k v) s
let replace_seq t s = Seq.iter (fun (k, v) -> replace t k v) s
let of_seq s = let t = create 0 in replace_seq t s; t

module type HashedType = sig
  type t

  val equal : t -> t -> bool
  val hash : t -> int
end

module type S = sig
  type key
  type 'a t

  val create : int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : 'a t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module Make (Key : HashedType) : S with type key = Key.t = struct
  type key = Key.t
  type nonrec 'a t = (key, 'a) t

  (* A search, or the growth of the table, may hash and compare any keys. *)
  let rec consult () = if any () then (ignore (if any () then Key.hash (any ()) = 0 else Key.equal (any ()) (any ())); consult ())
  let hash k = model (Key.hash k) (hide k; consult (); 0)

  (* Equal keys that hash apart are not found. *)
  let is_key k h (a, stamp, _) =
    model
      (Unordered.quietly (fun () -> Key.equal k a) && ((is_frozen a && compare a k = 0) || stamp = h || in_hash_order (any ())))
      false

  let create n : 'a t = create n
  let clear t = clear t
  let reset t = reset t
  let copy t = copy t
  let length t = length t
  let stats t = stats t
  let add t k v = let h = hash k in t.bindings <- (k, h, v) :: t.bindings
  let replace t k v = let h = hash k in put (is_key k h) t (k, h, v)
  let remove t k = take_out (is_key k (hash k)) t
  let mem t k = has (is_key k (hash k)) t
  let find_opt t k = first (is_key k (hash k)) t
  let find_all t k = every (is_key k (hash k)) t
  let find t k = match find_opt t k with Some v -> v | None -> raise Not_found [@@ocheck.partial "mem t k"]
  let iter f t = iter f t
  let fold f t acc = fold f t acc
  let filter_map_inplace f t = filter_map_inplace f t
  let to_seq t = to_seq t
  let to_seq_keys t = to_seq_keys t
  let to_seq_values t = to_seq_values t
  let add_seq t s = Seq.iter (fun (k, v) -> add t k v) s
  let replace_seq t s = Seq.iter (fun (k, v) -> replace t k v) s
  let of_seq s = let t = create 0 in replace_seq t s; t
end
