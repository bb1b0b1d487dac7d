external byte_at : bytes -> int -> char = "%ocheck_index"
external undefined : unit -> 'a = "an unchecked access out of bounds"

type t = bytes

external length : bytes -> int = "%ocheck_length" [@@ocheck.primitive "%bytes_length"]
external unsafe_to_string : bytes -> string = "%ocheck_cast" [@@ocheck.primitive "%bytes_to_string"]
external unsafe_of_string : string -> bytes = "%ocheck_cast" [@@ocheck.primitive "%bytes_of_string"]

let get b i = if 0 <= i && i < length b then byte_at b i else invalid_arg "index out of bounds"
[@@ocheck.primitive "%bytes_safe_get"]
[@@ocheck.requires "bounds" (fun b i -> 0 <= i && i < length b)]

let set b i c = if 0 <= i && i < length b then store_byte b i c else invalid_arg "index out of bounds"
[@@ocheck.primitive "%bytes_safe_set"]
[@@ocheck.requires "bounds" (fun b i _ -> 0 <= i && i < length b)]

let unsafe_get b i = model (if 0 <= i && i < length b then byte_at b i else undefined ()) (byte_at b i)
[@@ocheck.primitive "%bytes_unsafe_get"]

let unsafe_set b i c = model (if 0 <= i && i < length b then store_byte b i c else undefined ()) (store_byte b i c)
[@@ocheck.primitive "%bytes_unsafe_set"]

(* The greatest length depends on the platform. *)
let make n c = if n < 0 || model (n > 144115188075855863) (any ()) then invalid_arg "Bytes.create" else bytes_make n c
[@@ocheck.requires "bounds" (fun n _ -> n >= 0)]

let create n = model (make n (any ())) (let b = make n ' ' in for i = 0 to n - 1 do store_byte b i (any ()) done; b)
[@@ocheck.primitive "caml_create_bytes"]
[@@ocheck.requires "bounds" (fun n -> n >= 0)]

let init n f = let b = make n ' ' in for i = 0 to n - 1 do store_byte b i (f i) done; b
[@@ocheck.requires "bounds" (fun n _ -> n >= 0)]

let empty = bytes_make 0 ' '
let copy b = init (length b) (fun i -> byte_at b i)
let of_string s = init (string_length s) (fun i -> char_at s i)
let to_string b = unsafe_to_string (copy b)
let cat a b = init (length a + length b) (fun i -> if i < length a then byte_at a i else byte_at b (i - length a))

let sub b start n =
  if start < 0 || n < 0 || start > length b - n then invalid_arg "String.sub / Bytes.sub"
  else init n (fun i -> byte_at b (start + i))
[@@ocheck.requires "bounds" (fun b start n -> start >= 0 && n >= 0 && start <= length b - n)]

let sub_string b start n = unsafe_to_string (sub b start n)
[@@ocheck.requires "bounds" (fun b start n -> start >= 0 && n >= 0 && start <= length b - n)]

let fill b start n c =
  if start < 0 || n < 0 || start > length b - n then invalid_arg "String.fill / Bytes.fill"
  else for i = start to start + n - 1 do store_byte b i c done
[@@ocheck.requires "bounds" (fun b start n _ -> start >= 0 && n >= 0 && start <= length b - n)]

let blit a i b j n =
  if n < 0 || i < 0 || i > length a - n || j < 0 || j > length b - n then invalid_arg "Bytes.blit"
  else if i < j then for k = n - 1 downto 0 do store_byte b (j + k) (byte_at a (i + k)) done
  else for k = 0 to n - 1 do store_byte b (j + k) (byte_at a (i + k)) done
[@@ocheck.requires "bounds" (fun a i b j n -> n >= 0 && i >= 0 && i <= length a - n && j >= 0 && j <= length b - n)]

let blit_string s i b j n =
  if n < 0 || i < 0 || i > string_length s - n || j < 0 || j > length b - n then
    invalid_arg "String.blit / Bytes.blit_string"
  else for k = 0 to n - 1 do store_byte b (j + k) (char_at s (i + k)) done
[@@ocheck.requires "bounds"
  (fun s i b j n -> n >= 0 && i >= 0 && i <= string_length s - n && j >= 0 && j <= length b - n)]

let iter (f : char -> unit) b = for i = 0 to length b - 1 do f (byte_at b i) done
let iteri (f : int -> char -> unit) b = for i = 0 to length b - 1 do f i (byte_at b i) done
let map f b = init (length b) (fun i -> f (byte_at b i))
let get_uint8 b i = int_of_char (get b i)
[@@ocheck.requires "bounds" (fun b i -> 0 <= i && i < length b)]

let set_uint8 b i n = set b i (Char.chr (n land 255))
[@@ocheck.requires "bounds" (fun b i _ -> 0 <= i && i < length b)]

let uppercase_ascii b = map Char.uppercase_ascii b
let lowercase_ascii b = map Char.lowercase_ascii b
let equal (a : t) b = a = b
let compare (a : t) b = compare a b
