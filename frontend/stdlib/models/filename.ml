(* A witness runs on Unix. A contract allows Windows too. *)

external elsewhere : unit -> 'a = "%ocheck_pure"

let length s = string_length s
let current_dir_name = "."
let parent_dir_name = ".."
let dir_sep = model "/" (any_of_length 1)
let null = model "/dev/null" (any_longer 1)

let concat dir file =
  model (if dir = "" || dir.[length dir - 1] = '/' then dir ^ file else dir ^ "/" ^ file) (any_longer (length dir + length file))

let is_relative name = model (name = "" || name.[0] <> '/') (elsewhere ())

let is_implicit name =
  model (is_relative name && not (String.starts_with ~prefix:"./" name || String.starts_with ~prefix:"../" name)) (elsewhere ())

let check_suffix name suffix = length suffix <= length name && model (String.ends_with ~suffix name) (elsewhere ())

let chop_suffix_opt ~suffix name =
  if check_suffix name suffix then Some (String.sub name 0 (length name - length suffix)) else None

(* Before OCaml 4.14, only a name that is too short raises. *)
let without_suffix name suffix =
  if check_suffix name suffix || (length suffix <= length name && elsewhere ()) then Some (String.sub name 0 (length name - length suffix))
  else None

let chop_suffix name suffix = match without_suffix name suffix with Some s -> s | None -> invalid_arg "Filename.chop_suffix"
[@@ocheck.partial "Filename.check_suffix name suffix"]

(* The last place up to i at which is_slash holds, or -1. *)
let rec last is_slash name i = if i < 0 || (name.[i] = '/') = is_slash then i else last is_slash name (i - 1)

let base name =
  let finish = last false name (length name - 1) in
  let start = last true name finish in
  if name = "" then "." else if finish < 0 then "/" else String.sub name (start + 1) (finish - start)

let folder name =
  let finish = last false name (length name - 1) in
  let slash = last true name finish in
  if name <> "" && finish < 0 then "/" else if slash < 0 then "." else String.sub name 0 (max 1 (last false name slash + 1))

let basename name = model (base name) (any_longer 1)
let dirname name = model (folder name) (any_longer 1)

(* An extension starts at the last dot of the base name, if something other than dots comes before that. *)
let rec has_stem name i = i >= 0 && name.[i] <> '/' && (name.[i] <> '.' || has_stem name (i - 1))

let rec dot name i =
  if i < 0 || name.[i] = '/' then length name
  else if name.[i] <> '.' then dot name (i - 1)
  else if has_stem name (i - 1) then i
  else length name

let stem_length name = model (dot name (length name - 1)) (any_between (min 1 (length name)) (length name))
let extension name = let n = stem_length name in String.sub name n (length name - n)
let remove_extension name = String.sub name 0 (stem_length name)
let without_extension name = let n = stem_length name in if n < length name then Some (String.sub name 0 n) else None

let chop_extension name = match without_extension name with Some s -> s | None -> invalid_arg "Filename.chop_extension"
[@@ocheck.partial "Filename.extension name <> \"\""]

let quote s = model ("'" ^ String.concat "'\\''" (String.split_on_char '\'' s) ^ "'") (any_longer (length s + 2))

external get_temp_dir_name : unit -> string = "%ocheck_pure"
external temp_file : ?temp_dir:string -> string -> string -> string = "%ocheck_io"
external open_temp_file : ?mode:open_flag list -> ?perms:int -> ?temp_dir:string -> string -> string -> string * out_channel = "%ocheck_io"
