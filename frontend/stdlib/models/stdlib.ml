external model : 'a -> 'a -> 'a = "%ocheck_model"
external any : unit -> 'a = "%ocheck_any"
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

type in_channel
type out_channel
type ('a, 'b, 'c, 'd, 'e, 'f) format6 = { take : (('b -> 'c) -> unit) -> (unit -> 'f) -> 'a }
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
let abs_float x = if x < 0. then 0. -. x else x +. 0.
let nan = 0. /. 0.
let infinity = 1. /. 0.
let neg_infinity = -1. /. 0.
external ( ** ) : float -> float -> float = "%ocheck_pure"
external sqrt : float -> float = "%ocheck_pure"
external exp : float -> float = "%ocheck_pure"
external log : float -> float = "%ocheck_pure"
external sin : float -> float = "%ocheck_pure"
external cos : float -> float = "%ocheck_pure"
external classify_float : float -> fpclass = "%ocheck_pure"
external floor : float -> float = "%ocheck_pure"
external ceil : float -> float = "%ocheck_pure"

external ( ^ ) : string -> string -> string = "%ocheck_concat"
let int_of_char (c : char) : int = cast c
let char_of_int n : char = if n < 0 || n > 255 then invalid_arg "char_of_int" else cast n
let ignore _ = () [@@ocheck.primitive "%ignore"]
let fst (a, _) = a
let snd (_, b) = b
let rec ( @ ) a b = match a with [] -> b | x :: rest -> x :: (rest @ b)

let ref x = { contents = x }
let ( ! ) r = r.contents
let ( := ) r x = r.contents <- x
let incr r = r.contents <- r.contents + 1 [@@ocheck.primitive "%incr"]
let decr r = r.contents <- r.contents - 1 [@@ocheck.primitive "%decr"]

(* Of -n, because min_int has no positive counterpart. *)
let rec digits n : string =
  let last : string = cast (bytes_make 1 (cast (48 - remainder n 10))) in
  if n > -10 then last else digits (quotient n 10) ^ last

let string_of_int n =
  model (if n < 0 then "-" ^ digits n else digits (0 - n))
    (let s = any () in if string_length s >= 1 then s else stop ())
let string_of_bool b = if b then "true" else "false"
external string_of_float : float -> string = "%ocheck_pure"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None
let bool_of_string = function "true" -> true | "false" -> false | _ -> invalid_arg "bool_of_string"

(* Only short decimal numbers are read exactly. *)
let rec decimal s i n =
  if i = string_length s then Some n
  else match char_at s i with '0' .. '9' as c when i < 9 -> decimal s (i + 1) ((10 * n) + cast c - 48) | _ -> any ()

let int_of_string_opt s = model (if s = "" then None else decimal s 0 0) (if any () then None else Some (any ()))
let int_of_string s = match int_of_string_opt s with Some n -> n | None -> failwith "int_of_string"
let float_of_string_opt (_ : string) : float option = any ()
let float_of_string (_ : string) : float = if any () then failwith "float_of_string" else any ()
let format_of_string (f : _ format6) = f
let ( ^^ ) (a : ('a, 'b, 'c, 'd, 'e, 'f) format6) (b : ('f, 'b, 'c, 'e, 'g, 'h) format6) : ('a, 'b, 'c, 'd, 'g, 'h) format6 =
  { take = (fun print k -> a.take print (fun () -> b.take print k)) }

let scramble b pos n = for i = pos to pos + n - 1 do store_byte b i (any ()) done

let stdin : in_channel = any ()
let stdout : out_channel = any ()
let stderr : out_channel = any ()
let write () = model () (if any () then raise (if any () then Sys_error (any ()) else Sys_blocked_io))
let print_string (_ : string) = write ()
let print_endline (_ : string) = write ()
let print_char (_ : char) = write ()
let print_int (_ : int) = write ()
let print_float (_ : float) = write ()
let print_newline () = write ()
let prerr_string (_ : string) = write ()
let prerr_endline (_ : string) = write ()
let prerr_newline () = write ()
let flush_all () = ()

(* Any other channel may be closed. *)
let transfer () = if any () then raise (if any () then Sys_error (any ()) else Sys_blocked_io)
let flush (_ : out_channel) = transfer ()
let output_string (_ : out_channel) (_ : string) = transfer ()
let output_char (_ : out_channel) (_ : char) = transfer ()
let input_line (_ : in_channel) : string = transfer (); if any () then raise End_of_file else any ()
let read_line () : string = write (); if any () then raise End_of_file else any ()
let read_int () = int_of_string (read_line ())
let read_int_opt () = int_of_string_opt (read_line ())
