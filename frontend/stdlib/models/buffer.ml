type t = { capacity : int; mutable buffer_contents : string }

let create (_ : int) = { capacity = hidden (); buffer_contents = "" }
let contents b = b.buffer_contents
let length b = String.length b.buffer_contents
let clear b = b.buffer_contents <- ""
let reset b = clear b

(* The greatest length depends on the platform. *)
let add_string b s =
  if model false (any ()) then failwith "Buffer.add: cannot grow buffer" else b.buffer_contents <- b.buffer_contents ^ s

let add_char b c = add_string b (string_of_char c)
let add_buffer b other = add_string b other.buffer_contents

let add_substring b s start n =
  if start >= 0 && n >= 0 && start <= String.length s - n then add_string b (String.sub s start n) else invalid_arg (any ())
[@@ocheck.requires "bounds"]

let nth b i = if 0 <= i && i < length b then char_at b.buffer_contents i else invalid_arg "Buffer.nth"
[@@ocheck.requires "bounds"]

let sub b start n =
  if start >= 0 && n >= 0 && start <= length b - n then String.sub b.buffer_contents start n else invalid_arg "Buffer.sub"
[@@ocheck.requires "bounds"]

let truncate b n = if 0 <= n && n <= length b then b.buffer_contents <- sub b 0 n else invalid_arg "Buffer.truncate"
[@@ocheck.requires "bounds"]
