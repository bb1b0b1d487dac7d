external of_code : int -> char = "%ocheck_cast"

type t = char

external code : char -> int = "%ocheck_cast"

let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else of_code n
[@@ocheck.requires "partial-call" (fun n -> 0 <= n && n <= 255)]

let lowercase_ascii c = if code c >= 65 && code c <= 90 then of_code (code c + 32) else c
let uppercase_ascii c = if code c >= 97 && code c <= 122 then of_code (code c - 32) else c
let unsafe_chr n = if 0 <= n && n <= 255 then of_code n else any ()

let escaped c =
  model
    (let quoted = formatted "%C" (c : char) in
     let rec from i = if i = string_length quoted - 1 then "" else string_of_char (char_at quoted i) ^ from (i + 1) in
     from 1)
    (any_longer 1)

let compare a b = code a - code b
let equal a b = code a = code b

external lowercase : t -> t = "%ocheck_pure"
external uppercase : t -> t = "%ocheck_pure"
external hash : t -> int = "%ocheck_pure"
