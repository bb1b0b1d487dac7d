external thaw : string -> bytes = "%ocheck_cast"

let to_bytes s = Bytes.of_string s
let of_bytes b = Bytes.to_string b
let blit s i b j n = Bytes.blit_string s i b j n
let copy s = slice s 0 (length s)
let create n = Bytes.create n
let set b i c = Bytes.set b i c
let unsafe_set b i c = Bytes.unsafe_set b i c
let fill b start n c = Bytes.fill b start n c
let hash (s : t) = hide s; at_least 0 (any ())
let seeded_hash (_ : int) s = hash s

let contains_from s i c = if 0 <= i && i <= length s then next s i c < length s else invalid_arg "String.contains_from / Bytes.contains_from"
[@@ocheck.requires "bounds"]

let rcontains_from s i c = if 0 <= i && i < length s then previous s i c >= 0 else invalid_arg "String.rcontains_from / Bytes.rcontains_from"
[@@ocheck.requires "bounds"]

let escaped (s : t) = model (let quoted = formatted "%S" s in slice quoted 1 (length quoted - 2)) (any_longer (length s))

(* These also change the letters of Latin-1. *)
let ascii_only f s = model (if for_all (fun c -> c < '\128') s then f s else any ()) (any_of_length (length s))
let uppercase s = ascii_only uppercase_ascii s
let lowercase s = ascii_only lowercase_ascii s
let capitalize s = ascii_only capitalize_ascii s
let uncapitalize s = ascii_only uncapitalize_ascii s

let rec seq_from f s i () = if i < length s then Seq.Cons (f i (char_at s i), seq_from f s (i + 1)) else Seq.Nil
let to_seq s : char Seq.t = seq_from (fun _ c -> c) s 0
let to_seqi s : (int * char) Seq.t = seq_from (fun i c -> (i, c)) s 0
let of_seq (s : char Seq.t) = let a = Array.of_list (List.of_seq s) in build (Array.length a) (fun i -> Array.unsafe_get a i)

let is_valid_utf_8 s = model (for_all (fun c -> c < '\128') s || any ()) (any ())
external is_valid_utf_16be : t -> bool = "%ocheck_pure"
external is_valid_utf_16le : t -> bool = "%ocheck_pure"

let get_uint8 s i = if 0 <= i && i < length s then Binary.unsigned ~big:false (thaw s) i 1 else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int8 s i = if 0 <= i && i < length s then Binary.signed ~big:false (thaw s) i 1 else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_uint16_le s i = if 0 <= i && i <= length s - 2 then Binary.unsigned ~big:false (thaw s) i 2 else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_uint16_be s i = if 0 <= i && i <= length s - 2 then Binary.unsigned ~big:true (thaw s) i 2 else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_uint16_ne s i = get_uint16_le s i [@@ocheck.primitive "%caml_string_get16"]

let get_int16_le s i = if 0 <= i && i <= length s - 2 then Binary.signed ~big:false (thaw s) i 2 else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int16_be s i = if 0 <= i && i <= length s - 2 then Binary.signed ~big:true (thaw s) i 2 else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int16_ne s i = get_int16_le s i

let get_int32_le s i = if 0 <= i && i <= length s - 4 then Binary.int32 ~big:false (thaw s) i else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int32_be s i = if 0 <= i && i <= length s - 4 then Binary.int32 ~big:true (thaw s) i else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int32_ne s i = get_int32_le s i [@@ocheck.primitive "%caml_string_get32"]

let get_int64_le s i = if 0 <= i && i <= length s - 8 then Binary.int64 ~big:false (thaw s) i else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int64_be s i = if 0 <= i && i <= length s - 8 then Binary.int64 ~big:true (thaw s) i else Binary.outside ()
[@@ocheck.requires "bounds"]

let get_int64_ne s i = get_int64_le s i [@@ocheck.primitive "%caml_string_get64"]

let get_utf_8_uchar s i : Uchar.utf_decode = if 0 <= i && i < length s then any () else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let get_utf_16be_uchar s i : Uchar.utf_decode = if 0 <= i && i < length s then any () else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let get_utf_16le_uchar s i : Uchar.utf_decode = if 0 <= i && i < length s then any () else invalid_arg (any ())
[@@ocheck.requires "bounds"]
