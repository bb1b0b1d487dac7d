let view b = unsafe_to_string b
let through f b = of_string (f (view b))
let unsafe_blit a i b j n = model (try blit a i b j n with Invalid_argument _ -> undefined ()) (scramble b j n)
[@@ocheck.primitive "caml_blit_bytes"]

let unsafe_blit_string s i b j n = model (try blit_string s i b j n with Invalid_argument _ -> undefined ()) (scramble b j n)
[@@ocheck.primitive "caml_blit_string"]

let unsafe_fill b start n c = model (try fill b start n c with Invalid_argument _ -> undefined ()) (scramble b start n)

let extend b left right =
  if length b + left + right >= 0 then
    init (length b + left + right) (fun i -> if left <= i && i < left + length b then byte_at b (i - left) else any ())
  else invalid_arg "Bytes.create"
[@@ocheck.requires "bounds"]

let concat sep l = of_string (String.concat (view sep) (List.map view l))
let mapi f b = init (length b) (fun i -> f i (byte_at b i))
let rec fold_up f acc b i = if i >= length b then acc else fold_up f (f acc (byte_at b i)) b (i + 1)
let fold_left f acc b = fold_up f acc b 0
let rec fold_down f acc b i = if i < 0 then acc else fold_down f (f (byte_at b i) acc) b (i - 1)
let fold_right f b acc = fold_down f acc b (length b - 1)
let rec exists_from p b i = i < length b && (p (byte_at b i) || exists_from p b (i + 1))
let exists p b = exists_from p b 0
let for_all p b = not (exists_from (fun c -> not (p c)) b 0)
let trim b = through String.trim b
let capitalize_ascii b = through String.capitalize_ascii b
let uncapitalize_ascii b = through String.uncapitalize_ascii b
let escaped b = model (let quoted = formatted "%S" (view b) in sub (of_string quoted) 1 (string_length quoted - 2)) (of_string (any_longer (length b)))
let starts_with ~prefix b = String.starts_with ~prefix:(view prefix) (view b)
let ends_with ~suffix b = String.ends_with ~suffix:(view suffix) (view b)
let split_on_char c b = List.map of_string (String.split_on_char c (view b))
let contains b c = String.contains (view b) c
let index_opt b c = String.index_opt (view b) c
let rindex_opt b c = String.rindex_opt (view b) c
let index b c = match index_opt b c with Some i -> i | None -> raise Not_found [@@ocheck.partial "Bytes.contains b c"]
let rindex b c = match rindex_opt b c with Some i -> i | None -> raise Not_found [@@ocheck.partial "Bytes.contains b c"]

let index_from_opt b i c = String.index_from_opt (view b) i c [@@ocheck.requires "bounds" (fun b i _ -> 0 <= i && i <= length b)]
let rindex_from_opt b i c = String.rindex_from_opt (view b) i c [@@ocheck.requires "bounds" (fun b i _ -> -1 <= i && i < length b)]

(* As in String, each of these two is defined twice for its two checks. *)
let index_from b i c = if 0 <= i && i <= length b then index_from_opt b i c else invalid_arg "String.index_from / Bytes.index_from"
[@@ocheck.requires "bounds"]

let index_from b i c = match index_from b i c with Some i -> i | None -> raise Not_found
[@@ocheck.partial "Bytes.contains_from b i c"]

let rindex_from b i c = if -1 <= i && i < length b then rindex_from_opt b i c else invalid_arg "String.rindex_from / Bytes.rindex_from"
[@@ocheck.requires "bounds"]

let rindex_from b i c = match rindex_from b i c with Some i -> i | None -> raise Not_found
[@@ocheck.partial "Bytes.rcontains_from b i c"]

let contains_from b i c =
  if 0 <= i && i <= length b then index_from_opt b i c <> None else invalid_arg "String.contains_from / Bytes.contains_from"
[@@ocheck.requires "bounds"]

let rcontains_from b i c =
  if 0 <= i && i < length b then rindex_from_opt b i c <> None else invalid_arg "String.rcontains_from / Bytes.rcontains_from"
[@@ocheck.requires "bounds"]

let rec seq_from f b i () = if i < length b then Seq.Cons (f i (byte_at b i), seq_from f b (i + 1)) else Seq.Nil
let to_seq b : char Seq.t = seq_from (fun _ c -> c) b 0
let to_seqi b : (int * char) Seq.t = seq_from (fun i c -> (i, c)) b 0
let of_seq (s : char Seq.t) = let a = Array.of_list (List.of_seq s) in init (Array.length a) (fun i -> Array.unsafe_get a i)

external is_valid_utf_8 : t -> bool = "%ocheck_pure"
external is_valid_utf_16be : t -> bool = "%ocheck_pure"
external is_valid_utf_16le : t -> bool = "%ocheck_pure"

let get_int8 b i = if 0 <= i && i < length b then Binary.signed ~big:false b i 1 else Binary.outside ()
[@@ocheck.requires "bounds"]

let set_int8 b i n = if 0 <= i && i < length b then Binary.set_int ~big:false b i 1 n else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_uint16_le b i = if 0 <= i && i <= length b - 2 then Binary.unsigned ~big:false b i 2 else Binary.outside ()
[@@ocheck.requires "bounds"]

let set_uint16_le b i n = if 0 <= i && i <= length b - 2 then Binary.set_int ~big:false b i 2 n else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_uint16_be b i = if 0 <= i && i <= length b - 2 then Binary.unsigned ~big:true b i 2 else Binary.outside ()
[@@ocheck.requires "bounds"]

let set_uint16_be b i n = if 0 <= i && i <= length b - 2 then Binary.set_int ~big:true b i 2 n else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_uint16_ne b i = get_uint16_le b i [@@ocheck.primitive "%caml_bytes_get16"]
let set_uint16_ne b i n = set_uint16_le b i n [@@ocheck.primitive "%caml_bytes_set16"]

let get_int16_le b i = if 0 <= i && i <= length b - 2 then Binary.signed ~big:false b i 2 else Binary.outside ()
[@@ocheck.requires "bounds"]

let set_int16_le b i n = if 0 <= i && i <= length b - 2 then Binary.set_int ~big:false b i 2 n else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int16_be b i = if 0 <= i && i <= length b - 2 then Binary.signed ~big:true b i 2 else Binary.outside ()
[@@ocheck.requires "bounds"]

let set_int16_be b i n = if 0 <= i && i <= length b - 2 then Binary.set_int ~big:true b i 2 n else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int16_ne b i = get_int16_le b i
let set_int16_ne b i n = set_int16_le b i n

let get_int32_le b i = if 0 <= i && i <= length b - 4 then Binary.int32 ~big:false b i else Binary.outside ()
[@@ocheck.requires "bounds"]

let set_int32_le b i n = if 0 <= i && i <= length b - 4 then Binary.set_int32 ~big:false b i n else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int32_be b i = if 0 <= i && i <= length b - 4 then Binary.int32 ~big:true b i else Binary.outside ()
[@@ocheck.requires "bounds"]

let set_int32_be b i n = if 0 <= i && i <= length b - 4 then Binary.set_int32 ~big:true b i n else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int32_ne b i = get_int32_le b i [@@ocheck.primitive "%caml_bytes_get32"]
let set_int32_ne b i n = set_int32_le b i n [@@ocheck.primitive "%caml_bytes_set32"]

let get_int64_le b i = if 0 <= i && i <= length b - 8 then Binary.int64 ~big:false b i else Binary.outside ()
[@@ocheck.requires "bounds"]

let set_int64_le b i n = if 0 <= i && i <= length b - 8 then Binary.set_int64 ~big:false b i n else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int64_be b i = if 0 <= i && i <= length b - 8 then Binary.int64 ~big:true b i else Binary.outside ()
[@@ocheck.requires "bounds"]

let set_int64_be b i n = if 0 <= i && i <= length b - 8 then Binary.set_int64 ~big:true b i n else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int64_ne b i = get_int64_le b i [@@ocheck.primitive "%caml_bytes_get64"]
let set_int64_ne b i n = set_int64_le b i n [@@ocheck.primitive "%caml_bytes_set64"]

let get_utf_8_uchar b i : Uchar.utf_decode = if 0 <= i && i < length b then any () else invalid_arg (any ())
[@@ocheck.requires "bounds"]

(* Outside b, it raises for a character of one byte, and returns 0 for another. *)
let set_utf_8_uchar b i (_ : Uchar.t) =
  if 0 <= i && i < length b then (let n = any_between 0 (min 4 (length b - i)) in scramble b i n; n)
  else if any () then 0
  else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let get_utf_16be_uchar b i : Uchar.utf_decode = if 0 <= i && i < length b then any () else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let set_utf_16be_uchar b i (_ : Uchar.t) =
  if 0 <= i && i < length b then (let n = any_between 0 (min 4 (length b - i)) in scramble b i n; n) else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let get_utf_16le_uchar b i : Uchar.utf_decode = if 0 <= i && i < length b then any () else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let set_utf_16le_uchar b i (_ : Uchar.t) =
  if 0 <= i && i < length b then (let n = any_between 0 (min 4 (length b - i)) in scramble b i n; n) else invalid_arg (any ())
[@@ocheck.requires "bounds"]
