type spec =
  | Unit of (unit -> unit) | Bool of (bool -> unit) | Set of bool ref | Clear of bool ref
  | String of (string -> unit) | Set_string of string ref | Int of (int -> unit) | Set_int of int ref
  | Float of (float -> unit) | Set_float of float ref | Tuple of spec list | Symbol of string list * (string -> unit)
  | Rest of (string -> unit) | Rest_all of (string list -> unit) | Expand of (string -> string array)

type key = string
type doc = string
type usage_msg = string
type anon_fun = string -> unit

exception Help of string
exception Bad of string

external parse : (key * spec * doc) list -> anon_fun -> usage_msg -> unit = "%ocheck_unknown"
external usage : (key * spec * doc) list -> usage_msg -> unit = "%ocheck_unknown"
external align : ?limit:int -> (key * spec * doc) list -> (key * spec * doc) list = "%ocheck_unknown"
