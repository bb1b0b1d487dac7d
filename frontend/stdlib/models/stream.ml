type 'a t

exception Failure
exception Error of string

external peek : 'a t -> 'a option = "%ocheck_unknown"
external junk : 'a t -> unit = "%ocheck_unknown"

let next_opt s = match peek s with None -> None | found -> junk s; found
let next s = match next_opt s with Some x -> x | None -> raise Failure [@@ocheck.partial "the stream is not empty"]
