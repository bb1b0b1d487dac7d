type t = string

external hashed : 'a -> t = "%ocheck_pure"

let sixteen s = if model true (string_length s = 16) then s else stop ()
let string (s : string) = sixteen (hashed s)
let bytes (b : bytes) = sixteen (hashed b)
let compare (a : t) b = compare a b
let equal (a : t) b = a = b

let substring s pos len = if pos >= 0 && len >= 0 && pos <= string_length s - len then string s else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let subbytes b pos len = if pos >= 0 && len >= 0 && pos <= Bytes.length b - len then bytes b else invalid_arg (any ())
[@@ocheck.requires "bounds"]

external file : string -> t = "%ocheck_io"

let file path = sixteen (file path)
let hex d = String.fold_left (fun text c -> text ^ formatted "%02x" (int_of_char c)) "" d

let to_hex d = if string_length d = 16 then model (hex d) (any_of_length 32) else invalid_arg "Digest.to_hex"
[@@ocheck.requires "partial-call"]

let is_hex = function '0' .. '9' | 'a' .. 'f' | 'A' .. 'F' -> true | _ -> false
let from_hex_opt s = if string_length s = 32 && model (String.for_all is_hex s) (any ()) then Some (string s) else None
let from_hex s = match from_hex_opt s with Some d -> d | None -> invalid_arg (any ()) [@@ocheck.partial "s is 32 hexadecimal digits"]
let of_hex s = from_hex s
