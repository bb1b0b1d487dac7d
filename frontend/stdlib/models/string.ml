external freeze : bytes -> string = "%ocheck_cast"
external undefined : unit -> 'a = "an unchecked access out of bounds"

type t = string

external length : string -> int = "%ocheck_length" [@@ocheck.primitive "%string_length"]

let get s i = if 0 <= i && i < length s then char_at s i else invalid_arg "index out of bounds"
[@@ocheck.primitive "%string_safe_get"]
[@@ocheck.requires "bounds" (fun s i -> 0 <= i && i < length s)]

let unsafe_get s i = model (if 0 <= i && i < length s then char_at s i else undefined ()) (char_at s i)
[@@ocheck.primitive "%string_unsafe_get"]

let build n f =
  let b = bytes_make n ' ' in
  for i = 0 to n - 1 do store_byte b i (f i) done;
  freeze b

(* The greatest length depends on the platform. *)
let check_length n = if n < 0 || model (n > 144115188075855863) (any ()) then invalid_arg "Bytes.create"

let empty = ""

let make n c = check_length n; model (freeze (bytes_make n c)) (any_of_length n)
[@@ocheck.requires "bounds" (fun n _ -> n >= 0)]

let init n f = check_length n; build n f
[@@ocheck.requires "bounds" (fun n _ -> n >= 0)]

let slice s start n = model (build n (fun i -> char_at s (start + i))) (any_of_length n)

let sub s start n =
  if start < 0 || n < 0 || start > length s - n then invalid_arg "String.sub / Bytes.sub" else slice s start n
[@@ocheck.requires "bounds" (fun s start n -> start >= 0 && n >= 0 && start <= length s - n)]

let cat a b = a ^ b
let rec join sep s = function [] -> s | next :: rest -> join sep (s ^ sep ^ next) rest

let concat sep = function
  | [] -> ""
  | [ s ] -> s
  | [ a; b ] -> a ^ sep ^ b
  | s :: rest -> model (join sep s rest) (let r = any () in if length r >= length s + length sep then r else stop ())

let equal (a : string) b = a = b
let compare (a : string) b = compare a b
let starts_with ~prefix s = length prefix <= length s && model (slice s 0 (length prefix) = prefix) (any ())

let ends_with ~suffix s =
  length suffix <= length s && model (slice s (length s - length suffix) (length suffix) = suffix) (any ())

let iter (f : char -> unit) s = for i = 0 to length s - 1 do f (char_at s i) done
let iteri (f : int -> char -> unit) s = for i = 0 to length s - 1 do f i (char_at s i) done
let map f s = build (length s) (fun i -> f (char_at s i))
let mapi f s = build (length s) (fun i -> f i (char_at s i))
let rec fold_up f acc s i = if i >= length s then acc else fold_up f (f acc (char_at s i)) s (i + 1)
let fold_left f acc s = fold_up f acc s 0
let rec fold_down f acc s i = if i < 0 then acc else fold_down f (f (char_at s i) acc) s (i - 1)
let fold_right f s acc = fold_down f acc s (length s - 1)
let rec exists_from p s i = i < length s && (p (char_at s i) || exists_from p s (i + 1))
let exists p s = exists_from p s 0
let for_all p s = not (exists_from (fun c -> not (p c)) s 0)

let uppercase_ascii s = model (map Char.uppercase_ascii s) (any_of_length (length s))
let lowercase_ascii s = model (map Char.lowercase_ascii s) (any_of_length (length s))
let map_first f s = model (mapi (fun i c -> if i = 0 then f c else c) s) (any_of_length (length s))
let capitalize_ascii s = map_first Char.uppercase_ascii s
let uncapitalize_ascii s = map_first Char.lowercase_ascii s

let rec scan p s i step = if i < 0 || i >= length s || p (char_at s i) then i else scan p s (i + step) step

let trim s =
  let solid = function ' ' | '\012' | '\n' | '\r' | '\t' -> false | _ -> true in
  model
    (let first = scan solid s 0 1 in slice s first (max 0 (scan solid s (length s - 1) (-1) - first + 1)))
    (any_of_length (any_between 0 (length s)))

(* The place of the next c from i on, or the length; that of the last c up to i, or -1. *)
let next s i c = model (scan (fun d -> d = c) s i 1) (any_between i (length s))
let previous s i c = model (scan (fun d -> d = c) s i (-1)) (any_between (-1) i)
let found s i = if 0 <= i && i < length s then Some i else None
let contains s c = next s 0 c < length s
let index_opt s c = found s (next s 0 c)
let rindex_opt s c = found s (previous s (length s - 1) c)
let index s c = match index_opt s c with Some i -> i | None -> raise Not_found [@@ocheck.partial "String.contains s c"]
let rindex s c = match rindex_opt s c with Some i -> i | None -> raise Not_found [@@ocheck.partial "String.contains s c"]

let index_from_opt s i c =
  if 0 <= i && i <= length s then found s (next s i c) else invalid_arg "String.index_from_opt / Bytes.index_from_opt"
[@@ocheck.requires "bounds"]

let rindex_from_opt s i c =
  if -1 <= i && i < length s then found s (previous s i c) else invalid_arg "String.rindex_from_opt / Bytes.rindex_from_opt"
[@@ocheck.requires "bounds"]

(* Each of these two is defined twice, so that a call has two checks: of the bounds, and that c is found. *)
let index_from s i c =
  if 0 <= i && i <= length s then found s (next s i c) else invalid_arg "String.index_from / Bytes.index_from"
[@@ocheck.requires "bounds"]

let index_from s i c = match index_from s i c with Some i -> i | None -> raise Not_found
[@@ocheck.partial "String.contains_from s i c"]

let rindex_from s i c =
  if -1 <= i && i < length s then found s (previous s i c) else invalid_arg "String.rindex_from / Bytes.rindex_from"
[@@ocheck.requires "bounds"]

let rindex_from s i c = match rindex_from s i c with Some i -> i | None -> raise Not_found
[@@ocheck.partial "String.rcontains_from s i c"]

let rec split_from c s i =
  let j = next s i c in
  slice s i (j - i) :: (if j < length s then split_from c s (j + 1) else [])

let split_on_char c s : string list = model (split_from c s 0) (any () :: any ())
