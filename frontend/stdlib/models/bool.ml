type t = bool = false | true

let not b = not b
let to_int b = if b then 1 else 0
let to_float b = if b then 1. else 0.
let to_string b = string_of_bool b
let equal a b = if a then b else not b
let compare a b = to_int a - to_int b

external ( && ) : bool -> bool -> bool = "%ocheck_and"
external ( || ) : bool -> bool -> bool = "%ocheck_or"
external hash : t -> int = "%ocheck_pure"
