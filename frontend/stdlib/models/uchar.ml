type t = { scalar : int }
type utf_decode

let is_valid n = (0 <= n && n <= 0xD7FF) || (0xE000 <= n && n <= 0x10FFFF)

let of_int n = if is_valid n then { scalar = n } else invalid_arg (any ()) [@@ocheck.requires "partial-call"]
let unsafe_of_int n = if is_valid n then { scalar = n } else any ()
let to_int u = between 0 0x10FFFF u.scalar
let min = { scalar = 0 }
let max = { scalar = 0x10FFFF }
let bom = { scalar = 0xFEFF }
let rep = { scalar = 0xFFFD }

let succ u = if to_int u < 0x10FFFF then { scalar = (if u.scalar = 0xD7FF then 0xE000 else u.scalar + 1) } else invalid_arg (any ())
[@@ocheck.requires "partial-call"]

let pred u = if to_int u > 0 then { scalar = (if u.scalar = 0xE000 then 0xD7FF else u.scalar - 1) } else invalid_arg (any ())
[@@ocheck.requires "partial-call"]

let of_char c = { scalar = int_of_char c }
let is_char u = to_int u < 256
let to_char u : char = if is_char u then cast u.scalar else invalid_arg (any ()) [@@ocheck.requires "partial-call"]
let unsafe_to_char u : char = if is_char u then cast u.scalar else any ()
let equal a b = a.scalar = b.scalar
let compare a b = compare a.scalar b.scalar
let utf_8_byte_length u = let n = to_int u in if n < 0x80 then 1 else if n < 0x800 then 2 else if n < 0x10000 then 3 else 4
let utf_16_byte_length u = if to_int u < 0x10000 then 2 else 4

external hash : t -> int = "%ocheck_pure"
external utf_decode_is_valid : utf_decode -> bool = "%ocheck_pure"
external utf_decode_uchar : utf_decode -> t = "%ocheck_pure"
external utf_decode_length : utf_decode -> int = "%ocheck_pure"
