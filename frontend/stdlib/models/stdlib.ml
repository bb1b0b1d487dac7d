external model : 'a -> 'a -> 'a = "%ocheck_model"
external any : unit -> 'a = "%ocheck_any"
external hidden : unit -> int = "%ocheck_any"
external hide : 'a -> unit = "%ocheck_pure"
external stop : unit -> 'a = "%ocheck_stop"
external cast : 'a -> 'b = "%ocheck_cast"
external quotient : int -> int -> int = "%ocheck_div"
external remainder : int -> int -> int = "%ocheck_mod"
external string_length : string -> int = "%ocheck_length"
external char_at : string -> int -> char = "%ocheck_char_at"
external bytes_make : int -> char -> bytes = "%ocheck_bytes_make"
external store_byte : bytes -> int -> char -> unit = "%ocheck_store"
external run_at_exit : unit -> unit = "at_exit"

exception Failure of string
exception Not_found
exception Division_by_zero
exception End_of_file
exception Sys_error of string
exception Sys_blocked_io
exception Undefined_recursive_module of (string * int * int)
exception Exit

type ('a, 'b) result = Ok of 'a | Error of 'b
type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

type open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text | Open_nonblock

type in_channel = { in_descriptor : int; is_stdin : bool }
type out_channel = { out_descriptor : int; is_standard : bool }

type ('a, 'b, 'c, 'd, 'e, 'f) format6 = {
  source : string;
  least : int; (* the text is no shorter *)
  take : (('b -> 'c) -> unit) -> (string -> 'f) -> 'a }

type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

external raise : exn -> 'a = "%ocheck_raise" [@@ocheck.primitive "%raise"]
external raise_notrace : exn -> 'a = "%ocheck_raise" [@@ocheck.primitive "%raise_notrace"]
let failwith s = raise (Failure s)
let invalid_arg s = raise (Invalid_argument s)
let exit (_ : int) = model () (run_at_exit ()); stop ()

external ( = ) : 'a -> 'a -> bool = "%ocheck_eq" [@@ocheck.primitive "%equal"]
external ( <> ) : 'a -> 'a -> bool = "%ocheck_ne" [@@ocheck.primitive "%notequal"]
external ( < ) : 'a -> 'a -> bool = "%ocheck_lt" [@@ocheck.primitive "%lessthan"]
external ( <= ) : 'a -> 'a -> bool = "%ocheck_le" [@@ocheck.primitive "%lessequal"]
external ( > ) : 'a -> 'a -> bool = "%ocheck_gt" [@@ocheck.primitive "%greaterthan"]
external ( >= ) : 'a -> 'a -> bool = "%ocheck_ge" [@@ocheck.primitive "%greaterequal"]
external compare : 'a -> 'a -> int = "%ocheck_compare" [@@ocheck.primitive "%compare"]
external ( == ) : 'a -> 'a -> bool = "%ocheck_same" [@@ocheck.primitive "%eq"]
let ( != ) a b = if a == b then false else true [@@ocheck.primitive "%noteq"]
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b

let not b = if b then false else true [@@ocheck.primitive "%boolnot"]
external ( && ) : bool -> bool -> bool = "%ocheck_and" [@@ocheck.primitive "%sequand"]
external ( || ) : bool -> bool -> bool = "%ocheck_or" [@@ocheck.primitive "%sequor"]
external ( & ) : bool -> bool -> bool = "%ocheck_and"
external ( or ) : bool -> bool -> bool = "%ocheck_or"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%ocheck_apply" [@@ocheck.primitive "%apply"]
external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%ocheck_revapply" [@@ocheck.primitive "%revapply"]

external ( + ) : int -> int -> int = "%ocheck_add" [@@ocheck.primitive "%addint"]
external ( - ) : int -> int -> int = "%ocheck_sub" [@@ocheck.primitive "%subint"]
external ( * ) : int -> int -> int = "%ocheck_mul" [@@ocheck.primitive "%mulint"]
let ( / ) a b = if b = 0 then raise Division_by_zero else quotient a b
[@@ocheck.primitive "%divint"] [@@ocheck.requires "division" (fun _ b -> b <> 0)]
let ( mod ) a b = if b = 0 then raise Division_by_zero else remainder a b
[@@ocheck.primitive "%modint"] [@@ocheck.requires "division" (fun _ b -> b <> 0)]
let ( ~- ) n = 0 - n [@@ocheck.primitive "%negint"]
let ( ~+ ) (n : int) = n
let succ n = n + 1 [@@ocheck.primitive "%succint"]
let pred n = n - 1 [@@ocheck.primitive "%predint"]
let abs n = if n >= 0 then n else 0 - n
let max_int = 4611686018427387903
let min_int = -4611686018427387904
external ( land ) : int -> int -> int = "%ocheck_land" [@@ocheck.primitive "%andint"]
external ( lor ) : int -> int -> int = "%ocheck_lor" [@@ocheck.primitive "%orint"]
external ( lxor ) : int -> int -> int = "%ocheck_lxor" [@@ocheck.primitive "%xorint"]
external ( lsl ) : int -> int -> int = "%ocheck_lsl" [@@ocheck.primitive "%lslint"]
external ( lsr ) : int -> int -> int = "%ocheck_lsr" [@@ocheck.primitive "%lsrint"]
external ( asr ) : int -> int -> int = "%ocheck_asr" [@@ocheck.primitive "%asrint"]
let lnot n = -1 - n

let between low high (n : int) = if model true (low <= n && n <= high) then n else stop ()
let at_least low (n : int) = if model true (low <= n) then n else stop ()
let any_between low high = between low high (any ())
let any_of_length n : string = let s = any () in if string_length s = n then s else stop ()
let any_longer n : string = let s = any () in if string_length s >= n then s else stop ()

external ( +. ) : float -> float -> float = "%ocheck_float_add" [@@ocheck.primitive "%addfloat"]
external ( -. ) : float -> float -> float = "%ocheck_float_sub" [@@ocheck.primitive "%subfloat"]
external ( *. ) : float -> float -> float = "%ocheck_float_mul" [@@ocheck.primitive "%mulfloat"]
external ( /. ) : float -> float -> float = "%ocheck_float_div" [@@ocheck.primitive "%divfloat"]
external float : int -> float = "%ocheck_float_of_int"
external float_of_int : int -> float = "%ocheck_float_of_int" [@@ocheck.primitive "%floatofint"]
external truncate : float -> int = "%ocheck_int_of_float"
external int_of_float : float -> int = "%ocheck_int_of_float" [@@ocheck.primitive "%intoffloat"]
let ( ~-. ) x = x *. -1.
let ( ~+. ) (x : float) = x

external ( ^ ) : string -> string -> string = "%ocheck_concat"
let int_of_char (c : char) : int = cast c
let char_of_int n : char = if 0 <= n && n <= 255 then cast n else invalid_arg "char_of_int" [@@ocheck.requires "partial-call"]
let ignore _ = () [@@ocheck.primitive "%ignore"]
let fst (a, _) = a
let snd (_, b) = b
let rec ( @ ) a b = match a with [] -> b | x :: rest -> x :: (rest @ b)

let ref x = { contents = x }
let ( ! ) r = r.contents
let ( := ) r x = r.contents <- x
let incr r = r.contents <- r.contents + 1 [@@ocheck.primitive "%incr"]
let decr r = r.contents <- r.contents - 1 [@@ocheck.primitive "%decr"]

external formatted : string -> 'a -> string = "%ocheck_format"
external parse_integer : int -> string -> int64 option = "%ocheck_wide_parse"
external int_of_wide : int64 -> int = "%ocheck_int_of_wide"

let string_of_char c : string = cast (bytes_make 1 c)
let string_of_int (n : int) = model (formatted "%d" n) (any_longer 1)
let string_of_bool b = if b then "true" else "false"

(* Plain digits are read here, so that the search sees how the number depends on them. *)
let rec decimal s i n =
  if i = string_length s && i > 0 then Some n
  else match if i < string_length s && i < 18 then char_at s i else ' ' with
    | '0' .. '9' as c -> decimal s (i + 1) ((10 * n) + cast c - 48)
    | _ -> (match parse_integer 63 s with Some n -> Some (int_of_wide n) | None -> None)

let int_of_string_opt s = model (decimal s 0 0) (if string_length s > 0 && any () then Some (any ()) else None)

let int_of_string s = match int_of_string_opt s with Some n -> n | None -> failwith "int_of_string"
[@@ocheck.primitive "caml_int_of_string"] [@@ocheck.partial "s is the text of an integer"]

(* A search that is known to succeed: see the package guarded. *)
let surely_found o = match o with Some _ -> o | None -> model o (stop ())

let text_of f text = model text (any_longer f.least)
let format_of_string (f : _ format6) = f

let ( ^^ ) (a : ('a, 'b, 'c, 'd, 'e, 'f) format6) (b : ('f, 'b, 'c, 'e, 'g, 'h) format6) : ('a, 'b, 'c, 'd, 'g, 'h) format6 =
  { source = a.source ^ "%," ^ b.source; least = 0;
    take = (fun print k -> a.take print (fun first -> b.take print (fun second -> k (first ^ second)))) }

let scramble b pos n = for i = pos to pos + n - 1 do store_byte b i (any ()) done
let io_error () = if any () then Sys_error (any ()) else Sys_blocked_io

external transmit : out_channel -> unit = "%ocheck_io" "output"

let stdin = { in_descriptor = hidden (); is_stdin = true }
let stdout = { out_descriptor = hidden (); is_standard = true }
let stderr = { out_descriptor = hidden (); is_standard = true }

(* In a witness the standard channels are open. Any other may be closed. *)
let write () = model () (if any () then raise (io_error ()))
let write_to c = if model c.is_standard false then () else transmit c
let print_string (_ : string) = write ()
let print_endline (_ : string) = write ()
let print_char (_ : char) = write ()
let print_int (_ : int) = write ()
let print_newline () = write ()
let prerr_string (_ : string) = write ()
let prerr_endline (_ : string) = write ()
let flush c = write_to c
let output_string c (_ : string) = write_to c
let output_char c (_ : char) = write_to c
