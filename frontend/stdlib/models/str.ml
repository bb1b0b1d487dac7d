type regexp
type split_result = Text of string | Delim of string

external regexp : string -> regexp = "%ocheck_system"
external regexp_case_fold : string -> regexp = "%ocheck_system"
external regexp_string : string -> regexp = "%ocheck_system"
external regexp_string_case_fold : string -> regexp = "%ocheck_system"
external quote : string -> string = "%ocheck_pure"
external string_match : regexp -> string -> int -> bool = "%ocheck_system"
external string_partial_match : regexp -> string -> int -> bool = "%ocheck_system"
external matched_string : string -> string = "%ocheck_system"
external matched_group : int -> string -> string = "%ocheck_system"
external global_replace : regexp -> string -> string -> string = "%ocheck_system"
external replace_first : regexp -> string -> string -> string = "%ocheck_system"
external replace_matched : string -> string -> string = "%ocheck_system"
external split : regexp -> string -> string list = "%ocheck_system"
external split_delim : regexp -> string -> string list = "%ocheck_system"
external bounded_split : regexp -> string -> int -> string list = "%ocheck_system"
external bounded_split_delim : regexp -> string -> int -> string list = "%ocheck_system"
external full_split : regexp -> string -> split_result list = "%ocheck_system"
external bounded_full_split : regexp -> string -> int -> split_result list = "%ocheck_system"
external position : regexp -> int = "%ocheck_system"

let search_forward re s start = between start (String.length s) (position re)
let search_backward re (_ : string) last = between 0 last (position re)

let string_before s n = if 0 <= n && n <= String.length s then String.sub s 0 n else invalid_arg "String.sub / Bytes.sub"
[@@ocheck.requires "bounds"]

let string_after s n =
  if 0 <= n && n <= String.length s then String.sub s n (String.length s - n) else invalid_arg "String.sub / Bytes.sub"
[@@ocheck.requires "bounds"]

let first_chars s n = string_before s n

let last_chars s n =
  if 0 <= n && n <= String.length s then String.sub s (String.length s - n) n else invalid_arg "String.sub / Bytes.sub"
[@@ocheck.requires "bounds"]
