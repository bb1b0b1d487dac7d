external sqrt : float -> float = "%ocheck_float_sqrt"
external floor : float -> float = "%ocheck_float_floor"
external mod_float : float -> float -> float = "%ocheck_float_rem"
external float_of_string_opt : string -> float option = "%ocheck_float_parse"

let nan = 0. /. 0.
let infinity = 1e999
let neg_infinity = -1e999
let max_float = 0x1.fffffffffffffp1023
let min_float = 0x1p-1022
let epsilon_float = 0x1p-52
let abs_float x = if x < 0. then 0. -. x else x +. 0.
let ceil x = -.floor (-.x)

let classify_float x =
  let size = abs_float x in
  if x <> x then FP_nan
  else if size = 0. then FP_zero
  else if size < min_float then FP_subnormal
  else if size > max_float then FP_infinite
  else FP_normal

external ( ** ) : float -> float -> float = "%ocheck_pure"
external exp : float -> float = "%ocheck_pure"
external expm1 : float -> float = "%ocheck_pure"
external log : float -> float = "%ocheck_pure"
external log10 : float -> float = "%ocheck_pure"
external log1p : float -> float = "%ocheck_pure"
external sin : float -> float = "%ocheck_pure"
external cos : float -> float = "%ocheck_pure"
external tan : float -> float = "%ocheck_pure"
external asin : float -> float = "%ocheck_pure"
external acos : float -> float = "%ocheck_pure"
external atan : float -> float = "%ocheck_pure"
external atan2 : float -> float -> float = "%ocheck_pure"
external hypot : float -> float -> float = "%ocheck_pure"
external sinh : float -> float = "%ocheck_pure"
external cosh : float -> float = "%ocheck_pure"
external tanh : float -> float = "%ocheck_pure"
external asinh : float -> float = "%ocheck_pure"
external acosh : float -> float = "%ocheck_pure"
external atanh : float -> float = "%ocheck_pure"
external copysign : float -> float -> float = "%ocheck_pure"
external frexp : float -> float * int = "%ocheck_pure"
external ldexp : float -> int -> float = "%ocheck_pure"
external modf : float -> float * float = "%ocheck_pure"

let rec is_integral s i =
  i = string_length s || (match char_at s i with '0' .. '9' | '-' -> is_integral s (i + 1) | _ -> false)

let string_of_float (x : float) = model (let s = formatted "%.12g" x in if is_integral s 0 then s ^ "." else s) (any_longer 1)

let float_of_string s = match float_of_string_opt s with Some x -> x | None -> failwith "float_of_string"
[@@ocheck.partial "s is the text of a number"]

let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None

let bool_of_string s = match bool_of_string_opt s with Some b -> b | None -> invalid_arg "bool_of_string"
[@@ocheck.partial "s = \"true\" || s = \"false\""]

external string_of_format : _ format6 -> string = "%ocheck_pure"
external __LOC__ : string = "%ocheck_pure"
external __FILE__ : string = "%ocheck_pure"
external __MODULE__ : string = "%ocheck_pure"
external __FUNCTION__ : string = "%ocheck_pure"

(* Channels *)

external open_in : string -> in_channel = "%ocheck_io"
external open_in_bin : string -> in_channel = "%ocheck_io"
external open_in_gen : open_flag list -> int -> string -> in_channel = "%ocheck_io"
external open_out : string -> out_channel = "%ocheck_io"
external open_out_bin : string -> out_channel = "%ocheck_io"
external open_out_gen : open_flag list -> int -> string -> out_channel = "%ocheck_io"
external close_in : in_channel -> unit = "%ocheck_io"
external close_out : out_channel -> unit = "%ocheck_io"
external seek_in : in_channel -> int -> unit = "%ocheck_io"
external seek_out : out_channel -> int -> unit = "%ocheck_io"
external pos_in : in_channel -> int = "%ocheck_io"
external pos_out : out_channel -> int = "%ocheck_io"
external in_channel_length : in_channel -> int = "%ocheck_io"
external out_channel_length : out_channel -> int = "%ocheck_io"
external set_binary_mode_in : in_channel -> bool -> unit = "%ocheck_io"
external output_value : out_channel -> 'a -> unit = "%ocheck_system"
external input_value : in_channel -> 'a = "%ocheck_system"

let in_channel_length c = at_least 0 (in_channel_length c)
let out_channel_length c = at_least 0 (out_channel_length c)
let close_in_noerr c = model (close_in c) ()
let close_out_noerr c = model (close_out c) ()
let set_binary_mode_out c (_ : bool) = write_to c
let flush_all () = ()
let print_bytes (_ : bytes) = write ()
let print_float (_ : float) = write ()
let prerr_bytes (_ : bytes) = write ()
let prerr_char (_ : char) = write ()
let prerr_int (_ : int) = write ()
let prerr_float (_ : float) = write ()
let prerr_newline () = write ()
let output_bytes c (_ : bytes) = write_to c
let output_byte c (_ : int) = write_to c
let output_binary_int c (_ : int) = write_to c

external bytes_length : bytes -> int = "%ocheck_length"

let output c buf pos len = if pos >= 0 && len >= 0 && pos <= bytes_length buf - len then write_to c else invalid_arg "output"
[@@ocheck.requires "bounds"]

let output_substring c s pos len =
  if pos >= 0 && len >= 0 && pos <= string_length s - len then write_to c else invalid_arg "output_substring"
[@@ocheck.requires "bounds"]

external read_byte : unit -> int = "%ocheck_read_byte"
external receive : in_channel -> int = "%ocheck_io" "input"

(* The next byte, or -1 at the end. A witness can say what the standard input holds. *)
let next_byte c = model (if c.is_stdin then read_byte () else receive c) (between (-1) 255 (receive c))
let input_byte c = let n = next_byte c in if n < 0 then raise End_of_file else n
let input_char c : char = cast (input_byte c)

let rec rest_of_line c line =
  match next_byte c with
  | 10 -> line
  | n when n < 0 -> if line = "" then raise End_of_file else line
  | n -> rest_of_line c (line ^ string_of_char (cast n))

let input_line c = model (rest_of_line c "") (ignore (input_byte c); any ())
let input_binary_int c : int = model (receive c) (ignore (input_byte c); any ())

(* How many of the bytes that are waiting one call reads is up to the system, unless it is asked for one. *)
let input_some c buf pos len =
  if len = 0 then 0
  else if model (len = 1) false then (let n = next_byte c in if n < 0 then 0 else (store_byte buf pos (cast n); 1))
  else (let n = between 0 len (receive c) in scramble buf pos n; n)

let input c buf pos len =
  if pos >= 0 && len >= 0 && pos <= bytes_length buf - len then input_some c buf pos len else invalid_arg "input"
[@@ocheck.requires "bounds"]

let really_input c buf pos len =
  if pos >= 0 && len >= 0 && pos <= bytes_length buf - len then for i = pos to pos + len - 1 do store_byte buf i (input_char c) done
  else invalid_arg "really_input"
[@@ocheck.requires "bounds"]

let really_input_string c len : string =
  if len >= 0 then (let buf = bytes_make len ' ' in really_input c buf 0 len; cast buf) else invalid_arg "Bytes.create"
[@@ocheck.requires "bounds"]

let read_line () = write (); input_line stdin
let read_int_opt () = int_of_string_opt (read_line ())
let read_float_opt () = float_of_string_opt (read_line ())

let read_int (u : unit) = match read_int_opt u with Some n -> n | None -> failwith "int_of_string"
[@@ocheck.partial "the line is the text of an integer"]

let read_float (u : unit) = match read_float_opt u with Some x -> x | None -> failwith "float_of_string"
[@@ocheck.partial "the line is the text of a number"]
