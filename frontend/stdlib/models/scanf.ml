exception Scan_failure of string

module Scanning = struct
  type in_channel
  type scanbuf = in_channel

  external stdin : in_channel = "%ocheck_pure"
  external open_in : string -> in_channel = "%ocheck_io"
  external from_file : string -> in_channel = "%ocheck_io"
  external from_channel : Stdlib.in_channel -> in_channel = "%ocheck_pure"
end

external scanf : ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c = "%ocheck_unknown"

external scan : 'receiver -> 'result option = "Scanf.sscanf"

(* Whether a format starts by reading a number or a given character. *)
let needs_input source =
  source <> ""
  && match char_at source 0 with
     | '%' -> string_length source > 1 && String.contains "dfiuxc" (char_at source 1)
     | c -> not (String.contains " \n\t\r@" c)

(* A witness knows only that the empty text will not do. *)
let try_sscanf s (f : ('a, Scanning.in_channel, 'b, ('a -> 'd), ('a -> 'd), 'd) format6) (receiver : 'a) : 'd option =
  if model (s = "" && needs_input f.source) false then None else scan receiver

let mismatch () =
  if model true (any ()) then raise End_of_file else if any () then failwith (any ()) else raise (Scan_failure (any ()))

let sscanf s f receiver = match try_sscanf s f receiver with Some x -> x | None -> mismatch ()
[@@ocheck.partial "the text matches the format"]

external unescaped_opt : string -> string option = "%ocheck_pure"

let unescaped s = match unescaped_opt s with Some s -> s | None -> mismatch () [@@ocheck.partial "s is escaped text"]
